import { fork, type ChildProcess } from 'node:child_process';
import { SERVER_OPTIONS, type ProcessReport } from '@goasp/runtime';

const ENTRY_POINTS = {
  goasp: '../../goasp/src/main.js',
  restodo: '../../restodo/src/main.js',
  frontend: '../../frontend/server/main.js',
};

export type AppName = keyof typeof ENTRY_POINTS;
export const APP_NAMES = Object.keys(ENTRY_POINTS) as AppName[];

/** Runs each app as a process of its own. They live and stop together. */
export class Supervisor {
  private readonly children: ChildProcess[] = [];
  private stopping = false;
  private failure: string | undefined;

  /** Settles once every app has ended. It rejects with the first failure, as the others follow from it. */
  async run(apps: readonly AppName[], onReady: () => void): Promise<void> {
    let starting = apps.length;
    const countReady = () => {
      if (--starting === 0 && !this.stopping) onReady();
    };
    await Promise.all(apps.map((app) => this.runOne(app, countReady)));
    if (this.failure) throw new Error(this.failure);
  }

  stop(): void {
    this.stopping = true;
    for (const child of this.children) child.kill('SIGTERM');
  }

  private runOne(app: AppName, onReady: () => void): Promise<void> {
    const child = fork(new URL(ENTRY_POINTS[app], import.meta.url), {
      execArgv: [...SERVER_OPTIONS, ...process.execArgv],
    });
    this.children.push(child);
    child.on('message', (report: ProcessReport) => {
      if ('failure' in report) this.fail(report.failure);
      else onReady();
    });
    return new Promise((resolve) => {
      child.on('close', (code, signal) => {
        // Ctrl-C reaches the whole process group, and a child may act on it first.
        if (code === 0 || signal === 'SIGINT') this.stop();
        else this.fail(`${app} stopped unexpectedly (${signal ?? `exit code ${String(code)}`}).`);
        if (code === 1 && this.stopping) this.failure ??= `${app} did not stop in time.`;
        resolve();
      });
    });
  }

  private fail(failure: string): void {
    if (!this.stopping) this.failure = failure;
    this.stop();
  }
}

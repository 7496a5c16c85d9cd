import { Semaphore } from 'async-mutex';
import { withDeadline } from './deadline.js';

/** Gives the turn back. A second call does nothing. */
export type EndTurn = () => void;

/** Lets a fixed number of callers in at once. The others wait in order, for a limited time. */
export class Turns {
  private readonly semaphore: Semaphore;

  constructor(
    count: number,
    private readonly waitSeconds: number,
    /** What the callers wait for, as the error names it. */
    private readonly subject: string,
  ) {
    this.semaphore = new Semaphore(count);
  }

  get isFree(): boolean {
    return !this.semaphore.isLocked();
  }

  take(): Promise<EndTurn> {
    const mustWait = !this.isFree;
    const turn = this.semaphore.acquire().then(([, end]) => end);
    if (!mustWait) return turn;
    return withDeadline(turn, this.waitSeconds, `The wait for ${this.subject}`, () => {
      void turn.then((end) => {
        end();
      });
    });
  }

  async run<Result>(work: () => Promise<Result>): Promise<Result> {
    const end = await this.take();
    return work().finally(end);
  }
}

/** Lets in one caller at a time for each key. */
export class TurnsByKey {
  private readonly queues = new Map<string, { turns: Turns; length: number }>();

  constructor(private readonly waitSeconds: number) {}

  async run<Result>(key: string, work: () => Promise<Result>): Promise<Result> {
    const queue = this.queues.get(key) ?? { turns: new Turns(1, this.waitSeconds, 'a lock'), length: 0 };
    this.queues.set(key, queue);
    queue.length++;
    try {
      return await queue.turns.run(work);
    } finally {
      if (--queue.length === 0) this.queues.delete(key);
    }
  }
}

import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { compressWithinBudget } from './budget.js';
import { filesIn, ROOT, runIfStale, runQuietly } from './steps.js';

export const NG = 'node_modules/@angular/cli/bin/ng.js';
export const NEST = 'node_modules/@nestjs/cli/bin/nest.js';
const BROWSER_SOURCE = join('apps', 'frontend', 'src');

const INSTALL_STEP = { stamp: 'node_modules/.install-stamp', inputs: ['package-lock.json'] };

export async function install() {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  if (minor < ({ 20: 19, 22: 13, 24: 11 }[major] ?? (major > 24 ? 0 : Infinity))) {
    throw new Error(`GOASP needs Node.js 20.19+, 22.13+ or 24.11+, and this is ${process.versions.node}.`);
  }
  await runIfStale({
    ...INSTALL_STEP,
    message: 'Installing dependencies. Where SQLite has to be compiled, this takes a few minutes…',
    run: async () => {
      // The build tools are needed even where NODE_ENV is production. Only SQLite needs its install script.
      await runQuietly('npm', ['ci', '--include=dev', '--ignore-scripts']);
      await runQuietly('npm', ['rebuild', 'better-sqlite3']);
    },
  });
}

/** Records an install that npm has just made itself. */
export function markInstalled() {
  return runIfStale({ ...INSTALL_STEP, run: () => Promise.resolve() });
}

export function serverSources() {
  return filesIn(['apps', 'libs']).filter(
    (file) => !file.startsWith(BROWSER_SOURCE) && !/[/\\](test|dist)[/\\]/.test(file),
  );
}

export async function buildServers() {
  const sources = serverSources();
  await runIfStale({
    stamp: 'dist/.servers-stamp',
    inputs: [...sources, 'package-lock.json', 'nest-cli.json', 'tsconfig.json', 'tsconfig.build.json'],
    message: 'Building the servers…',
    run: async () => {
      for (const folder of ['dist/apps', 'dist/libs'])
        rmSync(join(ROOT, folder), { recursive: true, force: true });
      await runQuietly(process.execPath, [NEST, 'build']);
      for (const asset of sources.filter((file) => /\.(eta|css|svg|js)$/.test(file))) {
        cpSync(join(ROOT, asset), join(ROOT, 'dist', asset));
      }
    },
  });
}

async function buildFrontend() {
  await runIfStale({
    stamp: 'dist/.frontend-stamp',
    inputs: filesIn([
      BROWSER_SOURCE,
      'libs/theme',
      'apps/frontend/tsconfig.json',
      'angular.json',
      'package-lock.json',
    ]),
    message: 'Building the frontend…',
    run: async () => {
      await runQuietly(process.execPath, [NG, 'build']);
      compressWithinBudget(join(ROOT, 'dist/frontend/browser'));
    },
  });
}

export async function build() {
  await Promise.all([buildServers(), buildFrontend()]);
}

/** Installs and builds whatever has changed since the last time. */
export async function prepare() {
  await install();
  await build();
}

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { buildServers, installAnd, NG, serverSources } from './prepare.js';
import { main, ROOT } from './steps.js';

const POLL_MS = 500;

/** @type {Set<import('node:child_process').ChildProcess>} */
const children = new Set();
const stopped = new AbortController();
const parent = process.ppid;

/** @param {string[]} args */
function startNode(...args) {
  const child = spawn(process.execPath, ['--enable-source-maps', ...args], { cwd: ROOT, stdio: 'inherit' });
  children.add(child);
  return { child, ended: once(child, 'exit').then(() => children.delete(child)) };
}

function stop() {
  stopped.abort();
  for (const child of children) child.kill();
}

/** Angular's own server, which reloads the browser. It gets `config.json` as a plain file. */
async function serveFrontend() {
  /** @type {unknown} */
  const built = await import(
    new URL('../dist/apps/frontend/server/frontend.settings.js', import.meta.url).href
  );
  const { readFrontendSettings } =
    /** @type {typeof import('../apps/frontend/server/frontend.settings.js')} */ (built);
  const { config, listen } = readFrontendSettings(process.env);
  mkdirSync(join(ROOT, '.cache/dev'), { recursive: true });
  writeFileSync(join(ROOT, '.cache/dev/config.json'), JSON.stringify(config));
  void startNode(NG, 'serve', '--host', listen.host, '--port', String(listen.port)).ended.then(stop);
}

// Polled, because recursive watching misses files that an editor replaces.
function serverVersion() {
  try {
    return serverSources()
      .map((file) => `${file} ${statSync(join(ROOT, file)).mtimeMs}`)
      .join();
  } catch {
    return 'changing';
  }
}

async function serveAndRestartOnChange() {
  const startServers = () => startNode('dist/apps/launcher/src/main.js', 'start', 'goasp', 'restodo');
  let servers = startServers();
  let version = serverVersion();
  while (!stopped.signal.aborted) {
    await sleep(POLL_MS);
    if (serverVersion() === version) continue;
    version = serverVersion();
    servers.child.kill();
    await servers.ended;
    try {
      await buildServers();
      stopped.signal.throwIfAborted();
      servers = startServers();
    } catch (error) {
      console.error(error instanceof Error ? error.message : error);
    }
  }
}

await main(async () => {
  await installAnd(buildServers);
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, stop);
  // npm passes a signal to the shell that it started, and some shells die without passing it on.
  setInterval(() => {
    if (process.ppid !== parent) stop();
  }, POLL_MS).unref();
  await serveFrontend();
  await serveAndRestartOnChange();
});

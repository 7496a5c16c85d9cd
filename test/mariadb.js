import { execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { createConnection } from 'mysql2/promise';
import { findProgram } from './find-program.js';
import { freePort } from './free-port.js';
import { waitUntil } from './wait-until.js';

const connect = (port) => createConnection({ host: '127.0.0.1', port, user: 'root' });

/** The URL of a new, empty database. */
export async function createDatabase(port) {
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  const connection = await connect(port);
  await connection.query(`CREATE DATABASE ${name}`).finally(() => connection.end());
  return `mysql://root@127.0.0.1:${port}/${name}`;
}

/** Runs one of MariaDB's command-line clients. */
export function mariaDbClient(port, program, args, input) {
  const address = ['--no-defaults', '--host=127.0.0.1', `--port=${port}`, '--user=root'];
  return execFileSync(findProgram(program), [...address, ...args], { input });
}

/** A private server with no configuration, and so with the worst defaults: latin1, case ignored. */
export class MariaDb {
  folder = mkdtempSync(join(tmpdir(), 'goasp-db-'));
  options = ['--no-defaults', `--datadir=${this.folder}/data`, `--user=${userInfo().username}`];

  constructor(port, serverOptions) {
    this.port = port;
    this.serverOptions = serverOptions;
  }

  static async create(serverOptions = []) {
    const server = new MariaDb(await freePort(), serverOptions);
    const install = [...server.options, '--auth-root-authentication-method=normal', '--skip-test-db'];
    execFileSync(findProgram('mariadb-install-db'), install, { stdio: 'pipe' });
    await server.start();
    return server;
  }

  async start() {
    const address = ['--bind-address=127.0.0.1', `--port=${this.port}`, `--socket=${this.folder}/socket`];
    this.process = spawn(findProgram('mariadbd'), [...this.options, ...address, ...this.serverOptions], {
      stdio: 'ignore',
    });
    this.ended = once(this.process, 'exit');
    await (await waitUntil(() => connect(this.port))).end();
  }

  client(...call) {
    return mariaDbClient(this.port, ...call);
  }

  async stop(signal = 'SIGTERM') {
    this.process.kill(signal);
    await this.ended;
  }

  async destroy() {
    await this.stop('SIGKILL');
    rmSync(this.folder, { recursive: true, force: true });
  }
}

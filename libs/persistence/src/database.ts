import { AsyncLocalStorage } from 'node:async_hooks';
import type { OnApplicationShutdown } from '@nestjs/common';
import type { DataSource, EntityManager, EntityTarget, ObjectLiteral, Repository } from 'typeorm';
import { Batch, type BatchWork } from './batch.js';
import { explain, isDeadlock } from './database-errors.js';
import type { DatabaseOptions } from './database-options.js';
import { openMysql } from './mysql.js';
import { openSqlite } from './sqlite.js';

const MAX_ATTEMPTS = 3;

interface TransactionScope {
  manager?: EntityManager;
  afterCommit: (() => void)[];
}

/** An application's one way to its tables. It behaves the same on SQLite and on MySQL. */
export class Database implements OnApplicationShutdown {
  private readonly openTransaction = new AsyncLocalStorage<TransactionScope>();
  private transactionCount = 0;

  private constructor(private readonly dataSource: DataSource) {}

  /** Connects, and runs the migrations that have not run yet. */
  static async open({ name, location, entities, migrations }: DatabaseOptions): Promise<Database> {
    const schema = { entities, migrations, migrationsTableName: `${name}_migrations` };
    try {
      return new Database(
        await (location.engine === 'sqlite' ? openSqlite(location, schema) : openMysql(location, schema)),
      );
    } catch (cause) {
      const place =
        location.engine === 'sqlite'
          ? `${location.file} (DATA_DIR)`
          : `${location.database} at ${location.host}:${location.port} (${name.toUpperCase()}_DATABASE_URL)`;
      throw new Error(`Cannot open the database ${place}: ${explain(cause)}`, { cause });
    }
  }

  /** Inside `transaction` this is the transaction's own manager: any other would wait on it for ever. */
  get manager(): EntityManager {
    return this.openTransaction.getStore()?.manager ?? this.dataSource.manager;
  }

  /** Call it at each use and do not keep the result, or it will not join a transaction. */
  repository<Entity extends ObjectLiteral>(entity: EntityTarget<Entity>): Repository<Entity> {
    return this.manager.getRepository(entity);
  }

  /**
   * Commits all that `work` writes through this object, or none of it. A nested call joins the
   * outer one. `work` runs again after a deadlock, so it must have no effect outside the database.
   */
  async transaction<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.openTransaction.getStore()?.manager) return work();
    for (let attempt = 1; ; attempt++) {
      const scope: TransactionScope = { afterCommit: [] };
      this.transactionCount++;
      try {
        const result = await this.dataSource.transaction((manager) => {
          scope.manager = manager;
          return this.openTransaction.run(scope, work);
        });
        for (const action of scope.afterCommit) action();
        return result;
      } catch (error) {
        if (!isDeadlock(error) || attempt === MAX_ATTEMPTS) throw error;
      } finally {
        // Work that outlives the transaction must not use its connection.
        scope.manager = undefined;
        // Before Node.js 24 it slows every promise down for as long as it is on. `run` turns it on again.
        if (--this.transactionCount === 0) this.openTransaction.disable();
      }
    }
  }

  /**
   * A function whose calls from concurrent requests share one `work`: one query, or one statement and its flush
   * to disk. Nothing is remembered between them. Inside a transaction a call runs alone, as part of it.
   */
  batched<Item, Result>(work: BatchWork<Item, Result>): (item: Item) => Promise<Result> {
    const batch = new Batch(work);
    return (item) =>
      this.openTransaction.getStore()?.manager
        ? work([item]).then(([result]) => result as Result)
        : batch.add(item);
  }

  /** The same for a read that takes no argument. Its callers get the same object, and must not change it. */
  sharedRead<Result>(read: () => Promise<Result>): () => Promise<Result> {
    const call = this.batched(async (callers: unknown[]) => callers.fill(await read()) as Result[]);
    return () => call(undefined);
  }

  /** Runs `action` once the open transaction has committed, or now where there is none. */
  afterCommit(action: () => void): void {
    const scope = this.openTransaction.getStore();
    if (scope?.manager) scope.afterCommit.push(action);
    else action();
  }

  async ping(): Promise<void> {
    await this.manager.query('SELECT 1');
  }

  async onApplicationShutdown(): Promise<void> {
    if (this.dataSource.isInitialized) await this.dataSource.destroy();
  }
}

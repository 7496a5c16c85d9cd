import { AsyncResource } from 'node:async_hooks';
import type { EntityManager, EntityTarget, ObjectLiteral, Repository } from 'typeorm';
import { Batch, type BatchWork } from './batch.js';
import type { DatabaseOptions } from './database-options.js';
import { withDeadline } from './deadline.js';
import type { JoiningDataSource, Member } from './joining-data-source.js';
import { openDataSource } from './open-data-source.js';
import { selectEach } from './select.js';
import { CHECKPOINT_PAGES } from './sqlite.js';
import { MAX_TIMEOUT_SECONDS } from './time-limits.js';
import { TurnsByKey } from './turns.js';

const PING_SECONDS = 3;
/** A request takes a turn of the event loop for each read. This lets those that are under way reach the commit. */
const TURNS_FOR_COMMIT = 24;

/** Provides transactions and shared reads for one database. It behaves the same on SQLite and MySQL. */
export class Database {
  private readonly turns: TurnsByKey;
  private readonly commits = new Batch(
    (members: Member[]) => this.dataSource.runTogether(members),
    TURNS_FOR_COMMIT,
  );

  constructor(private readonly dataSource: JoiningDataSource) {
    this.turns = new TurnsByKey(dataSource.limits.idle);
  }

  /** Opens a database outside Nest, for a script or a test, which must also `close` it. */
  static async open(options: DatabaseOptions): Promise<Database> {
    return new Database(await openDataSource(options, options.entities));
  }

  get manager(): EntityManager {
    return this.dataSource.manager;
  }

  /** How long one statement may take. */
  get timeoutMs(): number {
    return this.dataSource.limits.statement * 1000;
  }

  /** For code that several applications share, and so cannot name a data source in `@InjectRepository`. */
  repository<Entity extends ObjectLiteral>(entity: EntityTarget<Entity>): Repository<Entity> {
    return this.dataSource.getRepository(entity);
  }

  /**
   * Commits all that `work` writes through any repository, or none of it. A nested call joins the outer one.
   * `work` runs again after a conflict with another transaction, so it must have no effect outside the database.
   */
  async transaction<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.dataSource.isInTransaction) return work();
    return this.dataSource.retries.run(() => this.dataSource.runInTransaction(() => work()));
  }

  /**
   * Like `transaction`, for work that locks the row that `key` names. Calls with the same key wait for each other
   * without a connection, so that a lock which is stuck cannot tie up the pool.
   */
  queuedTransaction<Result>(key: string, work: () => Promise<Result>): Promise<Result> {
    return this.dataSource.isInTransaction ? work() : this.turns.run(key, () => this.transaction(work));
  }

  /**
   * Like `queuedTransaction`, for frequent work of a few statements. On SQLite, the calls of concurrent requests
   * share one commit and its flush to disk. MySQL groups its flushes itself.
   */
  async briefTransaction<Result>(key: string, work: () => Promise<Result>): Promise<Result> {
    if (this.dataSource.isInTransaction || this.dataSource.options.type === 'mysql')
      return this.queuedTransaction(key, work);
    const outcome = await this.commits.add({ work, context: new AsyncResource('BriefTransaction') });
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value as Result;
  }

  /** Like `transaction`, for work on very many rows. Each of its statements may take 10 minutes. */
  longTransaction<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.transaction(async () => {
      await this.dataSource.createQueryRunner().raiseLimits({ statement: MAX_TIMEOUT_SECONDS });
      return work();
    });
  }

  /**
   * For a command that writes very many rows in many transactions, and that can be run again after a power cut.
   * SQLite then waits for the disk at its checkpoints and when `work` ends, and not at each commit. The setting
   * holds for the whole process, so a server must not call this.
   */
  async inBulk<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.dataSource.options.type === 'mysql') return work();
    const set = async (...pragmas: string[]) => {
      for (const pragma of pragmas) await this.manager.query(`PRAGMA ${pragma}`);
    };
    await set('synchronous = NORMAL', 'wal_autocheckpoint = 50000', 'temp_store = MEMORY');
    try {
      return await work();
    } finally {
      await set(
        'synchronous = FULL',
        `wal_autocheckpoint = ${CHECKPOINT_PAGES}`,
        'temp_store = DEFAULT',
        'wal_checkpoint(PASSIVE)',
      );
    }
  }

  /** Like `transaction`, but a nested call is undone alone if it throws, even where its caller catches that. */
  savepoint<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.dataSource.isInTransaction
      ? this.dataSource.runInTransaction(() => work())
      : this.transaction(work);
  }

  /**
   * Returns a function whose calls from concurrent requests share one `work`: one query, or one statement and
   * its flush to disk. Nothing is cached. Inside a transaction a call runs alone, as part of that
   * transaction.
   */
  batched<Item, Result>(work: BatchWork<Item, Result>): (item: Item) => Promise<Result> {
    const batch = new Batch(work);
    return (item) =>
      this.dataSource.isInTransaction ? work([item]).then(([result]) => result as Result) : batch.add(item);
  }

  /** Returns a `batched` function that finds one row by a unique column. Each caller may change what it gets. */
  finder<Entity extends ObjectLiteral>(
    repository: Repository<Entity>,
    uniqueProperty: keyof Entity & string,
  ): (key: string) => Promise<Entity | undefined> {
    return this.batched((keys: string[]) => selectEach(repository, uniqueProperty, keys));
  }

  /** Like `finder`, for a row that many requests read at once. They share one object, and must not change it. */
  sharingFinder<Entity extends ObjectLiteral>(
    repository: Repository<Entity>,
    uniqueProperty: keyof Entity & string,
  ): (key: string) => Promise<Readonly<Entity> | undefined> {
    return this.batched(async (keys: string[]) => {
      const distinct = [...new Set(keys)];
      const rows = await selectEach(repository, uniqueProperty, distinct);
      return keys.map((key) => rows[distinct.indexOf(key)]);
    });
  }

  /** Like `batched`, for a read with no argument. Callers share the result, and must not change it. */
  sharedRead<Result>(read: () => Promise<Result>): () => Promise<Result> {
    let next: Promise<Result> | undefined;
    const readAfterThisTurn = async () => {
      await new Promise(setImmediate);
      next = undefined;
      return read();
    };
    return () => (this.dataSource.isInTransaction ? read() : (next ??= readAfterThisTurn()));
  }

  /** Runs `action` once the open transaction has committed, or now where there is none. */
  afterCommit(action: () => void): void {
    this.dataSource.afterCommit(action);
  }

  /** Rejects within a few seconds unless the database answers and takes writes. */
  ping(): Promise<void> {
    const runner = this.dataSource.createQueryRunner();
    const answer = runner.ping().finally(() => runner.release());
    return withDeadline(answer, PING_SECONDS, 'The database’s answer');
  }

  /** Whether the database has kept any statement waiting since this `performance.now()`. */
  wasSlowSince(instant: number): boolean {
    return this.dataSource.delays.anySince(instant);
  }

  close(): Promise<void> {
    return this.dataSource.destroy();
  }
}

import type { Database as Connection } from 'better-sqlite3';
import { QueryRunnerAlreadyReleasedError } from 'typeorm';
import type { BetterSqlite3Driver } from 'typeorm/driver/better-sqlite3/BetterSqlite3Driver.js';
import { BetterSqlite3QueryRunner } from 'typeorm/driver/better-sqlite3/BetterSqlite3QueryRunner.js';
import { pauseAfter } from './conflict-retries.js';
import { isSqliteBusy } from './database-errors.js';
import type { EngineRunner, JoiningDataSource } from './joining-data-source.js';
import type { SqliteStatements } from './sqlite-statements.js';
import type { EndTurn, Turns } from './turns.js';

/**
 * TypeORM shares SQLite's one connection between all requests, so one request's rollback would erase
 * another's writes. This runner owns the connection from its first query until it is released.
 */
export class ExclusiveQueryRunner extends BetterSqlite3QueryRunner implements EngineRunner {
  declare dataSource: JoiningDataSource;
  private turn: Promise<EndTurn> | undefined;
  private hasTurn = false;

  constructor(
    driver: BetterSqlite3Driver,
    private readonly turns: Turns,
    private readonly statements: SqliteStatements,
  ) {
    super(driver);
    // Runners are short-lived here, so they share TypeORM's private cache of prepared statements.
    Object.assign(this, { stmtCache: statements.prepared });
  }

  override async query<Result>(sql: string, parameters?: unknown[], structured?: boolean): Promise<Result> {
    // A transaction holds the write lock, so its statements have nothing to wait for.
    const isReady = this.hasTurn && !this.isReleased && this.connectionIsInTransaction;
    const statement = isReady ? this.statements.find(sql) : undefined;
    if (!statement) return this.queryInTurn(sql, parameters, structured);
    const result = this.statements.run(statement, parameters);
    return (structured ? result : result.raw) as Result;
  }

  override async release(): Promise<void> {
    if (this.isReleased) return;
    this.isReleased = true;
    await super.release();
    await this.endTurn();
  }

  async ping(): Promise<void> {
    await this.query('SELECT 1');
  }

  /** SQLite runs a statement to its end, so there is no limit to raise. */
  raiseLimits(): Promise<void> {
    return Promise.resolve();
  }

  private get connectionIsInTransaction(): boolean {
    return (this.driver.databaseConnection as Connection).inTransaction;
  }

  private async queryInTurn<Result>(
    sql: string,
    parameters?: unknown[],
    structured?: boolean,
  ): Promise<Result> {
    // BEGIN IMMEDIATE takes the write lock at once, so no later statement can find it taken.
    const statement = sql === 'BEGIN TRANSACTION' ? 'BEGIN IMMEDIATE' : sql;
    const wait = this.dataSource.delays.begin();
    try {
      for (let attempt = 0; ; attempt++) {
        // A query after the release would take a turn again, and nothing would end it.
        if (this.isReleased) throw new QueryRunnerAlreadyReleasedError();
        await (this.turn ??= this.turns.take());
        this.hasTurn = true;
        try {
          return (await super.query(statement, parameters, structured)) as Result;
        } catch (error) {
          if (!this.mayWaitFor(error, wait.began)) throw error;
        }
        // Another process holds the write lock. Reads can use the connection in the meantime.
        await this.endTurn();
        await pauseAfter(attempt);
      }
    } finally {
      this.dataSource.delays.end(wait);
    }
  }

  private mayWaitFor(error: unknown, began: number): boolean {
    const hasTimeLeft = performance.now() - began < this.dataSource.limits.statement * 1000;
    return isSqliteBusy(error) && !this.connectionIsInTransaction && hasTimeLeft;
  }

  private async endTurn(): Promise<void> {
    const { turn } = this;
    this.turn = undefined;
    this.hasTurn = false;
    (await turn?.catch(() => undefined))?.();
  }
}

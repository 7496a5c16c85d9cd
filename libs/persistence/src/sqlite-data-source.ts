import type { DataSourceOptions, ObjectLiteral, QueryRunner } from 'typeorm';
import type { BetterSqlite3Driver } from 'typeorm/driver/better-sqlite3/BetterSqlite3Driver.js';
import { JoiningDataSource } from './joining-data-source.js';
import { ExclusiveQueryRunner } from './sqlite-query-runner.js';
import { SqliteStatements } from './sqlite-statements.js';
import { limitsFor } from './time-limits.js';
import { Turns } from './turns.js';

/** Lets its callers take turns on SQLite's one connection. */
export class SqliteDataSource extends JoiningDataSource {
  private readonly turns = new Turns(1, this.limits.idle, 'the database');
  private readonly statements = new SqliteStatements(this);

  constructor(options: DataSourceOptions) {
    super(options, limitsFor());
    const driver = this.driver as BetterSqlite3Driver;
    driver.createQueryRunner = () => new ExclusiveQueryRunner(driver, this.turns, this.statements);
  }

  /** A read ends before anyone else can run, so it needs no turn while the connection is free. */
  override query<Result>(
    sql: string,
    parameters?: unknown[] | ObjectLiteral,
    runner?: QueryRunner,
  ): Promise<Result> {
    const statement = !runner && this.turns.isFree ? this.statements.find(sql) : undefined;
    if (statement?.reader && statement.readonly && (parameters === undefined || Array.isArray(parameters))) {
      try {
        return Promise.resolve(this.statements.run(statement, parameters).raw as Result);
      } catch {
        // A runner tries again. It waits if the database is busy, and reports any other fault.
      }
    }
    return super.query(sql, parameters, runner);
  }
}

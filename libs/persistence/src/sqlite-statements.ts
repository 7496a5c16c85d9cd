import type { Statement } from 'better-sqlite3';
import { QueryFailedError, QueryResult } from 'typeorm';
import type { JoiningDataSource } from './joining-data-source.js';

/**
 * Runs a statement that TypeORM has prepared before. TypeORM's own way waits for a dozen promises, which costs more
 * than most statements do.
 */
export class SqliteStatements {
  /** TypeORM's private cache of prepared statements, which all runners share. */
  readonly prepared: ReadonlyMap<string, Statement> = new Map();

  constructor(private readonly dataSource: JoiningDataSource) {}

  /** Finds nothing while a team's subscriber is listening, because only TypeORM's way tells it about queries. */
  find(sql: string): Statement | undefined {
    return this.dataSource.subscribers.length === 0 ? this.prepared.get(sql) : undefined;
  }

  /** The caller must make sure that no other runner has its turn on the connection. */
  run(statement: Statement, parameters: unknown[] = []): QueryResult {
    const { delays, logger } = this.dataSource;
    // better-sqlite3 cannot bind a boolean.
    const values = parameters.map((value) => (typeof value === 'boolean' ? Number(value) : value));
    const result = new QueryResult();
    const began = performance.now();
    logger.logQuery(statement.source, values);
    try {
      if (statement.reader) result.raw = result.records = statement.all(...values);
      else ({ changes: result.affected, lastInsertRowid: result.raw } = statement.run(...values));
      return result;
    } catch (error) {
      logger.logQueryError(error as Error, statement.source, values);
      throw new QueryFailedError(statement.source, values, error as Error);
    } finally {
      delays.end({ began });
    }
  }
}

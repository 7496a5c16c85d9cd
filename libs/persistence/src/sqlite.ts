import { appendFile, mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Database as Connection } from 'better-sqlite3';
import type { DataSourceOptions, QueryRunner } from 'typeorm';
import type { BetterSqlite3Driver } from 'typeorm/driver/better-sqlite3/BetterSqlite3Driver.js';
import type { SqliteLocation } from './database-options.js';
import type { JoiningDataSource } from './joining-data-source.js';
import { SqliteDataSource } from './sqlite-data-source.js';

/** The journal grows to 16 MB, four times the default, so that a busy page is copied to the file less often. */
export const CHECKPOINT_PAGES = 4000;

export async function sqliteDataSource(
  { file }: SqliteLocation,
  entities: DataSourceOptions['entities'],
): Promise<JoiningDataSource> {
  // The file is created first, because SQLite gives its journal files the same permissions.
  await mkdir(dirname(file), { recursive: true, mode: 0o700 });
  await appendFile(file, '', { mode: 0o600 });

  const options: DataSourceOptions = {
    entities,
    type: 'better-sqlite3',
    database: file,
    // The cache is large because a batched query needs one prepared statement for each batch size.
    statementCacheSize: 500,
    prepareDatabase: (connection: Connection) => {
      connection.pragma('journal_mode = WAL');
      // Every commit reaches the disk before it is acknowledged.
      connection.pragma('synchronous = FULL');
      connection.pragma(`wal_autocheckpoint = ${CHECKPOINT_PAGES}`);
      // SQLite would wait for another process's lock with the event loop stopped, so the runner waits instead.
      connection.pragma('busy_timeout = 0');
    },
  };
  const dataSource = new SqliteDataSource(options);
  bindIntegers(dataSource.driver as BetterSqlite3Driver);
  return dataSource;
}

// TypeORM inlines numbers in the SQL, so a query with a timestamp would be prepared again at each call.
function bindIntegers(driver: BetterSqlite3Driver): void {
  const escape = driver.escapeQueryWithParameters.bind(driver);
  driver.escapeQueryWithParameters = (sql, parameters: Record<string, unknown>) => {
    const bound = { ...parameters };
    for (const [name, value] of Object.entries(bound))
      if (Number.isSafeInteger(value)) bound[name] = BigInt(value as number);
    return escape(sql, bound);
  };
}

export async function inOneTransaction(runner: QueryRunner, migrate: () => Promise<unknown>): Promise<void> {
  // Foreign keys are turned off, or rebuilding a table would cascade. That only works outside a transaction.
  await runner.beforeMigration();
  await runner.manager.transaction(migrate).finally(() => runner.afterMigration());
}

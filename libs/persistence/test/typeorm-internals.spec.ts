// libs/persistence relies on these parts of TypeORM, which no release of it promises to keep.
// Where one of these tests fails after an upgrade, read the file that its title names before you change the test.
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { DataSource, MigrationExecutor } from 'typeorm';
import { MysqlQueryRunner } from 'typeorm/driver/mysql/MysqlQueryRunner.js';
import { scratchFolder } from '../../../test/scratch.js';
import { Database } from '../src/index.js';

describe('TypeORM', () => {
  let plain, database;

  beforeAll(async () => {
    plain = await new DataSource({ type: 'better-sqlite3', database: ':memory:' }).initialize();
    const location = { engine: 'sqlite', file: join(scratchFolder(), 'test.sqlite') };
    database = await Database.open({ name: 'test', location, migrations: [] });
  });
  afterEach(() => jest.restoreAllMocks());
  afterAll(() => Promise.all([plain.destroy(), database.close()]));

  it('keeps prepared statements in a runner’s stmtCache, which ours share (sqlite-statements.ts)', async () => {
    await plain.query('SELECT 1');
    expect([...plain.createQueryRunner().stmtCache.keys()]).toContain('SELECT 1');

    const prepare = jest.spyOn(database.manager.dataSource.driver.databaseConnection, 'prepare');
    for (let count = 0; count < 2; count++) await database.manager.query('SELECT 2');
    expect(prepare).toHaveBeenCalledTimes(1);
    expect(database.manager.dataSource.statements.find('SELECT 2')).toBe(prepare.mock.results[0].value);
  });

  it('asks the driver for each runner, and opens a transaction with the words that we replace (sqlite-query-runner.ts)', async () => {
    const logQuery = jest.spyOn(database.manager.dataSource.logger, 'logQuery');
    await database.transaction(() => database.ping());
    expect(logQuery.mock.calls.map(([sql]) => sql)).toEqual(['BEGIN IMMEDIATE', 'SELECT 1', 'COMMIT']);
  });

  it('passes a builder’s parameters through escapeQueryWithParameters, which binds a BigInt (sqlite.ts)', () => {
    const builder = database.manager.createQueryBuilder().select('id').from('test_migrations', 'past');
    expect(builder.where('id = :id', { id: 7 }).getQueryAndParameters()).toEqual([
      expect.stringMatching(/id = \?$/),
      [7n],
    ]);
  });

  it('gets its MySQL pool from createPool, and a runner’s connection from connect (mysql.ts)', async () => {
    const dataSource = new DataSource({ type: 'mysql', driver: await import('mysql2'), database: 'test' });
    const query = jest.fn(async () => [[{ version: '10.11.0-MariaDB' }]]);
    const end = jest.fn((done) => done());
    const { driver } = dataSource;
    driver.createPool = async () => ({ end });
    driver.createQueryRunner = () =>
      Object.assign(new MysqlQueryRunner(driver, 'master'), {
        connect: async () => ({ promise: () => ({ query }) }),
      });

    await dataSource.initialize();
    await dataSource.query('SELECT 1');
    await dataSource.destroy();
    expect([query.mock.lastCall[0], end.mock.calls.length]).toEqual(['SELECT 1', 1]);
  });

  it('builds its manager with createEntityManager, and gets runners from createQueryRunner (joining-data-source.ts)', async () => {
    const createEntityManager = jest.spyOn(DataSource.prototype, 'createEntityManager');
    expect(new DataSource(plain.options).manager).toBe(createEntityManager.mock.results[0].value);

    const createQueryRunner = jest.spyOn(plain, 'createQueryRunner');
    await plain.manager.query('SELECT 1');
    await plain.manager.createQueryBuilder().select('name').from('sqlite_master', 'tables').getRawMany();
    expect(createQueryRunner).toHaveBeenCalledTimes(2);
  });

  it('reads the migrations and their table’s name from the data source that an executor is given (migrate.ts)', async () => {
    const view = Object.assign(Object.create(plain), {
      options: { ...plain.options, migrationsTableName: 'elsewhere' },
      migrations: [{ name: 'First1600000000000', up: async () => undefined }],
    });
    await new MigrationExecutor(view).executePendingMigrations();
    expect(await plain.query('SELECT name FROM elsewhere')).toEqual([{ name: 'First1600000000000' }]);
  });
});

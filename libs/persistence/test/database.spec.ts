import { AsyncLocalStorage } from 'node:async_hooks';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { jest } from '@jest/globals';
import { Column, Entity } from 'typeorm';
import { describeOnBothEngines } from '../../../test/engines.js';
import { scratchFolder } from '../../../test/scratch.js';
import {
  column,
  createTable,
  Database,
  InstantColumn,
  isDatabaseUnavailable,
  isUniqueViolation,
  parseDatabaseUrl,
  TextColumn,
} from '../src/index.js';

@Entity('things')
class Thing {
  @TextColumn('id', { primary: true }) id;
  @Column({ type: 'bigint' }) count;
  @InstantColumn('seen_at', { nullable: true }) seenAt;
}

class CreateThings1700000000000 {
  async up(runner) {
    await createTable(runner, {
      name: 'things',
      columns: [
        column.string('id', 64, { isPrimary: true }),
        column.integer('count'),
        column.instant('seen_at', { isNullable: true }),
      ],
    });
    await runner.query("INSERT INTO things (id, count) VALUES ('from the migration', 0)");
  }
}

const open = (location) =>
  Database.open({ name: 'test', location, entities: [Thing], migrations: [CreateThings1700000000000] });
const sqliteFile = () => ({ engine: 'sqlite', file: join(scratchFolder(), 'nested', 'test.sqlite') });

describeOnBothEngines('the database', (newDatabaseUrl) => {
  let location, database;
  const things = () => database.repository(Thing);
  const add = (id) => things().insert({ id, count: 0 });
  const has = (id) => things().existsBy({ id });

  async function newLocation() {
    const url = await newDatabaseUrl();
    return url ? parseDatabaseUrl(url) : sqliteFile();
  }

  /** Writes a row, lets `meanwhile` start from outside the transaction, and then rolls back. */
  async function rollBackDuring(meanwhile) {
    let hasWritten;
    const other = new Promise((resolve) => (hasWritten = resolve)).then(meanwhile);
    const doomed = database.transaction(async () => {
      await add('doomed');
      hasWritten();
      await sleep(50);
      throw new Error('rolled back');
    });
    await expect(doomed).rejects.toThrow('rolled back');
    return other;
  }

  beforeEach(async () => {
    location = await newLocation();
    database = await open(location);
  });
  afterEach(() => database.close());

  it('hides a transaction’s rows from a raw query that has run before', async () => {
    const find = () => database.manager.query('SELECT id FROM things WHERE id = ?', ['doomed']);
    await find();
    expect(await rollBackDuring(find)).toEqual([]);
  });

  it('keeps a raw write that has run before out of another caller’s transaction', async () => {
    const count = () => database.manager.query('UPDATE things SET count = count + 1');
    await count();
    await rollBackDuring(count);
    expect(await things().find()).toMatchObject([{ id: 'from the migration', count: 2 }]);
  });

  it('tells a TypeORM subscriber of a query each time that it runs', async () => {
    const sql = 'SELECT id FROM things';
    const heard = [];
    database.manager.dataSource.subscribers.push({ beforeQuery: ({ query }) => void heard.push(query) });
    for (let round = 0; round < 2; round++) {
      await database.manager.query(sql);
      await database.transaction(() => database.manager.query(sql));
    }
    expect(heard.filter((query) => query === sql)).toHaveLength(4);
  });

  it('keeps a transaction that commits while another rolls back', async () => {
    await rollBackDuring(() => database.transaction(() => add('kept')));
    expect([await has('kept'), await has('doomed')]).toEqual([true, false]);
  });

  it('keeps a plain insert made while a transaction rolls back', async () => {
    await rollBackDuring(() => add('kept'));
    expect([await has('kept'), await has('doomed')]).toEqual([true, false]);
  });

  it('shows nobody a row that is not committed', async () => {
    expect(await rollBackDuring(() => has('doomed'))).toBe(false);
  });

  describe('batched work', () => {
    let sizes;
    const batchedAdd = () =>
      database.batched(async (ids) => {
        sizes.push(ids.length);
        await things().insert(ids.map((id) => ({ id, count: 0 })));
        return ids.map((id) => `added ${id}`);
      });
    beforeEach(() => (sizes = []));

    it('is shared by up to 64 callers, who each get their own result', async () => {
      const ids = Array.from({ length: 70 }, (_, index) => String(index));
      const addOne = batchedAdd();
      expect(await Promise.all(ids.map((id) => addOne(id)))).toEqual(ids.map((id) => `added ${id}`));
      expect(sizes).toEqual([64, 6]);
    });

    it('fails only the caller whose row is a duplicate', async () => {
      const addOne = batchedAdd();
      const outcomes = await Promise.allSettled([...'abac'].map((id) => addOne(id)));
      expect(outcomes.map(({ value, reason }) => value ?? isUniqueViolation(reason))).toEqual([
        'added a',
        'added b',
        true,
        'added c',
      ]);
    });

    it('joins its caller’s transaction, and takes nobody else into it', async () => {
      const addOne = batchedAdd();
      const doomed = database.transaction(async () => {
        await addOne('doomed');
        throw new Error('rolled back');
      });
      await Promise.allSettled([doomed, addOne('kept')]);
      expect([await has('kept'), await has('doomed')]).toEqual([true, false]);
    });

    it('never gives a caller a read that began before its call', async () => {
      let hasRead, finish;
      const [read, finished] = [
        new Promise((resolve) => (hasRead = resolve)),
        new Promise((resolve) => (finish = resolve)),
      ];
      const hasNew = database.sharedRead(async () => {
        const answer = await has('new');
        hasRead();
        return finished.then(() => answer);
      });
      const early = hasNew();
      await read;
      await add('new');
      const late = hasNew();
      finish();
      expect([await early, await late]).toEqual([false, true]);
    });
  });

  it('undoes a brief transaction that fails alone, and announces only the others', async () => {
    const announced = [];
    const brief = (id, ...more) =>
      database.briefTransaction(id, async () => {
        database.afterCommit(() => announced.push(id));
        for (const each of [id, ...more]) await add(each);
        return id;
      });
    const outcomes = await Promise.allSettled([brief('a'), brief('b', 'from the migration'), brief('c')]);

    expect(outcomes.map(({ value, reason }) => value ?? isUniqueViolation(reason))).toEqual(['a', true, 'c']);
    expect([await has('a'), await has('b'), await has('c'), announced.sort()]).toEqual([
      true,
      false,
      true,
      ['a', 'c'],
    ]);
  });

  it('keeps what a brief transaction leaves running out of the next one, which fails', async () => {
    let start, leftover;
    const started = new Promise((resolve) => (start = resolve));
    await Promise.allSettled([
      database.briefTransaction('key', async () => void (leftover = started.then(() => add('late')))),
      database.briefTransaction('key', async () => {
        start();
        await sleep(20);
        throw new Error('rolled back');
      }),
    ]);
    await leftover;
    expect(await has('late')).toBe(true);
  });

  it('runs each brief transaction in its own caller’s async context', async () => {
    const tenant = new AsyncLocalStorage();
    const seen = ['a', 'b'].map((name) =>
      tenant.run(name, () => database.briefTransaction('key', async () => tenant.getStore())),
    );
    expect(await Promise.all(seen)).toEqual(['a', 'b']);
  });

  it('finds nothing for a key that is no text, and fails no other caller', async () => {
    const found = await Promise.all([{ id: 1 }, 'from the migration'].map(database.finder(things(), 'id')));
    expect(found.map(Boolean)).toEqual([false, true]);
  });

  it('finds rows for concurrent callers, who each get a copy', async () => {
    const find = database.finder(things(), 'id');
    const [first, missing, second] = await Promise.all(
      ['from the migration', 'FROM THE MIGRATION', 'from the migration'].map(find),
    );
    first.count++;
    expect([missing, second]).toEqual([undefined, { id: 'from the migration', count: 0, seenAt: null }]);
  });

  it('joins a nested transaction to the outer one instead of waiting on itself', async () => {
    const outer = database.transaction(async () => {
      await database.transaction(() => add('inner'));
      throw new Error('rolled back');
    });
    await expect(outer).rejects.toThrow('rolled back');
    expect(await has('inner')).toBe(false);
  });

  it('frees work that outlives its transaction', async () => {
    let late;
    await database.transaction(() => {
      late = sleep(20).then(() => add('late'));
      return add('early');
    });
    await late;
    expect(await has('late')).toBe(true);
  });

  it('counts exactly the committed ones of 60 concurrent transactions', async () => {
    await add('counter');
    await Promise.allSettled(
      Array.from({ length: 60 }, (_, index) =>
        database.transaction(async () => {
          await things().increment({ id: 'counter' }, 'count', 1);
          await add(`row ${index}`);
          if (index % 3 === 0) throw new Error('rolled back');
        }),
      ),
    );
    expect((await things().findOneBy({ id: 'counter' })).count).toBe(40);
    expect(await things().count()).toBe(42);
  });

  it('completes two transactions that lock rows in opposite orders', async () => {
    await Promise.all([add('a'), add('b')]);
    const touch = (first, second) =>
      database.transaction(async () => {
        await things().increment({ id: first }, 'count', 1);
        await sleep(50);
        await things().increment({ id: second }, 'count', 1);
      });
    await Promise.all([touch('a', 'b'), touch('b', 'a')]);
    expect(await things().countBy({ count: 2 })).toBe(2);
  });

  it('compares text exactly', async () => {
    const ids = ['e', 'E', 'é', 'e ', '😀', '🎉'];
    for (const id of ids) await add(id);
    for (const id of ids) expect(await things().findBy({ id })).toMatchObject([{ id }]);
  });

  it('gives an instant back as the same number', async () => {
    await things().insert({ id: 'x', count: 0, seenAt: 4_102_444_800_123 });
    expect((await things().findOneBy({ id: 'x' })).seenAt).toBe(4_102_444_800_123);
  });

  it('recognises a duplicate', async () => {
    await add('x');
    expect(await add('x').catch(isUniqueViolation)).toBe(true);
    expect(await database.manager.query('SELECT nonsense').catch(isUniqueViolation)).toBe(false);
  });

  it('keeps its rows and runs no migration twice when reopened', async () => {
    await add('x');
    await database.close();
    database = await open(location);
    expect(await things().count()).toBe(2);
  });
});

describe('brief transactions on SQLite', () => {
  let database, connection;
  const add = (id, text = '') =>
    database.briefTransaction(id, () => database.repository(Thing).insert({ id: id + text, count: 0 }));

  beforeEach(async () => {
    database = await open(sqliteFile());
    connection = database.manager.dataSource.driver.databaseConnection;
  });
  afterEach(() => database.close());

  it('share one commit, and none is answered before it', async () => {
    const logQuery = jest.spyOn(database.manager.dataSource.logger, 'logQuery');
    const commits = () => logQuery.mock.calls.filter(([sql]) => sql === 'COMMIT').length;
    const seen = await Promise.all(
      ['a', 'b', 'c'].map((id) => add(id).then(() => [commits(), connection.inTransaction])),
    );
    expect(seen).toEqual(Array(3).fill([1, false]));
  });

  it('are answered truly where the disk fills up among them', async () => {
    connection.pragma(`max_page_count = ${connection.pragma('page_count', { simple: true })}`);
    const outcomes = await Promise.allSettled([add('a'), add('b', 'x'.repeat(100_000)), add('c')]);

    expect(isDatabaseUnavailable(outcomes[1].reason)).toBe(true);
    const stored = await Promise.all(['a', 'c'].map((id) => database.repository(Thing).existsBy({ id })));
    expect([outcomes[0], outcomes[2]].map(({ status }) => status === 'fulfilled')).toEqual(stored);
  });
});

describe('an SQLite file', () => {
  it('is private to its owner, and is flushed at each commit', async () => {
    const location = sqliteFile();
    const database = await open(location);
    expect([location.file, `${location.file}-wal`].map((file) => statSync(file).mode & 0o077)).toEqual([
      0, 0,
    ]);
    expect(await database.manager.query('PRAGMA synchronous')).toEqual([{ synchronous: 2 }]);
    expect(await database.manager.query('PRAGMA foreign_keys')).toEqual([{ foreign_keys: 1 }]);
    await database.close();
  });
});

describe('a database URL', () => {
  it('is percent-decoded', () => {
    expect(parseDatabaseUrl('mysql://a%40b:p%2Fw%3A@[::1]/db')).toEqual({
      engine: 'mysql',
      host: '::1',
      port: 3306,
      username: 'a@b',
      password: 'p/w:',
      database: 'db',
      ssl: false,
      allowPublicKeyRetrieval: true,
    });
  });

  it('may name several servers, and a time-out', () => {
    expect(parseDatabaseUrl('mysql://u:a,b@localhost:1,[::1],db.example:3/db?timeout=30')).toMatchObject({
      host: 'localhost',
      port: 1,
      otherServers: [
        { host: '::1', port: 3306 },
        { host: 'db.example', port: 3 },
      ],
      password: 'a,b',
      timeoutSeconds: 30,
      allowPublicKeyRetrieval: false,
    });
  });

  it.each([
    'postgres://h/db',
    'mysql://h',
    'mysql://h/db?x=1',
    'mysql://u:%zz@h/db',
    'db',
    'mysql://a,/db',
    'mysql://h/db?timeout=0',
    'mysql://h/db?timeout=601',
    'mysql://h/db?timeout=5s',
  ])('may not be %s', (url) => {
    expect(parseDatabaseUrl(url)).toBeUndefined();
  });
});

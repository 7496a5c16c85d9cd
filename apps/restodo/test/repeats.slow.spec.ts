import { jest } from '@jest/globals';
import fc from 'fast-check';
import { RRuleTemporal } from 'rrule-temporal';
import { describeOnBothEngines } from '../../../test/engines.js';
import { MAX_TODOS } from '../src/lists/limits.js';
import { TodoLists } from '../src/lists/todo-lists.js';
import { readRepeat } from '../src/todos/repeats/read-repeat.js';
import { fieldsOf, useRestodoOn } from './harness.js';

const every = (rule, timeZone = 'Europe/Paris') => ({ rule, timeZone });
const WEEKLY = { due: '2027-01-04', repeat: every('FREQ=WEEKLY') };

const setDone = (api, { id }, done, headers?) => api('PATCH', `/${id}`, { done }, headers);
const bulk = (api, action, todos, headers?) =>
  api('POST', '/bulk', { action, ids: todos.map(({ id }) => id) }, headers);
const states = async (api) => (await api.all()).map(({ due, done }) => `${due}${done ? ' done' : ''}`);

/** Completes the open todo, and gives the one that follows it. */
async function advance(api) {
  await setDone(api, (await api.all('?done=false'))[0], true);
  return (await api.all('?done=false'))[0];
}

describeOnBothEngines('a repeating todo', (newDatabaseUrl) => {
  const restodo = useRestodoOn(newDatabaseUrl);
  let api;
  beforeEach(() => {
    api = restodo.signIn();
  });

  it('is followed by a copy at the end of the list', async () => {
    const details = { notes: 'Green', priority: 2, tags: ['home'] };
    const todo = await api.add('Bins', {
      ...details,
      ...WEEKLY,
      repeat: every('rrule:freq=weekly', 'europe/paris'),
    });
    await api.add('Other');
    await setDone(api, todo, true);
    expect(await api.all()).toMatchObject([
      { id: todo.id, done: true, ...WEEKLY },
      { content: 'Other', repeat: null },
      { content: 'Bins', done: false, ...details, ...WEEKLY, due: '2027-01-11', version: 1 },
    ]);
    expect(await api.contents('?tag=home&q=green&due=2027-01-11')).toEqual(['Bins']);
  });

  it.each([
    ['FREQ=DAILY', '2027-03-27T08:00Z 2027-03-28T09:00:00+02:00 2027-03-29T09:00:00+02:00'],
    ['FREQ=WEEKLY', '2027-10-25T09:00:00.5+02:00 2027-11-01T09:00:00+01:00'],
    ['FREQ=DAILY', '2027-03-27T02:30+01:00 2027-03-28T03:30:00+02:00 2027-03-29T02:30:00+02:00'],
    ['FREQ=DAILY', '2027-10-30T02:30+02:00 2027-10-31T02:30:00+02:00 2027-11-01T02:30:00+01:00'],
    ['FREQ=HOURLY;INTERVAL=8', '2027-03-27T18:30+01:00 2027-03-28T03:30:00+02:00 2027-03-28T10:30:00+02:00'],
    ['FREQ=DAILY;BYHOUR=8,20', '2027-01-04T08:00+01:00 2027-01-04T20:00:00+01:00 2027-01-05T08:00:00+01:00'],
    ['FREQ=WEEKLY;BYDAY=MO', '2027-01-03T23:30Z 2027-01-11T00:30:00+01:00'],
    ['FREQ=MONTHLY', '2027-01-31 2027-02-28 2027-03-31 2027-04-30 2027-05-31'],
    ['FREQ=MONTHLY', '2028-01-30 2028-02-29 2028-03-30 2028-04-30'],
    ['FREQ=MONTHLY', '2027-02-28 2027-03-28'],
    ['FREQ=MONTHLY;INTERVAL=3', '2027-08-31 2027-11-30 2028-02-29 2028-05-31'],
    ['FREQ=YEARLY', '2028-02-29 2029-02-28 2030-02-28 2031-02-28 2032-02-29'],
    ['FREQ=YEARLY', '2027-01-30 2028-01-30'],
    ['FREQ=MONTHLY;BYMONTHDAY=31', '2027-01-31 2027-03-31'],
    ['FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=29', '2028-02-29 2032-02-29'],
    ['FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,FR', '2027-01-06 2027-01-08 2027-01-18 2027-01-22 2027-02-01'],
    ['FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1', '2027-01-29 2027-02-26 2027-03-31'],
    ['FREQ=MONTHLY;BYDAY=FR;BYMONTHDAY=13', '2026-11-13 2027-08-13'],
    ['FREQ=YEARLY;BYWEEKNO=53;BYDAY=FR,SA', '2027-01-01 2027-01-02 2032-12-31 2033-01-01'],
    ['FREQ=YEARLY;INTERVAL=2;BYWEEKNO=1;BYDAY=MO,TU', '2025-12-29 2025-12-30 2028-01-03'],
    ['FREQ=YEARLY;INTERVAL=2;BYWEEKNO=1;WKST=SU', '2028-12-31 2030-12-29 2033-01-02'],
    ['FREQ=DAILY', '2001-01-01 2001-01-02'],
    ['FREQ=MONTHLY;COUNT=3', '2027-01-31 2027-02-28 2027-03-31 end'],
    ['FREQ=DAILY;UNTIL=20270105', '2027-01-04T23:00+01:00 2027-01-05T23:00:00+01:00 end'],
    ['FREQ=DAILY;UNTIL=20270105T080000Z', '2027-01-04T09:00+01:00 2027-01-05T09:00:00+01:00 end'],
    ['FREQ=DAILY;UNTIL=20270105T075959Z', '2027-01-04T09:00+01:00 end'],
    ['FREQ=DAILY', '9999-12-31 end'],
  ])('follows %s through %s', async (rule, chain) => {
    const [due, ...expected] = chain.split(' ');
    await api.add('Again', { due, repeat: every(rule) });
    for (const next of expected) expect((await advance(api))?.due ?? 'end').toBe(next);
  });

  it.each([
    [{ content: 'Renamed', due: '2027-02-28T08:00:00.000Z', repeat: every('FREQ=MONTHLY') }, '2027-03-31'],
    [{ due: '2027-02-15T09:00+01:00' }, '2027-03-15'],
    [{ repeat: every('FREQ=MONTHLY;INTERVAL=2') }, '2027-04-28'],
  ])('keeps the 31st only while its due and rule stay: %j', async (changes, day) => {
    await api.add('Rent', { due: '2027-01-31T09:00+01:00', repeat: every('FREQ=MONTHLY') });
    await api('PATCH', `/${(await advance(api)).id}`, changes);
    expect((await advance(api)).due.slice(0, 16)).toBe(`${day}T09:00`);
  });

  it.each([
    ['FREQ=MONTHLY;COUNT=5', '2027-01-31', '2027-03-31'],
    ['FREQ=MONTHLY', '2027-01-30', '2027-03-30'],
    ['FREQ=DAILY', '2027-03-27T02:30+01:00', '2027-03-29T02:30:00+02:00'],
  ])('exports %s from %s with what a copy needs to return to %s', async (rule, due, third) => {
    await api.add('Original', { due, repeat: every(rule) });
    await advance(api);
    const copy = restodo.signIn();
    const exported = (await api('GET', '/export')).body[1];
    await copy.add('Copy', { due: exported.due, repeat: exported.repeat });
    expect((await advance(copy)).due).toBe(third);
  });

  it('gets one successor from any number of requests at once', async () => {
    const todo = await api.add('Once', WEEKLY);
    const put = { content: 'Once', done: true, ...WEEKLY };
    const answers = await Promise.all(
      [1, 2, 3].flatMap(() => [
        setDone(api, todo, true),
        api('PUT', `/${todo.id}`, put),
        bulk(api, 'complete', [todo, todo]),
      ]),
    );
    expect(answers.map(({ status }) => status)).toEqual(Array(9).fill(200));
    expect(await states(api)).toEqual(['2027-01-04 done', '2027-01-11']);
  });

  it('gets none from a stale If-Match, a replayed call, another user, or being created as done', async () => {
    const todo = await api.add('Open', WEEKLY);
    await bulk(api, 'complete', [todo], { 'idempotency-key': 'k' });
    await setDone(api, todo, false);
    await bulk(api, 'complete', [todo], { 'idempotency-key': 'k' });
    await setDone(api, todo, true, { 'if-match': '"1"' });
    await bulk(restodo.signIn(), 'complete', [todo]);
    await setDone(api, await api.add('Done', { ...WEEKLY, done: true }), true);
    expect(await states(api)).toEqual(['2027-01-04', '2027-01-04 done']);
  });

  describe.each([
    ['PATCH', (todo, done) => setDone(api, todo, done)],
    ['PUT', (todo, done) => api('PUT', `/${todo.id}`, { ...fieldsOf(todo), done })],
    ['a bulk call', (todo, done) => bulk(api, done ? 'complete' : 'reopen', [todo])],
  ])('that is reopened by %s', (_, mark) => {
    it('takes its successor back for good, and can make another', async () => {
      const todo = await api.add('Undo', WEEKLY);
      await mark(todo, true);
      const [, successor] = await api.all();
      await mark(todo, false);
      await api('POST', `/${successor.id}/restore`);
      expect(await states(api)).toEqual(['2027-01-04']);
      await mark(todo, true);
      expect(await states(api)).toEqual(['2027-01-04 done', '2027-01-11']);
    });

    it('can be undone several steps in turn', async () => {
      const todo = await api.add('Undo', WEEKLY);
      const successor = await advance(api);
      await advance(api);
      await mark(successor, false);
      await mark(todo, false);
      expect(await states(api)).toEqual(['2027-01-04']);
    });

    it.each([
      ['postponed', 'PATCH', { due: '2027-01-12' }, ['2027-01-12']],
      ['changed', 'PATCH', { notes: 'Mine' }, ['2027-01-11']],
      ['completed', 'PATCH', { done: true }, ['2027-01-11 done', '2027-01-18']],
      ['deleted', 'DELETE', undefined, []],
    ])('leaves a %s successor alone, and makes no second one', async (_, method, body, rest) => {
      const todo = await api.add('Undo', WEEKLY);
      await api(method, `/${(await advance(api)).id}`, body);
      await mark(todo, false);
      expect(await states(api)).toEqual(['2027-01-04', ...rest]);
      await mark(todo, true);
      expect(await states(api)).toEqual(['2027-01-04 done', ...rest]);
    });
  });

  it('keeps its successor through deletion and restoring, and can still take it back', async () => {
    const todo = await api.add('Back', WEEKLY);
    await advance(api);
    await bulk(api, 'clear', [todo]);
    expect(await states(api)).toEqual(['2027-01-11']);
    await bulk(api, 'restore', [todo]);
    await setDone(api, todo, false);
    expect(await states(api)).toEqual(['2027-01-04']);
  });

  it('is completed and reopened with hundreds of others, each with its own successor', async () => {
    await api.addAll(Array.from({ length: 600 }, (_, index) => `Todo ${index}`));
    const todos = await api.all();
    await restodo.sql('UPDATE todos SET due = ?, repetition = ? WHERE owner = ?', [
      WEEKLY.due,
      JSON.stringify(WEEKLY.repeat),
      todos[0].owner,
    ]);
    await bulk(api, 'complete', todos);
    expect(await api.contents('?due=2027-01-11')).toEqual(todos.map(({ content }) => content));
    await bulk(api, 'reopen', todos.toSpliced(7, 1));
    expect(await api.contents('?due=2027-01-11')).toEqual(['Todo 7']);
  });

  it('has its rule searched before a bulk call takes the lock, which may hold up other users', async () => {
    const todo = await api.add('Undo', WEEKLY);
    const search = jest.spyOn(RRuleTemporal.prototype, 'next');
    const lock = jest.spyOn(restodo.app.get(TodoLists), 'change');
    const searchesFirst = async (action) => {
      await bulk(api, action, [todo]);
      return search.mock.invocationCallOrder.at(-1) < lock.mock.invocationCallOrder.at(-1);
    };
    const onComplete = await searchesFirst('complete');
    await api('PATCH', `/${(await api.all())[1].id}`, { content: 'Undo' });
    const onReopen = await searchesFirst('reopen');
    jest.restoreAllMocks();
    expect([onComplete, onReopen, await states(api)]).toEqual([true, true, ['2027-01-04']]);
  });

  it('stays open when the list has no room for its successor', async () => {
    const [plain, todo] = [await api.add('Plain'), await api.add('Full', WEEKLY)];
    await restodo.sql('UPDATE todos SET text_bytes = 30000000 WHERE id = ?', [plain.id]);
    await restodo.sql('UPDATE todo_lists SET row_count = ? WHERE owner = ?', [MAX_TODOS, todo.owner]);
    for (const { body } of [await setDone(api, todo, true), await bulk(api, 'complete', [plain, todo])])
      expect(body).toMatchObject({ status: 409, code: 'list_full' });
    expect(await states(api)).toEqual(['null', '2027-01-04']);
  });

  it('survives a PUT that does not name it, unless the due goes too', async () => {
    const { id } = await api.add('Old', WEEKLY);
    const after = async (method, fields) =>
      (await api(method, `/${id}`, { content: 'Old', done: false, ...fields })).body;
    expect((await after('PUT', { due: '2027-01-05' })).repeat).toEqual(WEEKLY.repeat);
    expect((await after('PATCH', { due: null })).detail).toBe('repeat needs a due.');
    expect(await after('PUT', {})).toMatchObject({ due: null, repeat: null });
    await after('PUT', WEEKLY);
    expect(await after('PUT', { ...WEEKLY, repeat: null })).toMatchObject({ due: WEEKLY.due, repeat: null });
  });

  it('is told from another by an Idempotency-Key, whatever the order of its properties', async () => {
    const send = (repeat) =>
      api('POST', '', { content: 'Key', done: false, ...WEEKLY, repeat }, { 'idempotency-key': 'k' });
    const first = await send({ rule: 'FREQ=DAILY', timeZone: 'UTC' });
    expect((await send({ timeZone: 'UTC', rule: 'FREQ=DAILY' })).body).toEqual(first.body);
    expect((await send({ rule: 'FREQ=YEARLY', timeZone: 'UTC' })).status).toBe(422);
  });

  it.each([
    ['FREQ=DAILY', 'repeat must be null, or an object'],
    [[every('FREQ=DAILY')], 'repeat must be null, or an object'],
    [{ rule: 'FREQ=DAILY' }, 'repeat.timeZone is required'],
    [{ ...every('FREQ=DAILY'), more: 1 }, 'repeat.more is not a known property'],
    [every(7), 'repeat.rule must be a string'],
    [every('FREQ=DAILY', 'Paris'), 'repeat.timeZone must be a name'],
    [every('FREQ=DAILY', '+01:00'), 'repeat.timeZone must be a name'],
    [every('every day'), 'must be an RRULE'],
    [every('FREQ=DAILY\nEXDATE:20270105'), 'must be an RRULE'],
    [every('COUNT=2'), 'needs FREQ'],
    [every('FREQ=SECONDLY'), 'needs FREQ to be HOURLY'],
    [every('FREQ=DAILY;FREQ=DAILY'), 'has FREQ twice'],
    [every('FREQ=DAILY;INTERVAL=0'), 'needs INTERVAL'],
    [every('FREQ=MONTHLY;BYMONTHDAY=0'), 'needs BYMONTHDAY'],
    [every('FREQ=DAILY;UNTIL=20270230'), 'needs UNTIL'],
    [every('FREQ=DAILY;UNTIL=20270103'), 'before the due'],
    [every('FREQ=DAILY;COUNT=2;UNTIL=20280101'), 'both COUNT and UNTIL'],
    [every('FREQ=WEEKLY;BYDAY=2MO'), 'can number its weekdays only'],
    [every('FREQ=YEARLY;BYWEEKNO=1,2,3,4,5'), 'at most 4 numbers'],
    [every('FREQ=HOURLY'), 'due needs a time'],
    [every(`FREQ=WEEKLY;BYDAY=${'MO,'.repeat(200)}TU`), 'at most 500 characters'],
    [every('FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30'), 'never matches'],
    [every('FREQ=DAILY;BYMONTH=4;BYMONTHDAY=31'), 'never matches'],
    [every('FREQ=DAILY;INTERVAL=7;BYDAY=TU'), 'never matches'],
    [every('FREQ=MONTHLY;BYDAY=6MO'), 'never matches'],
  ])('is refused with %j', async (repeat, cause) => {
    expect(await api.add('Bad', { ...WEEKLY, repeat })).toMatchObject({
      status: 400,
      detail: expect.stringContaining(cause),
    });
  });

  it('is accepted exactly when an import would keep it, and then has a later successor', async () => {
    const parts = `INTERVAL=5 WKST=SU BYDAY=MO,SU BYDAY=-1FR BYDAY=5TH BYMONTH=2 BYMONTH=4,9 BYMONTHDAY=-28
      BYMONTHDAY=31 BYYEARDAY=366 BYWEEKNO=53 BYHOUR=2,23 BYMINUTE=0 BYSETPOS=2`.split(/\s+/);
    const schedule = fc.tuple(
      fc.constantFrom('HOURLY', 'DAILY', 'WEEKLY', 'MONTHLY', 'YEARLY'),
      fc.subarray(parts, { maxLength: 3 }),
      fc.constantFrom('2027-01-31', '2028-02-29T02:30Z', '2027-10-31T02:30+01:00'),
    );
    let accepted = 0;
    for (const [frequency, chosen, due] of fc.sample(schedule, { seed: 18, numRuns: 100 })) {
      const rule = [`FREQ=${frequency}`, ...chosen].join(';');
      const user = restodo.signIn();
      const { repeat, status } = await user.add('Any', { due, repeat: every(rule) });
      expect([rule, repeat ?? status]).toEqual([rule, readRepeat(rule, 'Europe/Paris', due) ?? 400]);
      if (!repeat) continue;
      accepted++;
      expect([rule, due, Date.parse((await advance(user))?.due) > Date.parse(due)]).toEqual([
        rule,
        due,
        true,
      ]);
    }
    expect(accepted).toBeGreaterThan(30);
  });
});

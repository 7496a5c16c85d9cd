import { Database } from '@goasp/persistence';
import { Purger } from '@goasp/server';
import { jest } from '@jest/globals';
import { describeOnBothEngines } from '../../../test/engines.js';
import { waitUntil } from '../../../test/wait-until.js';
import { readGoaspSettings } from '../src/goasp.settings.js';
import { GoaspExtensions } from '../src/index.js';
import { Throttle } from '../src/platform/throttling/throttle.js';
import { PersonalToken } from '../src/protocol/personal-tokens/personal-token.entity.js';
import { adminApi, useAdministeredGoasp, userinfo } from './admin-client.js';
import { basic, CALLBACK, faultBeside, PASSWORD, SECRET, useGoasp, writeConfig } from './harness.js';
import { askForToken, makeToken, sendTokenForm, tokenForm, TOKENS_PATH } from './personal-token-steps.js';

const DAY = 86_400;
const PERSONAL = 'urn:goasp:personal-token';

const textsOf = ({ $ }, selector) =>
  $(selector)
    .toArray()
    .map((element) => $(element).attr('value') ?? $(element).text());
const namesOn = (page) => textsOf(page, '.rows .name > bdi');
const offeredTo = async (browser) => textsOf(await browser.open(TOKENS_PATH), '[name=scope]');

afterEach(() => jest.restoreAllMocks());

describeOnBothEngines('personal tokens', (newDatabaseUrl) => {
  const goasp = useAdministeredGoasp(newDatabaseUrl);
  const ok = (...request) => goasp.api.ok(...request);
  const check = (token, service = 'restodo') => goasp.introspect(token, basic(service));
  const isLive = async (token) => (await check(token)).active;
  const rowsOf = ({ id }) => goasp.api.all(`/tokens?user_id=${id}`);
  const advance = (seconds) => (goasp.clock.advance(seconds), goasp.renewApi());

  it('are shown once, stored as a hash, and introspected like an access token until they are revoked', async () => {
    const user = await goasp.newUser();
    const form = tokenForm(await user.open(TOKENS_PATH), {
      name: ' <b>Backup ',
      scope: 'todos:read email',
      days: '7',
    });
    const { token, command, headers } = await sendTokenForm(user, form);
    expect(token).toMatch(/^goasp_pat_[\w-]{43}$/);
    expect(command).toBe(`curl -H 'Authorization: Bearer ${token}' http://localhost:4001/api/todos`);
    expect(headers.get('cache-control')).toContain('no-store');
    const reloaded = await sendTokenForm(user, form);
    expect([reloaded.status, namesOn(reloaded)]).toEqual([409, ['<b>Backup']]);
    expect(reloaded.text).toMatch(/made already.*Never used/);

    const claims = await check(token);
    const { auth_time, amr, ...usual } = await check(
      (await goasp.tokens(user, { scope: 'email todos:read' })).access_token,
    );
    const [{ id }] = await rowsOf(user);
    expect([auth_time, amr]).not.toContain(undefined);
    expect(claims).toEqual({
      ...usual,
      client_id: PERSONAL,
      jti: id,
      iat: claims.iat,
      exp: claims.iat + 7 * DAY,
    });
    const list = await user.open(TOKENS_PATH);
    expect(list.text).toContain('Last used:');

    const download = await user.post(await user.open('/account/data'));
    expect(JSON.parse(download.html).personalTokens).toMatchObject([{ id, name: '<b>Backup' }]);
    const mail = await goasp.mailTo(user.account.email);
    expect(mail.find(({ subject }) => subject === 'Personal token made').text).toMatch(
      /revoke the token:\s+\S+\/account\/tokens/,
    );
    const tables = ['goasp_personal_tokens', 'audit_entries'].map((name) =>
      goasp.sql(`SELECT * FROM ${name}`),
    );
    const traces = [await Promise.all(tables), goasp.log, mail, reloaded.html, list.html, download.html];
    expect(JSON.stringify(traces)).not.toContain(token.slice(10));

    const stranger = await goasp.newUser();
    const theft = await stranger.post(await stranger.open(TOKENS_PATH), { revoke: id });
    expect([theft.status, await isLive(token)]).toEqual([404, true]);
    expect(namesOn(await user.submit(list))).toEqual([]);
    expect([await isLive(token), (await sendTokenForm(user, form)).status]).toEqual([false, 409]);
    expect(await goasp.api.all(`/audit?target=${id}`)).toMatchObject([
      { action: 'personal-token.revoked', actor: user.account.username },
      { action: 'personal-token.added', detail: 'email todos:read' },
    ]);
  });

  it('are refused for a cause that the form names, and the form keeps what was typed', async () => {
    const user = await goasp.newUser();
    const page = await user.open(TOKENS_PATH);
    expect(textsOf(page, '[checked]')).toEqual([]);
    const faults = [
      ['name', [' '], 'a name'],
      ['name', ['x'.repeat(101)], 'at most 100'],
      ['name', ['a\u001b[2J', 'a\u202eb', 'a\nb'], 'control characters'],
      ['days', ['', '0', '366', '1.5', '-1', '1e2', '9'.repeat(400)], 'from 1 to 365'],
      ['scope', [''], 'at least one'],
      ['scope', ['offline_access', 'goasp:admin', 'goasp:admin:read', '__proto__'], 'cannot have'],
    ];
    for (const [field, values, cause] of faults) {
      for (const value of values) {
        const refused = await sendTokenForm(user, tokenForm(page, { [field]: value }));
        expect([refused.status, faultBeside(refused, field)]).toEqual([400, expect.stringContaining(cause)]);
      }
    }
    const kept = await askForToken(user, { name: 'Mine', scope: 'todos:write email', days: 'x' });
    expect(textsOf(kept, '[name=name], [checked], [name=days]')).toEqual([
      'Mine',
      'todos:write',
      'email',
      'x',
    ]);
    expect(await rowsOf(user)).toEqual([]);
    await makeToken(user, { name: '😀'.repeat(100), days: '365' });
  });

  it('work at userinfo, and tell nothing to a client or to another service', async () => {
    const user = await goasp.newUser();
    const token = await makeToken(user, { scope: 'profile' });
    expect(await userinfo(goasp, token)).toMatchObject({ sub: user.id, name: user.account.username });
    const forTodos = await makeToken(user);
    expect(await userinfo(goasp, forTodos)).toBe(403);
    for (const party of ['web', 'notes']) expect(await check(forTodos, party)).toEqual({ active: false });
    expect((await goasp.post('/oauth/revoke', { token: forTodos })).body.error).toBe('invalid_grant');
    expect([await isLive(forTodos), await isLive(`${forTodos}x`)]).toEqual([true, false]);
    const namesake = await goasp.api('POST', '/clients', { client_id: PERSONAL, redirect_uris: [CALLBACK] });
    expect(namesake.status).toBe(409);
  });

  it('cannot be exchanged for another token', async () => {
    const relay = { id: 'relay', url: 'https://relay.example', secret: SECRET, scopes: { relay: 'Relay' } };
    await ok('POST', '/services', { ...relay, may_call: ['restodo'] });
    const exchange = {
      grant_type: 'urn:ietf:params:oauth:grant-type:token-exchange',
      subject_token_type: 'urn:ietf:params:oauth:token-type:access_token',
      subject_token: await makeToken(await goasp.newUser(), { scope: 'relay todos:read' }),
    };
    expect((await goasp.redeem(exchange, basic('relay'))).body).toEqual({
      error: 'invalid_request',
      error_description: 'A personal token cannot make another token.',
    });
  });

  it('have the groups, the roles and the modules’ claims of the moment', async () => {
    await ok('POST', '/roles', { name: 'editor' });
    await ok('POST', '/groups', { name: 'staff', roles: ['editor'] });
    const user = await goasp.newUser('staff');
    const token = await makeToken(user, { scope: 'todos:read groups' });
    expect(await check(token)).toMatchObject({ groups: ['staff'], roles: ['editor'] });
    await ok('DELETE', `/groups/staff/members/${user.id}`);
    goasp.app.get(GoaspExtensions).addClaims(({ clientId }) => ({ via: clientId, sub: 'x' }));
    expect(await check(token)).toMatchObject({ groups: [], roles: [], via: PERSONAL, sub: user.id });
  });

  it('lose a scope for good when its service goes', async () => {
    const service = { id: 'wiki', url: 'https://wiki.example', secret: SECRET, scopes: { wiki: 'Edit' } };
    await ok('POST', '/services', service);
    const user = await goasp.newUser();
    const [both, only] = [
      await makeToken(user, { scope: 'wiki todos:read' }),
      await makeToken(user, { scope: 'wiki' }),
    ];
    await ok('PATCH', '/services/wiki', { url: 'https://wiki.example/v2' });
    expect((await check(only, 'wiki')).aud).toEqual(['https://wiki.example/v2']);
    await ok('DELETE', '/services/wiki');
    await ok('POST', '/services', service);
    expect([(await check(both)).scope, (await check(only, 'wiki')).active]).toEqual(['todos:read', false]);
    expect([await userinfo(goasp, only), (await user.open(TOKENS_PATH)).text]).toEqual([
      401,
      expect.stringContaining('No scope left'),
    ]);
  });

  const resetPassword = async ({ account }) => {
    const browser = goasp.browser();
    await browser.post(await browser.open(await goasp.resetLink(account.email)), {
      password: `${PASSWORD}!`,
    });
  };
  const ENDINGS = {
    'a reset': resetPassword,
    'a forced change of password': async ({ id, account }) => {
      await goasp.sql('UPDATE users SET must_change_password = 1 WHERE id = ?', [id]);
      const browser = await goasp.login(account.username);
      await browser.post(await browser.follow(browser.page), { password: `${PASSWORD}!` });
    },
    'a disabling, even once it is undone': async ({ id }) => {
      for (const disabled of [true, false]) await ok('PATCH', `/users/${id}`, { disabled });
    },
    'a deletion': async (user) =>
      user.post(await user.open('/account/delete'), { confirmation: user.account.username }),
    'an operator’s sign-out': ({ id }) => ok('POST', `/users/${id}/sign-out`),
  };

  it.each(Object.keys(ENDINGS))('end at %s, and other users’ do not', async (ending) => {
    const [user, other] = [await goasp.newUser(), await goasp.newUser()];
    const [token, others] = [await makeToken(user), await makeToken(other)];
    await ENDINGS[ending](user);
    expect([await isLive(token), await rowsOf(user), await isLive(others)]).toEqual([false, [], true]);
  });

  it('do not work for a user who was disabled in the database', async () => {
    const user = await goasp.newUser();
    const token = await makeToken(user);
    await goasp.sql('UPDATE users SET disabled_at = 1 WHERE id = ?', [user.id]);
    expect(await isLive(token)).toBe(false);
  });

  it('are not made by a request that a reset overtakes', async () => {
    const user = await goasp.newUser();
    // The request stops here after its session was checked, and before it writes.
    jest.spyOn(goasp.app.get(Throttle), 'spend').mockImplementationOnce(() => resetPassword(user));
    const { token, text } = await askForToken(user);
    expect([token, text, await rowsOf(user)]).toEqual(['', expect.stringContaining('signed out'), []]);
  });

  it('outlive the user’s own password change and sign-outs, whose pages point to them', async () => {
    const user = await goasp.newUser();
    const pointer = 'Your personal tokens still work';
    expect((await user.open('/account/sessions')).text).not.toContain(pointer);
    const token = await makeToken(user);
    const change = { current_password: PASSWORD, new_password: `${PASSWORD}!` };
    expect((await user.submit(await user.open('/account/password'), change)).text).toContain(pointer);
    expect((await user.submit(await user.open('/account/sessions'))).text).toContain(pointer);
    await user.submit(await user.open('/logout'));
    expect(await isLive(token)).toBe(true);
  });

  it('cause one write in five minutes, and work when it fails', async () => {
    const user = await goasp.newUser();
    const token = await makeToken(user);
    const { logger } = goasp.app.get(Database).manager.dataSource;
    const statements = jest.spyOn(logger, 'logQuery');
    const count = (pattern) => statements.mock.calls.filter(([sql]) => pattern.test(sql)).length;
    const writes = () => count(/^(UPDATE|INSERT|DELETE).*goasp_personal_tokens/);
    const burst = async () =>
      expect(await Promise.all(Array.from({ length: 20 }, () => isLive(token)))).not.toContain(false);
    const lastUse = async () => (await rowsOf(user))[0].last_used_at;

    await burst();
    const first = await waitUntil(lastUse);
    goasp.clock.advance(200);
    await burst();
    expect(writes()).toBe(1);
    goasp.clock.advance(101);
    await burst();
    await waitUntil(async () => (await lastUse()) > first);
    expect(writes()).toBe(2);

    // Another instance has just recorded a use.
    goasp.clock.advance(301);
    await goasp.sql('UPDATE goasp_personal_tokens SET last_used_at = ? WHERE user_id = ?', [
      goasp.clock.now(),
      user.id,
    ]);
    statements.mockClear();
    await burst();
    expect(writes()).toBe(0);

    goasp.clock.advance(301);
    const update = jest
      .spyOn(goasp.app.get(Database).repository(PersonalToken), 'update')
      .mockRejectedValue(new Error('disk full'));
    await burst();
    expect([update.mock.calls.length, goasp.log.join()]).toEqual([1, expect.stringContaining('disk full')]);
  });

  it('open the admin API only while their user is an administrator, and never to make a credential', async () => {
    const [admin, user] = [await goasp.newUser(), await goasp.newUser()];
    await goasp.operate('promote', admin.account);
    expect(textsOf(await admin.open(TOKENS_PATH), '[checked]')).toEqual([]);
    const [full, reading, plain] = [
      await makeToken(admin, { scope: 'goasp:admin todos:read' }),
      await makeToken(admin, { scope: 'goasp:admin:read' }),
      await makeToken(admin, { scope: 'openid' }),
    ];
    const statusOf = async (token, ...request) => (await adminApi(goasp, token)(...request)).status;
    const path = `/users/${user.id}`;
    expect([
      await statusOf(full, 'PATCH', path, { name: 'Ann', email: user.account.email, admin: false }),
      await statusOf(reading, 'GET', path),
      await statusOf(reading, 'PATCH', path, {}),
      await statusOf(plain, 'GET', path),
    ]).toEqual([200, 200, 403, 403]);
    expect((await ok('GET', '/audit?limit=1')).items).toMatchObject([
      { actor: admin.account.username, client: PERSONAL },
    ]);

    const refused = [
      ...['clients', 'services', 'webhooks'].flatMap((list) => [
        ['POST', `/${list}`, {}],
        ['PATCH', `/${list}/any`, {}],
        ['POST', `/${list}/any/rotate-secret`, {}],
      ]),
      ['POST', '/users', { username: 'Mallory', email: 'mallory@example.com', admin: true }],
      ['PATCH', path, { admin: true }],
      ['PATCH', path, { email: 'mallory@example.com' }],
      ['POST', `${path}/remove-factors`],
      ['POST', '/identity-providers', {}],
      ['PATCH', '/identity-providers/any', {}],
      ['POST', '/directories/any/attach', { user_id: user.id }],
    ];
    for (const request of refused) {
      expect([request, (await adminApi(goasp, full)(...request)).body]).toMatchObject([
        request,
        { status: 403, detail: expect.stringContaining('A personal token cannot') },
      ]);
    }
    const bearer = Object.assign(goasp.browser(), { headers: { authorization: `Bearer ${full}` } });
    expect((await sendTokenForm(bearer, tokenForm(await admin.open(TOKENS_PATH)))).location).toContain(
      '/login',
    );

    await goasp.operate('promote', user.account);
    await goasp.operate('demote', admin.account);
    expect([await statusOf(full, 'GET', path), await statusOf(reading, 'GET', path)]).toEqual([403, 401]);
    expect(await check(full)).toMatchObject({ scope: 'todos:read', aud: ['http://localhost:4001'] });
    expect((await admin.open(TOKENS_PATH)).text).toContain('No longer allowed: goasp:admin');
  });

  it('are found and revoked by an administrator, and all end when everyone is signed out', async () => {
    const [admin, user] = [await goasp.registerAdmin(), await goasp.newUser()];
    const [first, second] = [
      await makeToken(user, { name: 'École 100%' }),
      await makeToken(user, { name: 'CI' }),
    ];
    const own = await makeToken(admin);
    const find = async (q) => namesOn(await admin.open(`/admin/tokens?${new URLSearchParams({ q })}`));
    expect([await find('éCOLE'), await find('%'), await find((await check(second)).jti)]).toEqual([
      ['École 100%'],
      ['École 100%'],
      ['CI'],
    ]);
    expect((await find(user.account.username.toUpperCase())).sort()).toEqual(['CI', 'École 100%']);

    await goasp.sql("UPDATE goasp_personal_tokens SET name = '<script>' WHERE name = 'CI'");
    const link = (await admin.open(`/admin/users/${user.id}`)).$('.toolbar [href*=tokens]').attr('href');
    const [theirs, { jti }] = [await admin.open(link), await check(second)];
    expect(namesOn(theirs)).toEqual(expect.arrayContaining([jti]));
    expect(namesOn(await admin.submit(theirs, { revoke: jti }))).toEqual(['École 100%']);
    expect([await isLive(first), await isLive(second)]).toEqual([true, false]);

    await admin.post(await admin.open('/admin/sign-out'));
    expect([await isLive(first), await isLive(own)]).toEqual([false, false]);
  });

  it('cannot be made without end by revoking each one', async () => {
    const user = await goasp.newUser();
    const statuses = [];
    for (let made = 0; made <= 100; made++) {
      statuses.push((await askForToken(user)).status);
      await goasp.app.get(Database).repository(PersonalToken).delete({ userId: user.id });
    }
    expect(statuses).toEqual([...Array(100).fill(200), 429]);
  });

  it('are limited in number, expire, and are purged a month later', async () => {
    const user = await goasp.newUser();
    const token = await makeToken(user, { days: '1' });
    const rows = goasp.app.get(Database).repository(PersonalToken);
    const row = await rows.findOneBy({ userId: user.id });
    const expiresAt = row.expiresAt + DAY * 1000;
    await rows.insert(
      Array.from({ length: 48 }, (_, n) => ({ ...row, id: `${n}`, hash: `${n}`, expiresAt })),
    );
    const page = await user.open(TOKENS_PATH);
    const rivals = await Promise.all(
      ['a', 'b', 'c'].map((name) => sendTokenForm(user, tokenForm(page, { name }))),
    );
    expect(rivals.map(({ status }) => status).sort()).toEqual([200, 409, 409]);
    expect((await goasp.api.all(`/tokens?user_id=${user.id}&limit=20`)).length).toBe(50);
    const admin = await goasp.registerAdmin();
    expect(namesOn(await admin.open(`/admin/tokens?user=${user.id}&page=3`))).toHaveLength(10);

    await advance(DAY);
    const again = await goasp.login(user.account.username);
    expect([await isLive(token), (await again.open(TOKENS_PATH)).text]).toEqual([
      false,
      expect.stringContaining('Expired'),
    ]);
    await makeToken(again, { days: '90' });
    const purgedAfter = async (days) => {
      await advance(days * DAY);
      await goasp.app.get(Purger).run();
      return (await rowsOf(user)).length;
    };
    expect([await purgedAfter(30), await purgedAfter(2)]).toEqual([50, 2]);
  });
});

describe('a personal token for a service whose clients are limited', () => {
  const service = (id, ...scopes) => ({
    id,
    url: `https://${id}.example`,
    secret: SECRET,
    scopes: Object.fromEntries(scopes.map((scope) => [scope, 'Use it'])),
  });
  const machine = (client_id, scope?) => ({
    client_id,
    client_secret: SECRET,
    grant_types: ['client_credentials'],
    scope,
  });
  const config = (...services) =>
    writeConfig({
      groups: [{ name: 'hr' }],
      services: [service('pay', 'pay:read', 'pay:write'), service('billing', 'billing'), ...services],
      clients: [machine('ops', 'goasp:admin billing')],
    });
  const goasp = useAdministeredGoasp(
    undefined,
    {},
    {
      GOASP_CONFIG: config(service('lab', 'lab')),
      GOASP_DYNAMIC_REGISTRATION: 'open',
    },
  );
  const ok = (...request) => goasp.api.ok(...request);
  const isLive = async (token, id) => (await goasp.introspect(token, basic(id))).active;
  const ofServices = async (user) =>
    (await offeredTo(user)).filter((scope) => /^(pay|billing|lab)/.test(scope));

  it('gets only what one of the operator’s clients could get for its user', async () => {
    const [member, outsider] = [await goasp.newUser('hr'), await goasp.newUser()];
    const early = await makeToken(outsider, { scope: 'pay:read' });
    await ok('POST', '/clients', {
      client_id: 'hr',
      redirect_uris: [CALLBACK],
      scope: 'pay:read',
      allowed_groups: ['hr'],
    });
    const selfRegistered = await fetch(`${goasp.url}/oauth/register`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ redirect_uris: [CALLBACK], scope: 'pay:read' }),
    });
    expect(selfRegistered.status).toBe(201);
    expect([await ofServices(member), await ofServices(outsider)]).toEqual([['pay:read', 'lab'], ['lab']]);
    expect([await isLive(early, 'pay'), (await askForToken(outsider, { scope: 'pay:read' })).status]).toEqual(
      [false, 400],
    );

    const token = await makeToken(member, { scope: 'pay:read' });
    expect(await isLive(token, 'pay')).toBe(true);
    await ok('DELETE', `/groups/hr/members/${member.id}`);
    expect(await isLive(token, 'pay')).toBe(false);
  });

  it('gets nothing that only a machine with no list of scopes could get', async () => {
    const user = await goasp.newUser();
    const token = await makeToken(user, { scope: 'lab' });
    await ok('POST', '/clients', machine('any'));
    expect([await ofServices(user), await isLive(token, 'lab')]).toEqual([[], false]);
    await ok('DELETE', '/clients/any');
  });

  it('does not follow its scope to another service of GOASP_CONFIG', async () => {
    const token = await makeToken(await goasp.newUser(), { scope: 'lab' });
    expect(await isLive(token, 'lab')).toBe(true);
    await goasp.restart({ GOASP_CONFIG: config(service('heir', 'lab')) });
    expect(await isLive(token, 'heir')).toBe(false);
  });
});

describe('the settings of personal tokens', () => {
  const goasp = useGoasp();
  const check = (token) => goasp.introspect(token, basic('restodo'));

  it('turn them off without deleting any, and cap those that exist', async () => {
    const admin = await goasp.registerAdmin();
    const form = tokenForm(await admin.open(TOKENS_PATH), { name: 'Other' });
    const token = await makeToken(admin, { days: '100' });

    await goasp.restart({ GOASP_PERSONAL_TOKENS: 'off' });
    expect(await check(token)).toEqual({ active: false });
    expect([(await admin.open(TOKENS_PATH)).status, (await sendTokenForm(admin, form)).status]).toEqual([
      404, 404,
    ]);
    expect((await admin.open('/account/sessions')).html).not.toContain('/tokens');
    expect((await admin.open('/admin/tokens')).text).toMatch(/turned off.*Backup/);

    await goasp.restart({ GOASP_PERSONAL_TOKENS: 'on', GOASP_PERSONAL_TOKEN_MAX_DAYS: '2' });
    const { iat, exp } = await check(token);
    expect([exp - iat, textsOf(await admin.open(TOKENS_PATH), '[name=days]')]).toEqual([2 * DAY, ['2']]);
    expect(faultBeside(await askForToken(admin, { days: '3' }), 'days')).toContain('from 1 to 2');
    goasp.clock.advance(2 * DAY);
    expect(await check(token)).toEqual({ active: false });
  });

  it.each([
    ['GOASP_PERSONAL_TOKENS', 'no'],
    ['GOASP_PERSONAL_TOKEN_MAX_DAYS', '0'],
  ])('stop the start if %s is %s', (name, value) => {
    expect(() => readGoaspSettings({ ...goasp.variables, [name]: value })).toThrow(`${name} must be`);
  });
});

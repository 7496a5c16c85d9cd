import { decodeJwt } from 'jose';
import { describeOnBothEngines } from '../../../test/engines.js';
import { GoaspExtensions } from '../src/index.js';
import { addPasskey, Authenticator, PASSKEY_FORM, usePasskey } from './authenticator.js';
import { isSignedIn, useGoaspOn } from './harness.js';

describeOnBothEngines('a passkey', (newDatabaseUrl) => {
  const goasp = useGoaspOn(newDatabaseUrl);
  const challengeOf = (page) => JSON.parse(page.$('[data-options]').attr('data-options')).challenge;

  it('signs in with no password, counts as two factors, and stops once it is removed', async () => {
    const owner = await goasp.register();
    await goasp.addTotp(owner);
    const passkey = await addPasskey(owner, 'Work "laptop" <b>');
    const browser = goasp.browser();
    expect(
      (await browser.follow(await usePasskey(browser, passkey, {}, goasp.request().path))).text,
    ).toContain('asks for access');
    expect(decodeJwt((await goasp.tokens(browser)).id_token).amr).toEqual(['hwk', 'mfa']);

    const list = await owner.open('/account/passkeys');
    expect(list.text).toContain('Work "laptop" <b> Last used');
    const stranger = await goasp.register();
    const remove = list.$('[name=remove]').val();
    expect(
      (await stranger.post(await stranger.open('/account/passkeys'), { remove }, PASSKEY_FORM)).status,
    ).toBe(404);
    await owner.post(list);
    expect((await usePasskey(goasp.browser(), passkey)).status).toBe(400);
    expect(await goasp.subjectsTo(owner.account.email)).toEqual(
      expect.arrayContaining(['Passkey added', 'Passkey removed']),
    );
  });

  it.each([
    ['another origin', { origin: 'https://evil.example' }],
    ['another site', { rpId: 'evil.example' }],
    ['a user who was not verified', { isVerified: false }],
    ['a challenge of its own', { challenge: 'AAAA' }],
  ])('is refused, new or known, for %s', async (_, changes) => {
    const owner = await goasp.register();
    const page = await owner.open('/account/passkeys');
    expect(
      (await owner.post(page, { credential: new Authenticator().create(page, changes) }, PASSKEY_FORM))
        .status,
    ).toBe(400);
    const refused = await usePasskey(goasp.browser(), await addPasskey(owner), changes);
    expect([refused.status, refused.text]).toEqual([400, expect.stringContaining('not accepted')]);
  });

  it('is refused for another key, a wrong or missing user handle, or a counter that went back', async () => {
    const passkey = await addPasskey(await goasp.register());
    const statuses = [];
    for (const changes of [
      { privateKey: new Authenticator().keys.privateKey },
      { userHandle: 'AAAA' },
      { userHandle: null },
      { counter: 5 },
      { counter: 4 },
    ]) {
      statuses.push((await usePasskey(goasp.browser(), passkey, changes)).status);
    }
    expect(statuses).toEqual([400, 400, 400, 303, 400]);
  });

  it('answers a challenge once, within 30 minutes, and only for its purpose', async () => {
    const owner = await goasp.register();
    const passkey = await addPasskey(owner);
    const challenge = challengeOf(await goasp.browser().open('/login'));
    const answers = await Promise.all(
      [1, 2, 3].map(() => usePasskey(goasp.browser(), passkey, { challenge })),
    );
    expect(answers.map(({ status }) => status).sort()).toEqual([303, 400, 400]);

    const forCreation = challengeOf(await owner.open('/account/passkeys'));
    expect((await usePasskey(goasp.browser(), passkey, { challenge: forCreation })).status).toBe(400);
    const old = challengeOf(await goasp.browser().open('/login'));
    goasp.clock.advance(1800);
    expect((await usePasskey(goasp.browser(), passkey, { challenge: old })).status).toBe(400);
  });

  it('belongs to one account, which has at most 20', async () => {
    const [owner, other] = [await goasp.register(), await goasp.register()];
    const passkey = await addPasskey(owner);
    const page = await other.open('/account/passkeys');
    expect((await other.post(page, { credential: passkey.create(page) }, PASSKEY_FORM)).status).toBe(409);
    for (let count = 1; count < 20; count++) await addPasskey(owner);
    await expect(addPasskey(owner)).rejects.toThrow('409');
  });

  it('passes the second step of its own account alone', async () => {
    const owner = await goasp.register();
    await goasp.addTotp(owner);
    const [own, foreign] = [await addPasskey(owner), await addPasskey(await goasp.register())];
    const browser = await goasp.login(owner.account.username);
    expect((await usePasskey(browser, foreign, {}, '/login/second-step')).status).toBe(400);
    await usePasskey(browser, own, {}, '/login/second-step');
    expect(decodeJwt((await goasp.tokens(browser)).id_token).amr).toEqual(['pwd', 'hwk', 'mfa']);
  });

  it.each(['null', '[]', '{', '{"id":1}', '{"id":"x","response":null}'])(
    'that is %s gets 400',
    async (credential) => {
      const browser = await goasp.register();
      for (const path of ['/login', '/account/passkeys']) {
        expect((await browser.post(await browser.open(path), { credential }, PASSKEY_FORM)).status).toBe(400);
      }
    },
  );

  it('does not let a disabled user in', async () => {
    const owner = await goasp.register();
    const passkey = await addPasskey(owner);
    await goasp.operate('disable', owner.account);
    expect((await usePasskey(goasp.browser(), passkey)).status).toBe(403);
  });

  it('does not go round a module’s password check, and nor does a reset', async () => {
    const owner = await goasp.register();
    const passkey = await addPasskey(owner);
    const browser = goasp.browser();
    const [login, link] = [await browser.open('/login'), await goasp.resetLink(owner.account.email)];
    goasp.app.get(GoaspExtensions).replacePasswordCheck({ verify: async () => undefined });

    await browser.post(login, { credential: passkey.get(login) }, PASSKEY_FORM);
    expect(await isSignedIn(browser)).toBe(false);
    expect((await browser.open('/login')).text).not.toMatch(/passkey|Forgot/);
    for (const path of [link, '/forgot-password', '/account/password', '/account/email']) {
      expect((await owner.open(path)).status).toBe(403);
    }
  });
});

import { decodeJwt } from 'jose';
import { describeOnBothEngines } from '../../../test/engines.js';
import { Accounts } from '../src/index.js';
import { Authenticator, PASSKEY_FORM, usePasskey } from './authenticator.js';
import { answerIn, isSignedIn, PASSWORD, useGoaspOn } from './harness.js';

async function atSecondStep(goasp, { username }) {
  const browser = await goasp.login(username);
  const step = await browser.follow(browser.page);
  return Object.assign(browser, {
    step,
    answer: async (fields) => (await browser.post(step, fields)).status,
  });
}

describeOnBothEngines('an authenticator app', (newDatabaseUrl) => {
  const goasp = useGoaspOn(newDatabaseUrl);

  async function userWithApp() {
    const owner = await goasp.register();
    return { owner, account: owner.account, ...(await goasp.addTotp(owner)) };
  }

  it('is turned on by a right code, keeps its key across a reload, and is stored encrypted', async () => {
    const owner = await goasp.register();
    const page = await owner.open('/account/totp');
    const refused = await owner.post(page, { code: '12345' });
    expect([refused.status, refused.$('code').text()]).toEqual([400, page.$('code').text()]);
    const elsewhere = await goasp.login(owner.account.username);
    expect((await elsewhere.open('/account/totp')).$('code').text()).not.toBe(page.$('code').text());

    const { totp, recoveryCodes } = await goasp.addTotp(owner, refused);
    expect([totp.secret.bytes.length, new Set(recoveryCodes).size]).toEqual([20, 10]);
    for (const code of recoveryCodes) expect(code).toMatch(/^(\w{4}-){5}\w{4}$/);
    const stored = JSON.stringify(
      await Promise.all(
        ['users', 'tickets', 'recovery_codes'].map((table) => goasp.sql(`SELECT * FROM ${table}`)),
      ),
    );
    for (const secret of [totp.secret.base32, recoveryCodes[0], recoveryCodes[0].replaceAll('-', '')])
      expect(stored).not.toContain(secret);
    expect(await goasp.subjectsTo(owner.account.email)).toContain('Authenticator app added');
  });

  it('stands between the password and any session, and leads on to the client', async () => {
    const { account, nextCode } = await userWithApp();
    const browser = goasp.browser();
    const step = await browser.submit(await browser.open(goasp.request().path), account);
    expect([await browser.cookie('goasp_session'), await isSignedIn(browser)]).toEqual([undefined, false]);
    expect(answerIn(await browser.open(goasp.request({ prompt: 'none' }).path)).error).toBe('login_required');
    expect(await goasp.app.get(Accounts).authenticate(account.username, PASSWORD)).toBeUndefined();

    expect((await browser.submit(step, { code: nextCode().replace(/^.../, '$& ') })).text).toContain(
      'asks for access',
    );
    expect(decodeJwt((await goasp.tokens(browser)).id_token).amr).toEqual(['pwd', 'otp', 'mfa']);
  });

  it('takes a code once, even from browsers that race, and not the one that turned it on', async () => {
    const { account, totp, nextCode } = await userWithApp();
    const [{ last_totp_step }] = await goasp.sql('SELECT last_totp_step FROM users WHERE username = ?', [
      account.username,
    ]);
    const browsers = await Promise.all([1, 2, 3].map(() => atSecondStep(goasp, account)));
    expect(await browsers[0].answer({ code: totp.generate({ timestamp: last_totp_step * 30_000 }) })).toBe(
      400,
    );
    const code = nextCode();
    expect((await Promise.all(browsers.map((browser) => browser.answer({ code })))).sort()).toEqual([
      303, 400, 400,
    ]);
  });

  it('takes a recovery code once, however it is typed, for its own account, until it is replaced', async () => {
    const { owner, account, recoveryCodes } = await userWithApp();
    const use = async (recovery_code) => (await atSecondStep(goasp, account)).answer({ recovery_code });
    expect((await Promise.all([1, 2, 3].map(() => use(recoveryCodes[0])))).sort()).toEqual([303, 400, 400]);
    expect(await use(recoveryCodes[1].toUpperCase().replaceAll('-', ' ').replaceAll('0', 'O'))).toBe(303);
    expect(await use((await userWithApp()).recoveryCodes[0])).toBe(400);
    expect(await goasp.subjectsTo(account.email)).toContain('Recovery code used');

    const [fresh] = (await owner.post(await owner.open('/account/recovery-codes')))
      .$('.codes')
      .text()
      .split('\n');
    expect([await use(recoveryCodes[2]), await use(fresh)]).toEqual([400, 303]);
  });

  it('allows 5 wrong codes in a row and 30 in a day, over all browsers, and then still a recovery code', async () => {
    const { account, nextCode, recoveryCodes } = await userWithApp();
    let browser;
    for (let round = 0; round < 6; round++) {
      browser = await atSecondStep(goasp, account);
      const statuses = await Promise.all([1, 2, 3, 4, 5, 6].map(() => browser.answer({ code: 'wrong' })));
      expect(statuses.sort()).toEqual([400, 400, 400, 400, 400, 429]);
      goasp.clock.advance(300);
    }
    expect([
      await browser.answer({ code: nextCode() }),
      await browser.answer({ recovery_code: recoveryCodes[0] }),
    ]).toEqual([429, 303]);
    expect(await goasp.subjectsTo(account.email)).toContain('Right password, but too many wrong codes');
  });

  it('gives the second step 15 minutes, and lets a second tab follow the first', async () => {
    const { account, nextCode } = await userWithApp();
    const slow = await atSecondStep(goasp, account);
    goasp.clock.advance(900);
    expect((await slow.submit(slow.step, { code: nextCode() })).text).toContain('took too long');

    const browser = await atSecondStep(goasp, account);
    const otherTab = await browser.submit(await browser.open(goasp.request().path), account);
    await browser.answer({ code: nextCode() });
    expect((await browser.submit(otherTab, { code: '' })).text).toContain('asks for access');
  });

  it('cannot be replaced by someone who has only the password', async () => {
    const thief = await atSecondStep(goasp, (await userWithApp()).account);
    expect((await thief.open('/login/set-up')).$('code')).toHaveLength(0);
  });

  it('can be removed, with its recovery codes', async () => {
    const { owner, account } = await userWithApp();
    const overview = await owner.submit(await owner.open('/account/totp'));
    expect(overview.text).toContain('end your other sessions');
    expect(overview.text).not.toContain('Recovery codes');
    expect(await isSignedIn(await goasp.login(account.username))).toBe(true);
  });

  it.each([
    ['', [400, 303]],
    ['0', [400, 400]],
  ])(
    'with GOASP_TOTP_DRIFT_STEPS=%j answers codes two steps and one step old with %j',
    async (steps, expected) => {
      await goasp.restart({ GOASP_TOTP_DRIFT_STEPS: steps });
      const { account, totp } = await userWithApp();
      const browser = await atSecondStep(goasp, account);
      // To the start of a step, so that the test cannot cross into the next.
      goasp.clock.offset += 120_000 - (goasp.clock.now() % 30_000);
      const aged = (seconds) =>
        browser.answer({ code: totp.generate({ timestamp: goasp.clock.now() - seconds * 1000 }) });
      expect([await aged(60), await aged(30)]).toEqual(expected);
    },
  );
});

describeOnBothEngines('where a second factor is required', (newDatabaseUrl) => {
  const goasp = useGoaspOn(newDatabaseUrl);
  let earlier;

  beforeAll(async () => {
    earlier = await goasp.register();
    await goasp.restart({ GOASP_SECOND_FACTOR: 'required' });
  });

  it('a session from before the rule ends, and its user adds an app on the way to the client', async () => {
    const setUp = await earlier.submit(await earlier.open(goasp.request().path), earlier.account);
    expect([setUp.text, await isSignedIn(earlier)]).toEqual([
      expect.stringContaining('Protect your account'),
      false,
    ]);
    const rival = await atSecondStep(goasp, earlier.account);

    const { done } = await goasp.addTotp(earlier, setUp);
    expect((await earlier.open(done.$('a.button').attr('href'))).text).toContain('asks for access');
    await goasp.addTotp(rival, rival.step);
    expect(await isSignedIn(rival)).toBe(false);
    expect((await earlier.post(await earlier.open('/account/totp'))).status).toBe(409);
  });

  it('only one of two browsers at the set-up gets in', async () => {
    const { account } = await goasp.register();
    const browsers = [await atSecondStep(goasp, account), await atSecondStep(goasp, account)];
    await Promise.all(browsers.map((browser) => goasp.addTotp(browser, browser.step)));
    expect((await Promise.all(browsers.map(isSignedIn))).sort()).toEqual([false, true]);
  });

  it('a new user may add a passkey instead, which a password then needs and which cannot be removed', async () => {
    const owner = await goasp.register();
    expect(await isSignedIn(owner)).toBe(false);
    const [passkey, setUp] = [new Authenticator(), await owner.follow(owner.page)];
    const done = await owner.post(setUp, { credential: passkey.create(setUp) }, PASSKEY_FORM);
    expect(done.$('.codes').text().split('\n')).toHaveLength(10);
    expect((await owner.post(await owner.open('/account/passkeys'))).status).toBe(409);

    const browser = await atSecondStep(goasp, owner.account);
    expect([await browser.answer({ code: '123456' }), await isSignedIn(browser)]).toEqual([400, false]);
    await usePasskey(browser, passkey, {}, '/login/second-step');
    expect(await isSignedIn(browser)).toBe(true);
  });
});

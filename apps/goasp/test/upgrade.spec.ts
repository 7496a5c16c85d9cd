import { readFileSync } from 'node:fs';
import { describeOnBothEngines } from '../../../test/engines.js';
import { restoreRelease } from '../../../test/released-format.js';
import { scratchFolder } from '../../../test/scratch.js';
import { MovableClock } from '../../../test/test-server.js';
import { readGoaspSettings } from '../src/goasp.settings.js';
import { databaseOptions } from '../src/schema.js';
import { answerIn, basic, Goasp, isSignedIn } from './harness.js';

// Written by the release whose last migration has this number.
const release = JSON.parse(readFileSync(new URL('formats/1797724800000.json', import.meta.url), 'utf8'));

describeOnBothEngines('a database of the first release', (newDatabaseUrl) => {
  const goasp = Object.assign(new Goasp(), { clock: new MovableClock() });

  beforeAll(async () => {
    const variables = {
      DATA_DIR: scratchFolder(),
      GOASP_DATABASE_URL: await newDatabaseUrl(),
      GOASP_ENCRYPTION_KEY: release.encryptionKey,
    };
    await restoreRelease(databaseOptions(readGoaspSettings(variables)), 1, release.rows);
    goasp.clock.offset = release.writtenAt - Date.now();
    await goasp.start(variables);
  });
  afterAll(() => goasp.app.close());

  it('keeps every row, and bears a migration that was cut short', async () => {
    await goasp.sql('DELETE FROM goasp_migrations WHERE timestamp > 1797724800000');
    await goasp.restart();
    for (const [table, rows] of Object.entries(release.rows)) {
      expect(await goasp.sql(`SELECT * FROM ${table}`)).toEqual(
        expect.arrayContaining(rows.map(expect.objectContaining)),
      );
    }
  });

  it('keeps its session, approval, tokens and secrets working', async () => {
    const browser = goasp.browser();
    await browser.jar.setCookie(`goasp_session=${release.sessionCookie}`, goasp.url);
    expect((await browser.open('/account/sessions')).text).toContain('Unknown browser This browser');
    const silent = goasp.request({
      client_id: 'wiki',
      redirect_uri: 'https://wiki.example/cb',
      prompt: 'none',
    });
    expect(answerIn(await browser.open(silent.path)).code).toBeDefined();

    expect((await goasp.introspect(release.accessToken, basic('files', release.serviceSecret))).active).toBe(
      true,
    );
    const refresh = { grant_type: 'refresh_token', refresh_token: release.refreshToken };
    expect((await goasp.redeem(refresh, basic('wiki', release.clientSecret))).status).toBe(200);
  });

  it('lets its user sign in, with no role, and reset the password', async () => {
    const browser = await goasp.login(release.account.username, release.account.password);
    expect([await isSignedIn(browser), (await browser.open('/admin')).status]).toEqual([true, 403]);
    const link = await goasp.resetLink(release.account.email);
    expect(
      (await browser.post(await browser.open(link), { password: 'otter maple violin dusk' })).status,
    ).toBe(303);
  });
});

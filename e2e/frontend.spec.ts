import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeJwt } from 'jose';
import { startMockServer } from '../test/mock-server.js';
import { waitUntil } from '../test/wait-until.js';
import {
  addTodo,
  alertText,
  button,
  describeInBrowser,
  heading,
  register,
  signUp,
  todoTexts,
  usabilityFaults,
  useBrowser,
} from './browser.js';
import { launch, loopbackSettings, newAccount } from './stack.js';

describeInBrowser('the frontend', () => {
  const newPage = useBrowser();
  const stateCookies = async (page) =>
    (await page.context().cookies()).filter(({ name }) => name.includes('state'));
  let settings, home, otherClient, otherClientUrl;

  async function startSigningIn(page) {
    await page.goto(home);
    const authorization = page.waitForRequest(/oauth\/authorize/);
    await button(page, 'Sign in').click();
    await heading(page, 'Sign in');
    return new URL((await authorization).url()).searchParams;
  }

  beforeAll(async () => {
    settings = await loopbackSettings();
    home = `${settings.FRONTEND_URL}/`;
    otherClient = await startMockServer((response) => response.writeHead(302, { location: home }).end());
    otherClientUrl = `${otherClient.url}/cb`;
    const clients = [
      { client_id: 'other', token_endpoint_auth_method: 'none', redirect_uris: [otherClientUrl] },
    ];
    settings.GOASP_CONFIG = join(settings.DATA_DIR, 'config.json');
    writeFileSync(settings.GOASP_CONFIG, JSON.stringify({ clients }));
    await launch(settings).ready();
  });
  afterAll(() => otherClient.close());

  it('keeps a new state in a cookie, and deletes it at the next load though no code came', async () => {
    const page = await newPage();
    const first = await startSigningIn(page);
    expect(await stateCookies(page)).toMatchObject([{ value: first.get('state'), sameSite: 'Lax' }]);
    await page.goto(home);
    await button(page, 'Sign in').waitFor();
    expect(await stateCookies(page)).toEqual([]);
    expect((await startSigningIn(page)).get('state')).not.toBe(first.get('state'));
  });

  it('does not use a code whose state differs from the cookie, and offers a way on', async () => {
    const page = await newPage();
    const requests = [];
    page.on('request', (request) => requests.push(request.url()));
    await startSigningIn(page);
    await register(page);
    await page.context().addCookies([{ ...(await stateCookies(page))[0], value: 'another' }]);
    await button(page, 'Allow').click();

    expect(await alertText(page)).toContain('did not match');
    expect(requests.filter((url) => url.includes('/oauth/token'))).toEqual([]);
    expect([page.url(), await stateCookies(page)]).toEqual([home, []]);

    await button(page, 'Sign in').click();
    await button(page, 'Allow').click();
    await heading(page, 'Your todos');
    expect([page.url(), await stateCookies(page)]).toEqual([home, []]);
  });

  it('ignores a code that it never asked for', async () => {
    const page = await newPage();
    await page.goto(`${home}callback?code=planted`);
    expect(await alertText(page)).toContain('did not match');
  });

  const withIdToken = (changes) => (page) =>
    page.route('**/oauth/token', async (route) => {
      const response = await route.fetch();
      const tokens = await response.json();
      const [header, , signature] = tokens.id_token.split('.');
      const claims = Buffer.from(JSON.stringify({ ...decodeJwt(tokens.id_token), ...changes })).toString(
        'base64url',
      );
      await route.fulfill({ response, json: { ...tokens, id_token: [header, claims, signature].join('.') } });
    });

  it.each([
    ['an ID token of another request', withIdToken({ nonce: 'another' })],
    ['an ID token for another client', withIdToken({ aud: 'another' })],
    [
      'metadata of another issuer',
      (page) =>
        page.route('**/openid-configuration', async (route) => {
          const response = await route.fetch();
          await route.fulfill({
            response,
            json: { ...(await response.json()), issuer: 'https://another.example' },
          });
        }),
    ],
    [
      'an answer from another issuer',
      (page) =>
        page.addInitScript(
          `history.replaceState(null, '', location.href.replace(/iss=[^&]*/, 'iss=another'))`,
        ),
    ],
  ])('does not sign in with %s', async (_, spoil) => {
    const page = await newPage();
    await startSigningIn(page);
    await register(page);
    await spoil(page);
    await button(page, 'Allow').click();
    expect(await alertText(page)).toContain('could not be completed');
  });

  it('takes a double press of Allow as one', async () => {
    const page = await newPage();
    await startSigningIn(page);
    await register(page);
    await page.waitForLoadState();
    const prevented = await button(page, 'Allow').evaluate((allow) => {
      const outcomes = [];
      addEventListener('submit', (event) => outcomes.push(event.defaultPrevented));
      allow.click();
      allow.click();
      return outcomes;
    });
    expect(prevented).toEqual([false, true]);
    await heading(page, 'Your todos');
  });

  it('explains a refusal', async () => {
    const page = await newPage();
    await startSigningIn(page);
    await register(page);
    await button(page, 'Deny').click();
    expect(await alertText(page)).toContain('You denied access');
    expect(await button(page, 'Sign in').isVisible()).toBe(true);
  });

  it('completes two login tabs, the second first', async () => {
    const first = await newPage();
    const second = await first.context().newPage();
    await startSigningIn(first);
    await startSigningIn(second);
    const { username, password } = await register(second);
    await first.getByLabel('Username').fill(username);
    await first.getByLabel('Password').fill(password);
    await button(first, 'Sign in').click();
    await heading(first, 'asks for access');
    for (const tab of [second, first]) {
      await button(tab, 'Allow').click();
      await heading(tab, 'Your todos');
      expect(await tab.getByRole('banner').innerText()).toContain(username);
    }

    await button(second, 'Sign out').click();
    await button(second, 'Sign in').waitFor();
    await button(first, 'Sign in').waitFor();
  });

  it('stays signed in when the answer to a refresh is lost', async () => {
    const page = await newPage();
    await signUp(page, home);
    let lost = 0;
    await page.route(
      '**/oauth/token',
      async (route) => {
        lost += Number((await route.fetch()).ok());
        await route.abort();
      },
      { times: 1 },
    );
    await page.clock.setSystemTime(Date.now() + 3_000_000);
    await page.reload();
    await page.getByText('Nothing here yet').waitFor();
    expect(lost).toBe(1);
  });

  it('gives refused text back with the reason', async () => {
    const page = await newPage();
    await signUp(page, home);
    await page.getByLabel('New todo').fill('<script>alert(1)</script>');
    await button(page, 'Add').click();
    expect(await alertText(page)).toContain('pattern');
    expect(await page.getByLabel('New todo').inputValue()).toBe('<script>alert(1)</script>');
  });

  it('works by keyboard alone', async () => {
    const page = await newPage();
    const { keyboard } = page;
    const isFocused = (name) =>
      page.evaluate(
        `(document.activeElement.ariaLabel ?? document.activeElement.innerText) === ${JSON.stringify(name)}`,
      );
    async function tabTo(name, key = 'Enter') {
      for (let presses = 0; !(await isFocused(name)); presses++) {
        if (presses > 20) throw new Error(`Tab never reaches ${name}`);
        await keyboard.press('Tab');
      }
      await keyboard.press(key);
    }

    await page.goto(home);
    await button(page, 'Sign in').waitFor();
    await tabTo('Sign in');
    await page.locator('#username:focus').waitFor();
    await tabTo('Create an account');
    await heading(page, 'Create an account');
    await page.locator('#username:focus').waitFor();
    for (const value of Object.values(newAccount())) {
      await keyboard.type(value);
      await keyboard.press('Tab');
    }
    await keyboard.press('Enter');
    await button(page, 'Allow').waitFor();
    await tabTo('Allow');
    await page.getByText('Nothing here yet').waitFor();

    await tabTo('New todo');
    await keyboard.type('Tea\n');
    await page.getByText('1 left').waitFor();
    await tabTo('Tea', 'Space');
    await page.getByText('All done').waitFor();
    for (const ending of ['Escape', 'Enter']) {
      await tabTo('Edit Tea');
      await waitUntil(() => isFocused('Todo text'));
      await keyboard.type('pot');
      await keyboard.press(ending);
      await waitUntil(() => isFocused(ending === 'Enter' ? 'Edit Teapot' : 'Edit Tea'));
    }
    expect(await todoTexts(page)).toEqual(['Teapot']);
    await tabTo('Delete Teapot');
    await page.getByText('Nothing here yet').waitFor();
    expect(await isFocused('New todo')).toBe(true);
  });

  it.each(['light', 'dark'])(
    'is accessible in %s on a phone, from the first page to the list',
    async (colorScheme) => {
      const page = await newPage({ colorScheme, viewport: { width: 320, height: 640 } });
      const faults = [];
      const backgrounds = new Set();
      async function inspect() {
        faults.push(...(await usabilityFaults(page)));
        backgrounds.add(await page.evaluate('getComputedStyle(document.body).backgroundColor'));
      }

      await page.goto(home);
      await button(page, 'Sign in').waitFor();
      await inspect();
      await startSigningIn(page);
      await inspect();
      await register(page, newAccount(`${colorScheme}${'W'.repeat(26)}`));
      await inspect();
      await button(page, 'Allow').click();
      await addTodo(page, 'W'.repeat(200));
      await inspect();
      expect(faults).toEqual([]);
      expect([...backgrounds]).toEqual([colorScheme === 'dark' ? 'rgb(15, 21, 27)' : 'rgb(244, 246, 248)']);
    },
  );

  it('is reached through a client that redirects again after Allow', async () => {
    const page = await newPage();
    const request = new URLSearchParams({
      client_id: 'other',
      redirect_uri: otherClientUrl,
      response_type: 'code',
      scope: 'openid',
      code_challenge: 'c'.repeat(43),
      code_challenge_method: 'S256',
    });
    await page.goto(`${settings.GOASP_URL}/oauth/authorize?${request}`);
    await register(page);
    await button(page, 'Allow').click();
    await button(page, 'Sign in').waitFor();
    expect(page.url()).toBe(home);
  });

  it('has a new nonce and a strict policy with each page', async () => {
    const policy = async () => (await fetch(home)).headers.get('content-security-policy');
    expect(await policy()).toMatch(/^default-src 'none'; script-src 'self' 'nonce-[\w-]{43}';(?!.*unsafe)/);
    expect(await policy()).not.toBe(await policy());
  });

  it('has API docs whose Authorize button signs in', async () => {
    const page = await newPage();
    await page.goto(`${settings.RESTODO_URL}/docs`);
    await button(page, 'Authorize').click();
    const opened = page.waitForEvent('popup');
    await page.getByRole('button', { name: 'Apply given OAuth2 credentials' }).click();
    const popup = await opened;
    await register(popup);
    await button(popup, 'Allow').click({ noWaitAfter: true });
    await heading(page, /^Authorized$/);
    await button(page, 'Close').last().click();

    await page.getByText('Add a todo').click();
    await button(page, 'Try it out').click();
    const answer = page.waitForResponse(/api\/todos/);
    await button(page, 'Execute').click();
    expect(await (await answer).json()).toMatchObject({
      content: 'Water the plants',
      owner: expect.stringMatching(/^goasp_/),
    });
  });
});

import { createHash } from 'node:crypto';
import { CookieJar } from 'tough-cookie';
import { AS_CLIENT, CLIENT, SCOPE } from './parties.js';

const USERNAME = 'Bench';
export const OWNER = `goasp_${USERNAME}` as const;

const VERIFIER = 'v'.repeat(43);
const [REDIRECT = ''] = CLIENT.redirect_uris;
export const AUTHORIZE_PATH = `/oauth/authorize?${new URLSearchParams({
  client_id: CLIENT.client_id,
  redirect_uri: REDIRECT,
  response_type: 'code',
  scope: `${SCOPE} offline_access`,
  code_challenge: createHash('sha256').update(VERIFIER).digest('base64url'),
  code_challenge_method: 'S256',
}).toString()}`;

// For the forms of either server, each of which ignores what it does not know.
const TYPED = {
  username: USERNAME,
  login: USERNAME,
  email: 'bench@example.com',
  password: 'plum kettle orbit lantern',
  decision: 'allow',
  remember: 'on',
};

export interface Tokens {
  access_token: string;
  refresh_token: string;
}

/** The token request that redeems the code in a redirect. */
export function redemptionOf(location: string): string {
  const code = new URL(location).searchParams.get('code') ?? '';
  const form = { grant_type: 'authorization_code', code, code_verifier: VERIFIER, redirect_uri: REDIRECT };
  return new URLSearchParams(form).toString();
}

export async function requestTokens(url: string, body: string): Promise<Tokens> {
  const response = await fetch(`${url}/oauth/token`, { method: 'POST', headers: AS_CLIENT, body });
  if (!response.ok) throw new Error(`${url} gave no token: ${await response.text()}`);
  return (await response.json()) as Tokens;
}

/** A browser that follows redirects and says yes to every form. */
export class User {
  private readonly jar = new CookieJar();

  constructor(readonly url: string) {}

  static async registeredAt(goasp: string): Promise<User> {
    const user = new User(goasp);
    await user.browse(`/register?return_to=${encodeURIComponent(AUTHORIZE_PATH)}`);
    return user;
  }

  get cookie(): string {
    return this.jar.getCookieStringSync(this.url + AUTHORIZE_PATH);
  }

  async signIn(): Promise<Tokens> {
    return requestTokens(this.url, redemptionOf(await this.browse(AUTHORIZE_PATH)));
  }

  /** Gives the redirect to the client. */
  private async browse(address: string, body?: URLSearchParams): Promise<string> {
    const url = new URL(address, this.url).href;
    if (url.startsWith(REDIRECT)) return url;
    const headers = { cookie: await this.jar.getCookieString(url) };
    const response = await fetch(url, { method: body ? 'POST' : 'GET', body, headers, redirect: 'manual' });
    for (const cookie of response.headers.getSetCookie()) await this.jar.setCookie(cookie, url);
    const [location, html] = [response.headers.get('location'), await response.text()];
    if (location) return this.browse(location);
    if (!response.ok) throw new Error(`${url} answered ${response.status}: ${html}`);

    const form = (await import('cheerio')).load(html)('form').first();
    const fields = Object.fromEntries(form.serializeArray().map(({ name, value }) => [name, value]));
    return this.browse(form.attr('action') ?? '', new URLSearchParams({ ...fields, ...TYPED }));
  }
}

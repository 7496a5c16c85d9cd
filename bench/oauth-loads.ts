import type { Request } from 'autocannon';
import { CONNECTIONS, type Load } from './load.js';
import { AS_CLIENT, AS_SERVICE, SCOPE } from './parties.js';
import { AUTHORIZE_PATH, redemptionOf, requestTokens, type Tokens, type User } from './user.js';

const LIVE_TOKENS = 256;
const TOKEN_REQUEST = { method: 'POST', path: '/oauth/token', headers: AS_CLIENT } satisfies Request;
export const INTROSPECTION = {
  method: 'POST',
  path: '/oauth/introspect',
  headers: AS_SERVICE,
} satisfies Request;
const CLIENT_CREDENTIALS = `grant_type=client_credentials&scope=${encodeURIComponent(SCOPE)}`;

// The first letters are those of {"alg":"ES256", and such a signature takes 86.
const holdsJwt = (body: string) => /"access_token":"eyJhbGciOiJFUzI1NiI[\w-]*\.[\w-]+\.[\w-]{86}"/.test(body);
export const isActive = (body: string) => body.includes('"active":true');

export function introspection(url: string, resource = ''): Promise<Load> {
  return introspectionOf(url, () => requestTokens(url, `${CLIENT_CREDENTIALS}&resource=${resource}`));
}

export async function introspectionOf(url: string, newTokens: () => Promise<Tokens>): Promise<Load> {
  const requests: Request[] = [];
  while (requests.length < LIVE_TOKENS)
    requests.push({ ...INTROSPECTION, body: `token=${(await newTokens()).access_token}` });
  return { url, requests, accepts: isActive };
}

export function clientCredentials(url: string): Load {
  return { url, requests: [{ ...TOKEN_REQUEST, body: CLIENT_CREDENTIALS }], accepts: holdsJwt };
}

/** The worst case for GOASP, which checks a client's token in full the first time that it sees it. */
export function issueAndIntrospect(url: string, resource = ''): Load {
  const fresh: string[] = [];
  const requests: Request[] = [
    {
      ...TOKEN_REQUEST,
      body: `${CLIENT_CREDENTIALS}&resource=${resource}`,
      onResponse: (_status, body) => fresh.push((JSON.parse(body) as Tokens).access_token),
    },
    { ...INTROSPECTION, setupRequest: (next) => ({ ...next, body: `token=${fresh.pop() ?? ''}` }) },
  ];
  return { url, requests, steps: 2, accepts: (body) => isActive(body) || body.includes('"access_token"') };
}

/** As many families as connections. Each request spends a token, and its reply gives the next. */
export async function refresh(user: User): Promise<Load> {
  const unspent: string[] = [];
  while (unspent.length < CONNECTIONS) unspent.push((await user.signIn()).refresh_token);
  const request: Request = {
    ...TOKEN_REQUEST,
    setupRequest: (next) => ({
      ...next,
      body: `grant_type=refresh_token&refresh_token=${unspent.pop() ?? ''}`,
    }),
    onResponse: (_status, body) => unspent.push((JSON.parse(body) as Tokens).refresh_token),
  };
  return { url: user.url, requests: [request], accepts: holdsJwt };
}

export async function authorizeAndRedeem(user: User): Promise<Load> {
  await user.signIn();
  const redirects: string[] = [];
  const requests: Request[] = [
    {
      path: AUTHORIZE_PATH,
      headers: { cookie: user.cookie },
      onResponse: (_status, _body, _context, headers) =>
        redirects.push(String(headers?.location ?? headers?.Location)),
    },
    { ...TOKEN_REQUEST, setupRequest: (next) => ({ ...next, body: redemptionOf(redirects.pop() ?? '') }) },
  ];
  // A redirect is checked by redeeming its code.
  return { url: user.url, requests, steps: 2, accepts: (body) => !body.startsWith('{') || holdsJwt(body) };
}

// The least that a Node.js server can do for these requests: one signature, or one prepared statement.
import { createHash, generateKeyPairSync, randomUUID, sign } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { runProcess } from '@goasp/runtime';
import Sqlite from 'better-sqlite3';
import { AS_CLIENT, AS_SERVICE, AUDIENCE, CLIENT, OPAQUE_RESOURCE, SCOPE } from '../parties.js';

const issuer = new URL(process.env.ISSUER ?? '');
const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
const database = new Sqlite(':memory:').exec('CREATE TABLE tokens (hash TEXT PRIMARY KEY, answer TEXT)');
const find = database.prepare<[string], string>('SELECT answer FROM tokens WHERE hash = ?').pluck();

const hashOf = (token: string) => createHash('sha256').update(token).digest('base64url');
const encode = (part: object) => Buffer.from(JSON.stringify(part)).toString('base64url');

function issue(form: URLSearchParams): string {
  const iat = Math.floor(Date.now() / 1000);
  const { client_id } = CLIENT;
  const terms = { iss: issuer.origin, sub: client_id, aud: AUDIENCE, client_id, scope: SCOPE };
  const claims = { ...terms, iat, exp: iat + 3600, jti: randomUUID() };
  const input = `${encode({ alg: 'ES256', typ: 'at+jwt' })}.${encode(claims)}`;
  const signature = sign('sha256', Buffer.from(input), { key: privateKey, dsaEncoding: 'ieee-p1363' });
  const token = `${input}.${signature.toString('base64url')}`;
  if (form.get('resource') === OPAQUE_RESOURCE) {
    const answer = JSON.stringify({ active: true, ...claims });
    database.prepare('INSERT INTO tokens VALUES (?, ?)').run(hashOf(token), answer);
  }
  return JSON.stringify({ access_token: token, token_type: 'Bearer', expires_in: 3600, scope: SCOPE });
}

const server = createServer((request, response) => {
  let body = '';
  request.on('data', (chunk: Buffer) => (body += chunk.toString()));
  request.on('end', () => {
    const form = new URLSearchParams(body);
    const isForToken = request.url === '/oauth/token';
    if (request.headers.authorization !== (isForToken ? AS_CLIENT : AS_SERVICE).authorization) {
      response.writeHead(401).end();
      return;
    }
    const answer = isForToken ? issue(form) : find.get(hashOf(form.get('token') ?? ''));
    response.setHeader('content-type', 'application/json').end(answer ?? '{"active":false}');
  });
});

runProcess(async () => {
  await once(server.listen(Number(issuer.port), issuer.hostname), 'listening');
  return { close: () => once(server.close(), 'close') };
});

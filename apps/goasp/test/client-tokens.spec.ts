import { randomUUID } from 'node:crypto';
import { Purger } from '@goasp/server';
import { decodeJwt, decodeProtectedHeader, generateKeyPair, SignJWT } from 'jose';
import { describeOnBothEngines } from '../../../test/engines.js';
import { freePort } from '../../../test/free-port.js';
import { COMMAND_LINE } from '../src/platform/audit/actor.js';
import { Grants } from '../src/protocol/grants/grants.js';
import { RegistryEditor } from '../src/protocol/registry/registry-editor.js';
import { Registry } from '../src/protocol/registry/registry.js';
import { TokenIssuer } from '../src/protocol/tokens/token-issuer.js';
import { KeySchedule } from '../src/protocol/signing-keys/key-schedule.js';
import { SigningKeys } from '../src/protocol/signing-keys/signing-keys.js';
import { accessJwtSigner } from '../src/protocol/signing-keys/access-jwt.js';
import { basic, Goasp, useGoaspOn } from './harness.js';

const CURVE_ORDER = 0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551n;

/** The same token with the second valid signature that ECDSA gives everyone. */
function twinOf(token) {
  const [header, payload, signature] = token.split('.');
  const hex = Buffer.from(signature, 'base64url').toString('hex');
  const s = (CURVE_ORDER - BigInt(`0x${hex.slice(64)}`)).toString(16).padStart(64, '0');
  return [header, payload, Buffer.from(hex.slice(0, 64) + s, 'hex').toString('base64url')].join('.');
}

describeOnBothEngines('a client’s own token', (newDatabaseUrl) => {
  const goasp = useGoaspOn(newDatabaseUrl);
  const other = new Goasp();
  beforeAll(async () => {
    other.clock = goasp.clock;
    await other.start({ ...goasp.variables, GOASP_URL: `http://127.0.0.1:${await freePort()}` });
  });
  afterAll(() => other.app.close());

  const issue = async (headers?) =>
    (await goasp.redeem({ grant_type: 'client_credentials', scope: 'todos:read' }, headers)).body
      .access_token;
  const areLive = (tokens, instance = other) =>
    Promise.all(tokens.map(async (token) => (await instance.introspect(token, basic('restodo'))).active));

  it('is revoked for the very next request on another instance, as is a user’s, and alone', async () => {
    const { access_token: users } = await goasp.tokens(await goasp.register());
    const [revoked, kept] = [await issue(), await issue()];
    const tokens = [revoked, twinOf(revoked), users, kept];
    expect(await areLive(tokens)).toEqual([true, true, true, true]);
    for (const token of [revoked, users]) await goasp.post('/oauth/revoke', { token });
    await goasp.app.get(Purger).run();
    expect(await areLive(tokens)).toEqual([false, false, false, true]);
  });

  it('ends when a module revokes its client’s grants, and the next one works', async () => {
    const before = await issue();
    expect(await areLive([before])).toEqual([true]);
    await other.app.get(Grants).revoke({ clientId: 'web' });
    expect(await areLive([before, await issue()])).toEqual([false, true]);
  });

  it('is told from the others that are asked for and about at the same moment', async () => {
    const scopes = Array.from({ length: 40 }, (_, index) => (index % 2 ? 'todos:read' : 'todos:write'));
    const answers = await Promise.all(
      scopes.map((scope) => goasp.redeem({ grant_type: 'client_credentials', scope })),
    );
    const described = await Promise.all(answers.map(({ body }) => goasp.introspect(body.access_token)));
    expect(described.map(({ scope }) => scope)).toEqual(scopes);
    expect(new Set(described.map(({ jti }) => jti)).size).toBe(40);
  });

  it('lasts its whole life and no longer, even the last of a minute, and leaves no row', async () => {
    goasp.clock.advance(61);
    await goasp.post('/oauth/revoke', { token: await issue() });
    goasp.clock.advance(55);
    const token = await issue();
    const isLiveAfter = async (seconds) => {
      goasp.clock.advance(seconds);
      await goasp.app.get(Purger).run();
      return other.isLive(token);
    };
    expect([await isLiveAfter(3560), await isLiveAfter(41), await isLiveAfter(200)]).toEqual([
      true,
      false,
      false,
    ]);
    expect([
      await goasp.sql('SELECT * FROM grants'),
      await goasp.sql('SELECT * FROM revoked_tokens'),
    ]).toEqual([[], []]);
  });

  it('ends with its client, and is not inherited by a namesake', async () => {
    const editor = other.app.get(RegistryEditor);
    const add = async () => {
      const entry = { client_id: 'job', grant_types: ['client_credentials'] };
      return basic('job', (await editor.addClient(COMMAND_LINE, entry)).client_secret);
    };
    const old = await issue(await add());
    expect(await areLive([old], goasp)).toEqual([true]);
    await editor.remove(COMMAND_LINE, 'client', 'job');
    expect(await areLive([old, await issue(await add())], goasp)).toEqual([false, true]);
  });

  it('is stored, and so is live, where a module’s grant type gives it more scopes than its grant', async () => {
    const grant = await goasp.app.get(Grants).create({ clientId: 'web', scopes: [] });
    const client = await goasp.app.get(Registry).client('web');
    const { access_token: token } = await goasp.app
      .get(TokenIssuer)
      .issue('own', { client, grant, scopes: ['todos:read'] });
    expect(await areLive([token])).toEqual([true]);
    await goasp.post('/oauth/revoke', { token });
    expect(await areLive([token])).toEqual([false]);
  });

  it('is inactive once altered, or signed by another key', async () => {
    const token = await issue();
    const [header, payload, signature] = token.split('.');
    const longer = Buffer.from(JSON.stringify({ ...decodeJwt(token), extra: 1 })).toString('base64url');
    const spareBit = signature.slice(0, -1) + String.fromCharCode(signature.charCodeAt(85) + 1);
    const foreign = await new SignJWT(decodeJwt(token))
      .setProtectedHeader(JSON.parse(Buffer.from(header, 'base64url').toString()))
      .sign((await generateKeyPair('ES256')).privateKey);
    const ofAnotherType = await goasp.app.get(SigningKeys).sign(decodeJwt(token), 'ES256', 'JWT');
    const altered = [
      `${longer}.${signature}`,
      `${payload}.${spareBit}`,
      `${payload}.`,
      `${payload}.AAAA`,
    ].map((rest) => `${header}.${rest}`);
    expect(await areLive([token, foreign, ofAnotherType, ...altered])).toEqual([
      true,
      ...Array(6).fill(false),
    ]);
  });

  it('cannot be stretched beyond its grant by someone who stole the signing key', async () => {
    const claims = decodeJwt(await issue());
    await goasp.tokens(await goasp.register(), { scope: 'todos:read' });
    const [usersGrant] = await goasp.sql('SELECT id FROM grants WHERE user_id IS NOT NULL');
    const forgeries = [
      {},
      { scope: 'todos:read todos:write' },
      { sub: randomUUID() },
      { client_id: 'spa' },
      { exp: claims.exp + 3600 },
      { jti: `${randomUUID()}.${randomUUID()}` },
      { jti: `${usersGrant.id}.${randomUUID()}` },
    ].map((changes) => goasp.app.get(SigningKeys).signAccessToken({ ...claims, ...changes }));
    expect(await areLive(await Promise.all(forgeries))).toEqual([true, ...Array(6).fill(false)]);
  });

  it('gains no user’s name from a stolen key, and nothing once that key is replaced', async () => {
    const before = await issue();
    const { kid } = decodeProtectedHeader(before);
    const { row } = (await goasp.app.get(KeySchedule).keys()).find((key) => key.row.id === kid);
    const sign = accessJwtSigner(kid, await goasp.app.get(SigningKeys).privateKeyOf(row));
    const forge = (token) => sign({ ...decodeJwt(token), preferred_username: 'User1' });
    const { active, username, preferred_username } = await other.introspect(await forge(before));
    expect([active, username, preferred_username]).toEqual([true, undefined, undefined]);

    await goasp.app.get(KeySchedule).rotate(0);
    goasp.clock.advance(61);
    const after = await issue();
    expect(await areLive([before, after, await forge(after)])).toEqual([true, true, false]);
  });
});

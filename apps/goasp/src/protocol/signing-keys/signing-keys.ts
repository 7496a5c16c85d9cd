import { createPrivateKey, createPublicKey, type KeyObject } from 'node:crypto';
import { NeverMatched } from '@goasp/security';
import { Inject, Injectable } from '@nestjs/common';
import { JwtService } from '@nestjs/jwt';
import { decodeProtectedHeader } from 'jose';
import { unseal } from '../../platform/sealing/seal.js';
import { GOASP_SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { accessJwtSigner, isSignedBy, type AccessJwtSigner } from './access-jwt.js';
import { KeySchedule, type ScheduledKey } from './key-schedule.js';
import type { Algorithm, SigningKeyRow } from './signing-key.entity.js';

/** RFC 7517 §5 */
export class KeySet {
  @NeverMatched() readonly keys: object[];

  constructor(keys: object[]) {
    this.keys = keys;
  }
}

@Injectable()
export class SigningKeys {
  private readonly accessTokenSigners = new Map<string, AccessJwtSigner>();
  private readonly unsealed = new Map<string, KeyObject>();

  constructor(
    @Inject(GOASP_SETTINGS) private readonly settings: Settings,
    private readonly schedule: KeySchedule,
    private readonly jwt: JwtService,
  ) {}

  async signAccessToken(claims: object, algorithm: Algorithm = 'ES256'): Promise<string> {
    const row = signingKeyAmong(await this.schedule.keys(), algorithm);
    let signer = this.accessTokenSigners.get(row.id);
    if (!signer)
      this.accessTokenSigners.set(row.id, (signer = accessJwtSigner(row.id, await this.privateKeyOf(row))));
    return signer(claims);
  }

  async sign(claims: object, algorithm: Algorithm, typ: string): Promise<string> {
    const row = signingKeyAmong(await this.schedule.keys(), algorithm);
    const privateKey = await this.privateKeyOf(row);
    return this.jwt.sign(claims, { privateKey, algorithm, header: { alg: algorithm, typ, kid: row.id } });
  }

  /** Returns the claims of a JWT of this type that GOASP signed, even if it has expired, unless its key is revoked. */
  async readSigned(token: string, type: string): Promise<Record<string, unknown> | undefined> {
    const keys = await this.schedule.keys();
    try {
      const { kid, typ } = decodeProtectedHeader(token);
      const row = keys.find((key) => key.row.id === kid && key.state !== 'revoked')?.row;
      if (!row || typ !== type) return undefined;
      return this.jwt.verify<Record<string, unknown>>(token, {
        publicKey: createPublicKey(await this.privateKeyOf(row)).export({ type: 'spki', format: 'pem' }),
        algorithms: [row.algorithm],
        ignoreExpiration: true,
      });
    } catch {
      return undefined;
    }
  }

  /** Whether the token claims a revoked key. Anyone may hold such a key, so the signature is not checked. */
  async namesRevokedKey(token: string): Promise<boolean> {
    const revoked = (await this.schedule.keys()).filter(({ state }) => state === 'revoked');
    try {
      return revoked.some(({ row }) => row.id === decodeProtectedHeader(token).kid);
    } catch {
      return false;
    }
  }

  /** Returns the key with this `kid`, if that key signed the access token. */
  async signerOf(
    token: string,
    { kid, alg }: { kid: string; alg: string },
  ): Promise<ScheduledKey | undefined> {
    const key = (await this.schedule.keys()).find(({ row }) => row.id === kid && row.algorithm === alg);
    return key && (await isSignedBy(token, await this.privateKeyOf(key.row))) ? key : undefined;
  }

  /** The ids of the keys whose access tokens still count. They are read anew, so a revocation holds at once. */
  trustedIds(): Promise<ReadonlySet<string>> {
    return this.schedule.trustedIds();
  }

  async publicKeys(): Promise<KeySet> {
    const published = (await this.schedule.keys()).filter(
      ({ state }) => state !== 'retired' && state !== 'revoked',
    );
    const toJwk = async (row: SigningKeyRow) => ({
      ...createPublicKey(await this.privateKeyOf(row)).export({ format: 'jwk' }),
      kid: row.id,
      alg: row.algorithm,
      use: 'sig',
    });
    return new KeySet(await Promise.all(published.map(({ row }) => toJwk(row))));
  }

  private async privateKeyOf({ id, sealedPrivateKey }: SigningKeyRow): Promise<KeyObject> {
    const key =
      this.unsealed.get(id) ?? createPrivateKey(await unseal(sealedPrivateKey, this.settings.encryptionKey));
    this.unsealed.set(id, key);
    return key;
  }
}

function signingKeyAmong(all: readonly ScheduledKey[], algorithm: Algorithm): SigningKeyRow {
  const keys = all.filter(({ row }) => row.algorithm === algorithm);
  // A key that was revoked just after its successor took over leaves none to an instance with a slow clock.
  const key = keys.find(({ state }) => state === 'signing') ?? keys.findLast(({ state }) => state === 'next');
  if (!key) throw new Error(`There is no ${algorithm} signing key.`);
  return key.row;
}

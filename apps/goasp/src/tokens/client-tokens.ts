import { randomUUID } from 'node:crypto';
import { Database, placeholders, select } from '@goasp/persistence';
import { Clock } from '@goasp/server';
import { Injectable } from '@nestjs/common';
import { Grant } from '../grants/grant.entity.js';
import { Grants } from '../grants/grants.js';
import { SigningKeys } from '../signing-keys/signing-keys.js';
import type { AccessTokenClaims } from './access-token.entity.js';
import { RevokedToken } from './revoked-token.entity.js';

const MAX_REMEMBERED = 10_000;
const JTI_UNDER_GRANT = /^[\w-]{36}\.[\w-]{36}$/;

export function jtiUnder(grant: Grant): string {
  return `${grant.id}.${randomUUID()}`;
}

function grantIdIn({ jti }: AccessTokenClaims): string {
  return jti.slice(0, jti.indexOf('.'));
}

/**
 * A token with no user is not stored, so issuing one writes nothing. It is live while the grant that its
 * `jti` names is, unless it was revoked. Both are read at each use; only its signature is remembered.
 */
@Injectable()
export class ClientTokens {
  private readonly verified = new Map<string, AccessTokenClaims>();
  private readonly verifying = new Map<string, Promise<AccessTokenClaims | undefined>>();
  private readonly isRevoked: (jti: string) => Promise<boolean>;

  constructor(
    private readonly database: Database,
    private readonly keys: SigningKeys,
    private readonly grants: Grants,
    private readonly clock: Clock,
  ) {
    this.isRevoked = database.batched(async (jtis: string[]) => {
      const rows = await select(
        database.repository(RevokedToken),
        `WHERE jti IN (${placeholders(jtis)})`,
        jtis,
      );
      return jtis.map((jti) => rows.some((row) => row.jti === jti));
    });
  }

  knows(hash: string): boolean {
    return this.verified.has(hash);
  }

  async findLive(token: string, hash: string): Promise<AccessTokenClaims | undefined> {
    const claims = this.verified.get(hash) ?? (await this.verifyOnce(token, hash));
    if (!claims || claims.exp * 1000 <= this.clock.now()) return undefined;
    const grant = await this.grants.findLive(grantIdIn(claims));
    if (!grant || !covers(grant, claims)) return undefined;
    return grant.hasRevokedTokens && (await this.isRevoked(claims.jti)) ? undefined : claims;
  }

  /** By `jti`, since anyone can turn an ECDSA signature into a second valid one. */
  async revoke(claims: AccessTokenClaims): Promise<void> {
    if (!JTI_UNDER_GRANT.test(claims.jti)) return;
    await this.database.transaction(async () => {
      await this.database.repository(Grant).update(grantIdIn(claims), { hasRevokedTokens: true });
      await this.database
        .repository(RevokedToken)
        .upsert({ jti: claims.jti, expiresAt: claims.exp * 1000 }, ['jti']);
    });
  }

  // A new token often comes in many requests at once.
  private verifyOnce(token: string, hash: string): Promise<AccessTokenClaims | undefined> {
    const claims =
      this.verifying.get(hash) ?? this.verify(token, hash).finally(() => this.verifying.delete(hash));
    this.verifying.set(hash, claims);
    return claims;
  }

  private async verify(token: string, hash: string): Promise<AccessTokenClaims | undefined> {
    const claims = (await this.keys.readAccessToken(token)) as AccessTokenClaims | undefined;
    if (!claims || !JTI_UNDER_GRANT.test(claims.jti)) return undefined;
    if (this.verified.size >= MAX_REMEMBERED) this.verified.clear();
    this.verified.set(hash, claims);
    return claims;
  }
}

// A stolen signing key must not be enough to speak for a user, or to gain a scope.
function covers(grant: Grant, claims: AccessTokenClaims): boolean {
  return (
    grant.userId === null &&
    claims.client_id === grant.clientId &&
    claims.sub === grant.clientId &&
    claims.preferred_username === undefined &&
    claims.exp * 1000 <= grant.expiresAt &&
    claims.scope.split(' ').every((scope) => grant.scopes.includes(scope))
  );
}

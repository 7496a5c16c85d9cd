import { randomUUID } from 'node:crypto';
import { Database } from '@goasp/persistence';
import { Clock, Purger } from '@goasp/server';
import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { splitList } from '../../platform/encoding/encoding.js';
import { GOASP_DATA_SOURCE } from '../../platform/storage/data-source.js';
import { Grant } from '../grants/grant.entity.js';
import { Grants } from '../grants/grants.js';
import { claimsOf, decodeAccessJwt } from '../signing-keys/access-jwt.js';
import { SigningKeys } from '../signing-keys/signing-keys.js';
import type { AccessTokenClaims } from './access-token.entity.js';
import { RevokedToken } from './revoked-token.entity.js';

const MAX_REMEMBERED = 10_000;
const CLOCK_MARGIN_MS = 60_000;
const JTI_UNDER_GRANT = /^[\w-]{36}\.[\w-]{36}$/;

interface Verified {
  claims: AccessTokenClaims;
  grantId: string;
  keyReplacedAt: number;
}

/** Returns a `jti` that holds the grant's id, if the token has no user and so need not be stored. */
export function jtiUnder(grant: Grant, clientId: string, scopes: readonly string[]): string | undefined {
  return allows(grant, clientId, scopes) ? `${grant.id}.${randomUUID()}` : undefined;
}

export function grantNamedBy({ jti = '' }: { jti?: string }): string | undefined {
  return JTI_UNDER_GRANT.test(jti) ? jti.slice(0, 36) : undefined;
}

/**
 * A token with no user is not stored, so issuing one writes nothing. It is valid while it is not revoked and
 * the grant in its `jti` is live. Both are read at each use, and only the signature check is cached.
 */
@Injectable()
export class ClientTokens {
  private readonly verified = new Map<string, Verified>();
  private readonly issued = new Set<string>();
  private readonly verifying = new Map<string, Promise<Verified | undefined>>();
  private readonly findRevoked: (jti: string) => Promise<RevokedToken | undefined>;

  constructor(
    @InjectRepository(RevokedToken, GOASP_DATA_SOURCE) private readonly revoked: Repository<RevokedToken>,
    private readonly database: Database,
    private readonly keys: SigningKeys,
    private readonly grants: Grants,
    private readonly clock: Clock,
    purger: Purger,
  ) {
    this.findRevoked = database.finder(revoked, 'jti');
    purger.add(revoked, 'expiresAt');
  }

  knows(hash: string): boolean {
    return this.verified.has(hash) || this.issued.has(hash);
  }

  /** This instance has just signed the token, so its signature needs no check. */
  noteIssued(hash: string): void {
    makeRoomIn(this.issued);
    this.issued.add(hash);
  }

  async findLive(token: string, hash: string): Promise<AccessTokenClaims | undefined> {
    const verified =
      this.verified.get(hash) ?? this.recogniseOwn(token, hash) ?? (await this.verifyOnce(token, hash));
    if (!verified || verified.claims.exp * 1000 <= this.clock.now()) return undefined;
    const { claims, grantId } = verified;
    const grant = await this.grants.findLiveShared(grantId);
    if (!grant || !covers(grant, verified)) return undefined;
    return grant.hasRevokedTokens && (await this.findRevoked(claims.jti)) ? undefined : claims;
  }

  /** Revokes by `jti` and not by hash, since anyone can turn an ECDSA signature into a second valid one. */
  revoke(grantId: string, { jti, exp }: AccessTokenClaims): Promise<void> {
    return this.database.transaction(async () => {
      await this.grants.noteRevokedToken(grantId);
      await this.revoked.upsert({ jti, expiresAt: exp * 1000 }, ['jti']);
    });
  }

  private recogniseOwn(token: string, hash: string): Verified | undefined {
    // The time of the key's replacement only limits a thief, who cannot have made what this instance signed.
    return this.issued.delete(hash) ? this.remember(hash, claimsOf(token), Infinity) : undefined;
  }

  // A new token often arrives in many requests at once, so they share one signature check.
  private verifyOnce(token: string, hash: string): Promise<Verified | undefined> {
    const verified =
      this.verifying.get(hash) ?? this.verify(token, hash).finally(() => this.verifying.delete(hash));
    this.verifying.set(hash, verified);
    return verified;
  }

  private async verify(token: string, hash: string): Promise<Verified | undefined> {
    const decoded = decodeAccessJwt(token);
    if (typeof decoded?.claims.jti !== 'string' || !grantNamedBy(decoded.claims)) return undefined;
    const key = await this.keys.signerOf(token, decoded);
    return key && this.remember(hash, decoded.claims, key.replacedAt);
  }

  private remember(hash: string, payload: object, keyReplacedAt: number): Verified {
    // Only the claims that GOASP puts in a client's own token are kept.
    const { iss, sub, aud, client_id, scope, iat, exp, jti, cnf } = payload as AccessTokenClaims;
    const claims = { iss, sub, aud, client_id, scope, iat, exp, jti, cnf };
    const verified = { claims, grantId: grantNamedBy(claims) ?? '', keyReplacedAt };
    makeRoomIn(this.verified);
    this.verified.set(hash, verified);
    return verified;
  }
}

// Many go at once, because a Map steps over its deleted entries each time that it looks for the oldest.
function makeRoomIn(remembered: Set<string> | Map<string, unknown>): void {
  if (remembered.size < MAX_REMEMBERED) return;
  for (const oldest of [...remembered.keys()].slice(0, MAX_REMEMBERED / 10)) remembered.delete(oldest);
}

function allows(grant: Grant, clientId: string, scopes: readonly string[]): boolean {
  return (
    grant.userId === null &&
    grant.clientId === clientId &&
    scopes.every((scope) => grant.scopes.includes(scope))
  );
}

// A stolen signing key must not let anyone act as a user or gain a scope, nor work after it is replaced.
function covers(grant: Grant, { claims, keyReplacedAt }: Verified): boolean {
  return (
    allows(grant, claims.client_id, splitList(claims.scope)) &&
    claims.sub === grant.clientId &&
    claims.exp * 1000 <= grant.expiresAt &&
    grant.createdAt < keyReplacedAt + CLOCK_MARGIN_MS
  );
}

import { NeverMatched, ProtocolBody, RequiredParameter } from '@goasp/security';
import { Controller } from '@nestjs/common';
import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { toSeconds } from '../../platform/encoding/encoding.js';
import { Events } from '../../platform/events/events.js';
import { ClientParameters } from '../client-authentication/client-credentials.js';
import {
  CallingParty,
  RequireClient,
  RequireConfidentialParty,
} from '../client-authentication/party.guard.js';
import { ClientAccess } from '../grants/client-access.js';
import { Grants } from '../grants/grants.js';
import { Rotations } from '../grants/rotations.js';
import { invalidGrant } from '../oauth/oauth-error.js';
import { PATHS } from '../oauth/paths.js';
import { ProtocolEndpoint } from '../oauth/protocol-endpoint.js';
import type { Client } from '../registry/client.js';
import type { Party } from '../registry/registry.js';
import { tokenTypeOf, type AccessTokenClaims } from '../tokens/access-token.entity.js';
import { AccessTokens } from '../tokens/access-tokens.js';
import { RefreshTokens } from '../tokens/refresh-tokens.js';
import type { TokenEvents } from '../tokens/token-events.js';

class TokenInQuestion extends ClientParameters {
  @ApiProperty() @RequiredParameter() @NeverMatched() token!: string;
  @ApiPropertyOptional({ description: 'Not needed: a token is looked for as both kinds' })
  token_type_hint?: string;
}

class Introspection {
  active = false;
  // Skips the response pattern check: the token holds these anyway, and a 403
  // would look like an outage to the service.
  @NeverMatched() email?: string;
  @NeverMatched() groups?: unknown;
  @NeverMatched() roles?: unknown;
  @NeverMatched() cnf?: object;
}

@Controller()
export class TokenStatusController {
  constructor(
    private readonly accessTokens: AccessTokens,
    private readonly refreshTokens: RefreshTokens,
    private readonly grants: Grants,
    private readonly rotations: Rotations,
    private readonly access: ClientAccess,
    private readonly events: Events<TokenEvents>,
  ) {}

  @ProtocolEndpoint(PATHS.introspect, 'Ask whether a token is live (RFC 7662)')
  @RequireConfidentialParty()
  async introspect(
    @CallingParty() party: Party,
    @ProtocolBody({ transform: false }) { token }: TokenInQuestion,
  ): Promise<Introspection> {
    const claims = await this.accessTokens.findLive(token);
    if (!claims) return this.describeRefreshToken(party, token);
    if (!concerns(party, claims)) return new Introspection();
    return Object.assign(new Introspection(), claims, {
      active: true,
      token_type: tokenTypeOf(claims),
      username: claims.preferred_username,
    });
  }

  @ProtocolEndpoint(PATHS.revoke, 'Revoke a token (RFC 7009)')
  @RequireClient()
  async revoke(@CallingParty() client: Client, @ProtocolBody() { token }: TokenInQuestion): Promise<void> {
    const claims = await this.accessTokens.findLive(token);
    const grant = claims ? undefined : (await this.refreshTokens.find(token))?.grant;
    const holder = claims?.client_id ?? grant?.clientId;
    // RFC 7009 §2.2: an unknown token is no error.
    if (holder === undefined) return;
    if (holder !== client.id) throw invalidGrant('The token was issued to another client.');
    // RFC 7009 §2.1: revoking a refresh token also revokes its access tokens.
    if (grant) await this.grants.revoke({ id: grant.id });
    else if (claims) await this.accessTokens.revoke(token, claims);
    this.events.emit('token.revoked', { clientId: client.id });
  }

  /** Only its client sees a refresh token as active, so that no service mistakes it for an access token. */
  private async describeRefreshToken(party: Party, token: string): Promise<Introspection> {
    const found = await this.refreshTokens.find(token);
    if (party.kind !== 'client' || found?.grant.clientId !== party.id) return new Introspection();
    const { grant, generation, expiresAt } = found;
    if (grant.userId && !(await this.access.admits(party, grant.userId))) return new Introspection();
    if (generation !== grant.generation && !(await this.rotations.wasJustReplaced(generation, grant)))
      return new Introspection();
    const description = {
      client_id: party.id,
      sub: grant.userId,
      scope: grant.scopes.join(' '),
      exp: toSeconds(expiresAt),
    };
    return Object.assign(new Introspection(), description, { active: true });
  }
}

function concerns(party: Party, { aud, client_id }: AccessTokenClaims): boolean {
  return party.kind === 'service' ? aud.includes(party.url) : client_id === party.id;
}

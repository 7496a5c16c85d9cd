import { Answer, DpopProofs, ProtocolBody, RequireGuard, type HttpRequest } from '@goasp/security';
import { Controller, Req } from '@nestjs/common';
import { ApiOkResponse } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { CallingParty } from '../client-authentication/party.guard.js';
import { proofKeyOf } from '../client-authentication/proof-key.js';
import { OAuthError, requireGrantType } from '../oauth/oauth-error.js';
import { PATHS } from '../oauth/paths.js';
import { ProtocolEndpoint } from '../oauth/protocol-endpoint.js';
import type { Client } from '../registry/client.js';
import type { Party } from '../registry/registry.js';
import type { Service } from '../registry/service.js';
import { TokenAnswer } from '../tokens/token-issuer.js';
import { TokenParameters } from './grant-type.js';
import { GrantTypes } from './grant-types.js';
import { Redemptions } from './redemptions.js';
import { TokenRequestGuard } from './token-request.guard.js';

type Request = HttpRequest & Pick<FastifyRequest, 'socket'>;

@Controller()
export class TokenController {
  constructor(
    private readonly grantTypes: GrantTypes,
    private readonly proofs: DpopProofs,
    private readonly redemptions: Redemptions,
  ) {}

  @ProtocolEndpoint(PATHS.token, 'Exchange a grant for tokens')
  @RequireGuard(TokenRequestGuard)
  @ApiOkResponse({ type: TokenAnswer })
  async issue(
    @CallingParty() party: Party,
    @ProtocolBody({ transform: false }) parameters: TokenParameters,
    @Req() request: Request,
  ): Promise<Answer> {
    const tokens = await (party.kind === 'client'
      ? this.forClient(party, parameters, request)
      : this.forService(party, parameters, request));
    return new Answer(tokens, { headers: { pragma: 'no-cache' } });
  }

  private async forClient(
    client: Client,
    parameters: TokenParameters,
    request: Request,
  ): Promise<TokenAnswer> {
    const grantType = this.grantTypes.byName.get(parameters.grant_type);
    if (!grantType) throw this.refusalOf(parameters.grant_type);
    requireGrantType(client, grantType.name);
    const proofKey = await proofKeyOf(request, this.proofs);
    // RFC 9449 §5.2
    if (client.requiresDpop && !proofKey)
      throw new OAuthError('invalid_request', 'This client must send a DPoP proof.');

    if (Array.isArray(parameters.audience)) parameters.audience = soleValue(parameters.audience, 'audience');
    const isAbandoned = () => request.socket.destroyed || request.socket.writableEnded;
    return this.redemptions.redeem(grantType, { client, parameters, proofKey, isAbandoned });
  }

  private async forService(
    service: Service,
    parameters: TokenParameters,
    request: Request,
  ): Promise<TokenAnswer> {
    const grantType = this.grantTypes.forServices.get(parameters.grant_type);
    if (!grantType) throw this.refusalOf(parameters.grant_type);
    return grantType.issue(service, parameters, await proofKeyOf(request, this.proofs));
  }

  private refusalOf(name: string): OAuthError {
    return this.grantTypes.forServices.has(name)
      ? new OAuthError(
          'unauthorized_client',
          'Only a service may use this grant type, with its own id and secret.',
        )
      : new OAuthError(
          'unsupported_grant_type',
          `grant_type must be one of: ${this.grantTypes.names.join(' ')}`,
        );
  }
}

// RFC 6749 §3.2
function soleValue(values: string[], name: string): string | undefined {
  if (values.length > 1) throw new OAuthError('invalid_request', `${name} must be sent only once.`);
  return values[0];
}

import { Module } from '@nestjs/common';
import { GoaspExtensions } from '../extensions/extensions.js';
import { TokensModule } from '../tokens/tokens.module.js';
import { AuthorizationCodeGrant } from './authorization-code.grant.js';
import { AuthorizationCodes } from './authorization-codes.js';
import { ClientCredentialsGrant } from './client-credentials.grant.js';
import { ClientGrants } from './client-grants.js';
import { RefreshTokenGrant } from './refresh-token.grant.js';
import { TokenController } from './token.controller.js';

@Module({
  imports: [TokensModule],
  controllers: [TokenController],
  providers: [
    AuthorizationCodes,
    AuthorizationCodeGrant,
    ClientCredentialsGrant,
    ClientGrants,
    RefreshTokenGrant,
  ],
  exports: [AuthorizationCodes],
})
export class GrantsModule {
  constructor(
    extensions: GoaspExtensions,
    code: AuthorizationCodeGrant,
    refresh: RefreshTokenGrant,
    client: ClientCredentialsGrant,
  ) {
    for (const grantType of [code, refresh, client]) extensions.addGrantType(grantType);
  }
}

import { isDatabaseUnavailable } from '@goasp/persistence';
import { SecurityModule, type SecurityOptions } from '@goasp/security';
import { Clock, UsedIdentifiers } from '@goasp/server';
import { Module, type DynamicModule, type OnModuleInit } from '@nestjs/common';
import { AccountPagesModule } from './account-pages/account-pages.module.js';
import { AdministrationModule } from './administration/administration.module.js';
import { AuthorizationModule } from './authorization/authorization.module.js';
import { DeviceModule } from './device/device.module.js';
import { DiscoveryController } from './discovery/discovery.controller.js';
import { FoundationModule } from './foundation.module.js';
import { readGoaspSettings, type GoaspSettings } from './goasp.settings.js';
import { GrantsModule } from './grants/grants.module.js';
import { LoginModule } from './login/login.module.js';
import { LogoutCourier } from './logout/logout-courier.js';
import { LogoutController } from './logout/logout.controller.js';
import { MailComposer } from './mail/mail-composer.js';
import { MailCourier } from './mail/mail-courier.js';
import { MailTransport } from './mail/mail-transport.js';
import { CROSS_ORIGIN_PATHS, INTRODUCTION_PATHS } from './oauth/paths.js';
import { PagesModule } from './pages/pages.module.js';
import { TemplateRenderer } from './pages/template-renderer.js';
import { Purger } from './purging/purger.js';
import { Registry } from './registry/registry.js';
import { SelfRegistrationController } from './self-registration/self-registration.controller.js';
import { Sessions } from './sessions/sessions.js';
import { AccessTokens } from './tokens/access-tokens.js';
import { TokensModule } from './tokens/tokens.module.js';

@Module({
  imports: [
    AccountPagesModule,
    AdministrationModule,
    AuthorizationModule,
    DeviceModule,
    GrantsModule,
    LoginModule,
    PagesModule,
    TokensModule,
  ],
  controllers: [DiscoveryController, LogoutController, SelfRegistrationController],
  providers: [LogoutCourier, MailComposer, MailCourier, MailTransport, Purger],
})
export class GoaspModule implements OnModuleInit {
  constructor(private readonly registry: Registry) {}

  static forRoot(settings: GoaspSettings = readGoaspSettings(process.env)): DynamicModule {
    const { publicUrl, selfRegistration } = settings;
    return {
      module: GoaspModule,
      imports: [
        FoundationModule.forRoot(settings),
        SecurityModule.forRootAsync({
          imports: [PagesModule, TokensModule],
          inject: [Registry, Sessions, AccessTokens, TemplateRenderer, UsedIdentifiers, Clock],
          useFactory: (
            registry: Registry,
            sessions: Sessions,
            tokens: AccessTokens,
            pages: TemplateRenderer,
            usedProofs: UsedIdentifiers,
            clock: Clock,
          ): SecurityOptions => ({
            publicUrl,
            forbiddenPatterns: settings.forbiddenPatterns,
            sessions,
            tokens,
            pages,
            usedProofs,
            clock,
            allowsOrigin: (origin, path) =>
              (selfRegistration.mode !== 'off' && INTRODUCTION_PATHS.has(path)) ||
              (CROSS_ORIGIN_PATHS.has(path) && registry.hasOrigin(origin)),
            isOutage: isDatabaseUnavailable,
          }),
        }),
      ],
    };
  }

  // Not for a command, which may be the very one that removes the entry at fault.
  onModuleInit(): Promise<void> {
    return this.registry.checkConsistency();
  }
}

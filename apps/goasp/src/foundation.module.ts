import { PersistenceModule } from '@goasp/persistence';
import { ServerModule } from '@goasp/server';
import { Module, type DynamicModule } from '@nestjs/common';
import { AccountCreation } from './accounts/account-creation.js';
import { AccountDeletion } from './accounts/account-deletion.js';
import { Accounts } from './accounts/accounts.js';
import { EmailChanges } from './accounts/email-changes.js';
import { PasswordChanges } from './accounts/password-changes.js';
import { StoredPasswordCheck } from './accounts/password-check.js';
import { PasswordLogin } from './accounts/password-login.js';
import { PasswordPolicy } from './accounts/password-policy.js';
import { SignInPolicy } from './accounts/sign-in-policy.js';
import { Users } from './accounts/users.js';
import { UserAdministration } from './administration/user-administration.js';
import { AuditLog } from './audit/audit-log.js';
import { ClientAssertions } from './client-authentication/client-assertions.js';
import { ClientFailures } from './client-authentication/client-failures.js';
import { ConnectedApplications } from './consent/connected-applications.js';
import { GoaspEvents } from './extensions/events.js';
import { GoaspExtensions } from './extensions/extensions.js';
import { FactorChanges } from './factors/factor-changes.js';
import { PasskeyCeremonies } from './factors/passkey-ceremonies.js';
import { PasskeyChallenges } from './factors/passkey-challenges.js';
import { PasskeyStore } from './factors/passkey-store.js';
import { RecoveryCodes } from './factors/recovery-codes.js';
import { Totp } from './factors/totp.js';
import { GOASP_SETTINGS, type GoaspSettings } from './goasp.settings.js';
import { Grants } from './grants/grants.js';
import { LogoutNotices } from './logout/logout-notices.js';
import { MailQueue } from './mail/mail-queue.js';
import { ClientCalls } from './outbound/client-calls.js';
import { IDENTITY_SCOPES } from './registry/identity-scopes.js';
import { RegistryEditor } from './registry/registry-editor.js';
import { Registry } from './registry/registry.js';
import { ScopePolicy } from './registry/scope-policy.js';
import { databaseOptions } from './schema.js';
import { Sessions } from './sessions/sessions.js';
import { SignOuts } from './sessions/sign-outs.js';
import { KeySchedule } from './signing-keys/key-schedule.js';
import { Throttle } from './throttling/throttle.js';
import { Tickets } from './tickets/tickets.js';

const SERVICES = [
  AccountCreation,
  AccountDeletion,
  Accounts,
  AuditLog,
  ClientAssertions,
  ClientCalls,
  ClientFailures,
  ConnectedApplications,
  EmailChanges,
  FactorChanges,
  GoaspEvents,
  GoaspExtensions,
  Grants,
  KeySchedule,
  LogoutNotices,
  MailQueue,
  PasskeyCeremonies,
  PasskeyChallenges,
  PasskeyStore,
  PasswordChanges,
  PasswordLogin,
  PasswordPolicy,
  RecoveryCodes,
  Registry,
  RegistryEditor,
  ScopePolicy,
  Sessions,
  SignInPolicy,
  SignOuts,
  StoredPasswordCheck,
  Throttle,
  Tickets,
  Totp,
  UserAdministration,
  Users,
];

/** What every capability may inject, as do the commands and a team's own modules. */
@Module({ providers: SERVICES, exports: [GOASP_SETTINGS, ...SERVICES] })
export class FoundationModule {
  static forRoot(settings: GoaspSettings): DynamicModule {
    const { publicUrl } = settings;
    return {
      module: FoundationModule,
      global: true,
      imports: [
        PersistenceModule.forRoot(databaseOptions(settings)),
        ServerModule.forRoot({
          title: 'GOASP',
          summary: 'An OAuth 2 and OpenID Connect server.',
          publicUrl,
          signIn: { issuer: publicUrl, clientId: 'api-docs', scopes: IDENTITY_SCOPES },
        }),
      ],
      providers: [{ provide: GOASP_SETTINGS, useValue: settings }],
    };
  }
}

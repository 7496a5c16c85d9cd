import type { DatabaseOptions } from '@goasp/persistence';
import { UsedIdentifier, type ServerSettings } from '@goasp/server';
import { User } from './accounts/user.entity.js';
import { AuditEntry } from './audit/audit-entry.entity.js';
import { PushedRequest } from './authorization/pushed-request.entity.js';
import { Approval } from './consent/approval.entity.js';
import { PendingRequest } from './consent/pending-request.entity.js';
import { DeviceCode } from './device/device-code.entity.js';
import { Passkey } from './factors/passkey.entity.js';
import { RecoveryCode } from './factors/recovery-code.entity.js';
import { AuthorizationCode } from './grants/authorization-code.entity.js';
import { Grant } from './grants/grant.entity.js';
import { LogoutNotice } from './logout/logout-notice.entity.js';
import { QueuedMail } from './mail/queued-mail.entity.js';
import { CreateSignInTables1797724800000 } from './migrations/1797724800000-create-sign-in-tables.js';
import { AddAccountManagement1797811200000 } from './migrations/1797811200000-add-account-management.js';
import { AddRevokedTokens1797897600000 } from './migrations/1797897600000-add-revoked-tokens.js';
import { ClientOrigin, Registration } from './registry/registration.entity.js';
import { Session } from './sessions/session.entity.js';
import { SigningKeyRow } from './signing-keys/signing-key.entity.js';
import { Allowance } from './throttling/allowance.entity.js';
import { Ticket } from './tickets/ticket.entity.js';
import { AccessToken } from './tokens/access-token.entity.js';
import { RefreshToken } from './tokens/refresh-token.entity.js';
import { RevokedToken } from './tokens/revoked-token.entity.js';

const ENTITIES = [
  AccessToken,
  Allowance,
  Approval,
  AuditEntry,
  AuthorizationCode,
  ClientOrigin,
  DeviceCode,
  Grant,
  LogoutNotice,
  Passkey,
  PendingRequest,
  PushedRequest,
  QueuedMail,
  RecoveryCode,
  RefreshToken,
  RevokedToken,
  Registration,
  Session,
  SigningKeyRow,
  Ticket,
  UsedIdentifier,
  User,
];

export function databaseOptions({ database }: ServerSettings): DatabaseOptions {
  return {
    name: 'goasp',
    location: database,
    entities: ENTITIES,
    migrations: [
      CreateSignInTables1797724800000,
      AddAccountManagement1797811200000,
      AddRevokedTokens1797897600000,
    ],
  };
}

import { Database } from '@goasp/persistence';
import { Clock, PurgeTask, type PurgeRule } from '@goasp/server';
import { Inject, Injectable } from '@nestjs/common';
import { AuditEntry } from '../audit/audit-entry.entity.js';
import { PushedRequest } from '../authorization/pushed-request.entity.js';
import { PendingRequest } from '../consent/pending-request.entity.js';
import { DeviceCode } from '../device/device-code.entity.js';
import { GOASP_SETTINGS, type GoaspSettings } from '../goasp.settings.js';
import { Grant } from '../grants/grant.entity.js';
import { LogoutNotice } from '../logout/logout-notice.entity.js';
import { Registration } from '../registry/registration.entity.js';
import { Session } from '../sessions/session.entity.js';
import { Allowance } from '../throttling/allowance.entity.js';
import { Ticket } from '../tickets/ticket.entity.js';
import { AccessToken } from '../tokens/access-token.entity.js';
import { RefreshToken } from '../tokens/refresh-token.entity.js';
import { RevokedToken } from '../tokens/revoked-token.entity.js';

const EXPIRING = [
  AccessToken,
  RefreshToken,
  RevokedToken,
  DeviceCode,
  Grant,
  PendingRequest,
  PushedRequest,
  Allowance,
  Registration,
  Ticket,
];

/** A grant takes its codes with it. */
@Injectable()
export class Purger extends PurgeTask {
  protected readonly rules: PurgeRule[];

  constructor(@Inject(GOASP_SETTINGS) settings: GoaspSettings, database: Database, clock: Clock) {
    super(database, clock);
    this.rules = [
      ...EXPIRING.map((entity) => ({ entity, property: 'expiresAt' })),
      { entity: Session, property: 'lastSeenAt', afterMs: settings.sessionIdleSeconds * 1000 },
      { entity: AuditEntry, property: 'at', afterMs: settings.auditRetentionSeconds * 1000 },
      // That of a session which expired. A login renews a session, hence twice its life; retries take under a day.
      {
        entity: LogoutNotice,
        property: 'signedInAt',
        afterMs: (2 * settings.sessionMaxSeconds + 86_400) * 1000,
      },
    ];
  }
}

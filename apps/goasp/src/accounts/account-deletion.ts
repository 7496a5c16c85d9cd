import { Database } from '@goasp/persistence';
import { Clock } from '@goasp/server';
import { Injectable } from '@nestjs/common';
import type { Actor } from '../audit/actor.js';
import { AuditLog } from '../audit/audit-log.js';
import { Approval } from '../consent/approval.entity.js';
import { GoaspEvents } from '../extensions/events.js';
import { Passkey } from '../factors/passkey.entity.js';
import { RecoveryCode } from '../factors/recovery-code.entity.js';
import { Grant } from '../grants/grant.entity.js';
import { SignOuts } from '../sessions/sign-outs.js';
import { Ticket } from '../tickets/ticket.entity.js';
import { toAccount, User } from './user.entity.js';
import { NEXT_EPOCH, Users } from './users.js';

@Injectable()
export class AccountDeletion {
  constructor(
    private readonly database: Database,
    private readonly users: Users,
    private readonly signOuts: SignOuts,
    private readonly audit: AuditLog,
    private readonly events: GoaspEvents,
    private readonly clock: Clock,
  ) {}

  /** Only the id and the username stay, so that nobody inherits what services hold under them. */
  delete(actor: Actor, user: User): Promise<void> {
    const now = this.clock.now();
    return this.database.transaction(async () => {
      await this.users.change(user, {
        ...NEXT_EPOCH,
        email: '',
        // The column is unique, and no address is without an @.
        emailKey: user.id,
        emailVerifiedAt: null,
        passwordHash: null,
        sealedTotpSeed: null,
        isAdmin: false,
        disabledAt: now,
        deletedAt: now,
      });
      await this.signOuts.endAll({ userId: user.id });
      for (const entity of [Approval, Grant, Passkey, RecoveryCode, Ticket]) {
        await this.database.manager.delete(entity, { userId: user.id });
      }
      await this.audit.record(actor, 'user.deleted', { user });
      this.events.emit('user.deleted', { user: toAccount(user) });
    });
  }
}

import { randomUUID } from 'node:crypto';
import { Database, insertMany, update } from '@goasp/persistence';
import { Clock, Purger } from '@goasp/server';
import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { In, IsNull, MoreThan, Repository, type FindOptionsWhere } from 'typeorm';
import { Admission } from '../../identity/sign-in/admission.js';
import { toAccount, type Account, type User } from '../../identity/users/user.entity.js';
import { Users } from '../../identity/users/users.js';
import { Hook } from '../../platform/hooks/hook.js';
import { GOASP_DATA_SOURCE } from '../../platform/storage/data-source.js';
import { invalidGrant, rethrowAsInvalidGrant } from '../oauth/oauth-error.js';
import type { Client } from '../registry/client.js';
import { RegistryEditor } from '../registry/registry-editor.js';
import { ScopePolicy } from '../registry/scope-policy.js';
import { Grant } from './grant.entity.js';

/** A new grant lasts long enough to be redeemed. Each token then extends it to the token's own expiry. */
const FIRST_LIFETIME_MS = 10 * 60_000;

const REVOKED_AT_ONCE = 500;

type Terms = Pick<Grant, 'clientId' | 'scopes'> &
  Partial<
    Pick<
      Grant,
      'userId' | 'audience' | 'sessionId' | 'endsAtLogout' | 'authenticatedAt' | 'methods' | 'expiresAt'
    >
  >;

@Injectable()
export class Grants {
  /** Runs in the transaction that has revoked at least one grant. `revoked` finds those grants. */
  readonly afterRevocation = new Hook<{ revoked: FindOptionsWhere<Grant> }>();
  /** Runs in the transaction that deletes a client's grants, while they and their tokens are still there. */
  readonly beforeDeletion = new Hook<{ clientId: string }>();
  /** Finds a grant even if it is revoked. */
  readonly find: (id: string) => Promise<Grant | undefined>;
  private readonly findShared: (id: string) => Promise<Readonly<Grant> | undefined>;

  constructor(
    @InjectRepository(Grant, GOASP_DATA_SOURCE) private readonly rows: Repository<Grant>,
    private readonly database: Database,
    private readonly scopes: ScopePolicy,
    private readonly clock: Clock,
    purger: Purger,
    private readonly users: Users,
    private readonly admission: Admission,
    editor: RegistryEditor,
  ) {
    this.find = database.finder(rows, 'id');
    this.findShared = database.sharingFinder(rows, 'id');
    purger.addParent(rows, 'expiresAt');
    editor.afterRemoval.add(({ id }) =>
      database.longTransaction(async () => {
        await this.beforeDeletion.run({ clientId: id });
        await rows.delete({ clientId: id });
      }),
    );
  }

  /**
   * Opens a grant for a custom grant type that has identified the user.
   * It refuses a scope that the client may not have.
   */
  async open(client: Client, user: Account, scope: string | undefined): Promise<Grant> {
    const terms = {
      clientId: client.id,
      userId: user.id,
      scopes: await this.scopes.forUser(client, { scope }),
    };
    return this.admission.takePass(user) ? this.insert(terms) : this.create(terms);
  }

  async create(terms: Terms): Promise<Grant> {
    // The `beforeSignIn` hooks ran when a session opened. A grant without a session must run them now.
    if (terms.userId && !terms.sessionId) {
      await this.admission
        .admit({}, await this.enabledUser(terms.userId), terms.methods ?? [])
        .catch(rethrowAsInvalidGrant);
    }
    return this.insert(terms);
  }

  async findLive(id: string): Promise<Grant | null> {
    return unlessRevoked(await this.find(id));
  }

  /** Like `findLive`, for the grant that a client's own tokens have in common. Concurrent callers get one object. */
  async findLiveShared(id: string): Promise<Readonly<Grant> | null> {
    return unlessRevoked(await this.findShared(id));
  }

  /** Extends the grant. In a transaction, call this before inserting a token, or MySQL can deadlock. */
  async keepUntil(id: string, expiresAt: number): Promise<void> {
    await update(this.rows, 'SET expires_at = ? WHERE id = ? AND expires_at < ?', [expiresAt, id, expiresAt]);
  }

  async noteRevokedToken(id: string): Promise<void> {
    await this.rows.update(id, { hasRevokedTokens: true });
  }

  /** The account of a grant's user. It throws `invalid_grant` where that is disabled or deleted. */
  async accountOf(userId: string): Promise<Account> {
    return toAccount(await this.enabledUser(userId));
  }

  /** Lists the user's live grants. Equal ones are merged, because each sign-in to a client leaves one. */
  async summariesOf(userId: string): Promise<Pick<Grant, 'clientId' | 'scopes' | 'createdAt'>[]> {
    const rows = await this.rows
      .createQueryBuilder('grant')
      .select(['grant.clientId AS clientId', 'grant.scopes AS scopes', 'MAX(grant.createdAt) AS createdAt'])
      .where({ userId, revokedAt: IsNull(), expiresAt: MoreThan(this.clock.now()) })
      .groupBy('grant.clientId, grant.scopes')
      .getRawMany<{ clientId: string; scopes: string; createdAt: number }>();
    return rows.map((row) => ({ ...row, scopes: JSON.parse(row.scopes) as string[] }));
  }

  revoke(which: FindOptionsWhere<Grant>): Promise<void> {
    if (Object.keys(which).length === 0) return Promise.reject(new Error('Say which grants to revoke.'));
    return this.database.transaction(async () => {
      const revokedAt = this.clock.now();
      const { affected } = await this.rows.update({ ...which, revokedAt: IsNull() }, { revokedAt });
      if (affected) await this.afterRevocation.run({ revoked: { ...which, revokedAt } });
    });
  }

  /** Like `revoke`, for a condition that no index serves. One UPDATE would lock every grant on MySQL. */
  revokeMany(where: FindOptionsWhere<Grant>): Promise<void> {
    return this.database.longTransaction(async () => {
      const ids = (await this.rows.find({ where, select: { id: true } })).map(({ id }) => id);
      while (ids.length > 0) await this.revoke({ id: In(ids.splice(-REVOKED_AT_ONCE)) });
    });
  }

  private async insert(terms: Terms): Promise<Grant> {
    const now = this.clock.now();
    const grant: Grant = {
      id: randomUUID(),
      userId: null,
      sessionId: null,
      endsAtLogout: false,
      authenticatedAt: now,
      methods: [],
      generation: 0,
      rotatedAt: now,
      createdAt: now,
      expiresAt: now + FIRST_LIFETIME_MS,
      revokedAt: null,
      hasRevokedTokens: false,
      ...terms,
    };
    await insertMany(this.rows, [grant]);
    return grant;
  }

  private async enabledUser(id: string): Promise<User> {
    const user = await this.users.findById(id);
    if (user?.disabledAt !== null) throw invalidGrant('The account is disabled or deleted.');
    return user;
  }
}

function unlessRevoked(grant: Grant | undefined): Grant | null {
  return grant?.revokedAt === null ? grant : null;
}

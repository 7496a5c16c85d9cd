import { insertMany, InstantColumn, isUniqueViolation, TextColumn } from '@goasp/persistence';
import type { ReplayStore } from '@goasp/security';
import { Injectable } from '@nestjs/common';
import { Entity } from 'typeorm';
import { PurgeTask } from './purge-task.js';

/** Each app creates this table in a migration of its own. */
@Entity('used_identifiers')
export class UsedIdentifier {
  @TextColumn('hash', { primary: true }) hash!: string;
  @InstantColumn('expires_at') expiresAt!: number;
}

/** The ids of DPoP proofs and client assertions, kept where every instance sees them. */
@Injectable()
export class UsedIdentifiers extends PurgeTask implements ReplayStore {
  protected readonly rules = [{ entity: UsedIdentifier, property: 'expiresAt' }];

  private readonly insert = this.database.batched(async (rows: UsedIdentifier[]) => {
    await insertMany(this.database.repository(UsedIdentifier), rows);
    return rows;
  });

  async useOnce(hash: string, expiresAt: number): Promise<boolean> {
    try {
      await this.insert({ hash, expiresAt });
      return true;
    } catch (error) {
      if (isUniqueViolation(error)) return false;
      throw error;
    }
  }
}

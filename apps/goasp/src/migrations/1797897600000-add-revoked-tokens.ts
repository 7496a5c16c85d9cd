import { column, createTable, extendTable } from '@goasp/persistence';
import type { MigrationInterface, QueryRunner } from 'typeorm';

export class AddRevokedTokens1797897600000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await extendTable(runner, {
      name: 'grants',
      columns: [{ ...column.boolean('has_revoked_tokens'), default: '0' }],
    });
    await createTable(runner, {
      name: 'revoked_tokens',
      columns: [column.string('jti', 80, { isPrimary: true }), column.instant('expires_at')],
      indexes: [['expires_at']],
    });
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Going back would end the tokens of clients. Restore a backup instead.'));
  }
}

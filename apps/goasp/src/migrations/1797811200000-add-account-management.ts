import {
  column,
  createTable,
  extendTable,
  type TableDefinition,
  type TableExtension,
} from '@goasp/persistence';
import type { MigrationInterface, QueryRunner } from 'typeorm';

const primary = { isPrimary: true };
const nullable = { isNullable: true };

const EXTENSIONS: TableExtension[] = [
  {
    name: 'users',
    columns: [
      column.instant('email_verified_at', nullable),
      { ...column.string('language', 8), default: "'en'" },
      { ...column.boolean('is_admin'), default: '0' },
      { ...column.integer('epoch'), default: '0' },
      column.string('sealed_totp_seed', 255, nullable),
      { ...column.integer('last_totp_step'), default: '0' },
      column.instant('disabled_at', nullable),
      column.instant('deleted_at', nullable),
    ],
    indexes: [['is_admin']],
  },
  {
    name: 'sessions',
    columns: [column.string('address', 64, nullable), column.string('browser', 100, nullable)],
  },
  {
    name: 'registrations',
    columns: [
      column.string('old_secret_digest', 64, nullable),
      column.instant('old_secret_expires_at', nullable),
    ],
  },
  { name: 'logout_notices', columns: [], indexes: [['user_id']] },
];

const TABLES: TableDefinition[] = [
  {
    name: 'tickets',
    columns: [
      column.string('hash', 64, primary),
      column.string('user_id', 36),
      column.integer('epoch', nullable),
      column.text('payload'),
      column.instant('expires_at'),
    ],
    indexes: [['user_id'], ['expires_at']],
    parents: { user_id: 'users' },
  },
  {
    name: 'passkeys',
    columns: [
      column.string('id', 36, primary),
      column.string('credential_hash', 64),
      column.string('user_id', 36),
      column.string('name', 100),
      column.text('credential_id'),
      column.text('public_key'),
      column.integer('counter'),
      column.text('transports'),
      column.instant('created_at'),
      column.instant('used_at', nullable),
    ],
    unique: [['credential_hash']],
    indexes: [['user_id']],
    parents: { user_id: 'users' },
  },
  {
    name: 'recovery_codes',
    columns: [column.string('hash', 64, primary), column.string('user_id', 36)],
    indexes: [['user_id']],
    parents: { user_id: 'users' },
  },
  {
    name: 'queued_mails',
    columns: [
      column.string('id', 36, primary),
      column.text('recipient'),
      column.string('language', 8),
      column.text('letter'),
      column.integer('attempts'),
      column.instant('due_at'),
    ],
    indexes: [['due_at']],
  },
  {
    name: 'audit_entries',
    columns: [
      column.sequence('id'),
      column.instant('at'),
      column.string('action', 64),
      column.string('actor', 64, nullable),
      column.string('username', 64, nullable),
      column.string('target', 255, nullable),
      column.string('address', 64, nullable),
    ],
    indexes: [['at'], ['actor'], ['username']],
  },
];

export class AddAccountManagement1797811200000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const extension of EXTENSIONS) await extendTable(runner, extension);
    for (const table of TABLES) await createTable(runner, table);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Going back would let disabled accounts in. Restore a backup instead.'));
  }
}

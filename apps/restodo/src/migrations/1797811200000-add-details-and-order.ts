import { column, createTable, extendTable, type TableDefinition } from '@goasp/persistence';
import type { MigrationInterface, QueryRunner } from 'typeorm';

const primary = { isPrimary: true };
const nullable = { isNullable: true };

const TABLES: TableDefinition[] = [
  {
    name: 'todo_lists',
    columns: [
      column.string('owner', 400, primary),
      column.integer('revision'),
      column.integer('moved_in'),
      column.integer('last_position'),
      column.integer('row_count'),
      column.integer('text_bytes'),
    ],
  },
  {
    name: 'past_positions',
    columns: [
      column.sequence('id'),
      column.integer('todo_sequence'),
      column.integer('revision'),
      column.integer('position'),
      column.instant('expires_at'),
    ],
    indexes: [['todo_sequence', 'revision'], ['expires_at']],
  },
  {
    name: 'kept_answers',
    columns: [
      column.string('hash', 64, primary),
      column.string('fingerprint', 64),
      column.text('answer'),
      column.instant('expires_at'),
    ],
    indexes: [['expires_at']],
  },
];

const NEWLY_FOLDED = Object.entries({ Œ: 'OE', Æ: 'AE', Ø: 'O', Ł: 'L', Đ: 'D', '’': "'", '‘': "'" });

export class AddDetailsAndOrder1797811200000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await extendTable(runner, {
      name: 'todos',
      columns: [
        column.text('notes', nullable),
        column.string('due', 40, nullable),
        column.instant('due_at', nullable),
        column.integer('priority', nullable),
        column.text('tags', nullable),
        column.text('tag_keys', nullable),
        { ...column.integer('position'), default: '0' },
        { ...column.integer('version'), default: '1' },
        { ...column.integer('text_bytes'), default: '0' },
        column.instant('deleted_at', nullable),
      ],
      indexes: [['owner', 'position'], ['deleted_at']],
    });
    if ((await runner.getTable('todos'))?.indices.some(({ name }) => name === 'todos_owner_sequence')) {
      await runner.dropIndex('todos', 'todos_owner_sequence');
    }
    for (const table of TABLES) await createTable(runner, table);

    for (const [character, plain] of NEWLY_FOLDED) {
      await runner.query(
        'UPDATE todos SET search_text = REPLACE(search_text, ?, ?) WHERE INSTR(search_text, ?) > 0',
        [character, plain, character],
      );
    }
    // The order of creation becomes the manual order, with room between neighbours.
    await runner.query(
      'UPDATE todos SET position = sequence * 16777216, text_bytes = LENGTH(content) WHERE position = 0',
    );
    await runner.query(
      `INSERT INTO todo_lists (owner, revision, moved_in, last_position, row_count, text_bytes)
       SELECT owner, 0, 0, MAX(position), COUNT(*), SUM(text_bytes) FROM todos
       WHERE owner NOT IN (SELECT owner FROM todo_lists) GROUP BY owner`,
    );
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Going back would bring deleted todos back. Restore a backup instead.'));
  }
}

import { createHash } from 'node:crypto';
import { Database } from '@goasp/persistence';
import { Refusal, type OwnerId } from '@goasp/security';
import { Clock } from '@goasp/server';
import { HttpStatus, Injectable } from '@nestjs/common';
import { DateTime } from 'luxon';
import { IsNull, type SelectQueryBuilder } from 'typeorm';
import { CURSOR_MS } from '../limits.js';
import { TodoLists } from '../lists/todo-lists.js';
import { decodeCursor, encodeCursor, type Cursor } from './cursor.js';
import { foldForSearch, tagKey } from './todo-fields.js';
import { TodoQuery } from './todo-query.js';
import { TodoRow } from './todo.entity.js';
import { TodoPage, toTodo } from './todo.js';

type Selection = SelectQueryBuilder<TodoRow>;

const POSITION_AT_FIRST_PAGE = `COALESCE((
  SELECT past.position FROM past_positions past
  WHERE past.todo_sequence = todo.sequence AND past.revision > :movedIn
  ORDER BY past.revision LIMIT 1
), todo.position)`;

@Injectable()
export class TodoFinder {
  constructor(
    private readonly database: Database,
    private readonly lists: TodoLists,
    private readonly clock: Clock,
  ) {}

  /** The ETag is the whole list's: it changes with any write, on this page or not. */
  async list(owner: OwnerId, query: TodoQuery): Promise<{ page: TodoPage; etag: string }> {
    const { revision, movedIn } = await this.lists.read(owner);
    const now = this.clock.now();
    const cursor = decodeCursor(query.cursor ?? '') ?? {
      position: Number.MIN_SAFE_INTEGER,
      movedIn,
      startedAt: now,
    };
    let page = await this.readPage(owner, query, cursor, 'todo.position');
    // Asked after the page was read, since a move may have come in between. The past order has no index.
    if ((await this.lists.read(owner)).movedIn > cursor.movedIn) {
      if (now - (cursor.startedAt ?? now) > CURSOR_MS)
        throw new Refusal(
          HttpStatus.BAD_REQUEST,
          'The cursor is over a day old and the order has changed. Start again.',
        );
      page = await this.readPage(owner, query, cursor, POSITION_AT_FIRST_PAGE);
    }
    return { page, etag: `"${createHash('sha256').update(owner).digest('hex').slice(0, 12)}-${revision}"` };
  }

  private async readPage(
    owner: OwnerId,
    query: TodoQuery,
    cursor: Cursor,
    position: string,
  ): Promise<TodoPage> {
    const { limit } = query;
    const selection = this.database
      .repository(TodoRow)
      .createQueryBuilder('todo')
      .addSelect(position, 'place')
      .where({ owner, deletedAt: IsNull() })
      .andWhere(`${position} > :position`, cursor)
      .orderBy('place')
      .limit(limit + 1);
    const { entities, raw } = await filtered(selection, query).getRawAndEntities<{ place: number }>();
    const last = raw.length > limit ? raw[limit - 1] : undefined;
    return new TodoPage(
      entities.slice(0, limit).map(toTodo),
      last ? encodeCursor({ ...cursor, position: last.place }) : null,
    );
  }
}

function filtered(
  selection: Selection,
  { done, q, tag = [], due, dueFrom, dueUntil, timeZone }: TodoQuery,
): Selection {
  if (done) selection.andWhere({ done: done === 'true' });
  // Unlike LIKE, INSTR has no wildcards.
  if (q) selection.andWhere('INSTR(todo.searchText, :text) > 0', { text: foldForSearch(q) });
  for (const [index, name] of tag.filter(Boolean).entries()) {
    selection.andWhere(`INSTR(todo.tagKeys, :tag${index}) > 0`, { [`tag${index}`]: tagKey(name) });
  }
  const bounds = [
    ['>=', due],
    ['<=', due],
    ['>=', dueFrom],
    ['<=', dueUntil],
  ] as const;
  for (const [index, [comparison, day]] of bounds.entries()) {
    if (!day) continue;
    const asWritten = `SUBSTR(todo.due, 1, 10) ${comparison} :day${index}`;
    const inZone = `((todo.dueAt IS NULL AND ${asWritten}) OR todo.dueAt ${comparison} :instant${index})`;
    const start = DateTime.fromISO(day, { zone: timeZone ?? 'UTC' });
    const instant = (comparison === '>=' ? start : start.endOf('day')).toMillis();
    selection.andWhere(timeZone ? inZone : asWritten, { [`day${index}`]: day, [`instant${index}`]: instant });
  }
  return selection;
}

import { DateTime } from 'luxon';
import { foldForSearch, tagKey } from './todo-fields.js';
import type { TodoQuery } from './todo-query.js';

/** A piece of SQL, and a value for each of its `?`. */
export type Sql = [text: string, ...parameters: unknown[]];

/** What a query's filters ask of a row. */
export function conditionsOf({ done, q, tag = [], due, dueFrom, dueUntil, timeZone }: TodoQuery): Sql[] {
  const conditions: Sql[] = [];
  if (done) conditions.push(['done = ?', done === 'true']);
  // Unlike LIKE, INSTR has no wildcards.
  if (q) conditions.push(['INSTR(search_text, ?) > 0', foldForSearch(q)]);
  for (const name of tag.filter(Boolean)) conditions.push(['INSTR(tag_keys, ?) > 0', tagKey(name)]);
  for (const day of [due, dueFrom]) if (day) conditions.push(dueCondition('>=', day, timeZone));
  for (const day of [due, dueUntil]) if (day) conditions.push(dueCondition('<=', day, timeZone));
  return conditions;
}

function dueCondition(comparison: '>=' | '<=', day: string, zone: string | undefined): Sql {
  const asWritten = `SUBSTR(due, 1, 10) ${comparison} ?`;
  if (!zone) return [asWritten, day];
  const start = DateTime.fromISO(day, { zone });
  const instant = (comparison === '>=' ? start : start.endOf('day')).toMillis();
  return [`((due_at IS NULL AND ${asWritten}) OR due_at ${comparison} ?)`, day, instant];
}

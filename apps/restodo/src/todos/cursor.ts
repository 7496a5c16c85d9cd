import { GAP } from '../ordering/todo-order.js';

/** The last place seen, in the order as it was at the first page. No write can then skip or repeat a todo. */
export interface Cursor {
  position: number;
  movedIn: number;
  /** When the first page was read, where that is known. */
  startedAt?: number;
}

export function encodeCursor({ position, movedIn, startedAt = 0 }: Cursor): string {
  return Buffer.from(`${position}@${movedIn}@${startedAt}`).toString('base64url');
}

export function decodeCursor(cursor: string): Cursor | undefined {
  const text = Buffer.from(cursor, 'base64url').toString();
  const [, position, movedIn, startedAt] = /^(-?\d{1,16})@(\d{1,15})@(\d{1,15})$/.exec(text) ?? [];
  if (position)
    return {
      position: Number(position),
      movedIn: Number(movedIn),
      startedAt: Number(startedAt) || undefined,
    };
  // The first release's cursors name a row's sequence, from which its first position was made.
  const sequence = /^after:(\d{1,15})$/.exec(text)?.[1];
  return sequence ? { position: Number(sequence) * GAP, movedIn: 0 } : undefined;
}

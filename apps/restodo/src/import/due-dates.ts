import { DateTime } from 'luxon';
import { isDue, timeZoneNamed } from '../todos/due.js';
import { readSpelledDate, type DateOrder, type SpelledDate } from './date-spellings.js';

export type DueReading = { due: string | null } | { fault: 'due' | 'dateOrder' | 'timeZone' };

/** Reads a file's dates together, since one that can be read only one way settles the others. */
export class DueDates {
  private readonly spellings = new Map<string, SpelledDate | undefined>();
  private readonly zones = new Map<string, string | undefined>();
  private readonly ordersShown = new Set<DateOrder>();

  constructor(private readonly options: { dateOrder?: DateOrder; timeZone?: string }) {}

  /** Call it for every date before the first `read`. */
  notice(text: string): void {
    if (text === '' || isDue(text) || this.spellings.has(text)) return;
    const date = readSpelledDate(text);
    this.spellings.set(text, date);
    if (date?.isPlain === false && Boolean(date.days.dmy) !== Boolean(date.days.mdy))
      this.ordersShown.add(date.days.dmy ? 'dmy' : 'mdy');
  }

  read(text: string, ownZone?: string): DueReading {
    if (text === '' || isDue(text)) return { due: text || null };
    const date = this.spellings.get(text);
    if (!date) return { fault: 'due' };
    const order = this.orderOf(date);
    if (!order) return { fault: 'dateOrder' };
    const day = date.days[order];
    if (!day) return { fault: 'due' };

    // A spreadsheet adds midnight to a date that has no time.
    const { time = '00:00:00', offset } = date;
    if (!offset && /^[0:.]+$/.test(time)) return { due: day };
    const zone = (ownZone && this.zoneNamed(ownZone)) ?? this.options.timeZone;
    if (!offset && !zone) return { fault: 'timeZone' };
    const due = offset
      ? `${day}T${time}${offset}`
      : DateTime.fromISO(`${day}T${time}`, { zone }).toISO({ suppressMilliseconds: true });
    return isDue(due) ? { due } : { fault: 'due' };
  }

  private orderOf({ days, isPlain, mayBeYearFirst, usualOrder }: SpelledDate): DateOrder | undefined {
    if (isPlain) return 'ymd';
    if (this.options.dateOrder) return this.options.dateOrder;
    if (mayBeYearFirst && days.ymd) return undefined;
    if (days.dmy === days.mdy) return 'dmy';
    // A file that shows both orders settles nothing, but a date that has one reading still has it.
    if (!days.dmy || !days.mdy) return days.dmy ? 'dmy' : 'mdy';
    const [shown = usualOrder] = this.ordersShown;
    return this.ordersShown.size < 2 ? shown : undefined;
  }

  private zoneNamed(name: string): string | undefined {
    if (!this.zones.has(name) && this.zones.size < 100) this.zones.set(name, timeZoneNamed(name));
    return this.zones.get(name);
  }
}

const INSTANT = /^(.{10})T([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,9})?)?(Z|[+-]([01]\d|2[0-3]):[0-5]\d)$/;

export function isDay(text: unknown): boolean {
  if (typeof text !== 'string' || !/^[1-9]\d{3}-\d\d-\d\d$/.test(text)) return false;
  // `Date` takes February 30 for a day in March.
  return new Date(text).getUTCDate() === Number(text.slice(8));
}

/** A calendar date, or an instant with its offset. */
export function isDue(text: unknown): boolean {
  return isDay(text) || (typeof text === 'string' && isDay(INSTANT.exec(text)?.[1]));
}

/** The name of a zone, in the one spelling that it has. Luxon keeps each spelling that it is given for ever. */
export function timeZoneNamed(name: string): string | undefined {
  try {
    return new Intl.DateTimeFormat('en', { timeZone: name }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
}

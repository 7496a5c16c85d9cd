import type { Language } from '@goasp/server';

const INSTANT = { dateStyle: 'medium', timeStyle: 'short', timeZone: 'UTC', hourCycle: 'h23' } as const;
// Making a format takes far longer than using it, and a page may show a hundred instants.
const instantFormats: Partial<Record<Language, Intl.DateTimeFormat>> = {};

export function formatInstant(language: Language, instant: number): string {
  return `${(instantFormats[language] ??= new Intl.DateTimeFormat(language, INSTANT)).format(new Date(instant))} UTC`;
}

/** Formats a duration in the largest unit that fits, rounded up. */
export function formatDuration(language: Language, seconds: number): string {
  const [unit, length] =
    seconds >= 86_400 ? ['day', 86_400] : seconds >= 3600 ? ['hour', 3600] : ['minute', 60];
  return Math.ceil(seconds / length).toLocaleString(language, { style: 'unit', unit, unitDisplay: 'long' });
}

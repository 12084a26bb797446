// The patterns of Java's SimpleDateFormat, which Spark used before version 3, and the calendar that goes with them.
import { invalidPattern } from '../../errors/datetime.js';
import { type CivilDate, civilOf, daysOf, weekdayOf } from './calendar.js';
import type { LocaleNames } from './locale-names.js';

/** Literal text, or a run of one letter. */
export type LegacyPart = string | { readonly letter: string; readonly count: number };

const LETTERS = 'GyYMLwWDdFEuaHkKhmsSzZX';

export function legacyParts(pattern: string): LegacyPart[] {
  return [...pattern.matchAll(/'((?:[^']|'')*)'|([A-Za-z])\2*|[^A-Za-z']+|'/g)].map(([token, quoted, letter]) => {
    if (quoted !== undefined) return quoted === '' ? "'" : quoted.replaceAll("''", "'");
    if (token === "'") throw invalidPattern(pattern, "' is unmatched");
    if (!letter) return token;
    if (!LETTERS.includes(letter)) throw invalidPattern(pattern, `${letter} is no letter of a legacy pattern`);
    if (letter === 'X' && token.length > 3) throw invalidPattern(pattern, 'X cannot stand more than 3 times in a row');
    return { letter, count: token.length };
  });
}

const FIRST_GREGORIAN_DAY = daysOf(1582, 10, 15);

/** The day that a date names, where those before October 1582 are Julian. The day of the month may overflow. */
export function hybridDays(year: number, month: number, day: number): number {
  const days = daysOf(year, month, 1) + day - 1;
  if (days >= FIRST_GREGORIAN_DAY) return days;
  const marchYear = month > 2 ? year : year - 1;
  return days + Math.floor(marchYear / 100) - Math.floor(marchYear / 400) - 2;
}

/** The inverse of {@link hybridDays}. */
export function hybridDate(days: number): CivilDate {
  if (days >= FIRST_GREGORIAN_DAY) return civilOf(days);
  let year = civilOf(days).year + 1;
  while (hybridDays(year, 1, 1) > days) year--;
  while (hybridDays(year + 1, 1, 1) <= days) year++;
  let month = 12;
  while (hybridDays(year, month, 1) > days) month--;
  return { year, month, day: days - hybridDays(year, month, 1) + 1 };
}

/** Weeks start on Sunday, and the first of a year or a month is the one that holds its first day. */
export const weekStart = (days: number): number => days - ((weekdayOf(days) + 1) % 7);

/** The value of each date letter on a day. Days of the week count from Monday as 1. */
export function dateFields(days: number): Record<string, number> {
  const { year, month, day } = hybridDate(days);
  const weekYear = weekStart(days) === weekStart(hybridDays(year + 1, 1, 1)) ? year + 1 : year;
  const weeksSince = (first: number): number => (weekStart(days) - weekStart(first)) / 7 + 1;
  return {
    G: year > 0 ? 1 : 0,
    y: year > 0 ? year : 1 - year,
    Y: weekYear,
    M: month,
    w: weeksSince(hybridDays(weekYear, 1, 1)),
    W: weeksSince(hybridDays(year, month, 1)),
    D: days - hybridDays(year, 1, 1) + 1,
    d: day,
    F: Math.ceil(day / 7),
    u: weekdayOf(days) + 1,
  };
}

/** The value of each clock letter, at a time of day in milliseconds. */
export function clockFields(millis: number): Record<string, number> {
  const [hour, second] = [Math.floor(millis / 3_600_000), Math.floor(millis / 1000)];
  const [m, s] = [Math.floor(second / 60) % 60, second % 60];
  return { a: hour < 12 ? 0 : 1, H: hour, k: hour || 24, K: hour % 12, h: hour % 12 || 12, m, s, S: millis % 1000 };
}

/** The letters that spell a field which another letter also does. */
export const fieldOf = (letter: string): string => (letter === 'L' ? 'M' : letter === 'E' ? 'u' : letter);

export interface FieldNames {
  readonly short: readonly string[];
  readonly full: readonly string[];
  /** The value of the first name. */
  readonly first: number;
}

/** The words that a run of a letter stands for, unless it is a number. */
export function namesOf(letter: string, count: number, words: LocaleNames): FieldNames | undefined {
  if (letter === 'G') return { short: ['BC', 'AD'], full: ['BC', 'AD'], first: 0 };
  if (letter === 'a') return { short: ['AM', 'PM'], full: ['AM', 'PM'], first: 0 };
  if (letter === 'E') return { short: words.shortDays, full: words.days, first: 1 };
  return fieldOf(letter) === 'M' && count > 2 ? { short: words.shortMonths, full: words.months, first: 1 } : undefined;
}

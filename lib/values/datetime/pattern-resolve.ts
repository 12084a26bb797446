// Turns the fields that a pattern read into a time. Fields must agree, and missing ones are those of 1970-01-01 00:00.
import { add, fitsLong } from '../exact.js';
import type { Exact } from '../value.js';
import { MICROS_PER_SECOND, civilOf, daysOf, isLeapYear, isValidDate } from './calendar.js';
import { microsOf, timeOf } from './clock.js';
import { MODIFIED_JULIAN_EPOCH } from './pattern-format.js';
import type { Zone } from './zone.js';

const LETTERS = 'GuyMdDgaHkKhmsSX';
const [ERA, YEAR, YEAR_OF_ERA, MONTH, DAY, DAY_OF_YEAR, JULIAN_DAY, HALF, HOUR, HOUR_24, HOUR_11, HOUR_12] = [
  ...LETTERS,
].keys();
const [MINUTE, SECOND, NANO, OFFSET] = [...'msSX'].map(slotOf);

export const ABSENT = Infinity;

export interface ParsedFields {
  /** By slot. */
  values: number[];
  zone: Zone | undefined;
}

export function slotOf(letter: string): number {
  return LETTERS.indexOf(letter);
}

export function noFields(): ParsedFields {
  return { values: new Array<number>(LETTERS.length).fill(ABSENT), zone: undefined };
}

const or = (value: number, fallback: number): number => (value === ABSENT ? fallback : value);
const agrees = (value: number, expected: number): boolean => value === ABSENT || value === expected;
const within = (value: number, least: number, most: number): boolean =>
  value === ABSENT || (value >= least && value <= most);

function resolveDate(values: readonly number[]): number | null {
  if (!within(values[YEAR_OF_ERA], 1, 1e9) || !within(values[YEAR], -1e9, 1e9)) return null;
  let year = or(values[YEAR], 1970);
  if (values[YEAR_OF_ERA] !== ABSENT && values[ERA] !== ABSENT) {
    year = values[ERA] === 1 ? values[YEAR_OF_ERA] : 1 - values[YEAR_OF_ERA];
  }
  if (values[DAY_OF_YEAR] === ABSENT && values[JULIAN_DAY] === ABSENT) {
    const month = or(values[MONTH], 1);
    const day = or(values[DAY], 1);
    return isValidDate(year, month, day) ? daysOf(year, month, day) : null;
  }
  if (!within(values[DAY_OF_YEAR], 1, isLeapYear(year) ? 366 : 365)) return null;
  const days = or(values[JULIAN_DAY] - MODIFIED_JULIAN_EPOCH, daysOf(year, 1, 1) + values[DAY_OF_YEAR] - 1);
  const date = civilOf(days);
  return agrees(values[YEAR], date.year) && agrees(values[MONTH], date.month) && agrees(values[DAY], date.day)
    ? days
    : null;
}

function resolveTime(values: readonly number[]): number | null {
  if (!within(values[HOUR], 0, 23) || !within(values[HOUR_24], 1, 24)) return null;
  if (!within(values[HOUR_11], 0, 11) || !within(values[HOUR_12], 1, 12)) return null;
  if (!within(values[MINUTE], 0, 59) || !within(values[SECOND], 0, 59)) return null;
  // `%` is slow on what may be a double, so each operand is made an integer.
  const ofHalf = or(values[HOUR_11], (or(values[HOUR_12], 0) | 0) % 12);
  const hour = or(values[HOUR], (or(values[HOUR_24], or(values[HALF], 0) * 12 + ofHalf) | 0) % 24) | 0;
  if (!agrees(values[HOUR_24], hour || 24) || !agrees(values[HALF], hour < 12 ? 0 : 1)) return null;
  if (!agrees(values[HOUR_11], hour % 12) || !agrees(values[HOUR_12], hour % 12 || 12)) return null;
  return timeOf(hour, or(values[MINUTE], 0), or(values[SECOND], 0), Math.floor(or(values[NANO], 0) / 1000));
}

/** @param zone For text that names none. Without it, the result is the time on the text's own wall clock. */
export function resolveFields({ values, zone: named }: ParsedFields, zone: Zone | undefined): Exact | null {
  const days = resolveDate(values);
  const time = resolveTime(values);
  if (days === null || time === null) return null;
  let micros = microsOf(days, time);
  if (zone) {
    const byOffset = !named && values[OFFSET] !== ABSENT;
    micros = byOffset ? add(micros, -values[OFFSET] * MICROS_PER_SECOND) : (named ?? zone).toInstant(micros);
  }
  return fitsLong(micros) ? micros : null;
}

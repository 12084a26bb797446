// Spark 2, and later ones on request, wrote dates before October 1582 in the Julian calendar.
import { MICROS_PER_DAY, daysOf } from '../values/datetime/calendar.js';
import { dayOf } from '../values/datetime/clock.js';
import { add, multiply } from '../values/exact.js';
import type { Exact } from '../values/value.js';

const FIRST_GREGORIAN_DAY = -141_427;
/** From 1 March of the year 0 in the Julian calendar to the epoch. */
const EPOCH_DAY = 719_470;

/** Whether a file's notes say that it was written so. */
export function usesJulianDates(notes: ReadonlyMap<string, string | undefined>): boolean {
  return notes.has('org.apache.spark.legacyDateTime') || (notes.get('org.apache.spark.version') ?? '3') < '3';
}

/** The day that has, in our calendar, the year, month and day that `days` has in the Julian one. */
export function fromJulianDays(days: number): number {
  if (days >= FIRST_GREGORIAN_DAY) return days;
  const year = Math.floor((4 * (days + EPOCH_DAY) + 3) / 1461);
  const sinceMarch = days + EPOCH_DAY - Math.floor((1461 * year) / 4);
  return daysOf(year, 3, 1) + sinceMarch;
}

export function fromJulianMicros(micros: Exact): Exact {
  const days = dayOf(micros);
  return add(micros, multiply(fromJulianDays(days) - days, MICROS_PER_DAY));
}

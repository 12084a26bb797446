// Counts of calendar units: added to a timestamp, or measured between two.
import { datetimeOverflow, unknownTimeUnit } from '../../errors/datetime.js';
import { add, fitsLong, multiply, quotient, subtract } from '../exact.js';
import type { Exact } from '../value.js';
import {
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  SECONDS_PER_DAY,
  civilOf,
  daysInMonth,
  fitsInt,
} from './calendar.js';
import { checkedTimestamp, dayOf, microsOf, timeOfDay } from './clock.js';
import { timestampAddDayTime, timestampAddMonths } from './shift.js';
import type { Zone } from './zone.js';

const MONTHS = new Map(Object.entries({ YEAR: 12, QUARTER: 3, MONTH: 1 }));
const MICROS = new Map(
  Object.entries({
    WEEK: 7 * MICROS_PER_DAY,
    DAY: MICROS_PER_DAY,
    DAYOFYEAR: MICROS_PER_DAY,
    HOUR: MICROS_PER_HOUR,
    MINUTE: MICROS_PER_MINUTE,
    SECOND: MICROS_PER_SECOND,
    MILLISECOND: 1000,
    MICROSECOND: 1,
  }),
);

function microsIn(unit: string): number {
  const size = MICROS.get(unit.toUpperCase());
  if (size === undefined) throw unknownTimeUnit(unit, [...MONTHS.keys(), ...MICROS.keys()]);
  return size;
}

export function unitAdder(unit: string, zone: Zone): (count: Exact, micros: Exact) => Exact {
  const months = MONTHS.get(unit.toUpperCase());
  if (months !== undefined) {
    return (count, micros) => {
      if (!fitsInt(Number(count) * months)) throw datetimeOverflow('TIMESTAMP');
      return timestampAddMonths(micros, Number(count) * months, zone);
    };
  }
  const size = microsIn(unit);
  return (count, micros) => {
    const amount = multiply(count, size);
    if (!fitsLong(amount)) throw datetimeOverflow('TIMESTAMP');
    return size < MICROS_PER_DAY ? checkedTimestamp(add(micros, amount)) : timestampAddDayTime(micros, amount, zone);
  };
}

function wholeMonths(start: Exact, end: Exact): number {
  const startDay = dayOf(start);
  const lateness = timeOfDay(end) - timeOfDay(start);
  let endDay = dayOf(end);
  if (endDay > startDay && lateness < 0) endDay--;
  else if (endDay < startDay && lateness > 0) endDay++;
  const from = civilOf(startDay);
  const to = civilOf(endDay);
  return Math.trunc((((to.year - from.year) * 12 + to.month - from.month) * 32 + to.day - from.day) / 32);
}

/** Counts whole units on the wall clock. */
export function unitCounter(unit: string, zone: Zone): (start: Exact, end: Exact) => Exact {
  const months = MONTHS.get(unit.toUpperCase());
  if (months !== undefined)
    return (start, end) => quotient(wholeMonths(zone.toLocal(start), zone.toLocal(end)), months);
  const size = microsIn(unit);
  return (start, end) => checkedTimestamp(quotient(subtract(zone.toLocal(end), zone.toLocal(start)), size));
}

function placeInMonth(micros: Exact, zone: Zone): { months: number; day: number; isLast: boolean; seconds: number } {
  const days = dayOf(zone.toLocal(micros));
  const { year, month, day } = civilOf(days);
  const midnight = zone.toInstant(microsOf(days));
  const seconds = day * SECONDS_PER_DAY + Number(quotient(subtract(micros, midnight), MICROS_PER_SECOND));
  return { months: year * 12 + month, day, isLast: day === daysInMonth(year, month), seconds };
}

export function monthsBetween(end: Exact, start: Exact, rounds: boolean, zone: Zone): number {
  const to = placeInMonth(end, zone);
  const from = placeInMonth(start, zone);
  const whole = to.months - from.months;
  if (to.day === from.day || (to.isLast && from.isLast)) return whole;
  const months = whole + (to.seconds - from.seconds) / (31 * SECONDS_PER_DAY);
  return rounds ? Math.round(months * 1e8) / 1e8 + 0 : months;
}

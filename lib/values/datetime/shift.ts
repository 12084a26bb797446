// Adds amounts of time to dates and timestamps. Months and days move the wall clock; smaller units move the instant.
import { arithmeticOverflow } from '../../errors/numeric.js';
import { add, quotient, remainder } from '../exact.js';
import type { CalendarInterval, Exact } from '../value.js';
import { MICROS_PER_DAY, fitsInt, plusMonths } from './calendar.js';
import { checkedTimestamp, dayOf, microsOf, timeOfDay } from './clock.js';
import type { Zone } from './zone.js';

export function checkedDate(days: number): number {
  if (!fitsInt(days)) throw arithmeticOverflow('The date');
  return days;
}

export function dateAddMonths(days: number, months: number): number {
  return checkedDate(plusMonths(days, months));
}

export function timestampAddMonths(micros: Exact, months: number, zone: Zone): Exact {
  const local = zone.toLocal(micros);
  const moved = microsOf(plusMonths(dayOf(local), months), timeOfDay(local));
  return checkedTimestamp(zone.toInstant(moved, zone.offsetAt(micros)));
}

function timestampAddDays(micros: Exact, days: number, zone: Zone): Exact {
  return days === 0 ? micros : zone.toInstant(add(zone.toLocal(micros), microsOf(days)), zone.offsetAt(micros));
}

export function timestampAddDayTime(micros: Exact, interval: Exact, zone: Zone): Exact {
  if (zone.isFixed) return checkedTimestamp(add(micros, interval));
  const moved = timestampAddDays(micros, Number(quotient(interval, MICROS_PER_DAY)), zone);
  return checkedTimestamp(add(moved, remainder(interval, MICROS_PER_DAY)));
}

export function timestampAddInterval(micros: Exact, interval: CalendarInterval, zone: Zone): Exact {
  const moved = timestampAddDays(timestampAddMonths(micros, interval.months, zone), interval.days, zone);
  return checkedTimestamp(add(moved, interval.micros));
}

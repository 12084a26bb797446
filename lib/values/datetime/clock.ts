// Splits and joins counts of microseconds. They are `bigint` only before 1685 and after 2255.
import { datetimeOverflow } from '../../errors/datetime.js';
import { add, fitsLong, floorDivide, floorModulo, multiply } from '../exact.js';
import type { Exact } from '../value.js';
import { MICROS_PER_DAY, MICROS_PER_SECOND } from './calendar.js';

export function dayOf(micros: Exact): number {
  return typeof micros === 'number' ? Math.floor(micros / MICROS_PER_DAY) : Number(floorDivide(micros, MICROS_PER_DAY));
}

export function secondOf(micros: Exact): number {
  return typeof micros === 'number'
    ? Math.floor(micros / MICROS_PER_SECOND)
    : Number(floorDivide(micros, MICROS_PER_SECOND));
}

/** The microseconds since midnight. */
export function timeOfDay(micros: Exact): number {
  // A whole number of days has enough factors of two to be exact in a double, and `%` on doubles is slow.
  return typeof micros === 'number'
    ? micros - Math.floor(micros / MICROS_PER_DAY) * MICROS_PER_DAY
    : Number(floorModulo(micros, MICROS_PER_DAY));
}

export function microsOf(days: number, time = 0): Exact {
  const micros = days * MICROS_PER_DAY + time;
  return Math.abs(micros) <= Number.MAX_SAFE_INTEGER ? micros : add(multiply(days, MICROS_PER_DAY), time);
}

export function timeOf(hour: number, minute: number, second: number, micro = 0): number {
  return ((hour * 60 + minute) * 60 + second) * MICROS_PER_SECOND + micro;
}

/** Fails unless the microseconds fit a TIMESTAMP. */
export function checkedTimestamp(micros: Exact): Exact {
  if (!fitsLong(micros)) throw datetimeOverflow('TIMESTAMP');
  return micros;
}

// Rounds dates and timestamps down to a unit, named in any case.
import { add, floorDivide, multiply } from '../exact.js';
import type { Exact } from '../value.js';
import {
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  civilOf,
  daysOf,
  weekdayOf,
} from './calendar.js';
import { checkedTimestamp, dayOf, microsOf } from './clock.js';
import type { Zone } from './zone.js';

const TIME_UNITS = new Map(
  Object.entries({
    MICROSECOND: 1,
    MILLISECOND: 1000,
    SECOND: MICROS_PER_SECOND,
    MINUTE: MICROS_PER_MINUTE,
    HOUR: MICROS_PER_HOUR,
    DAY: MICROS_PER_DAY,
    DD: MICROS_PER_DAY,
  }),
);
const MONTH_UNITS = new Map(Object.entries({ MM: 1, MON: 1, MONTH: 1, QUARTER: 3, YY: 12, YYYY: 12, YEAR: 12 }));

/** Null for a unit that is unknown or shorter than a week. */
export function dateTruncator(unit: string): ((days: number) => number) | null {
  if (unit.toUpperCase() === 'WEEK') return (days) => days - weekdayOf(days);
  const months = MONTH_UNITS.get(unit.toUpperCase());
  if (months === undefined) return null;
  return (days) => {
    const { year, month, day } = civilOf(days);
    return months === 1 ? days - day + 1 : daysOf(year, month - ((month - 1) % months), 1);
  };
}

const roundedDown = (micros: Exact, size: number): Exact => multiply(floorDivide(micros, size), size);

export function timestampTruncator(unit: string, zone: Zone): ((micros: Exact) => Exact) | null {
  const size = TIME_UNITS.get(unit.toUpperCase());
  if (size !== undefined) {
    return (micros) => {
      const offset = zone.offsetAt(micros);
      return checkedTimestamp(zone.toInstant(roundedDown(add(micros, offset * MICROS_PER_SECOND), size), offset));
    };
  }

  const truncate = dateTruncator(unit);
  return truncate && ((micros) => checkedTimestamp(zone.toInstant(microsOf(truncate(dayOf(zone.toLocal(micros)))))));
}

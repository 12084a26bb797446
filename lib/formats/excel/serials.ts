// A sheet holds a date or a time as a count of days. Only its number format tells it from any other number.
import { daysOf } from '../../values/datetime/calendar.js';

export const MILLIS_PER_DAY = 86_400_000;

/** What a cell holds. `Date` and `DateTime` are wall-clock milliseconds since 1970, `Time` and `Duration` milliseconds. */
export const Kind = {
  Number: 0,
  Date: 1,
  DateTime: 2,
  Time: 3,
  Duration: 4,
  Boolean: 5,
  Text: 6,
  Shared: 7,
  Error: 8,
  Formula: 9,
} as const;
export type Kind = (typeof Kind)[keyof typeof Kind];

const DAY_ZERO = { 1900: daysOf(1899, 12, 30), 1904: daysOf(1904, 1, 1) };
const LAST_DAY = daysOf(9999, 12, 31);
/** The 1900 system counts a 29 February 1900, which never was. */
const FALSE_DAY = 60;

const isWithin = (id: number, first: number, last: number): boolean => id >= first && id <= last;

/** For the formats that have a number and no code. Those from 27 to 36 and from 50 on are East Asian and Thai. */
export function kindOfBuiltIn(id: number): Kind {
  if (id === 22 || id === 77) return Kind.DateTime;
  if (id === 46 || id === 79) return Kind.Duration;
  if (isWithin(id, 18, 21) || isWithin(id, 32, 35) || [45, 47, 55, 56, 75, 76, 78, 80].includes(id)) return Kind.Time;
  const isDate = isWithin(id, 14, 17) || isWithin(id, 27, 36) || isWithin(id, 50, 58) || isWithin(id, 71, 81);
  return isDate ? Kind.Date : Kind.Number;
}

export function kindOfCode(code: string): Kind {
  // What is quoted, escaped, padded or in brackets is no field, but for elapsed time.
  const fields = code.replace(/"[^"]*"?|[\\_*].|\[(?![hms]+\])[^\]]*\]?|general|am\/pm|a\/p/gi, '').split(';')[0];
  if (/\[[hms]/i.test(fields)) return Kind.Duration;
  const hasTime = /[hs]/i.test(fields);
  if (/[yd]/i.test(fields) || (!hasTime && /m/i.test(fields))) return hasTime ? Kind.DateTime : Kind.Date;
  return hasTime ? Kind.Time : Kind.Number;
}

/** The kind of a number under a format of some kind. A date shows its time if it has one. */
export function kindOfSerial(serial: number, format: Kind, is1904: boolean): Kind {
  if (format === Kind.Number || (format === Kind.Duration && Math.abs(serial) < LAST_DAY)) return format;
  if (!(Math.abs(serial) + DAY_ZERO[is1904 ? 1904 : 1900] < LAST_DAY + 1)) return Kind.Number;
  const millis = Math.round(serial * MILLIS_PER_DAY);
  if (format === Kind.Time && serial < 1) return serial < 0 || millis === MILLIS_PER_DAY ? Kind.Duration : Kind.Time;
  if (!is1904 && Math.floor(serial) === FALSE_DAY) return Kind.Error;
  return format === Kind.Date && millis % MILLIS_PER_DAY === 0 ? Kind.Date : Kind.DateTime;
}

/** A serial holds a time to about a microsecond, and spreadsheets keep milliseconds. */
export function millisOfSerial(serial: number, kind: Kind, is1904: boolean): number {
  const millis = Math.round(serial * MILLIS_PER_DAY);
  if (kind === Kind.Time || kind === Kind.Duration) return millis;
  const isEarly = !is1904 && serial >= 1 && serial < FALSE_DAY;
  return millis + (DAY_ZERO[is1904 ? 1904 : 1900] + Number(isEarly)) * MILLIS_PER_DAY;
}

/** In the 1900 system, or `undefined` for a day that spreadsheets do not agree on, or do not have. */
export function serialOfMillis(millis: number): number | undefined {
  const serial = (millis - DAY_ZERO[1900] * MILLIS_PER_DAY) / MILLIS_PER_DAY;
  return serial >= FALSE_DAY + 1 && millis < (LAST_DAY + 1) * MILLIS_PER_DAY ? serial : undefined;
}

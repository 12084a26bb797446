import {
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  civilOf,
  dayOfYear,
  isoWeekOf,
  quarterOf,
  weekdayOf,
} from '../../lib/values/datetime/calendar.js';
import { timeOfDay } from '../../lib/values/datetime/clock.js';
import { ENGLISH } from '../../lib/values/datetime/locale-names.js';
import { type Call, DATE, type Exact, INT, STRING, scalar, synonym } from '../define/index.js';
import { ANY_TIMESTAMP, zoneFor } from './wall-clock.js';

const clockField = (size: number) => (call: Call) => {
  const zone = zoneFor(call.types[0], call);
  return (micros: Exact) => ((timeOfDay(zone.toLocal(micros)) / size) | 0) % 60;
};

/**
 * The year of `date`. 1 BC is year 0.
 * @param date A date, or a timestamp or text that is cast to one.
 * @example fromColumns({ sent: ['2031-08-17', '2032-01-05'] }).select(F.year('sent')) // 2031; 2032
 * @example sql`SELECT year(DATE '2031-08-17')` // 2031
 */
export const year = scalar({ args: [DATE], returns: INT, kernel: (days) => civilOf(days).year });

/**
 * The quarter of `date`, from 1 to 4.
 * @param date A date, or a timestamp or text that is cast to one.
 * @example fromColumns({ sent: ['2031-08-17', '2032-01-05'] }).select(F.quarter('sent')) // 3; 1
 * @example sql`SELECT quarter(DATE '2031-08-17')` // 3
 */
export const quarter = scalar({ args: [DATE], returns: INT, kernel: (days) => quarterOf(civilOf(days).month) });

/**
 * The month of `date`, from 1 to 12.
 * @param date A date, or a timestamp or text that is cast to one.
 * @example fromColumns({ sent: ['2031-08-17', '2032-01-05'] }).select(F.month('sent')) // 8; 1
 * @example sql`SELECT month(DATE '2031-08-17')` // 8
 */
export const month = scalar({ args: [DATE], returns: INT, kernel: (days) => civilOf(days).month });

/**
 * The day of `date` within its month.
 * @param date A date, or a timestamp or text that is cast to one.
 * @example fromColumns({ sent: ['2031-08-17', '2032-01-05'] }).select(F.day('sent')) // 17; 5
 * @example sql`SELECT day(DATE '2031-08-17')` // 17
 */
export const day = scalar({ args: [DATE], returns: INT, kernel: (days) => civilOf(days).day });

/**
 * Another name for {@link day}.
 * @example fromColumns({ sent: ['2031-08-17', '2032-01-05'] }).select(F.dayofmonth('sent')) // 17; 5
 * @example sql`SELECT dayofmonth(DATE '2031-08-17')` // 17
 */
export const dayofmonth = synonym(day);

/**
 * The day of `date` within its year, from 1.
 * @param date A date, or a timestamp or text that is cast to one.
 * @example fromColumns({ sent: ['2031-08-17', '2032-01-05'] }).select(F.dayofyear('sent')) // 229; 5
 * @example sql`SELECT dayofyear(DATE '2031-02-01')` // 32
 */
export const dayofyear = scalar({ args: [DATE], returns: INT, kernel: dayOfYear });

/**
 * The day of `date` within its week, from 1 for Sunday to 7 for Saturday.
 * @param date A date, or a timestamp or text that is cast to one.
 * @example fromColumns({ sent: ['2031-08-17', '2032-01-05'] }).select(F.dayofweek('sent')) // 1; 2
 * @example sql`SELECT dayofweek(DATE '2031-08-17')` // 1
 */
export const dayofweek = scalar({ args: [DATE], returns: INT, kernel: (days) => weekdayOf(days + 1) + 1 });

/**
 * The day of `date` within its week, from 0 for Monday to 6 for Sunday.
 * @param date A date, or a timestamp or text that is cast to one.
 * @example fromColumns({ sent: ['2031-08-17', '2032-01-05'] }).select(F.weekday('sent')) // 6; 0
 * @example sql`SELECT weekday(DATE '2031-08-17')` // 6
 */
export const weekday = scalar({ args: [DATE], returns: INT, kernel: weekdayOf });

/**
 * The ISO 8601 week of `date`: weeks start on Monday, and week 1 has the year's first Thursday.
 * @param date A date, or a timestamp or text that is cast to one.
 * @example fromColumns({ sent: ['2031-08-17', '2032-01-05'] }).select(F.weekofyear('sent')) // 33; 2
 * @example sql`SELECT weekofyear(DATE '2027-01-01')` // 53
 */
export const weekofyear = scalar({ args: [DATE], returns: INT, kernel: isoWeekOf });

/**
 * The weekday of `date` in three English letters.
 * @param date A date, or a timestamp or text that is cast to one.
 * @see date_format
 * @example fromColumns({ sent: ['2031-08-17', '2032-01-05'] }).select(F.dayname('sent')) // Sun; Mon
 * @example sql`SELECT dayname(DATE '2031-08-17')` // Sun
 */
export const dayname = scalar({ args: [DATE], returns: STRING, kernel: (days) => ENGLISH.shortDays[weekdayOf(days)] });

/**
 * The month of `date` in three English letters.
 * @param date A date, or a timestamp or text that is cast to one.
 * @see date_format
 * @example fromColumns({ sent: ['2031-08-17', '2032-01-05'] }).select(F.monthname('sent')) // Aug; Jan
 * @example sql`SELECT monthname(DATE '2031-08-17')` // Aug
 */
export const monthname = scalar({
  args: [DATE],
  returns: STRING,
  kernel: (days) => ENGLISH.shortMonths[civilOf(days).month - 1],
});

/**
 * The hour of `timestamp`, from 0 to 23.
 * @param timestamp The timestamp. An instant is read in the session's time zone.
 * @example fromColumns({ at: [new Date('2031-08-17T21:04:39Z')] }).select(F.hour('at')) // 21
 * @example sql`SELECT hour(TIMESTAMP '2031-08-17 21:04:39')` // 21
 */
export const hour = scalar({ args: [ANY_TIMESTAMP], returns: INT, prepare: clockField(MICROS_PER_HOUR) });

/**
 * The minute of `timestamp` within its hour.
 * @param timestamp The timestamp. An instant is read in the session's time zone.
 * @example fromColumns({ at: [new Date('2031-08-17T21:04:39Z')] }).select(F.minute('at')) // 4
 * @example sql`SELECT minute(TIMESTAMP '2031-08-17 21:04:39')` // 4
 */
export const minute = scalar({ args: [ANY_TIMESTAMP], returns: INT, prepare: clockField(MICROS_PER_MINUTE) });

/**
 * The whole seconds of `timestamp` within its minute.
 * @param timestamp The timestamp. An instant is read in the session's time zone.
 * @example fromColumns({ at: [new Date('2031-08-17T21:04:39Z')] }).select(F.second('at')) // 39
 * @example sql`SELECT second(TIMESTAMP '2031-08-17 21:04:39.9')` // 39
 */
export const second = scalar({ args: [ANY_TIMESTAMP], returns: INT, prepare: clockField(MICROS_PER_SECOND) });

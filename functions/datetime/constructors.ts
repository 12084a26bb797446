import { fieldOutOfBounds, fractionOfLeapSecond } from '../../lib/errors/datetime.js';
import {
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  daysInMonth,
  daysOf,
  isValidDate,
} from '../../lib/values/datetime/calendar.js';
import { checkedTimestamp, microsOf, timeOf } from '../../lib/values/datetime/clock.js';
import { checkedDate } from '../../lib/values/datetime/shift.js';
import { type Zone, zoneOf } from '../../lib/values/datetime/zone.js';
import {
  type Call,
  DATE,
  type DataType,
  DecimalType,
  type Exact,
  INT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  compiled,
  nullableUnlessAnsi,
  optional,
  scalar,
} from '../define/index.js';
import { SESSION_TIMESTAMP, zoneFor } from './wall-clock.js';

const LAST_YEAR = 999_999_999;

/** Whether a field is in range. If it is not and `fails` is set, that is an error. */
function inRange(fails: boolean, field: string, value: number, least: number, most: number): boolean {
  if (value >= least && value <= most) return true;
  if (fails) throw fieldOutOfBounds(field, value, least, most);
  return false;
}

function isDate(fails: boolean, year: number, month: number, day: number): boolean {
  if (!inRange(fails, 'year', year, -LAST_YEAR, LAST_YEAR)) return false;
  return (
    isValidDate(year, month, day) ||
    (inRange(fails, 'month', month, 1, 12) && inRange(fails, 'day', day, 1, daysInMonth(year, month)))
  );
}

function timestampMaker(call: Call, type: DataType) {
  const fails = call.settings.ansi && !call.name.startsWith('try_');
  const usualZone = zoneFor(type, call);
  const takesZone = type.kind === 'timestamp';
  return (
    year: number,
    month: number,
    day: number,
    hour: number,
    minute: number,
    seconds: Exact,
    zone: Zone = usualZone,
  ) => {
    const micros = Number(seconds);
    const second = Math.floor(micros / MICROS_PER_SECOND);
    if (second === 60 && micros !== MICROS_PER_MINUTE) {
      if (fails) throw fractionOfLeapSecond();
      return null;
    }
    const valid =
      isDate(fails, year, month, day) &&
      inRange(fails, 'hour', hour, 0, 23) &&
      inRange(fails, 'minute', minute, 0, 59) &&
      inRange(fails, 'second', second, 0, 60);
    return valid
      ? checkedTimestamp(
          (takesZone ? zone : usualZone).toInstant(microsOf(daysOf(year, month, day), timeOf(hour, minute, 0, micros))),
        )
      : null;
  };
}

const FIELDS = [INT, INT, INT, INT, INT, new DecimalType(16, 6)] as const;
const ZONED = {
  args: [...FIELDS, optional(compiled(STRING, zoneOf))],
  returns: TIMESTAMP,
  prepare: timestampMaker,
} as const;
const OF_SESSION = { ...ZONED, returns: SESSION_TIMESTAMP } as const;
const UNZONED = { args: FIELDS, returns: TIMESTAMP_NTZ, prepare: timestampMaker } as const;

/**
 * The date of a year, a month and a day.
 * @param year The year.
 * @param month The month, from 1 to 12.
 * @param day The day of the month, from 1.
 * @ansi A date that does not exist fails. With ANSI mode off it gives NULL.
 * @see to_date
 * @example fromColumns({ year: [2031], month: [8], day: [17] })
 *   .select(F.make_date('year', 'month', 'day')) // 2031-08-17
 * @example sql`SELECT make_date(2031, 8, 17)` // 2031-08-17
 */
export const make_date = scalar({
  args: [INT, INT, INT],
  returns: DATE,
  nullable: nullableUnlessAnsi,
  prepare({ settings: { ansi } }) {
    return (year: number, month: number, day: number) =>
      isDate(ansi, year, month, day) ? checkedDate(daysOf(year, month, day)) : null;
  },
});

/**
 * The instant that a date and a time of day name in a time zone.
 * @param year The year.
 * @param month The month, from 1 to 12.
 * @param day The day of the month, from 1.
 * @param hour The hour, from 0 to 23.
 * @param minute The minute, from 0 to 59.
 * @param second The second, with up to six decimal places. 60 is the start of the next minute.
 * @param [zone] A region such as `Europe/Oslo`, or an offset such as `+02:00`: by default the session's zone.
 * @returns TIMESTAMP, or TIMESTAMP_NTZ if `spark.sql.timestampType` says so.
 * @ansi A field out of range fails. With ANSI mode off it gives NULL.
 * @see to_timestamp
 * @example fromColumns({ hour: [9, 21] })
 *   .select(F.make_timestamp(2031, 8, 17, 'hour', 30, 0)) // 2031-08-17 09:30:00; 2031-08-17 21:30:00
 * @example sql`SELECT make_timestamp(2031, 8, 17, 21, 4, 39.5, 'Europe/Oslo')` // 2031-08-17 19:04:39.5
 */
export const make_timestamp = scalar({ ...OF_SESSION, nullable: nullableUnlessAnsi });

/**
 * As {@link make_timestamp}, and always an instant, whatever `spark.sql.timestampType` says.
 * @returns TIMESTAMP.
 * @example fromColumns({ hour: [9, 21] })
 *   .select(F.make_timestamp_ltz(2031, 8, 17, 'hour', 30, 0)) // 2031-08-17 09:30:00; 2031-08-17 21:30:00
 * @example sql`SELECT make_timestamp_ltz(2031, 12, 31, 23, 59, 60)` // 2032-01-01 00:00:00
 */
export const make_timestamp_ltz = scalar({ ...ZONED, nullable: nullableUnlessAnsi });

/**
 * The wall-clock time of a date and a time of day.
 * @param year The year.
 * @param month The month, from 1 to 12.
 * @param day The day of the month, from 1.
 * @param hour The hour, from 0 to 23.
 * @param minute The minute, from 0 to 59.
 * @param second The second, with up to six decimal places. 60 is the start of the next minute.
 * @ansi A field out of range fails. With ANSI mode off it gives NULL.
 * @see to_timestamp
 * @example fromColumns({ hour: [9, 21] })
 *   .select(F.make_timestamp_ntz(2031, 8, 17, 'hour', 30, 0)) // 2031-08-17 09:30:00; 2031-08-17 21:30:00
 * @example sql`SELECT make_timestamp_ntz(2031, 8, 17, 21, 4, 39.5)` // 2031-08-17 21:04:39.5
 */
export const make_timestamp_ntz = scalar({ ...UNZONED, nullable: nullableUnlessAnsi });

/**
 * As {@link make_timestamp}, but a field out of range always gives NULL.
 * @example fromColumns({ day: [28, 29] })
 *   .select(F.try_make_timestamp(2031, 2, 'day', 12, 0, 0)) // 2031-02-28 12:00:00; NULL
 * @example sql`SELECT try_make_timestamp(2031, 2, 30, 0, 0, 0)` // NULL
 */
export const try_make_timestamp = scalar({
  ...OF_SESSION,
  nullable: true,
  display: (args, { name }) => `${name}(${args.slice(0, FIELDS.length).join(', ')})`,
});

/**
 * As {@link try_make_timestamp}, and always an instant, whatever `spark.sql.timestampType` says.
 * @returns TIMESTAMP.
 * @example fromColumns({ day: [28, 29] })
 *   .select(F.try_make_timestamp_ltz(2031, 2, 'day', 12, 0, 0)) // 2031-02-28 12:00:00; NULL
 * @example sql`SELECT try_make_timestamp_ltz(2031, 8, 17, 24, 0, 0)` // NULL
 */
export const try_make_timestamp_ltz = scalar({ ...ZONED, nullable: true });

/**
 * As {@link make_timestamp_ntz}, but a field out of range always gives NULL.
 * @example fromColumns({ day: [28, 29] })
 *   .select(F.try_make_timestamp_ntz(2031, 2, 'day', 12, 0, 0)) // 2031-02-28 12:00:00; NULL
 * @example sql`SELECT try_make_timestamp_ntz(2031, 13, 1, 0, 0, 0)` // NULL
 */
export const try_make_timestamp_ntz = scalar({ ...UNZONED, nullable: true });

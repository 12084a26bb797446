import { invalidArgument } from '../../lib/errors/general.js';
import { MICROS_PER_MILLI, MICROS_PER_SECOND } from '../../lib/values/datetime/calendar.js';
import { checkedTimestamp, secondOf } from '../../lib/values/datetime/clock.js';
import { floorDivide, multiply, quotient, remainder } from '../../lib/values/exact.js';
import { powerOfTen } from '../../lib/values/number/decimal.js';
import { longOfDouble } from '../../lib/values/number/integers.js';
import { BIGINT, DATE, type Exact, INT, INTEGRAL, NUMERIC, TIMESTAMP, exactly, scalar } from '../define/index.js';

function fromFloatingSeconds(seconds: number): Exact | null {
  return Number.isFinite(seconds) ? longOfDouble(seconds * MICROS_PER_SECOND) : null;
}

/**
 * The days from 1970-01-01 to `date`.
 * @param date The date.
 * @example fromColumns({ day: ['1970-02-01', '1969-12-31'] }).select(F.unix_date(F.to_date('day'))) // 31; -1
 * @example sql`SELECT unix_date(DATE '1970-02-01')` // 31
 */
export const unix_date = scalar({ args: [exactly(DATE)], returns: INT, kernel: (days) => days });

/**
 * The date that is `days` after 1970-01-01.
 * @param days The count of days, which is negative for earlier dates.
 * @example fromColumns({ days: [365, -1] }).select(F.date_from_unix_date('days')) // 1971-01-01; 1969-12-31
 * @example sql`SELECT date_from_unix_date(365)` // 1971-01-01
 */
export const date_from_unix_date = scalar({ args: [INT], returns: DATE, kernel: (days) => days });

/**
 * The seconds from the epoch to `timestamp`, rounded down.
 * @param timestamp The instant.
 * @see unix_timestamp
 * @example fromColumns({ at: [new Date('2031-08-17T21:04:39.5Z')] }).select(F.unix_seconds('at')) // 1944767079
 * @example sql`SELECT unix_seconds(TIMESTAMP '1970-01-01 00:01:30.7Z')` // 90
 */
export const unix_seconds = scalar({ args: [exactly(TIMESTAMP)], returns: BIGINT, kernel: secondOf });

/**
 * The milliseconds from the epoch to `timestamp`, rounded down.
 * @param timestamp The instant.
 * @example fromColumns({ at: [new Date('2031-08-17T21:04:39.5Z')] }).select(F.unix_millis('at')) // 1944767079500
 * @example sql`SELECT unix_millis(TIMESTAMP '1970-01-01 00:01:30.7Z')` // 90700
 */
export const unix_millis = scalar({
  args: [exactly(TIMESTAMP)],
  returns: BIGINT,
  kernel: (micros) => floorDivide(micros, MICROS_PER_MILLI),
});

/**
 * The microseconds from the epoch to `timestamp`.
 * @param timestamp The instant.
 * @example fromColumns({ at: [new Date('2031-08-17T21:04:39.5Z')] }).select(F.unix_micros('at')) // 1944767079500000
 * @example sql`SELECT unix_micros(TIMESTAMP '1970-01-01 00:01:30.7Z')` // 90700000
 */
export const unix_micros = scalar({ args: [exactly(TIMESTAMP)], returns: BIGINT, kernel: (micros) => micros });

/**
 * The timestamp that is `seconds` after the epoch.
 * @param seconds The count, which may have a fraction. NaN and the infinities give NULL.
 * @see from_unixtime
 * @example fromColumns({ sent: [2000000000] }).select(F.timestamp_seconds('sent')) // 2033-05-18 03:33:20
 * @example sql`SELECT timestamp_seconds(90.25)` // 1970-01-01 00:01:30.25
 */
export const timestamp_seconds = scalar({
  args: [exactly(NUMERIC)],
  returns: TIMESTAMP,
  nullable: ({ args: [{ type, nullable }] }) => nullable || type.kind === 'double' || type.kind === 'float',
  prepare({ types: [type] }) {
    if (type.kind === 'double' || type.kind === 'float') return fromFloatingSeconds;
    if (type.kind !== 'decimal') return (seconds: Exact) => checkedTimestamp(multiply(seconds, MICROS_PER_SECOND));
    const unit = powerOfTen(type.scale);
    return (unscaled: Exact) => {
      const scaled = multiply(unscaled, MICROS_PER_SECOND);
      if (remainder(scaled, unit) !== 0)
        throw invalidArgument('A TIMESTAMP holds no fraction of a microsecond. Round the seconds to 6 places.');
      return checkedTimestamp(quotient(scaled, unit));
    };
  },
});

/**
 * The timestamp that is `milliseconds` after the epoch.
 * @param milliseconds The count, as `Date.now()` gives it.
 * @example fromColumns({ sent: [2000000000250] }).select(F.timestamp_millis('sent')) // 2033-05-18 03:33:20.25
 * @example sql`SELECT timestamp_millis(90250)` // 1970-01-01 00:01:30.25
 */
export const timestamp_millis = scalar({
  args: [exactly(INTEGRAL)],
  returns: TIMESTAMP,
  kernel: (millis) => checkedTimestamp(multiply(millis, MICROS_PER_MILLI)),
});

/**
 * The timestamp that is `microseconds` after the epoch.
 * @param microseconds The count.
 * @example fromColumns({ sent: [2000000000250001] }).select(F.timestamp_micros('sent')) // 2033-05-18 03:33:20.250001
 * @example sql`SELECT timestamp_micros(90250001)` // 1970-01-01 00:01:30.250001
 */
export const timestamp_micros = scalar({ args: [exactly(INTEGRAL)], returns: TIMESTAMP, kernel: (micros) => micros });

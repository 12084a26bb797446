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
 * @example sql`SELECT unix_date(DATE '1970-02-01')` // 31
 */
export const unix_date = scalar({ args: [exactly(DATE)], returns: INT, kernel: (days) => days });

/**
 * The date that is `days` after 1970-01-01.
 * @example sql`SELECT date_from_unix_date(365)` // 1971-01-01
 */
export const date_from_unix_date = scalar({ args: [INT], returns: DATE, kernel: (days) => days });

/**
 * The seconds from the epoch to `timestamp`, rounded down.
 * @example sql`SELECT unix_seconds(TIMESTAMP '1970-01-01 00:01:30.7Z')` // 90
 */
export const unix_seconds = scalar({ args: [exactly(TIMESTAMP)], returns: BIGINT, kernel: secondOf });

/**
 * The milliseconds from the epoch to `timestamp`, rounded down.
 * @example sql`SELECT unix_millis(TIMESTAMP '1970-01-01 00:01:30.7Z')` // 90700
 */
export const unix_millis = scalar({
  args: [exactly(TIMESTAMP)],
  returns: BIGINT,
  kernel: (micros) => floorDivide(micros, MICROS_PER_MILLI),
});

/**
 * The microseconds from the epoch to `timestamp`.
 * @example sql`SELECT unix_micros(TIMESTAMP '1970-01-01 00:01:30.7Z')` // 90700000
 */
export const unix_micros = scalar({ args: [exactly(TIMESTAMP)], returns: BIGINT, kernel: (micros) => micros });

/**
 * The timestamp that is `seconds` after the epoch. They may have a fraction. NaN and the infinities give NULL.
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
 * @example sql`SELECT timestamp_millis(90250)` // 1970-01-01 00:01:30.25
 */
export const timestamp_millis = scalar({
  args: [exactly(INTEGRAL)],
  returns: TIMESTAMP,
  kernel: (millis) => checkedTimestamp(multiply(millis, MICROS_PER_MILLI)),
});

/**
 * The timestamp that is `microseconds` after the epoch.
 * @example sql`SELECT timestamp_micros(90250001)` // 1970-01-01 00:01:30.250001
 */
export const timestamp_micros = scalar({ args: [exactly(INTEGRAL)], returns: TIMESTAMP, kernel: (micros) => micros });

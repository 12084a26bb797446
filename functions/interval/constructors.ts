import { intervalOverflow } from '../../lib/errors/datetime.js';
import { arithmeticOverflow } from '../../lib/errors/numeric.js';
import { type Expression, literalOf } from '../../lib/plan/expression.js';
import { MICROS_PER_HOUR, MICROS_PER_MINUTE, fitsInt } from '../../lib/values/datetime/calendar.js';
import { microsOf } from '../../lib/values/datetime/clock.js';
import { add, fitsLong, multiply } from '../../lib/values/exact.js';
import {
  CALENDAR_INTERVAL,
  DAY_TO_SECOND,
  DecimalType,
  type Exact,
  INT,
  YEAR_TO_MONTH,
  nullableUnlessAnsi,
  scalar,
  withDefault,
} from '../define/index.js';

const COUNT = withDefault(INT, 0);
const SECONDS = withDefault(new DecimalType(18, 6), 0);

/** PySpark fills in every argument, and its zero seconds have no decimal places in the column's name. */
const zerosUpTo = (count: number) => (args: readonly Expression[]) =>
  Array.from({ length: count }, (_, index) => args[index] ?? literalOf(INT, 0));

function clockMicros(hours: number, minutes: number, micros: Exact): Exact {
  return add(add(multiply(hours, MICROS_PER_HOUR), multiply(minutes, MICROS_PER_MINUTE)), micros);
}

/** As in Java, the product must fit an INT before the sum is taken. */
function combined(large: number, ratio: number, small: number): number | null {
  return fitsInt(large * ratio) && fitsInt(large * ratio + small) ? large * ratio + small : null;
}

function calendarIntervalMaker(fails: boolean) {
  return (
    years: number,
    monthCount: number,
    weeks: number,
    dayCount: number,
    hours: number,
    minutes: number,
    seconds: Exact,
  ) => {
    const months = combined(years, 12, monthCount);
    const days = combined(weeks, 7, dayCount);
    const micros = clockMicros(hours, minutes, seconds);
    if (months !== null && days !== null && fitsLong(micros)) return { months, days, micros };
    if (fails) throw arithmeticOverflow('The interval');
    return null;
  };
}

/**
 * A calendar interval, which keeps its months, days and time apart.
 * @param [years] Years of 12 months. Each part is 0 if left out, and may be negative.
 * @param [months] Months.
 * @param [weeks] Weeks of 7 days.
 * @param [days] Days.
 * @param [hours] Hours.
 * @param [minutes] Minutes.
 * @param [seconds] Seconds, with up to six decimal places.
 * @ansi Overflow fails. With ANSI mode off it gives NULL.
 * @see timestampadd
 * @example fromColumns({ months: [14], days: [3] })
 *   .select(F.make_interval(0, 'months', 0, 'days')) // 1 years 2 months 3 days
 * @example sql`SELECT make_interval(0, 14, 1, 0, 0, 90)` // 1 years 2 months 7 days 1 hours 30 minutes
 */
export const make_interval = scalar({
  args: [COUNT, COUNT, COUNT, COUNT, COUNT, COUNT, SECONDS],
  fluent: zerosUpTo(7),
  returns: CALENDAR_INTERVAL,
  nullable: nullableUnlessAnsi,
  prepare: ({ settings }) => calendarIntervalMaker(settings.ansi),
});

/**
 * As {@link make_interval}, but overflow always gives NULL.
 * @example fromColumns({ months: [14], days: [3] })
 *   .select(F.try_make_interval(0, 'months', 0, 'days')) // 1 years 2 months 3 days
 * @example sql`SELECT try_make_interval(2000000000)` // NULL
 */
export const try_make_interval = scalar({
  args: [COUNT, COUNT, COUNT, COUNT, COUNT, COUNT, SECONDS],
  fluent: zerosUpTo(7),
  returns: CALENDAR_INTERVAL,
  nullable: true,
  kernel: calendarIntervalMaker(false),
});

/**
 * A day-time interval.
 * @param [days] Days of 24 hours. Each part is 0 if left out, and may be negative.
 * @param [hours] Hours.
 * @param [minutes] Minutes.
 * @param [seconds] Seconds, with up to six decimal places.
 * @see timestampadd
 * @example fromColumns({ hours: [30] })
 *   .select(F.make_dt_interval(0, 'hours', 15)) // INTERVAL '1 06:15:00' DAY TO SECOND
 * @example sql`SELECT make_dt_interval(0, 30, 0, 1.5)` // INTERVAL '1 06:00:01.5' DAY TO SECOND
 */
export const make_dt_interval = scalar({
  args: [COUNT, COUNT, COUNT, SECONDS],
  fluent: zerosUpTo(4),
  returns: DAY_TO_SECOND,
  kernel(days, hours, minutes, seconds) {
    const micros = add(microsOf(days), clockMicros(hours, minutes, seconds));
    if (!fitsLong(micros)) throw intervalOverflow();
    return micros;
  },
});

/**
 * A year-month interval.
 * @param [years] Years of 12 months. Each part is 0 if left out, and may be negative.
 * @param [months] Months.
 * @example fromColumns({ months: [14] }).select(F.make_ym_interval(0, 'months')) // INTERVAL '1-2' YEAR TO MONTH
 * @example sql`SELECT make_ym_interval(1, 14)` // INTERVAL '2-2' YEAR TO MONTH
 */
export const make_ym_interval = scalar({
  args: [COUNT, COUNT],
  returns: YEAR_TO_MONTH,
  kernel(years, months) {
    const total = combined(years, 12, months);
    if (total === null) throw intervalOverflow();
    return total;
  },
});

import { dayCountNotInteger } from '../../lib/errors/datetime.js';
import { castKernel } from '../../lib/values/cast/cast.js';
import { dateAddMonths } from '../../lib/values/datetime/shift.js';
import { monthsBetween, unitAdder, unitCounter } from '../../lib/values/datetime/units.js';
import {
  BIGINT,
  BOOLEAN,
  type Call,
  DATE,
  DOUBLE,
  type DataType,
  type Exact,
  INT,
  STRING,
  TIMESTAMP,
  compiled,
  exactly,
  fluentName,
  literal,
  sameAs,
  scalar,
  synonym,
  typeClass,
  withDefault,
} from '../define/index.js';
import { ANY_TIMESTAMP, zoneFor } from './wall-clock.js';

const DAY_COUNT = typeClass<number>(
  'INT, SMALLINT or TINYINT',
  ({ kind }) => ['int', 'smallint', 'tinyint'].includes(kind),
  INT,
);

/** With ANSI mode off, text is a count of days only if it is a constant that spells an integer. */
function coerceDayCount({ types, settings, constant }: Call): (DataType | undefined)[] {
  if (types[1].kind !== 'string') return [];
  if (!settings.ansi) {
    const text = constant(1) as string | null | undefined;
    if (text === undefined) return [];
    if (text !== null && castKernel(STRING, INT, 'try', settings.zone)(text) === null) throw dayCountNotInteger(text);
  }
  return [undefined, INT];
}

const DAY_SHIFT = { args: [DATE, exactly(DAY_COUNT)], coerce: coerceDayCount, returns: DATE } as const;

/**
 * `start` moved on by `days`.
 * @param start The date.
 * @param days How many days. A negative count goes the other way.
 * @example fromColumns({ sent: ['2031-08-17', '2031-12-31'] }).select(F.date_add('sent', 20)) // 2031-09-06; 2032-01-20
 * @example sql`SELECT date_add(DATE '2031-08-17', 20)` // 2031-09-06
 */
export const date_add = scalar({ ...DAY_SHIFT, display: 'date_add', kernel: (start, days) => (start + days) | 0 });

/**
 * Another name for {@link date_add}.
 * @example fromColumns({ sent: ['2031-08-17', '2031-12-31'] }).select(F.dateadd('sent', 20)) // 2031-09-06; 2032-01-20
 * @example sql`SELECT dateadd(DATE '2031-08-17', -1)` // 2031-08-16
 */
export const dateadd = synonym(date_add);

/**
 * `start` moved back by `days`.
 * @param start The date.
 * @param days How many days. A negative count goes the other way.
 * @example fromColumns({ sent: ['2031-08-17', '2031-12-31'] }).select(F.date_sub('sent', 20)) // 2031-07-28; 2031-12-11
 * @example sql`SELECT date_sub(DATE '2031-08-17', 20)` // 2031-07-28
 */
export const date_sub = scalar({ ...DAY_SHIFT, kernel: (start, days) => (start - days) | 0 });

/**
 * `end` less `start`, in days.
 * @param end The later time. If it is the earlier, the result is negative.
 * @param start The time to count from.
 * @example fromColumns({ sent: ['2031-06-01'], paid: ['2031-08-17'] }).select(F.datediff('paid', 'sent')) // 77
 * @example sql`SELECT datediff(DATE '2031-09-01', DATE '2031-08-17')` // 15
 */
export const datediff = scalar({ args: [DATE, DATE], returns: INT, kernel: (end, start) => (end - start) | 0 });

/**
 * Another name for {@link datediff}.
 * @example fromColumns({ sent: ['2031-06-01'], paid: ['2031-08-17'] }).select(F.date_diff('paid', 'sent')) // 77
 * @example sql`SELECT date_diff(DATE '2031-08-01', DATE '2031-08-17')` // -16
 */
export const date_diff = synonym(datediff);

/**
 * `start` moved on by `months`. A day that the new month lacks becomes its last.
 * @param start The date.
 * @param months How many months. A negative count goes back.
 * @example fromColumns({ sent: ['2031-01-15', '2031-01-31'] })
 *   .select(F.add_months('sent', 1)) // 2031-02-15; 2031-02-28
 * @example sql`SELECT add_months(DATE '2031-01-30', 1)` // 2031-02-28
 */
export const add_months = scalar({ args: [DATE, INT], returns: DATE, kernel: dateAddMonths });

/**
 * `end` less `start`, in months: whole if both are on the same day of the month or both on the last, and otherwise with
 * a fraction of 31 days.
 * @param end The later time. If it is the earlier, the result is negative.
 * @param start The time to count from.
 * @param [round] Whether to round to 8 decimal places, as it does by default.
 * @example fromColumns({ sent: ['2031-06-01'], paid: ['2031-08-17'] })
 *   .select(F.months_between('paid', 'sent')) // 2.51612903
 * @example sql`SELECT months_between(DATE '2031-08-17', DATE '2031-06-01')` // 2.51612903
 */
export const months_between = scalar({
  args: [TIMESTAMP, TIMESTAMP, withDefault(BOOLEAN, true)],
  returns: DOUBLE,
  prepare({ settings: { zone } }) {
    return (end: Exact, start: Exact, rounds: boolean) => monthsBetween(end, start, rounds, zone);
  },
});

/**
 * A timestamp moved by a count of some unit.
 * @param unit YEAR, QUARTER, MONTH, WEEK, DAY, HOUR, MINUTE, SECOND, MILLISECOND or MICROSECOND. In SQL it has no
 *   quotes.
 * @param count How many. A negative count goes back.
 * @param timestamp The time to move.
 * @returns TIMESTAMP_NTZ for a TIMESTAMP_NTZ, and otherwise TIMESTAMP.
 * @example fromColumns({ at: [new Date('2031-08-17T21:00Z')] })
 *   .select(F.timestampadd('hour', 5, 'at')) // 2031-08-18 02:00:00
 * @example sql`SELECT timestampadd(HOUR, 5, TIMESTAMP '2031-08-17 21:00:00')` // 2031-08-18 02:00:00
 */
export const timestampadd = scalar({
  args: [
    compiled(literal(STRING), (unit, call) => unitAdder(unit, zoneFor(call.types[2], call))),
    BIGINT,
    ANY_TIMESTAMP,
  ],
  returns: sameAs(2),
  kernel: (shift, count, micros) => shift(count, micros),
});

/**
 * PySpark's name for {@link timestampadd}.
 * @example fromColumns({ at: [new Date('2031-08-17T21:00Z')] })
 *   .select(F.timestamp_add('hour', 5, 'at')) // 2031-08-18 02:00:00
 * @example sql`SELECT timestampadd(WEEK, 2, TIMESTAMP '2031-08-17 00:00:00')` // 2031-08-31 00:00:00
 */
export const timestamp_add = fluentName(timestampadd);

/**
 * How many whole units pass on the wall clock from one timestamp to another.
 * @param unit YEAR, QUARTER, MONTH, WEEK, DAY, HOUR, MINUTE, SECOND, MILLISECOND or MICROSECOND. In SQL it has no
 *   quotes.
 * @param start The time to count from.
 * @param end The time to count to.
 * @example fromColumns({ left: ['2031-08-17 21:00'], landed: ['2031-08-18 02:45'] })
 *   .select(F.timestampdiff('hour', 'left', 'landed')) // 5
 * @example sql`SELECT timestampdiff(WEEK, DATE '2031-08-01', DATE '2031-08-17')` // 2
 */
export const timestampdiff = scalar({
  args: [compiled(literal(STRING), (unit, { settings }) => unitCounter(unit, settings.zone)), TIMESTAMP, TIMESTAMP],
  returns: BIGINT,
  kernel: (count, start, end) => count(start, end),
});

/**
 * PySpark's name for {@link timestampdiff}.
 * @example fromColumns({ left: ['2031-08-17 21:00'], landed: ['2031-08-18 02:45'] })
 *   .select(F.timestamp_diff('hour', 'left', 'landed')) // 5
 * @example sql`SELECT timestampdiff(DAY, DATE '2031-08-01', DATE '2031-08-17')` // 16
 */
export const timestamp_diff = fluentName(timestampdiff);

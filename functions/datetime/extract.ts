import { unexpectedInputType } from '../../lib/errors/arguments.js';
import { invalidExtractField } from '../../lib/errors/datetime.js';
import { constantTextRequired } from '../../lib/errors/text-functions.js';
import { constant, invoke } from '../../lib/plan/bound-nodes.js';
import type { Bound } from '../../lib/plan/bound.js';
import type { DayTimeUnit } from '../../lib/types/data-type.js';
import { MICROS_PER_MINUTE, isoWeekYearOf, weekdayOf } from '../../lib/values/datetime/calendar.js';
import { timeOfDay } from '../../lib/values/datetime/clock.js';
import { DAY_TIME_UNITS, MICROS_PER } from '../../lib/values/datetime/interval-text.js';
import { add, quotient, remainder } from '../../lib/values/exact.js';
import type { Column } from '../column.js';
import {
  ANY,
  type CalendarInterval,
  type Call,
  DATE,
  DOUBLE,
  DecimalType,
  type Exact,
  INT,
  TIMESTAMP,
  TINYINT,
  defineOperation,
  fixedOperation,
  register,
  rewrite,
  scalar,
  synonym,
} from '../define/index.js';
import { day, dayofweek, dayofyear, hour, minute, month, quarter, weekofyear, year } from './fields.js';
import { ANY_TIMESTAMP, lastMomentOf, zoneFor } from './wall-clock.js';

const SECONDS = new DecimalType(8, 6);

const isoYear = scalar({ args: [DATE], returns: INT, kernel: isoWeekYearOf });
const isoDay = scalar({ args: [DATE], returns: INT, kernel: (days) => weekdayOf(days) + 1 });
const fractionalSecond = scalar({
  args: [ANY_TIMESTAMP],
  returns: SECONDS,
  prepare(call) {
    const zone = zoneFor(call.types[0], call);
    return (micros: Exact) => timeOfDay(zone.toLocal(micros)) % MICROS_PER_MINUTE;
  },
});
register({ isoYear, isoDay, fractionalSecond });

/** Each field's spellings, the first of which is its name. */
const FIELDS: readonly (readonly [spellings: string, of: (source: Column) => Column])[] = [
  ['year y years yr yrs', year],
  ['yearofweek', isoYear],
  ['quarter qtr', quarter],
  ['month mon mons months', month],
  ['week w weeks', weekofyear],
  ['day d days', day],
  ['dayofweek dow', dayofweek],
  ['dayofweek_iso dow_iso', isoDay],
  ['doy', dayofyear],
  ['hour h hours hr hrs', hour],
  ['minute m min mins minutes', minute],
  ['second s sec seconds secs', fractionalSecond],
];

/** The whole units of a `size` in an amount, or in what is left of it after the `larger` units. */
const UNITS = defineOperation(
  'interval units',
  (size: Exact, larger?: Exact) => (amount: Exact) =>
    quotient(larger === undefined ? amount : remainder(amount, larger), size),
);
const MONTHS = fixedOperation('interval months', ({ months }: CalendarInterval) => months);
const DAYS = fixedOperation('interval days', ({ days, micros }: CalendarInterval) =>
  add(days, quotient(micros, MICROS_PER.day)),
);
const MICROS = fixedOperation('interval micros', ({ micros }: CalendarInterval) => micros);

function monthsField(name: string, months: Bound): Bound {
  return name === 'year'
    ? invoke('interval years', INT, [months], UNITS(12))
    : invoke('interval months', TINYINT, [months], UNITS(1, 12));
}

function microsField(unit: DayTimeUnit, micros: Bound): Bound {
  const larger = MICROS_PER[DAY_TIME_UNITS[DAY_TIME_UNITS.indexOf(unit) - 1]];
  if (unit === 'day') return invoke('interval days', INT, [micros], UNITS(MICROS_PER.day));
  const [type, size] = unit === 'second' ? [SECONDS, 1] : [TINYINT, MICROS_PER[unit]];
  return invoke(`interval ${unit}s`, type, [micros], UNITS(size, larger));
}

function intervalField(name: string, source: Bound): Bound | undefined {
  const { type } = source;
  const unit = DAY_TIME_UNITS.find((candidate) => candidate === name);
  if (type.kind === 'yearMonthInterval')
    return name === type.start || name === type.end ? monthsField(name, source) : undefined;
  if (type.kind === 'dayTimeInterval') {
    const held = unit && MICROS_PER[unit] <= MICROS_PER[type.start] && MICROS_PER[unit] >= MICROS_PER[type.end];
    return held ? microsField(unit, source) : undefined;
  }
  if (name === 'year' || name === 'month') return monthsField(name, invoke('months', INT, [source], MONTHS));
  if (name === 'day') {
    return invoke('days', INT, [source], DAYS);
  }
  return unit && microsField(unit, invoke('micros', TIMESTAMP, [source], MICROS));
}

function extractField([, source]: readonly Column[], call: Call): Column | Bound {
  const given = call.constant(0);

  if (given === null) return constant(DOUBLE, null);
  if (typeof given !== 'string') throw constantTextRequired(call.name, 'field');
  const field = FIELDS.find(([spellings]) => spellings.split(' ').includes(given.toLowerCase()));
  const result =
    field &&
    (/interval$/i.test(call.types[1].kind) ? intervalField(field[0].split(' ')[0], call.args[1]) : field[1](source));
  if (!result) throw invalidExtractField(given, call.types[1]);
  return result;
}

/**
 * One field of a date, a timestamp or an interval.
 * @param field YEAR, YEAROFWEEK, QUARTER, MONTH, WEEK, DAY, DAYOFWEEK, DAYOFWEEK_ISO, DOY, HOUR, MINUTE or SECOND, as a
 *   constant.
 * @param source The date, timestamp or interval.
 * @returns DECIMAL(8,6) for SECOND, which keeps its fraction, and otherwise an integer.
 * @sql extract(field FROM source)
 * @see year, hour, date_trunc
 * @example fromColumns({ at: [new Date('2031-08-17T21:04:39Z')] }).select(F.extract(lit('quarter'), 'at')) // 3
 * @example sql`SELECT extract(SECOND FROM TIMESTAMP '2031-08-17 21:04:39.5')` // 39.500000
 */
export const extract = rewrite({
  args: [ANY, ANY],
  display: ([field, source], { name }) => `${name}(${field} FROM ${source})`,
  into: extractField,
});

/**
 * As {@link extract}, with the field as text in SQL too.
 * @example fromColumns({ at: [new Date('2031-08-17T21:04:39Z')] }).select(F.date_part(lit('quarter'), 'at')) // 3
 * @example sql`SELECT date_part('hour', INTERVAL '2 07:30' DAY TO MINUTE)` // 7
 */
export const date_part = rewrite({ args: [ANY, ANY], into: extractField });

/**
 * Another name for {@link date_part}.
 * @example fromColumns({ at: [new Date('2031-08-17T21:04:39Z')] }).select(F.datepart(lit('quarter'), 'at')) // 3
 * @example sql`SELECT datepart('doy', DATE '2031-02-01')` // 32
 */
export const datepart = synonym(extract);

/**
 * The last microsecond of a window of time.
 * @param window A column that {@link window} or {@link session_window} made.
 * @example fromColumns({ at: ['2031-08-17 10:07'] })
 *   .groupBy(F.window('at', '1 hour'))
 *   .count()
 *   .select(F.window_time('window')) // 2031-08-17 10:59:59.999999
 * @example sql`SELECT window_time(window) FROM (SELECT window(TIMESTAMP '2031-08-17 21:04:39', '1 hour'))` // 2031-08-17 21:59:59.999999
 */
export const window_time = rewrite({
  args: [ANY],
  returns: TIMESTAMP,
  into(_, { name, args: [window] }) {
    const moment = lastMomentOf(window);
    if (!moment) throw unexpectedInputType(name, 0, 'a time window', window);
    return moment;
  },
});

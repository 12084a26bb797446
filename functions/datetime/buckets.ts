import { typeMismatch, unexpectedInputType } from '../../lib/errors/arguments.js';
import { MICROS_PER_DAY } from '../../lib/values/datetime/calendar.js';
import { checkedTimestamp } from '../../lib/values/datetime/clock.js';
import { timestampAddDayTime, timestampAddMonths } from '../../lib/values/datetime/shift.js';
import type { Zone } from '../../lib/values/datetime/zone.js';
import { floorDivide, floorModulo, multiply, subtract } from '../../lib/values/exact.js';
import {
  type Call,
  DayTimeIntervalType,
  type Exact,
  type Fixed,
  TIMESTAMP,
  computed,
  constant,
  exactly,
  optional,
  scalar,
  typeClass,
} from '../define/index.js';
import { ANY_TIMESTAMP, zoneFor } from './wall-clock.js';

const MEAN_MONTH = 30.436875 * MICROS_PER_DAY;
const INTERVAL = typeClass<Exact>(
  'an interval',
  ({ kind }) => kind.endsWith('Interval'),
  new DayTimeIntervalType('day', 'second'),
);
const TIME = exactly({ ...ANY_TIMESTAMP, choices: undefined, preferred: TIMESTAMP });

type Bucketer = (size: Exact, time: Exact, origin: Exact) => Exact;

/** Days and months vary in length, so the count of buckets since the origin is estimated and then corrected. */
function lastStart(time: Exact, estimate: Exact, startOf: (count: number) => Exact): Exact {
  let count = Number(estimate);
  while (startOf(count) > time) count--;
  while (startOf(count + 1) <= time) count++;
  return startOf(count);
}

function bucketer({ types }: Call, zone: Zone): Bucketer {
  if (types[0].kind === 'yearMonthInterval') {
    return (months, time, origin) =>
      lastStart(time, Math.floor(Number(subtract(time, origin)) / MEAN_MONTH / Number(months)), (count) =>
        timestampAddMonths(origin, count * Number(months), zone),
      );
  }
  return (size, time, origin) =>
    zone.isFixed || size < MICROS_PER_DAY
      ? checkedTimestamp(subtract(time, floorModulo(subtract(time, origin), size)))
      : lastStart(time, floorDivide(subtract(time, origin), size), (count) =>
          timestampAddDayTime(origin, multiply(size, count), zone),
        );
}

/**
 * The start of the bucket that a time falls in, where buckets of one size follow each other. Those of a day or more
 * follow the session's wall clock. Since Spark 4.2.
 * @param size A constant, positive interval.
 * @param time A TIMESTAMP or a TIMESTAMP_NTZ.
 * @param [origin] A constant of the same type at which a bucket starts: by default 1970-01-01 00:00:00.
 * @returns The type of `time`.
 * @see date_trunc, window
 * @example fromColumns({ at: ['2031-08-17 10:07:00'] })
 *   .select(F.time_bucket(expr('INTERVAL 15 MINUTES'), col('at').cast('timestamp'))) // 2031-08-17 10:00:00
 * @example sql`SELECT time_bucket(INTERVAL 1 YEAR, TIMESTAMP '2031-02-17', TIMESTAMP '2000-04-06')` // 2030-04-06 00:00:00
 */
export const time_bucket = scalar({
  since: '4.2',
  args: [constant(exactly(INTERVAL)), TIME, optional(constant(TIME))],
  coerce: ({ types }) => [undefined, undefined, types.at(2)?.kind === 'void' ? types[1] : undefined],
  returns: computed<Fixed<Date | null>>(({ types }) => types[1]),
  display: ([size, time, origin], { types }) =>
    `time_bucket(${size}, ${time}, ${origin ?? `${types[1].kind.toUpperCase()} '1970-01-01 00:00:00'`})`,
  check(call) {
    const { name, args, types } = call;
    if (((call.constant(0) as Exact | null) ?? 1) <= 0)
      throw typeMismatch('VALUE_OUT_OF_RANGE', 'The size of a bucket must be positive.');
    if (args.length > 2 && types[2].kind !== types[1].kind)
      throw unexpectedInputType(name, 2, types[1].kind.toUpperCase(), args[2]);
  },
  prepare(call, type) {
    const zone = zoneFor(type, call);
    const [bucketOf, usualOrigin] = [bucketer(call, zone), zone.toInstant(0)];
    return (size: Exact, time: Exact, origin = usualOrigin) => bucketOf(size, time, origin);
  },
});

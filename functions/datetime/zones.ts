import { callOf } from '../../lib/plan/expression.js';
import { checkedTimestamp } from '../../lib/values/datetime/clock.js';
import { zoneOf } from '../../lib/values/datetime/zone.js';
import { Column } from '../column.js';
import {
  ANY,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  compiled,
  literal,
  optional,
  register,
  rewrite,
  scalar,
} from '../define/index.js';

const ZONE = compiled(literal(STRING), zoneOf);

/**
 * Shifts `timestamp` so that it reads in UTC as it would in `zone`.
 * @param timestamp The timestamp to shift.
 * @param zone A region such as `Europe/Oslo`, or an offset such as `+02:00`.
 * @example fromColumns({ at: [new Date('2031-08-17T12:00Z')] })
 *   .select(F.from_utc_timestamp('at', 'Asia/Tokyo')) // 2031-08-17 21:00:00
 * @example sql`SELECT from_utc_timestamp(TIMESTAMP '2031-08-17 12:00:00', 'Europe/Oslo')` // 2031-08-17 14:00:00
 */
export const from_utc_timestamp = scalar({
  args: [TIMESTAMP, ZONE],
  returns: TIMESTAMP,
  kernel: (micros, zone) => checkedTimestamp(zone.toLocal(micros)),
});

/**
 * Takes what `timestamp` reads in UTC as a time in `zone`, and gives that instant.
 * @param timestamp The timestamp to shift.
 * @param zone A region such as `Europe/Oslo`, or an offset such as `+02:00`.
 * @example fromColumns({ at: [new Date('2031-08-17T12:00Z')] })
 *   .select(F.to_utc_timestamp('at', 'Asia/Tokyo')) // 2031-08-17 03:00:00
 * @example sql`SELECT to_utc_timestamp(TIMESTAMP '2031-08-17 12:00:00', 'Europe/Oslo')` // 2031-08-17 10:00:00
 */
export const to_utc_timestamp = scalar({
  args: [TIMESTAMP, ZONE],
  returns: TIMESTAMP,
  kernel: (micros, zone) => checkedTimestamp(zone.toInstant(micros)),
});

const convert = scalar({
  args: [ZONE, ZONE, TIMESTAMP_NTZ],
  returns: TIMESTAMP_NTZ,
  kernel: (source, target, micros) => checkedTimestamp(target.toLocal(source.toInstant(micros))),
});
register({ convertZone: convert });

/**
 * What the clocks of one time zone show when those of another show a given time.
 * @param source The zone that the time is given in. With `null`, or only two arguments, it is the session's.
 * @param target The zone to convert it to.
 * @param [time] The wall-clock time. With only two arguments it is the second.
 * @sql convert_timezone([source, ]target, time)
 * @example fromColumns({ at: ['2031-08-17 12:00'] })
 *   .select(F.convert_timezone(lit('Europe/Oslo'), lit('America/Lima'), 'at')) // 2031-08-17 05:00:00
 * @example sql`SELECT convert_timezone('Asia/Tokyo', 'Europe/Oslo', TIMESTAMP_NTZ '2031-08-17 12:00:00')` // 2031-08-17 05:00:00
 */
export const convert_timezone = rewrite({
  args: [STRING, ANY, optional(TIMESTAMP_NTZ)],
  returns: TIMESTAMP_NTZ,
  fluent: (args) => (args.length === 3 && args[0].kind === 'literal' && args[0].value === null ? args.slice(1) : args),
  display: (args) => `convert_timezone(${args.length === 2 ? 'current_timezone(), ' : ''}${args.join(', ')})`,
  into: ([first, second, third]) =>
    third ? convert(first, second, third) : convert(new Column(callOf('current_timezone')), first, second),
});

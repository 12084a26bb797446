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
 * @example sql`SELECT from_utc_timestamp(TIMESTAMP '2031-08-17 12:00:00', 'Europe/Oslo')` // 2031-08-17 14:00:00
 */
export const from_utc_timestamp = scalar({
  args: [TIMESTAMP, ZONE],
  returns: TIMESTAMP,
  kernel: (micros, zone) => checkedTimestamp(zone.toLocal(micros)),
});

/**
 * Takes what `timestamp` reads in UTC as a time in `zone`, and gives that instant.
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
 * From the zone `source` to the zone `target`, converts the wall-clock `time`. With `source` left out, or `null` in
 * the fluent function, it is the session's zone.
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

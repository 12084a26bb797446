// Every use of these in one action sees the same moment.
import { constant } from '../../lib/plan/bound-nodes.js';
import { dayOf } from '../../lib/values/datetime/clock.js';
import { DATE, STRING, TIMESTAMP, TIMESTAMP_NTZ, rewrite, synonym } from '../define/index.js';

/**
 * The instant at which the action began.
 * @example range(1).select(F.current_timestamp()) // varies
 * @example sql`SELECT current_timestamp()` // varies
 */
export const current_timestamp = rewrite({
  args: [],
  returns: TIMESTAMP,
  nullable: false,
  into: (_, call) => constant(TIMESTAMP, call.now),
});

/**
 * Another name for {@link current_timestamp}.
 * @example range(1).select(F.now()) // varies
 * @example sql`SELECT now()` // varies
 */
export const now = synonym(current_timestamp);

/**
 * What the clocks of the session's time zone showed when the action began.
 * @example range(1).select(F.localtimestamp()) // varies
 * @example sql`SELECT localtimestamp()` // varies
 */
export const localtimestamp = rewrite({
  args: [],
  returns: TIMESTAMP_NTZ,
  nullable: false,
  into: (_, call) => constant(TIMESTAMP_NTZ, call.settings.zone.toLocal(call.now)),
});

/**
 * The date in the session's time zone when the action began.
 * @example range(1).select(F.current_date()) // varies
 * @example sql`SELECT current_date()` // varies
 */
export const current_date = rewrite({
  args: [],
  returns: DATE,
  nullable: false,
  display: 'current_date',
  into: (_, call) => constant(DATE, dayOf(call.settings.zone.toLocal(call.now))),
});

/**
 * Another name for {@link current_date}.
 * @example range(1).select(F.curdate()) // varies
 * @example sql`SELECT curdate()` // varies
 */
export const curdate = synonym(current_date);

/**
 * The session's time zone.
 * @example range(1).select(F.current_timezone()) // UTC
 * @example sql`SELECT current_timezone()` // UTC
 */
export const current_timezone = rewrite({
  args: [],
  returns: STRING,
  nullable: false,
  into: (_, { settings }) => constant(STRING, settings.get('spark.sql.session.timeZone')),
});

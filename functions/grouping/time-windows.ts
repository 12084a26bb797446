// Each gives the array of the windows that a row falls in. Analysis repeats the row for each of them.
import { typeMismatch, unexpectedInputType } from '../../lib/errors/arguments.js';
import { invalidArgument } from '../../lib/errors/general.js';
import { notAnInterval } from '../../lib/errors/queries.js';
import { quoteValue } from '../../lib/errors/text.js';
import { checkValueSize } from '../../lib/limits.js';
import { castTo, invoke } from '../../lib/plan/bound-nodes.js';
import type { Bound } from '../../lib/plan/bound.js';
import { analyzed, callOf } from '../../lib/plan/expression.js';
import type { Kernel } from '../../lib/plan/function.js';
import { type Operation, defineOperation, fixedOperation } from '../../lib/plan/operation.js';
import { isIntegral } from '../../lib/types/predicates.js';
import { MICROS_PER_DAY } from '../../lib/values/datetime/calendar.js';
import { parseCalendarInterval } from '../../lib/values/datetime/interval-text.js';
import { add, floorModulo, multiply, quotient, subtract } from '../../lib/values/exact.js';
import { lastMomentOf } from '../datetime/wall-clock.js';
import {
  ANY,
  ArrayType,
  BIGINT,
  CALENDAR_INTERVAL,
  type Call,
  type Exact,
  type Fixed,
  INT,
  type RewrittenCall,
  STRING,
  StructType,
  TIMESTAMP,
  type Value,
  constant,
  field,
  literal,
  oneOf,
  optional,
  rewrite,
  ruled,
} from '../define/index.js';

type WindowRule = Fixed<{ start: Date; end: Date }>;

/** The time of a row. That of a window is its last microsecond. */
function timeOf({ name, args: [time], settings }: Call): Bound {
  const { type } = time;

  if (type.kind === 'timestamp_ntz') return time;
  if (['timestamp', 'date', 'string', 'void'].includes(type.kind)) return castTo(time, TIMESTAMP, settings);
  const moment = lastMomentOf(time);
  if (!moment) throw unexpectedInputType(name, 0, 'TIMESTAMP', time);
  return moment;
}

const UNANSWERED = fixedOperation('time window', () => null);

const SLIDING = defineOperation('sliding windows', (length: Exact, slide: Exact, offset: Exact) => (time: Exact) => {
  const windows: Value[] = [];
  let start = subtract(time, floorModulo(subtract(time, offset), slide));
  for (; add(start, length) > time; start = subtract(start, slide)) windows.push([start, add(start, length)]);
  return windows;
});

const SESSION = fixedOperation('session window', (from: Exact, to: Exact) => (to > from ? [[from, to]] : []));

function windowsOf(name: string, args: readonly Bound[], operation: Operation<Kernel>): Bound {
  const type = new StructType([field('start', args[0].type), field('end', args[0].type)]);
  const windows = invoke('windows', new ArrayType(type), args, operation);
  return invoke(name, type, [windows], UNANSWERED, { nullable: false, answeredBy: 'time window' });
}

function durationAt(call: Call, index: number): Exact | undefined {
  const given = call.constant(index);
  if (given === undefined || (given !== null && isIntegral(call.types[index]))) return given as Exact | undefined;
  const text = given as string | null;
  const interval = parseCalendarInterval(text ?? '');
  if (!interval) throw notAnInterval(text ?? 'NULL');
  if (interval.months !== 0)
    throw invalidArgument(`A window cannot last ${quoteValue(text ?? '')}: months vary in length.`);
  return add(multiply(interval.days, MICROS_PER_DAY), interval.micros);
}

function slidingWindows(call: Call): Bound {
  const length = durationAt(call, 1) ?? 0;
  const [slide, offset] = [durationAt(call, 2) ?? length, durationAt(call, 3) ?? 0];
  if (length <= 0 || slide <= 0)
    throw typeMismatch('VALUE_OUT_OF_RANGE', "A window's duration and slide must be positive.");
  if (slide > length || offset >= slide || -offset >= slide) {
    throw typeMismatch(
      'PARAMETER_CONSTRAINT_VIOLATION',
      "A window's slide must be within its duration, and its start within its slide.",
    );
  }
  checkValueSize(quotient(length, slide), call.settings, 'the list of overlapping windows');
  return windowsOf('window', [timeOf(call)], SLIDING(length, slide, offset));
}

function sessionWindows(call: RewrittenCall): Bound {
  const start = timeOf(call);
  const gap = castTo(call.args[1], CALENDAR_INTERVAL, call.settings);
  const end = call.analyze(callOf('+', analyzed(start), analyzed(gap)));
  return windowsOf('session_window', [start, end], SESSION);
}

const duration = constant(literal(oneOf(STRING, INT, BIGINT)));

/**
 * The window of time that a row falls in, to group by. Its start is inside it, and its end is not.
 * @param time The row's timestamp.
 * @param duration The length of a window, such as `'15 minutes'`.
 * @param [slide] The time from one window's start to the next: by default `duration`. If windows overlap, a row counts
 *   in each.
 * @param [start] How far the windows are shifted from the epoch.
 * @returns A STRUCT of `start` and `end`.
 * @nulls A row whose `time` is NULL is dropped.
 * @see window_time, date_trunc
 * @example fromColumns({ at: ['2031-08-17 10:07', '2031-08-17 10:12', '2031-08-17 10:20'] })
 *   .groupBy(F.window('at', '15 minutes'))
 *   .count()
 *   .select('window.start', 'count')
 *   .orderBy('start') // (2031-08-17 10:00:00, 2); (2031-08-17 10:15:00, 1)
 * @example sql`SELECT window(TIMESTAMP '2024-05-01 10:07:00', '15 minutes').end` // 2024-05-01 10:15:00
 */
export const window = rewrite({
  args: [ANY, duration, optional(duration), optional(duration)],
  returns: ruled<WindowRule>(),
  display: () => 'window',
  into: (_, call) => slidingWindows(call),
});

/**
 * Groups rows into sessions, each of which ends when no row follows within a gap.
 * @param time The row's timestamp.
 * @param gap How long a session waits for the next row, such as `'10 minutes'`. A Column may give each row its own.
 * @returns A STRUCT of `start` and `end`.
 * @nulls A row whose `time` is NULL is dropped.
 * @example fromColumns({ at: ['2031-08-17 10:07', '2031-08-17 10:12', '2031-08-17 11:00'] })
 *   .groupBy(F.session_window('at', '10 minutes'))
 *   .count()
 *   .select('session_window.end', 'count')
 *   .orderBy('end') // (2031-08-17 10:22:00, 2); (2031-08-17 11:10:00, 1)
 * @example sql`SELECT count(*) FROM VALUES (0), (50), (500) AS t(s) GROUP BY session_window(timestamp_seconds(s), '1 minute') ORDER BY 1` // 1; 2
 */
export const session_window = rewrite({
  args: [ANY, literal(ANY)],
  returns: ruled<WindowRule>(),
  display: () => 'session_window',
  into: (_, call) => sessionWindows(call),
});

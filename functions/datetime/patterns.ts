import { cannotParseTimestamp } from '../../lib/errors/datetime.js';
import { castTo, constant, invoke } from '../../lib/plan/bound-nodes.js';
import type { Bound } from '../../lib/plan/bound.js';
import { isNumeric } from '../../lib/types/predicates.js';
import { boundedCache } from '../../lib/values/bounded-cache.js';
import { MICROS_PER_SECOND } from '../../lib/values/datetime/calendar.js';
import { legacyFormatter } from '../../lib/values/datetime/legacy-format.js';
import { parserUnderPolicy, timeParserPolicy } from '../../lib/values/datetime/parser-policy.js';
import { patternFormatter } from '../../lib/values/datetime/pattern.js';
import { multiply, quotient, wrapLong } from '../../lib/values/exact.js';
import {
  BIGINT,
  type Call,
  DATE,
  type Exact,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  compiled,
  defineOperation,
  exactly,
  fixedOperation,
  literal,
  oneOf,
  optional,
  rewrite,
  scalar,
  withDefault,
} from '../define/index.js';

type TimeType = typeof DATE | typeof TIMESTAMP | typeof TIMESTAMP_NTZ;

const DEFAULT_PATTERN = 'yyyy-MM-dd HH:mm:ss';
const PATTERNS_KEPT = 256;
const TEXT_OR_TIME = oneOf(STRING, DATE, TIMESTAMP, TIMESTAMP_NTZ);
const formatter = compiled(literal(STRING), (pattern, { settings }) =>
  timeParserPolicy(settings) === 'LEGACY'
    ? legacyFormatter(pattern, settings.zone)
    : patternFormatter(pattern, settings.zone),
);

function cast({ args: [source], settings }: Call, type: TimeType, fails = settings.ansi): Bound {
  return castTo(source, type, settings, fails ? 'ansi' : 'legacy');
}

const SAME_MICROS = fixedOperation('same micros', (micros: Exact) => micros);
const EPOCH_SECONDS = fixedOperation('epoch seconds', (micros: Exact) => quotient(micros, MICROS_PER_SECOND));

const PARSE = defineOperation('parse time', (type: TimeType, fails: boolean, settings: Call['settings']) => {
  const parserFor = boundedCache(PATTERNS_KEPT, (text: string) => parserUnderPolicy(text, type.kind, settings));
  return (text: string, form: string): Exact | null => {
    const micros = parserFor(form)(text);
    if (micros === null && fails) throw cannotParseTimestamp(text, form);
    return micros;
  };
});

/** Reads text by a pattern. Given a date or a timestamp instead, Spark keeps its microseconds whatever their kind. */
function parsed(call: Call, type: TimeType, fails = call.settings.ansi): Bound {
  const {
    args: [source, pattern],
    settings,
  } = call;
  if (!pattern) return cast(call, type, fails);
  if (source.type.kind !== 'string') {
    const time = source.type.kind === 'date' ? castTo(source, TIMESTAMP, settings) : source;
    return invoke('microseconds', type, [time], SAME_MICROS, { nullable: !fails || time.nullable });
  }
  const nullable = !fails || source.nullable || pattern.nullable;
  return invoke(fails ? 'parse' : 'try parse', type, [source, pattern], PARSE(type, fails, settings), { nullable });
}

function parsedDate(call: Call, fails: boolean): Bound {
  return call.args[1] ? castTo(parsed(call, TIMESTAMP, fails), DATE, call.settings) : cast(call, DATE, fails);
}

/** Without a pattern, a number is seconds since the epoch. */
const TIMESTAMP_SOURCE = {
  args: [TEXT_OR_TIME, optional(STRING)],
  coerce: ({ name, types, settings }: Call) => {
    const isInstant = name.endsWith('_ltz') || settings.timestampType.kind === 'timestamp';
    return [isInstant && types.length === 1 && isNumeric(types[0]) ? TIMESTAMP : undefined];
  },
} as const;

function epochSeconds(call: Call): Bound {
  return invoke('epoch seconds', BIGINT, [parsed(call, TIMESTAMP)], EPOCH_SECONDS);
}

/**
 * Writes a date or a timestamp as text, in the session's time zone.
 * @param timestamp The timestamp, or a date or text that is cast to one.
 * @param pattern A datetime pattern, such as `yyyy-MM-dd`.
 * @see to_char, date_trunc
 * @example fromColumns({ sent: [new Date('2031-08-17T21:04:39Z'), null] })
 *   .select(F.date_format('sent', 'd MMM yyyy, HH:mm')) // 17 Aug 2031, 21:04; NULL
 * @example sql`SELECT date_format(DATE '2031-08-17', 'EEEE d MMM yyyy')` // Sunday 17 Aug 2031
 */
export const date_format = scalar({
  args: [TIMESTAMP, formatter],
  returns: STRING,
  kernel: (micros, format) => format(micros),
});

/**
 * Writes a count of seconds since the epoch as text, in the session's time zone.
 * @param seconds The count.
 * @param [pattern] A datetime pattern: by default `yyyy-MM-dd HH:mm:ss`.
 * @example fromColumns({ sent: [2000000000] }).select(F.from_unixtime('sent')) // 2033-05-18 03:33:20
 * @example sql`SELECT from_unixtime(2000000000, 'dd.MM.yyyy')` // 18.05.2033
 */
export const from_unixtime = scalar({
  args: [BIGINT, withDefault(formatter, DEFAULT_PATTERN)],
  returns: STRING,
  nullable: true,
  kernel: (seconds, format) => format(wrapLong(multiply(seconds, MICROS_PER_SECOND))),
});

/**
 * Reads text as a date.
 * @param text The text to read. A date or a timestamp is converted.
 * @param [pattern] A datetime pattern. Without one the text is read as CAST reads it.
 * @ansi Text that does not fit fails. With ANSI mode off it gives NULL.
 * @see make_date
 * @example fromColumns({ text: ['17/08/2031', null] }).select(F.to_date('text', 'dd/MM/yyyy')) // 2031-08-17; NULL
 * @example sql`SELECT to_date('17/08/2031', 'dd/MM/yyyy')` // 2031-08-17
 */
export const to_date = rewrite({
  args: [TEXT_OR_TIME, optional(literal(STRING))],
  returns: DATE,
  nullable: 'byArguments',
  into: (_, call) => parsedDate(call, call.settings.ansi),
});

/**
 * As {@link to_date}, but text that does not fit always gives NULL. Since Spark 4.1.
 * @example fromColumns({ text: ['17.08.2031', 'soon'] }).select(F.try_to_date('text', 'dd.MM.yyyy')) // 2031-08-17; NULL
 * @example sql`SELECT try_to_date('2031-02-30')` // NULL
 */
export const try_to_date = rewrite({
  since: '4.1',
  args: [TEXT_OR_TIME, optional(literal(STRING))],
  returns: DATE,
  into: (_, call) => parsedDate(call, false),
});

/**
 * Reads text as a timestamp. A time with no zone is in the session's.
 * @param text The text to read. A date or a timestamp is converted.
 * @param [pattern] A datetime pattern. Without one the text is read as CAST reads it.
 * @returns TIMESTAMP, or TIMESTAMP_NTZ if `spark.sql.timestampType` says so.
 * @ansi Text that does not fit fails. With ANSI mode off it gives NULL.
 * @example fromColumns({ text: ['17.08.2031 21:04'] })
 *   .select(F.to_timestamp('text', 'dd.MM.yyyy HH:mm')) // 2031-08-17 21:04:00
 * @example sql`SELECT to_timestamp('17 Aug 2031 9:04 PM', 'd MMM yyyy h:mm a')` // 2031-08-17 21:04:00
 */
export const to_timestamp = rewrite({
  ...TIMESTAMP_SOURCE,
  args: [TEXT_OR_TIME, optional(literal(STRING))],
  returns: TIMESTAMP,
  nullable: 'byArguments',
  into: (_, call) => parsed(call, call.settings.timestampType),
});

/**
 * As {@link to_timestamp}, but text that does not fit always gives NULL.
 * @example fromColumns({ text: ['17.08.2031', 'soon'] })
 *   .select(F.try_to_timestamp('text', lit('dd.MM.yyyy'))) // 2031-08-17 00:00:00; NULL
 * @example sql`SELECT try_to_timestamp('2031-02-30')` // NULL
 */
export const try_to_timestamp = rewrite({
  ...TIMESTAMP_SOURCE,
  returns: TIMESTAMP,
  into: (_, call) => parsed(call, call.settings.timestampType, false),
});

/**
 * As {@link to_timestamp}, except that in the fluent function a bare string for `pattern` names a column.
 * @returns TIMESTAMP.
 * @example fromColumns({ text: ['2031-08-17T21:04:00-05:00'] })
 *   .select(F.to_timestamp_ltz('text')) // 2031-08-18 02:04:00
 * @example sql`SELECT to_timestamp_ltz('2031-08-17 21:04:39+02:00')` // 2031-08-17 19:04:39
 */
export const to_timestamp_ltz = rewrite({
  ...TIMESTAMP_SOURCE,
  returns: TIMESTAMP,
  nullable: 'byArguments',
  into: (_, call) => parsed(call, TIMESTAMP),
});

/**
 * Reads text as a wall-clock time. A zone in the text is ignored.
 * @param text The text to read. A date or a timestamp is converted.
 * @param [pattern] A datetime pattern. Without one the text is read as CAST reads it.
 * @ansi Text that does not fit fails. With ANSI mode off it gives NULL.
 * @example fromColumns({ text: ['2031-08-17T21:04:00-05:00'] })
 *   .select(F.to_timestamp_ntz('text')) // 2031-08-17 21:04:00
 * @example sql`SELECT to_timestamp_ntz('2031-08-17 21:04:39+02:00')` // 2031-08-17 21:04:39
 */
export const to_timestamp_ntz = rewrite({
  args: [TEXT_OR_TIME, optional(STRING)],
  returns: TIMESTAMP_NTZ,
  nullable: 'byArguments',
  into: (_, call) => parsed(call, TIMESTAMP_NTZ),
});

/**
 * The seconds from the epoch to a time.
 * @param time A date, a timestamp, or text to read.
 * @param [pattern] The datetime pattern of text: by default `yyyy-MM-dd HH:mm:ss`.
 * @ansi Text that does not fit fails. With ANSI mode off it gives NULL.
 * @example fromColumns({ text: ['2033-05-18 03:33:20'] }).select(F.to_unix_timestamp('text')) // 2000000000
 * @example sql`SELECT to_unix_timestamp('02.01.1970', 'dd.MM.yyyy')` // 86400
 */
export const to_unix_timestamp = rewrite({
  args: [exactly(TEXT_OR_TIME), withDefault(STRING, DEFAULT_PATTERN)],
  returns: BIGINT,
  nullable: 'byArguments',
  into: (_, call) => epochSeconds(call),
});

/**
 * The seconds from the epoch to a time, or to now.
 * @param [time] A date, a timestamp, or text to read: by default the instant at which the action began.
 * @param [pattern] The datetime pattern of text: by default `yyyy-MM-dd HH:mm:ss`.
 * @ansi Text that does not fit fails. With ANSI mode off it gives NULL.
 * @example fromColumns({ text: ['02.01.1970'] }).select(F.unix_timestamp('text', 'dd.MM.yyyy')) // 86400
 * @example sql`SELECT unix_timestamp('1970-01-01 00:02:00')` // 120
 */
export const unix_timestamp = rewrite({
  args: [optional(exactly(TEXT_OR_TIME)), optional(literal(STRING))],
  returns: BIGINT,
  display: ([time = 'current_timestamp()', pattern = DEFAULT_PATTERN]) => `unix_timestamp(${time}, ${pattern})`,
  into(_, call) {
    const [source = constant(TIMESTAMP, call.now), pattern = constant(STRING, DEFAULT_PATTERN)] = call.args;
    return epochSeconds({ ...call, args: [source, pattern] });
  },
});

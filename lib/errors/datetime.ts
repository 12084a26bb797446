import type { DataType } from '../types/data-type.js';
import { sqlName } from '../types/type-text.js';
import { condition } from './spark-error.js';
import { excerpt, quoteValue } from './text.js';

export const invalidTimeZone = condition(
  'INVALID_TIMEZONE',
  (id: string) =>
    `${quoteValue(id)} is no time zone. Give a region such as 'Europe/Oslo', or an offset such as '+02:00'.`,
);

export const unknownLocale = condition(
  'UNKNOWN_LOCALE',
  (tag: string) => `No names of months and days are known for the locale ${quoteValue(tag)}.`,
);

export const datetimeOverflow = condition(
  'DATETIME_OVERFLOW',
  (type: 'DATE' | 'TIMESTAMP') => `The result lies outside the range of ${type}.`,
);

export const fieldOutOfBounds = condition(
  'DATETIME_FIELD_OUT_OF_BOUNDS',
  (field: string, value: number, least: number, most: number) =>
    `The ${field} must be from ${least} to ${most}, but is ${value}. With ANSI mode off the result is NULL.`,
);

export const fractionOfLeapSecond = condition(
  'INVALID_FRACTION_OF_SECOND',
  () => 'Second 60 stands for the start of the next minute, and takes no fraction.',
);

export const dayCountNotInteger = condition(
  'SECOND_FUNCTION_ARGUMENT_NOT_INTEGER',
  (text: string) => `The count of days must be an integer, but is ${quoteValue(text)}.`,
);

export const illegalDayOfWeek = condition(
  'ILLEGAL_DAY_OF_WEEK',
  (text: string) => `${quoteValue(text)} is no day of the week. Write it as 'Monday', 'Mon' or 'Mo'.`,
);

export const invalidExtractField = condition(
  'INVALID_EXTRACT_FIELD',
  (field: string, source: DataType) => `${sqlName(source)} has no field ${quoteValue(field)} to extract.`,
);

export const unknownTimeUnit = condition(
  'INVALID_PARAMETER_VALUE.DATETIME_UNIT',
  (unit: string, units: readonly string[]) => `${quoteValue(unit)} is no unit of time. Use one of ${units.join(', ')}.`,
);

export const cannotParseTimestamp = condition(
  'CANNOT_PARSE_TIMESTAMP',
  (text: string, pattern: string) =>
    `${quoteValue(text)} is no date or time of the pattern ${quoteValue(pattern)}. try_to_timestamp gives NULL for such text.`,
);

export const legacyPattern = condition(
  'INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION',
  (pattern: string, problem: string) =>
    `The pattern ${quoteValue(pattern)} was valid only before Spark 3: ${excerpt(problem)}. ` +
    'To use it as it is, set spark.sql.legacy.timeParserPolicy to LEGACY.',
);

export const parsedOnlyByLegacy = condition(
  'INCONSISTENT_BEHAVIOR_CROSS_VERSION.PARSE_DATETIME_BY_NEW_PARSER',
  (text: string, pattern: string) =>
    `${quoteValue(text)} fitted the pattern ${quoteValue(pattern)} only before Spark 3. ` +
    'Set spark.sql.legacy.timeParserPolicy to LEGACY to read it as then, or to CORRECTED to take it as invalid.',
);

export const weekBasedPattern = condition(
  'INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_WEEK_BASED_PATTERN',
  (pattern: string, problem: string) => `The pattern ${quoteValue(pattern)} is not valid: ${excerpt(problem)}.`,
);

export const invalidPattern = condition(
  'INVALID_DATETIME_PATTERN',
  (pattern: string, problem: string) => `The pattern ${quoteValue(pattern)} is not valid: ${excerpt(problem)}.`,
);

export const unmatchedInterval = condition(
  'INVALID_INTERVAL_FORMAT.UNMATCHED_FORMAT_STRING',
  (text: string, type: DataType, example: string) =>
    `${quoteValue(text)} does not have the form of ${sqlName(type)}, such as '${example}'.`,
);

export const intervalFieldOutOfRange = condition(
  'INVALID_INTERVAL_FORMAT.INTERVAL_PARSING',
  (text: string, type: DataType) => `A field of ${quoteValue(text)} is too large for ${sqlName(type)}.`,
);

export const zoneOffsetOutOfRange = condition(
  'INVALID_INTERVAL_FORMAT.TIMEZONE_INTERVAL_OUT_OF_RANGE',
  () => "A time zone's offset is whole seconds, up to 18 hours.",
);

export const intervalOverflow = condition(
  'INTERVAL_ARITHMETIC_OVERFLOW.WITHOUT_SUGGESTION',
  () => "The result lies outside the interval type's range.",
);

export const intervalDividedByZero = condition(
  'INTERVAL_DIVIDED_BY_ZERO',
  () => 'An interval was divided by zero. try_divide gives NULL for that.',
);

export const timeAddedToDate = condition(
  'INVALID_INTERVAL_WITH_MICROSECONDS_ADDITION',
  () => 'An interval with hours, minutes or seconds cannot be added to a DATE. Cast the date to TIMESTAMP first.',
);

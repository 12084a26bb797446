import type { DataType } from '../types/data-type.js';
import { sqlName } from '../types/type-text.js';
import { condition } from './spark-error.js';
import { excerpt, quoteName, quoteValue } from './text.js';

/** Says what a JS value is, without running any of its code. */
function describeJs(value: unknown): string {
  if (typeof value === 'string') return `the string ${quoteValue(value)}`;
  if (value === null || value === undefined) return String(value);
  if (typeof value === 'function' || typeof value === 'symbol') return `a ${typeof value}`;
  if (typeof value !== 'object') return `the ${typeof value} ${excerpt(String(value))}`;
  if (Array.isArray(value)) return 'an array';
  const maker = (Object.getPrototypeOf(value) as { constructor?: { name?: unknown } } | null)?.constructor?.name;
  return typeof maker === 'string' && maker !== 'Object' ? `an instance of ${excerpt(maker)}` : 'an object';
}

/** `what` names the argument, as in "The count of limit()". */
export const wrongArgument = condition(
  'INVALID_ARGUMENT',
  (what: string, expected: string, given: unknown) => `${what} must be ${expected}, not ${describeJs(given)}.`,
);

export const unsupportedValue = condition(
  'UNSUPPORTED_DATA_TYPE',
  (value: unknown) => `Spark has no type for ${describeJs(value)}. Turn it into plain data first.`,
);

export const circularValue = condition(
  'CIRCULAR_VALUE',
  () => 'A value contains itself, and a table cannot hold that.',
);

export const mixedTypes = condition(
  'CANNOT_MERGE_TYPE',
  (first: DataType, second: DataType) =>
    `Both ${excerpt(sqlName(first))} and ${excerpt(sqlName(second))} values were given. Make them alike.`,
);

export const unfitValue = condition(
  'FIELD_DATA_TYPE_UNACCEPTABLE',
  (value: unknown, type: DataType) => `The type ${excerpt(sqlName(type))} cannot hold ${describeJs(value)}.`,
);

export const forbiddenNull = condition('FIELD_NOT_NULLABLE', () => 'NULL was given where the schema forbids it.');

export const fieldCountMismatch = condition(
  'FIELD_STRUCT_LENGTH_MISMATCH',
  (given: number, expected: number) => `${given} values were given for ${expected} fields.`,
);

export const emptySchema = condition(
  'CANNOT_INFER_EMPTY_SCHEMA',
  () => "There are no rows to infer a schema from. Give one, such as 'id INT, name STRING'.",
);

export const unevenColumns = condition(
  'AXIS_LENGTH_MISMATCH',
  (name: string, length: number, expected: number) =>
    `The column ${quoteName(name)} has ${length} values, but the first column has ${expected}.`,
);

export const repeatedResultName = condition(
  'COLUMN_ALREADY_EXISTS',
  (name: string) =>
    `The result has two columns or fields named ${quoteName(name)}, and an object holds only one. ` +
    'Rename one with alias() or toDF(), or drop it.',
);

export const dateOutOfRange = condition(
  'DATETIME_OVERFLOW',
  (text: string) => `A JS Date cannot hold ${text}. Collect with { dates: 'string' }.`,
);

export const userFunctionFailed = condition(
  'FAILED_EXECUTE_UDF',
  (name: string, reason: string) => `The function ${quoteName(name)} failed: ${excerpt(reason)}`,
);

export const misplacedBranch = condition(
  'INVALID_ARGUMENT',
  (method: string) => `${method}() must follow when(), and nothing can follow otherwise().`,
);

export const unknownJoinType = condition(
  'UNSUPPORTED_JOIN_TYPE',
  (given: string) => `${quoteValue(given)} is no join type. Use inner, cross, left, right, full, semi or anti.`,
);

export const misplacedPivot = condition(
  'UNSUPPORTED_FEATURE.PIVOT_AFTER_GROUP_BY',
  () => 'pivot() must come straight after groupBy(), and only once.',
);

export const unknownSetting = condition(
  'SQL_CONF_NOT_FOUND',
  (key: string) => `The setting ${quoteName(key)} has no value. Give get() a default, or set it first.`,
);

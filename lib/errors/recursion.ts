// Recursive common tables.
import type { DataType } from '../types/data-type.js';
import { sqlName } from '../types/type-text.js';
import { condition } from './spark-error.js';
import { quoteName } from './text.js';

export const invalidRecursion = condition(
  'INVALID_RECURSIVE_CTE',
  (name: string) =>
    `${quoteName(name)} can read itself only after the last UNION ALL of its query, which nothing may follow.`,
);

export const recursionNeedsAll = condition(
  'UNION_NOT_SUPPORTED_IN_RECURSIVE_CTE',
  (name: string) => `${quoteName(name)} reads itself, so it needs UNION ALL.`,
);

export const misplacedRecursion = condition(
  'INVALID_RECURSIVE_REFERENCE.PLACE',
  (name: string, place: string) =>
    `${quoteName(name)} reads itself one level at a time, so it cannot do that in ${place}.`,
);

export const recursionWidensType = condition(
  'CANNOT_MERGE_INCOMPATIBLE_DATA_TYPE',
  (column: string, first: DataType, later: DataType) =>
    `The column ${quoteName(column)} is ${sqlName(first)} before UNION ALL and ${sqlName(later)} after it. Cast both to one type.`,
);

export const tooManyLevels = condition(
  'RECURSION_LEVEL_LIMIT_EXCEEDED',
  (name: string, limit: number) =>
    `${quoteName(name)} still gives rows after ${limit} levels. If it should, write MAX RECURSION LEVEL n before its AS, ` +
    'or set `spark.sql.cteRecursionLevelLimit`.',
);

export const tooManyRecursiveRows = condition(
  'RECURSION_ROW_LIMIT_EXCEEDED',
  (name: string, limit: number) =>
    `${quoteName(name)} has reached ${limit} rows. If it should, read it with a LIMIT or LIMIT ALL, ` +
    'or set `spark.sql.cteRecursionRowLimit`.',
);

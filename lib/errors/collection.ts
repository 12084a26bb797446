// Arrays, maps and structs.
import type { DataType } from '../types/data-type.js';
import { sqlName } from '../types/type-text.js';
import type { Exact } from '../values/value.js';
import { typeMismatch } from './arguments.js';
import { type SparkError, condition } from './spark-error.js';
import { excerpt, quoteName, quoteValue, typeList } from './text.js';

export const invalidArrayIndex = condition(
  'INVALID_ARRAY_INDEX',
  (index: Exact, length: number) =>
    `An array of ${length} elements has no index ${index}, counting from 0. \`get\` gives NULL instead.`,
);

export const invalidArrayPosition = condition(
  'INVALID_ARRAY_INDEX_IN_ELEMENT_AT',
  (position: number, length: number) =>
    `An array of ${length} elements has no position ${position}. \`try_element_at\` gives NULL instead.`,
);

export const positionZero = condition(
  'INVALID_INDEX_OF_ZERO',
  () => 'Positions count from 1, or from -1 at the end: there is no position 0.',
);

export const arrayTooLong = condition(
  'COLLECTION_SIZE_LIMIT_EXCEEDED.PARAMETER',
  (name: string, length: Exact) =>
    `${quoteName(name)} would make ${length} elements, more than an array can hold, ` +
    'whatever `flintframe.limit.valueSize` allows.',
);

export const nullMapKey = condition('NULL_MAP_KEY', () => "A map's key cannot be NULL.");

export const duplicateMapKey = condition(
  'DUPLICATED_MAP_KEY',
  (key: string) =>
    `A map gets the key ${quoteValue(key)} twice. Set \`spark.sql.mapKeyDedupPolicy\` to LAST_WIN to keep the last value.`,
);

export const invalidMapKeyType = condition(
  'DATATYPE_MISMATCH.INVALID_MAP_KEY_TYPE',
  (type: DataType) => `A map's key cannot hold a MAP or a VARIANT, as ${excerpt(sqlName(type))} does.`,
);

export const comparatorGaveNull = condition(
  'COMPARATOR_RETURNS_NULL',
  () => 'The comparator of `array_sort` gave NULL. It must give a negative number, 0 or a positive one.',
);

export const untypedNull = condition(
  'DATATYPE_MISMATCH.NULL_TYPE',
  (name: string) => `${quoteName(name)} takes no untyped NULL. Cast it to a type.`,
);

export function typesDisagree(subcondition: string, name: string, types: readonly DataType[]): SparkError {
  return typeMismatch(subcondition, `The inputs of ${quoteName(name)} do not go together: ${typeList(types)}.`);
}

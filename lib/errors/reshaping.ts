// Pivots, their reverse, and transposes.
import type { DataType } from '../types/data-type.js';
import { sqlName } from '../types/type-text.js';
import { condition } from './spark-error.js';
import { type Typed, excerpt, typeList } from './text.js';

export const pivotValueNotConstant = condition(
  'NON_LITERAL_PIVOT_VALUES',
  (text: string) => `A pivot value must be a constant, and ${excerpt(text)} is none.`,
);

export const pivotValueMismatch = condition(
  'PIVOT_VALUE_DATA_TYPE_MISMATCH',
  ({ text, type }: Typed, column: DataType) =>
    `The pivot value ${excerpt(text)} is ${sqlName(type)}, which does not cast to the column's ${sqlName(column)}.`,
);

export const pivotColumnNotComparable = condition(
  'INCOMPARABLE_PIVOT_COLUMN',
  ({ text, type }: Typed) => `The pivot column ${excerpt(text)} is ${sqlName(type)}, which cannot be compared.`,
);

export const unpivotWithoutValues = condition('UNPIVOT_REQUIRES_VALUE_COLUMNS', () => 'No column is left to unpivot.');

export const unpivotSizeMismatch = condition(
  'UNPIVOT_VALUE_SIZE_MISMATCH',
  (count: number) => `Each entry to unpivot must have ${count} columns, one for each value column.`,
);

const noCommonValueType = (types: readonly DataType[]): string =>
  `The columns that become one have no type in common: ${typeList(types)}.`;
export const unpivotTypeMismatch = condition('UNPIVOT_VALUE_DATA_TYPE_MISMATCH', noCommonValueType);
export const transposeTypeMismatch = condition('TRANSPOSE_NO_LEAST_COMMON_TYPE', noCommonValueType);

export const invalidTransposeIndex = condition(
  'TRANSPOSE_INVALID_INDEX_COLUMN',
  () => 'The index of a transpose must be one column of a simple type.',
);

export const transposeTooLong = condition(
  'TRANSPOSE_EXCEED_ROW_LIMIT',
  (limit: number) =>
    `A transpose takes at most ${limit} rows. The setting \`spark.sql.transposeMaxValues\` changes it.`,
);

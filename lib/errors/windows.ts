// Functions over a window.
import { sqlName } from '../types/type-text.js';
import { condition } from './spark-error.js';
import { type Typed, excerpt } from './text.js';

export const windowWithoutOver = condition(
  'WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE',
  (text: string) => `${excerpt(text)} needs a window: OVER (…) in SQL, or .over().`,
);

export const notAWindowFunction = condition(
  'UNSUPPORTED_EXPR_FOR_WINDOW',
  (text: string) => `${excerpt(text)} is neither an aggregate function nor a window function.`,
);

export const distinctOverWindow = condition(
  'DISTINCT_WINDOW_FUNCTION_UNSUPPORTED',
  (text: string) => `${excerpt(text)} cannot be DISTINCT over a window. Try size(collect_set(…)).`,
);

export const needsWholePartition = condition(
  'INVALID_WINDOW_SPEC_FOR_AGGREGATION_FUNC',
  (text: string) => `${excerpt(text)} takes only a window with no order and no frame.`,
);

export const partitionNotOrderable = condition(
  'EXPRESSION_TYPE_IS_NOT_ORDERABLE',
  ({ text, type }: Typed) =>
    `A window sorts by its partition, and ${excerpt(text)} is ${sqlName(type)}, which has no order.`,
);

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

export const negativeCounter = condition(
  'COUNTER_DIFF_NEGATIVE_COUNTER_VALUE',
  (value: string) => `A counter cannot be negative, but \`counter_diff\` got ${value}.`,
);

export const counterStartWentBack = condition(
  'COUNTER_DIFF_START_TIME_DECREASED',
  (before: string, now: string) => `The start time of a counter went back from ${before} to ${now}.`,
);

export const qualifyWithoutWindow = condition(
  'QUALIFY_REQUIRES_WINDOW_FUNCTION',
  () => 'QUALIFY needs a window function, in its condition or in the select list. Without one, use WHERE or HAVING.',
);

const aggregateInQualify = (text: string): string =>
  `QUALIFY comes after any grouping, so it cannot compute ${excerpt(text)}. Select that, and use its alias.`;

export const qualifyAggregates = condition('QUALIFY_AGGREGATE_NOT_ALLOWED', aggregateInQualify);

export const qualifyLostColumn = condition('UNRESOLVED_COLUMN.WITH_SUGGESTION', aggregateInQualify);

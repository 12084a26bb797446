// GROUP BY, and where aggregate functions may stand.
import { sqlName } from '../types/type-text.js';
import { SparkError, condition } from './spark-error.js';
import { type Typed, excerpt, quoteName } from './text.js';

export const missingAggregation = condition(
  'MISSING_AGGREGATION',
  (text: string) => `${quoteName(text)} is neither a grouping key nor inside an aggregate function.`,
);

export const missingGroupBy = condition(
  'MISSING_GROUP_BY',
  (text: string) => `${quoteName(text)} stands beside aggregate functions. Group by it, aggregate it, or use a window.`,
);

export const unresolvedAllInGroupBy = condition(
  'UNRESOLVED_ALL_IN_GROUP_BY',
  () => 'GROUP BY ALL finds no key in this select list. Name the keys.',
);

export const nestedAggregate = condition(
  'NESTED_AGGREGATE_FUNCTION',
  (text: string) => `${excerpt(text)} has an aggregate function inside another. Aggregate in two steps.`,
);

export const resultAggregated = condition(
  'MISSING_ATTRIBUTES.RESOLVED_ATTRIBUTE_MISSING_FROM_INPUT',
  (text: string, name: string) =>
    `${excerpt(text)} aggregates ${quoteName(name)}, which exists only after the grouping.`,
);

export const randomAggregate = condition(
  'AGGREGATE_FUNCTION_WITH_NONDETERMINISTIC_EXPRESSION',
  (text: string) => `${excerpt(text)} aggregates a random expression. Make that a column first.`,
);

export const aggregateInKey = condition(
  'GROUP_BY_AGGREGATE',
  (text: string) => `The grouping key ${excerpt(text)} holds an aggregate function.`,
);

export const aggregateAtPosition = condition(
  'GROUP_BY_POS_AGGREGATE',
  (position: number) => `GROUP BY ${position} points at an aggregate function.`,
);

export const keyNotGroupable = condition(
  'GROUP_EXPRESSION_TYPE_IS_NOT_ORDERABLE',
  ({ text, type }: Typed) => `${excerpt(text)} is ${sqlName(type)}, which cannot be a key.`,
);

export const groupingWithoutSets = condition(
  'UNSUPPORTED_GROUPING_EXPRESSION',
  () => 'grouping() and grouping_id() need ROLLUP, CUBE or GROUPING SETS.',
);

export function groupingMismatch(name: string, text: string): SparkError {
  return new SparkError(`${name.toUpperCase()}_COLUMN_MISMATCH`, `${excerpt(text)} does not name the grouping keys.`);
}

export const tooManyGroupingKeys = condition(
  'GROUPING_SIZE_LIMIT_EXCEEDED',
  (limit: number) => `This kind of grouping takes at most ${limit} keys.`,
);

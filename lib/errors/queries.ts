// Queries whose parts do not fit together.
import type { DataType } from '../types/data-type.js';
import { sqlName } from '../types/type-text.js';
import { SparkError, condition } from './spark-error.js';
import { type Typed, excerpt, quoteName, quoteValue, typeList } from './text.js';

/** For the faults that Spark reports with no condition of its own. `problem` is a whole sentence. */
export const invalidQuery = condition('INVALID_QUERY', (problem: string) => problem);

export const filterNotBoolean = condition(
  'DATATYPE_MISMATCH.FILTER_NOT_BOOLEAN',
  ({ text, type }: Typed) => `A filter must be BOOLEAN, but ${excerpt(text)} is ${sqlName(type)}.`,
);

export const joinConditionNotBoolean = condition(
  'JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE',
  ({ text, type }: Typed) => `A join's condition must be BOOLEAN, but ${excerpt(text)} is ${sqlName(type)}.`,
);

export const aggregateInWhere = condition(
  'INVALID_WHERE_CONDITION',
  (text: string) => `WHERE comes before grouping, so it cannot use ${excerpt(text)}. Use HAVING.`,
);

export const misplacedExpression = condition(
  'UNSUPPORTED_EXPR_FOR_OPERATOR',
  (text: string, place: string) => `${excerpt(text)} cannot stand in ${place}.`,
);

export function positionOutOfRange(clause: 'GROUP' | 'ORDER', position: number, count: number): SparkError {
  const problem = `${clause} BY ${position} is no position among the ${count} columns.`;
  return new SparkError(`${clause}_BY_POS_OUT_OF_RANGE`, problem);
}

export function aliasInFunction(kind: 'AGGREGATE_FUNC' | 'WINDOW' | 'GENERATOR', text: string): SparkError {
  const problem = `${excerpt(text)} uses an alias of the same select list. Define the alias in an earlier step.`;
  return new SparkError(`UNSUPPORTED_FEATURE.LATERAL_COLUMN_ALIAS_IN_${kind}`, problem);
}

export const aggregateInPipe = condition(
  'PIPE_OPERATOR_CONTAINS_AGGREGATE_FUNCTION',
  (text: string) => `${excerpt(text)} aggregates, which in a pipe only |> AGGREGATE does.`,
);

export const clauseNotTaken = condition(
  'INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX',
  (name: string, clause: string) => `${quoteName(name)} does not take ${clause}.`,
);

export const invalidAggregateFilter = condition(
  'INVALID_AGGREGATE_FILTER',
  (text: string) => `FILTER needs a BOOLEAN condition on one row, with no randomness, and ${excerpt(text)} is none.`,
);

export function misplacedGenerator(form: 'NESTED_IN_EXPRESSIONS' | 'OUTSIDE_SELECT', text: string): SparkError {
  const problem = `${excerpt(text)} makes rows, so it can only be a whole column of a select list.`;
  return new SparkError(`UNSUPPORTED_GENERATOR.${form}`, problem);
}

export const notAGenerator = condition(
  'UNSUPPORTED_GENERATOR.NOT_GENERATOR',
  (text: string) => `LATERAL VIEW needs a function that makes rows, and ${excerpt(text)} does not.`,
);

const aliasCount = (columns: number, names: number): string => `${names} names are given for ${columns} columns.`;
export const generatorAliasCount = condition('UDTF_ALIAS_NUMBER_MISMATCH', aliasCount);
export const tableFunctionAliasCount = condition('NUM_TABLE_VALUE_ALIASES_MISMATCH', aliasCount);
export const columnAliasCount = condition('ASSIGNMENT_ARITY_MISMATCH', aliasCount);

export const multipleAliases = condition(
  'MULTI_ALIAS_WITHOUT_GENERATOR',
  (text: string) => `${excerpt(text)} is one column, and takes one name.`,
);

export const scalarSubqueryWidth = condition(
  'INVALID_SUBQUERY_EXPRESSION.SCALAR_SUBQUERY_RETURN_MORE_THAN_ONE_OUTPUT_COLUMN',
  (count: number) => `A subquery that stands for a value must give one column, not ${count}.`,
);

export const unsupportedCorrelation = condition(
  'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY',
  (problem: string) => problem,
);

export const invalidLateralJoin = condition(
  'INVALID_LATERAL_JOIN_TYPE',
  (type: string) => `A lateral join is inner, cross or left, not ${type}.`,
);

export const columnCountMismatch = condition(
  'NUM_COLUMNS_MISMATCH',
  (operator: string, left: number, right: number) =>
    `The inputs of ${operator.toUpperCase()} have ${left} and ${right} columns.`,
);

export const incompatibleColumns = condition(
  'INCOMPATIBLE_COLUMN_TYPE',
  (operator: string, name: string, types: readonly DataType[]) =>
    `The inputs of ${operator.toUpperCase()} have no common type for the column ${quoteName(name)}: ${typeList(types)}.`,
);

export function incomparableColumn(name: string, kind: 'map' | 'variant'): SparkError {
  const problem = `DISTINCT and set operations must compare ${quoteName(name)}, which holds a ${kind.toUpperCase()}.`;
  return new SparkError(`UNSUPPORTED_FEATURE.SET_OPERATION_ON_${kind.toUpperCase()}_TYPE`, problem);
}

export function invalidInlineTable(subcondition: string, problem: string): SparkError {
  return new SparkError(`INVALID_INLINE_TABLE.${subcondition}`, problem);
}

export function invalidRowCount(subcondition: string, clause: string, text: string): SparkError {
  const problem = `${clause.toUpperCase()} needs a constant INT that is not negative, and ${excerpt(text)} is none.`;
  return new SparkError(`INVALID_LIMIT_LIKE_EXPRESSION.${subcondition}`, problem);
}

export const invalidRange = condition('FAILED_FUNCTION_CALL', () => 'The step of a range cannot be 0.');

export const rangeNotConstant = condition(
  'NON_FOLDABLE_ARGUMENT',
  (text: string) => `range takes constants, and ${excerpt(text)} is none.`,
);

export const rangeNotInteger = condition(
  'UNEXPECTED_INPUT_TYPE',
  (text: string) => `range takes integers, and ${excerpt(text)} is none.`,
);

export const unknownStatistic = condition(
  'UNRECOGNIZED_STATISTIC',
  (name: string) =>
    `${quoteValue(name)} is none of count, count_distinct, approx_count_distinct, mean, stddev, min, max or a percentage.`,
);

export const fieldMayBeNull = condition(
  'NULLABLE_COLUMN_OR_FIELD',
  (name: string) => `${quoteName(name)} can be NULL, which the schema does not allow.`,
);

export const fieldTypeMismatch = condition(
  'INVALID_COLUMN_OR_FIELD_DATA_TYPE',
  (name: string, from: DataType, to: DataType) =>
    `${quoteName(name)} is ${sqlName(from)}, which cannot be stored as ${sqlName(to)}.`,
);

export const notAnInterval = condition(
  'CANNOT_PARSE_INTERVAL',
  (text: string) => `${quoteValue(text)} is no duration such as '10 minutes'.`,
);

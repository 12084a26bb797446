// Names that resolve to nothing, or to too much.
import type { DataType } from '../types/data-type.js';
import { sqlName } from '../types/type-text.js';
import { SparkError, condition } from './spark-error.js';
import { closest } from './suggestions.js';
import { type Name, excerpt, quoteName } from './text.js';

function didYouMean(name: Name, candidates: readonly Name[]): string {
  return candidates.length === 0 ? '' : ` Did you mean ${closest(name, candidates).map(quoteName).join(', ')}?`;
}

export function unresolvedColumn(name: Name, candidates: readonly Name[]): SparkError {
  const form = candidates.length > 0 ? 'WITH_SUGGESTION' : 'WITHOUT_SUGGESTION';
  return new SparkError(
    `UNRESOLVED_COLUMN.${form}`,
    `There is no column ${quoteName(name)}.${didYouMean(name, candidates)}`,
  );
}

export const ambiguousColumn = condition(
  'AMBIGUOUS_REFERENCE',
  (name: Name, matches: readonly Name[]) =>
    `${quoteName(name)} could be ${matches.map(quoteName).join(' or ')}. Qualify it, or rename one of them.`,
);

export const ambiguousFrameColumn = condition(
  'AMBIGUOUS_COLUMN_REFERENCE',
  (name: Name) =>
    `The DataFrame that ${quoteName(name)} was taken from is on both sides of a join. Give each side an alias, and qualify the name with it.`,
);

export const foreignFrameColumn = condition(
  'MISSING_ATTRIBUTES.RESOLVED_ATTRIBUTE_MISSING_FROM_INPUT',
  (name: Name) => `${quoteName(name)} was taken from a DataFrame whose column does not reach this point of the query.`,
);

export const ambiguousAlias = condition(
  'AMBIGUOUS_LATERAL_COLUMN_ALIAS',
  (name: string) => `Several earlier columns of the select list are named ${quoteName(name)}.`,
);

export const unresolvedUsingColumn = condition(
  'UNRESOLVED_USING_COLUMN_FOR_JOIN',
  (name: string, side: string, candidates: readonly Name[]) =>
    `The ${side} side of the join has no column ${quoteName(name)}.${didYouMean(name, candidates)}`,
);

export const unresolvedStar = condition(
  'CANNOT_RESOLVE_STAR_EXPAND',
  (target: Name) => `${quoteName(target)}.* names no table and no struct.`,
);

export const misplacedStar = condition(
  'INVALID_USAGE_OF_STAR_OR_REGEX',
  () => '* stands where a single value is expected.',
);

export const overlappingExcept = condition(
  'EXCEPT_OVERLAPPING_COLUMNS',
  (name: Name) => `EXCEPT names ${quoteName(name)} more than once.`,
);

export const duplicateColumn = condition(
  'COLUMN_ALREADY_EXISTS',
  (name: string) => `The column ${quoteName(name)} is there twice.`,
);

export const fieldNotFound = condition(
  'FIELD_NOT_FOUND',
  (name: string, candidates: readonly string[]) =>
    `The struct has no field ${quoteName(name)}.${didYouMean(name, candidates)}`,
);

export const ambiguousField = condition(
  'AMBIGUOUS_REFERENCE_TO_FIELDS',
  (name: string) => `The struct has several fields named ${quoteName(name)}.`,
);

export const notExtractable = condition(
  'INVALID_EXTRACT_BASE_FIELD_TYPE',
  (text: string, type: DataType) => `${excerpt(text)} is ${sqlName(type)}, which has no fields or elements.`,
);

export const fieldNameNotText = condition(
  'INVALID_EXTRACT_FIELD_TYPE',
  (text: string) => `A struct's field is named by a string literal, not by ${excerpt(text)}.`,
);

export const viewNotFound = condition(
  'TABLE_OR_VIEW_NOT_FOUND',
  (name: Name, candidates: readonly Name[]) => `There is no view ${quoteName(name)}.${didYouMean(name, candidates)}`,
);

export const unresolvedFunction = condition(
  'UNRESOLVED_ROUTINE',
  (name: string, candidates: readonly Name[]) =>
    `There is no function ${quoteName(name)}.${didYouMean(name, candidates)}`,
);

export const unresolvedTableFunction = condition(
  'UNRESOLVABLE_TABLE_VALUED_FUNCTION',
  (name: string) => `There is no table function ${quoteName(name)}.`,
);

export const undefinedWindow = condition(
  'MISSING_WINDOW_SPECIFICATION',
  (name: string) => `No WINDOW clause defines ${quoteName(name)}.`,
);

export const invalidComputedName = condition(
  'NOT_A_CONSTANT_STRING',
  (text: string) => `IDENTIFIER needs a constant string that is not NULL, and ${excerpt(text)} is none.`,
);

export const duplicateLambdaParameter = condition(
  'INVALID_LAMBDA_FUNCTION_CALL.DUPLICATE_ARG_NAMES',
  () => 'The parameters of a lambda need different names.',
);

export const takesNoNamedArguments = condition(
  'NAMED_PARAMETERS_NOT_SUPPORTED',
  (name: string) => `${quoteName(name)} takes its arguments by position only.`,
);

export const unknownParameter = condition(
  'UNRECOGNIZED_PARAMETER_NAME',
  (name: string, parameter: string, candidates: readonly Name[]) =>
    `${quoteName(name)} has no parameter ${quoteName(parameter)}.${didYouMean(parameter, candidates)}`,
);

export const parameterGivenTwice = condition(
  'DUPLICATE_ROUTINE_PARAMETER_ASSIGNMENT',
  (name: string, parameter: string) => `The parameter ${quoteName(parameter)} of ${quoteName(name)} is given twice.`,
);

export const parameterMissing = condition(
  'REQUIRED_PARAMETER_NOT_FOUND',
  (name: string, parameter: string) => `${quoteName(name)} needs its parameter ${quoteName(parameter)}.`,
);

export const positionAfterName = condition(
  'UNEXPECTED_POSITIONAL_ARGUMENT',
  (name: string) => `In the call of ${quoteName(name)}, an argument without a name follows a named one.`,
);

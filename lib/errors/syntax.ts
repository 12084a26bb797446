// SQL text that does not parse.
import { whyLeftOut } from './left-out.js';
import { condition } from './spark-error.js';
import { excerpt, quoteName, quoteValue } from './text.js';

export const syntaxError = condition(
  'PARSE_SYNTAX_ERROR',
  (found: string, expected?: string) =>
    `${found === '' ? 'The text ends too early' : `Unexpected ${quoteValue(found)}`}${expected ? `: expected ${expected}` : ''}.`,
);

export const emptyStatement = condition('PARSE_EMPTY_STATEMENT', () => 'The SQL text is empty.');

export const unclosedComment = condition('UNCLOSED_BRACKETED_COMMENT', () => 'A comment is opened and never closed.');

export const invalidIdentifier = condition(
  'INVALID_IDENTIFIER',
  (name: string) =>
    `The name ${quoteValue(name)} needs backquotes: without them only ASCII letters, digits and _ are allowed.`,
);

export const invalidColumnPath = condition(
  'INVALID_ATTRIBUTE_NAME_SYNTAX',
  (name: string) =>
    `${quoteValue(name)} is no column name. Put a name that has dots in backquotes, and double a backquote inside them.`,
);

export const numberOutOfRange = condition(
  'INVALID_NUMERIC_LITERAL_RANGE',
  (text: string, type: string) => `${excerpt(text)} does not fit ${type}.`,
);

export const tooManyDigits = condition(
  'DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION',
  (precision: number) => `A DECIMAL has at most 38 digits, not ${precision}.`,
);

export const invalidTypedLiteral = condition(
  'INVALID_TYPED_LITERAL',
  (text: string, type: string) => `${quoteValue(text)} is no ${type}.`,
);

export const unknownTypedLiteral = condition(
  'UNSUPPORTED_TYPED_LITERAL',
  (type: string) =>
    whyLeftOut(type) ??
    `There are no literals of the form ${excerpt(type)} '…'. There are DATE, TIMESTAMP, TIMESTAMP_NTZ, TIMESTAMP_LTZ, INTERVAL and X.`,
);

export const unknownType = condition(
  'UNSUPPORTED_DATATYPE',
  (text: string) => whyLeftOut(text.split('(')[0]) ?? `There is no type ${quoteValue(text)}.`,
);

export const typeNeedsSize = condition(
  'DATATYPE_MISSING_SIZE',
  (type: string) => `${type} needs a length, as in ${type}(10).`,
);

export const incompleteType = condition(
  'INCOMPLETE_TYPE_DEFINITION',
  (type: string) => `${type} needs the types that it holds, between < and >.`,
);

export const unboundParameter = condition(
  'UNBOUND_SQL_PARAMETER',
  (marker: string) => `No value is given for the parameter ${excerpt(marker)}.`,
);

export const mixedParameters = condition(
  'INVALID_QUERY_MIXED_QUERY_PARAMETERS',
  () => 'A statement has named parameters or positional ones, not both.',
);

export const invalidEscape = condition(
  'INVALID_ESC',
  (text: string) => `ESCAPE takes one character, not ${quoteValue(text)}.`,
);

export const duplicateDefinition = condition(
  'DUPLICATED_CTE_NAMES',
  (name: string) => `WITH defines ${quoteName(name)} twice.`,
);

export const incompatibleJoinTypes = condition(
  'INCOMPATIBLE_JOIN_TYPES',
  (first: string, second: string) => `A join cannot be both ${first} and ${second}.`,
);

export const storedTables = condition(
  'UNSUPPORTED_FEATURE.STORED_TABLES',
  (command: string) =>
    `${excerpt(command)} is out of scope: there are no stored tables, databases or DML in-process. Use temporary views, and write files with df.write.`,
);

export const invalidInterval = condition(
  'INVALID_INTERVAL_FORMAT',
  (text: string) => `${quoteValue(text)} is no interval.`,
);

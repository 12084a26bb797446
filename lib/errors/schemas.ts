import { condition } from './spark-error.js';
import { excerpt, quoteName, quoteValue } from './text.js';

export const schemaNotConstant = condition(
  'INVALID_SCHEMA.NON_STRING_LITERAL',
  (name: string, given: string) => `${quoteName(name)} takes its schema as constant text, not as ${excerpt(given)}.`,
);

export const schemaNotStruct = condition(
  'INVALID_SCHEMA.NON_STRUCT_TYPE',
  (name: string, given: string) => `${quoteName(name)} takes a list of fields as its schema, not ${quoteValue(given)}.`,
);

export const schemaWithLength = condition(
  'UNSUPPORTED_CHAR_OR_VARCHAR_AS_STRING',
  (name: string) => `The schema of ${quoteName(name)} cannot have CHAR or VARCHAR. Write STRING.`,
);

/** `problem` is a whole sentence. */
export const invalidSchemaText = condition(
  'PARSE_SYNTAX_ERROR',
  (text: string, problem: string) => `Cannot read the schema ${quoteValue(text)}. ${problem}`,
);

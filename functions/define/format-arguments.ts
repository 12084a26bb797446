// The arguments that the functions of text formats share: a schema, options, and a sample to infer from.
import { typeMismatch } from '../../lib/errors/arguments.js';
import { invalidOptionTypes } from '../../lib/errors/files.js';
import { explainLimit } from '../../lib/errors/general.js';
import { invalidSchemaText, schemaNotConstant, schemaNotStruct, schemaWithLength } from '../../lib/errors/schemas.js';
import { SparkError, causedBy, isLimitExceeded } from '../../lib/errors/spark-error.js';
import { quoteName } from '../../lib/errors/text.js';
import { FormatOptions } from '../../lib/formats/options.js';
import { nullableSchema } from '../../lib/formats/schemas.js';
import type { Settings } from '../../lib/settings.js';
import { parseDataType, parseTypeOrSchema } from '../../lib/sql/parse.js';
import { type DataType, STRING, StructType, field } from '../../lib/types/data-type.js';
import { type TypeJson, typeOfJson } from '../../lib/types/json.js';
import { sqlName } from '../../lib/types/type-text.js';
import type { Call } from './call.js';
import { OPTIONS } from './common-parameters.js';
import { constant, exactly, literal, optional } from './parameter.js';

/** Reads what Spark's `schema.json()` writes. Passing through DDL text checks every part of it. */
function parseJsonType(text: string): DataType {
  const withMetadata = (_: string, value: unknown): unknown =>
    value instanceof Object && 'name' in value ? { metadata: {}, ...value } : value;
  try {
    return parseDataType(sqlName(typeOfJson(JSON.parse(text, withMetadata) as TypeJson, parseDataType)));
  } catch (error) {
    if (isLimitExceeded(explainLimit(error))) throw error;
    throw causedBy(invalidSchemaText(text, 'It is no data type in JSON.'), error);
  }
}

function typeOfText(text: string, settings: Settings): DataType {
  if (/^\s*[{"]/.test(text)) return parseJsonType(text);
  try {
    return parseTypeOrSchema(text, settings);
  } catch (error) {
    // Spark reports why a list of fields is no single type, which is always a syntax error.
    const isFieldList = /^\s*(\w+|`[^`]*`)[\s:]+\w/.test(text);
    if (
      !isFieldList ||
      isLimitExceeded(error) ||
      !(error instanceof SparkError) ||
      error.condition === 'PARSE_SYNTAX_ERROR'
    )
      throw error;
    throw invalidSchemaText(text, error.message.replace(/^\[\S+\] /, ''));
  }
}

/** The type that an argument spells, nullable throughout. */
export function schemaArgument(call: Call, index: number): DataType {
  const text = call.constant(index);
  if (typeof text !== 'string') throw schemaNotConstant(call.name, call.args[index].text);
  const type = typeOfText(text, call.settings);
  if (/\b(var)?char(acter)?\s*\(/i.test(text.replace(/`[^`]*`|'[^']*'/g, ''))) throw schemaWithLength(call.name);
  return nullableSchema(new StructType([field('', type)])).fields[0].dataType;
}

export function structArgument(call: Call, index: number): StructType {
  const type = schemaArgument(call, index);
  if (type.kind !== 'struct') throw schemaNotStruct(call.name, call.args[index].text);
  return type;
}

export function optionsArgument(call: Call, index: number): FormatOptions {
  const type = call.types.at(index);
  if (type?.kind === 'map' && type.keyType.kind !== 'string') throw invalidOptionTypes();
  return FormatOptions.ofArgument(type, call.constant(index));
}

/** A column's name that leaves out the schema and the options. */
export function withFirstArgument(args: readonly string[], { name }: Call): string {
  return `${name}(${args[0]})`;
}

/** The signature of `schema_of_json` and its kin, which infer from constant text. */
export const ofSample = {
  args: [literal(constant(exactly(STRING))), optional(OPTIONS)],
  returns: STRING,
  nullable: false,
  display: withFirstArgument,
  check(call: Call): void {
    if (call.constant(0) === null)
      throw typeMismatch('UNEXPECTED_NULL', `${quoteName(call.name)} cannot infer from NULL.`);
  },
} as const;

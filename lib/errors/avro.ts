import type { DataType } from '../types/data-type.js';
import { sqlName } from '../types/type-text.js';
import { condition } from './spark-error.js';
import { excerpt, quoteName, quoteValue } from './text.js';

/** `problem` completes "The Avro schema …". */
export const invalidAvroSchema = condition('INVALID_AVRO_SCHEMA', (problem: string) => `The Avro schema ${problem}.`);

export const avroTypeMismatch = condition(
  'AVRO_INCOMPATIBLE_READ_TYPE',
  (path: readonly string[], avro: string, type: DataType) =>
    `${path.length > 0 ? quoteName(path) : 'The value'} is ${excerpt(avro)} in Avro, which does not fit ${sqlName(type)}.`,
);

export const noAvroType = condition(
  'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
  (type: DataType) => `Avro has no type for ${sqlName(type)}.`,
);

/** `problem` completes "The value cannot be written as Avro: …". */
export const unfitForAvro = condition(
  'INVALID_AVRO_VALUE',
  (path: readonly string[], problem: string) =>
    `${path.length > 0 ? quoteName(path) : 'The value'} cannot be written as Avro: ${problem}.`,
);

export const unknownAvroSymbol = condition(
  'AVRO_INCOMPATIBLE_READ_TYPE',
  (path: readonly string[], symbol: string) =>
    `${path.length > 0 ? quoteName(path) : 'The value'} is ${quoteValue(symbol)}. Add that to its enum in avroSchema, or give the enum a default.`,
);

export const malformedAvro = condition(
  'MALFORMED_AVRO_MESSAGE',
  (problem: string) => `The bytes do not follow their Avro schema: ${problem}.`,
);

// Parquet and Arrow.
import type { DataType } from '../types/data-type.js';
import { sqlName } from '../types/type-text.js';
import { condition } from './spark-error.js';
import { excerpt, quoteName } from './text.js';

export const notParquet = condition(
  'FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER',
  (problem: string) => `The file is not Parquet, or is cut short (${excerpt(problem)}).`,
);

export const damagedData = condition(
  'FAILED_READ_FILE.NO_HINT',
  (format: string, problem: string) => `The ${format} data is damaged (${excerpt(problem)}).`,
);

export const unreadableParquetType = condition(
  'PARQUET_TYPE_ILLEGAL',
  (path: readonly string[], type: string, stored: DataType) =>
    `${quoteName(path)} is ${type}, for which Spark has no type. Select the other columns, or give it the type ${sqlName(stored)} in a schema.`,
);

export const storedTypeMismatch = condition(
  'FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH',
  (path: readonly string[], stored: DataType, wanted: DataType) =>
    `${quoteName(path)} is stored as ${sqlName(stored)}, which cannot be read as ${sqlName(wanted)}.`,
);

export const finerThanMicroseconds = condition(
  'NANOSECONDS_LOST',
  (name: string) =>
    `${quoteName(name)} has nanoseconds, and Spark's times end at microseconds. Give it the type BIGINT in a schema.`,
);

export const intervalHasNanoseconds = condition(
  'NANOSECONDS_LOST',
  (name: string) =>
    `${quoteName(name)} has nanoseconds, and an INTERVAL ends at microseconds. Select the other columns.`,
);

export const intervalTooLong = condition(
  'ARITHMETIC_OVERFLOW',
  () => "An INTERVAL has more hours than Arrow's nanoseconds can count, which is about 292 years of them.",
);

export const noStoredType = condition(
  'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
  (format: string, name: string, type: DataType) =>
    `${format} cannot hold ${quoteName(name)}, which is ${sqlName(type)}.`,
);

export const unreadableArrowType = condition(
  'UNSUPPORTED_ARROWTYPE',
  (name: string, stored?: DataType) =>
    `Spark has no type for the Arrow column ${quoteName(name)}. Select the other columns${stored ? `, or give it the type ${sqlName(stored)} in a schema` : ''}.`,
);

export const schemasDiffer = condition(
  'CANNOT_MERGE_SCHEMAS',
  (name: string, left: DataType, right: DataType) =>
    `${quoteName(name)} is ${sqlName(left)} in one file and ${sqlName(right)} in another. Give a schema that holds both.`,
);

export const noZstandardWriter = condition(
  'CODEC_NOT_AVAILABLE.WITH_AVAILABLE_CODECS_SUGGESTION',
  () => "Writing Zstandard needs WebAssembly, which could not be started here. Use the compression 'snappy' or 'gzip'.",
);

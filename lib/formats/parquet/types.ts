// Which of Spark's types a Parquet column has.
import { parseDataType } from '../../sql/parse.js';
import * as types from '../../types/data-type.js';
import type { DataType, StructField, StructType } from '../../types/data-type.js';
import { type TypeJson, typeOfJson } from '../../types/json.js';
import { sameType } from '../../types/predicates.js';
import { integerType } from '../binary/wide-numbers.js';
import type { Footer } from './footer.js';
import type { SchemaElement } from './metadata.js';
import { type Column, type Group, nameOf } from './schema.js';

export const SPARK_SCHEMA_KEY = 'org.apache.spark.sql.parquet.row.metadata';

const PHYSICAL = {
  BOOLEAN: types.BOOLEAN,
  INT32: types.INT,
  INT64: types.BIGINT,
  INT96: types.TIMESTAMP,
  FLOAT: types.FLOAT,
  DOUBLE: types.DOUBLE,
  BYTE_ARRAY: types.BINARY,
  FIXED_LEN_BYTE_ARRAY: types.BINARY,
};

/** Nothing if Spark has no type for the annotation, as for a UUID or a time of day. */
function annotatedType(element: SchemaElement): DataType | undefined {
  const { physical = 'BYTE_ARRAY', annotation, precision, scale } = element;
  const [isInteger, isBytes] = [physical === 'INT32' || physical === 'INT64', physical.endsWith('BYTE_ARRAY')];
  switch (annotation) {
    case 'DECIMAL': {
      const isValid = (isInteger || isBytes) && precision > 0 && precision <= 38 && scale >= 0 && scale <= precision;
      return isValid ? new types.DecimalType(precision, scale) : undefined;
    }
    case 'DATE':
      return physical === 'INT32' ? types.DATE : undefined;
    case 'TIMESTAMP':
      if (physical === 'INT96') return types.TIMESTAMP;
      return physical === 'INT64' && element.unit ? (element.isUtc ? types.TIMESTAMP : types.TIMESTAMP_NTZ) : undefined;
    case 'INTEGER':
      return (physical === 'INT64' ? [64] : isInteger ? [8, 16, 32] : []).includes(element.bits)
        ? integerType(element.bits, element.isSigned)
        : undefined;
    case 'STRING':
    case 'ENUM':
    case 'JSON':
      return isBytes ? types.STRING : undefined;
    case 'TIME':
    case 'INTERVAL':
    case 'UUID':
    case 'FLOAT16':
      return undefined;
    default:
      return PHYSICAL[physical];
  }
}

export const isForeign = (element: SchemaElement): boolean => annotatedType(element) === undefined;

/** A foreign leaf has the type of what is stored, which a schema may ask for. */
export function leafType(element: SchemaElement): DataType {
  return annotatedType(element) ?? PHYSICAL[element.physical ?? 'BYTE_ARRAY'];
}

function hasVariantParts({ children }: Group): boolean {
  const names = children.map(nameOf);
  return names.includes('metadata') && names.every((name) => ['metadata', 'value', 'typed_value'].includes(name));
}

/** The types that Spark stores as others. */
function isStoredAs(noted: DataType, stored: DataType): boolean {
  if (noted.kind === 'yearMonthInterval') return stored.kind === 'int';
  if (noted.kind === 'dayTimeInterval') return stored.kind === 'bigint';
  return noted.kind === 'string' ? stored.kind === 'string' : sameType(noted, stored);
}

/**
 * @param noted From Spark's note of the schema, which knows what Parquet lacks, such as intervals. Other programs keep
 * the note while they change the columns, so it counts only where it fits them.
 * @param nullType The type for a leaf that is marked as always NULL, in place of its physical one.
 */
export function typeOf(column: Column, noted?: DataType, nullType?: DataType): DataType {
  if (column.kind === 'leaf') {
    if (nullType && column.element.annotation === 'NULL') return nullType;
    const stored = leafType(column.element);
    return noted && isStoredAs(noted, stored) ? noted : stored;
  }
  const inner = (child: number, own?: DataType): DataType => typeOf(column.children[child], own, nullType);
  if (column.kind === 'array')
    return new types.ArrayType(inner(0, noted?.kind === 'array' ? noted.elementType : undefined));
  if (column.kind !== 'struct') {
    const map = noted?.kind === 'map' ? noted : undefined;
    return new types.MapType(inner(0, map?.keyType), inner(1, map?.valueType));
  }
  if ((column.element.annotation === 'VARIANT' || noted?.kind === 'variant') && hasVariantParts(column))
    return types.VARIANT;
  const notedFields = new Map(noted?.kind === 'struct' ? noted.fields.map((own) => [own.name, own]) : []);
  const fieldOf = (child: Column, index: number): StructField => {
    const own = notedFields.get(nameOf(child));
    return { ...own, ...types.field(nameOf(child), inner(index, own?.dataType)) };
  };
  return new types.StructType(column.children.map(fieldOf));
}

function notedSchema({ notes }: Footer): DataType | undefined {
  const note = notes.get(SPARK_SCHEMA_KEY);
  try {
    return note ? typeOfJson(JSON.parse(note) as TypeJson, parseDataType) : undefined;
  } catch {
    return undefined;
  }
}

export function schemaOf(footer: Footer, nullType?: DataType): StructType {
  const type = typeOf(footer.root, notedSchema(footer), nullType);
  if (type.kind !== 'struct') throw new RangeError('the schema is not a struct');
  return type;
}

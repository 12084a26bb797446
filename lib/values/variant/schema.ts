// The type of a variant's content, in which a struct stands for an object.
import {
  ArrayType,
  DOUBLE,
  type DataType,
  DecimalType,
  FLOAT,
  StructType,
  VARIANT,
  VOID,
  field,
} from '../../types/data-type.js';
import { isNumeric, sameType } from '../../types/predicates.js';
import { quoteIfNeeded, sqlName } from '../../types/type-text.js';
import type { Variant } from './variant.js';

const BIGINT_DIGITS = new DecimalType(20, 0);

/** The type that holds two different types of number that were inferred from data. */
export function widerNumber(left: DataType, right: DataType): DataType {
  const [first, second] = [left, right].map((type) => (type.kind === 'bigint' ? BIGINT_DIGITS : type));
  if (first.kind !== 'decimal' || second.kind !== 'decimal') return DOUBLE;
  const scale = Math.max(first.scale, second.scale);
  const precision = Math.max(first.precision - first.scale, second.precision - second.scale) + scale;
  return precision > 38 ? DOUBLE : new DecimalType(precision, scale);
}

export function mergeSchemas(left: DataType, right: DataType): DataType {
  if (left.kind === 'void') return right;
  if (right.kind === 'void') return left;
  if (left.kind === 'array' && right.kind === 'array') {
    return new ArrayType(mergeSchemas(left.elementType, right.elementType));
  }
  if (left.kind === 'struct' && right.kind === 'struct') {
    const merged = new Map(left.fields.map(({ name, dataType }) => [name, dataType]));
    for (const { name, dataType } of right.fields) merged.set(name, mergeSchemas(merged.get(name) ?? VOID, dataType));
    return new StructType([...merged.keys()].sort().map((name) => field(name, merged.get(name) ?? VOID)));
  }
  if (sameType(left, right)) return left;
  const kinds = [left.kind, right.kind].sort().join();
  if (/^(date|timestamp),timestamp/.test(kinds)) {
    return left.kind === 'date' || right.kind === 'timestamp' ? right : left;
  }
  if (kinds === 'bigint,float') return FLOAT;
  return isNumeric(left) && isNumeric(right) ? widerNumber(left, right) : VARIANT;
}

export function schemaOf({ content }: Variant): DataType {
  if (content.kind === 'scalar') return content.type;
  const inner = content.values.map(schemaOf);
  if (content.kind === 'array') return new ArrayType(inner.reduce(mergeSchemas, VOID));
  return new StructType(content.keys.map((key, index) => field(key, inner[index])));
}

export function schemaText(type: DataType): string {
  if (type.kind === 'array') return `ARRAY<${schemaText(type.elementType)}>`;
  if (type.kind !== 'struct') return sqlName(type);
  return `OBJECT<${type.fields.map(({ name, dataType }) => `${quoteIfNeeded(name)}: ${schemaText(dataType)}`).join(', ')}>`;
}

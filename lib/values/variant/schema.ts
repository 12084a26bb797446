// The type of a variant's content, in which a struct stands for an object.
import { widerScalar } from '../inferred-types.js';
import { ArrayType, type DataType, StructType, VARIANT, VOID, field } from '../../types/data-type.js';
import { quoteIfNeeded, sqlName } from '../../types/type-text.js';
import type { Variant } from './variant.js';

export function mergeSchemas(left: DataType, right: DataType): DataType {
  if (left.kind === 'array' && right.kind === 'array') {
    return new ArrayType(mergeSchemas(left.elementType, right.elementType));
  }
  if (left.kind === 'struct' && right.kind === 'struct') {
    const merged = new Map(left.fields.map(({ name, dataType }) => [name, dataType]));
    for (const { name, dataType } of right.fields) merged.set(name, mergeSchemas(merged.get(name) ?? VOID, dataType));
    return new StructType([...merged.keys()].sort().map((name) => field(name, merged.get(name) ?? VOID)));
  }
  return widerScalar(left, right, VARIANT);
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

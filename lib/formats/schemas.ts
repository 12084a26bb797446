import { repeatedColumn } from '../errors/files.js';
import type { Settings } from '../settings.js';
import { ArrayType, type DataType, MapType, StructType } from '../types/data-type.js';

/** Nothing that a file holds can be trusted not to be NULL. */
export function nullableSchema({ fields }: StructType): StructType {
  return new StructType(fields.map((field) => ({ ...field, dataType: nullableType(field.dataType), nullable: true })));
}

export function nullableType(type: DataType): DataType {
  if (type.kind === 'array') return new ArrayType(nullableType(type.elementType));
  if (type.kind === 'map') return new MapType(nullableType(type.keyType), nullableType(type.valueType));
  return type.kind === 'struct' ? nullableSchema(type) : type;
}

export function checkDistinctNames({ fields }: StructType, settings: Settings): void {
  const seen = new Set<string>();
  for (const { name } of fields) {
    if (seen.has(settings.fold(name))) throw repeatedColumn(name);
    seen.add(settings.fold(name));
  }
}

// The tree that `printSchema()` prints.
import type { DataType, StructType } from '../../lib/types/data-type.js';
import { visible } from './cells.js';

const TREE_NAMES: Partial<Record<DataType['kind'], string>> = {
  tinyint: 'byte',
  smallint: 'short',
  int: 'integer',
  bigint: 'long',
  array: 'array',
  map: 'map',
  struct: 'struct',
};

function branchesOf(type: DataType): (readonly [name: string, type: DataType, note: string])[] {
  if (type.kind === 'array') return [['element', type.elementType, ` (containsNull = ${type.containsNull})`]];
  if (type.kind === 'struct')
    return type.fields.map(({ name, dataType, nullable }) => [name, dataType, ` (nullable = ${nullable})`]);
  if (type.kind !== 'map') return [];
  return [
    ['key', type.keyType, ''],
    ['value', type.valueType, ` (valueContainsNull = ${type.valueContainsNull})`],
  ];
}

function linesOf(type: DataType, lead: string, levels: number): string[] {
  if (levels === 0) return [];
  return branchesOf(type).flatMap(([name, inner, note]) => [
    `${lead}-- ${visible(name)}: ${TREE_NAMES[inner.kind] ?? inner.simpleString()}${note}`,
    ...linesOf(inner, `${lead}    |`, levels - 1),
  ]);
}

/** @param levels How deep to go. Below 1 there is no limit. */
export function schemaTree(schema: StructType, levels: number): string {
  return ['root', ...linesOf(schema, ' |', levels > 0 ? levels : Infinity), ''].join('\n');
}

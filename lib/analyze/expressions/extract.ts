// Fields of structs, elements of arrays and values of maps.
import { unexpectedInputType } from '../../errors/arguments.js';
import { invalidArrayIndex } from '../../errors/collection.js';
import { ambiguousField, fieldNameNotText, fieldNotFound, notExtractable } from '../../errors/names.js';
import { kernels } from '../../expression/vector-kernels.js';
import { castTo, constant, invoke } from '../../plan/bound-nodes.js';
import type { Bound } from '../../plan/bound.js';
import { defineOperation } from '../../plan/operation.js';
import type { Settings } from '../../settings.js';
import { implicitCastTarget } from '../../types/coercion.js';
import {
  type AnyArrayType,
  type AnyMapType,
  ArrayType,
  type DataType,
  STRING,
  type StructType,
} from '../../types/data-type.js';
import { isIntegral, sameType } from '../../types/predicates.js';
import { sqlName } from '../../types/type-text.js';
import { comparatorFor } from '../../values/ordering.js';
import type { Exact, MapValue, Value } from '../../values/value.js';
import { sameName } from '../scope.js';

const FIELD = defineOperation(
  'field',
  (index: number) => (values: readonly Value[]) => values[index],
  (index) => kernels().vectorField(index),
);

const FIELDS = defineOperation(
  'fields',
  (index: number) => (items: readonly (readonly Value[] | null)[]) => items.map((item) => item && item[index]),
  (index) => kernels().vectorFields(index),
);

const ELEMENT = defineOperation(
  'element',
  (ansi: boolean) =>
    (items: readonly Value[], position: Exact): Value => {
      if (position >= 0 && position < items.length) return items[position as number];
      if (ansi) throw invalidArrayIndex(position, items.length);
      return null;
    },
  (ansi) => kernels().vectorElement(0, ansi),
);

const MAP_VALUE = defineOperation(
  'map value',
  (keyType: DataType) => {
    const compare = comparatorFor(keyType);
    return ({ keys, values }: MapValue, wanted: Value): Value => {
      for (let index = 0; index < keys.length; index++) if (compare(keys[index], wanted) === 0) return values[index];
      return null;
    };
  },
  (keyType) => kernels().vectorMapValue(keyType),
);

export function extractPath(base: Bound, path: readonly string[], settings: Settings): Bound {
  return path.reduce((inner, name) => extract(inner, constant(STRING, name), settings), base);
}

export function extract(base: Bound, key: Bound, settings: Settings): Bound {
  const { type } = base;
  const name = key.kind === 'constant' && typeof key.value === 'string' ? key.value : undefined;
  if (type.kind === 'struct') {
    if (name === undefined) throw fieldNameNotText(key.text);
    return structField(base, fieldIndex(type, name, settings), name);
  }
  if (type.kind === 'map') return mapValue(base, type, key, settings);
  if (type.kind !== 'array') throw notExtractable(base.text, type);
  if (type.elementType.kind !== 'struct' || name === undefined) return arrayElement(base, type, key, settings);
  const index = fieldIndex(type.elementType, name, settings);
  const { dataType, nullable } = type.elementType.fields[index];
  const fieldsType = new ArrayType(dataType, nullable || type.containsNull);
  return invoke('fields', fieldsType, [base], FIELDS(index), { text: `${base.text}.${name}` });
}

function fieldIndex({ fields }: StructType, name: string, settings: Settings): number {
  const matches = (field: { name: string }): boolean => sameName(field.name, name, settings);
  const index = fields.findIndex(matches);
  if (index < 0)
    throw fieldNotFound(
      name,
      fields.map((field) => field.name),
    );
  if (index !== fields.findLastIndex(matches)) throw ambiguousField(name);
  return index;
}

export function structField(struct: Bound, index: number, written?: string): Bound {
  const { name, dataType, nullable } = (struct.type as StructType).fields[index];
  return invoke('field', dataType, [struct], FIELD(index), {
    nullable: nullable || struct.nullable,
    text: `${struct.text}.${written ?? name}`,
  });
}

function arrayElement(array: Bound, type: AnyArrayType, index: Bound, { ansi }: Settings): Bound {
  if (!isIntegral(index.type) && index.type.kind !== 'void') throw unexpectedInputType('[]', 1, 'an integer', index);
  return invoke('element', type.elementType, [array, index], ELEMENT(ansi), {
    nullable: true,
    text: `${array.text}[${index.text}]`,
  });
}

function mapValue(map: Bound, { keyType, valueType }: AnyMapType, key: Bound, settings: Settings): Bound {
  if (!sameType(key.type, keyType) && !implicitCastTarget(key.type, keyType, settings.ansi)) {
    throw unexpectedInputType('[]', 1, sqlName(keyType), key);
  }
  return invoke('map value', valueType, [map, castTo(key, keyType, settings)], MAP_VALUE(keyType), {
    nullable: true,
    text: `${map.text}[${key.text}]`,
  });
}

// Rows that come in parts have their types inferred part by part. This gives the type that all of them would have got.
import { mixedTypes } from '../errors/api.js';
import {
  ArrayType,
  BIGINT,
  DOUBLE,
  type DataType,
  DecimalType,
  MapType,
  StructType,
  field,
} from '../types/data-type.js';
import { MOST_DIGITS } from '../types/decimals.js';
import { castKernel } from '../values/cast/cast.js';
import { UTC } from '../values/datetime/zone.js';
import type { MapValue, Value } from '../values/value.js';

const LONG_DIGITS = 19;

const digitsOf = (type: DataType): [whole: number, scale: number] =>
  type.kind === 'decimal' ? [type.precision - type.scale, type.scale] : [LONG_DIGITS, 0];

export function widerInferred(first: DataType, second: DataType): DataType {
  if (first.kind === 'void' || second.kind === 'void') return first.kind === 'void' ? second : first;
  if (first.kind === 'array' && second.kind === 'array')
    return new ArrayType(widerInferred(first.elementType, second.elementType));
  if (first.kind === 'map' && second.kind === 'map')
    return new MapType(widerInferred(first.keyType, second.keyType), widerInferred(first.valueType, second.valueType));
  if (first.kind === 'struct' && second.kind === 'struct') {
    const types = new Map(first.fields.map(({ name, dataType }) => [name, dataType]));
    for (const { name, dataType } of second.fields)
      types.set(name, widerInferred(types.get(name) ?? dataType, dataType));
    return new StructType(Array.from(types, ([name, type]) => field(name, type)));
  }
  const kinds = [first.kind, second.kind].sort().join(' ');
  if (kinds === 'bigint double') return DOUBLE;
  if (kinds === 'bigint decimal' || kinds === 'decimal decimal') {
    const [whole, scale] = digitsOf(first).map((digits, index) => Math.max(digits, digitsOf(second)[index]));
    return new DecimalType(Math.min(whole + scale, MOST_DIGITS), scale);
  }
  if (first.kind !== second.kind) throw mixedTypes(first, second);
  return first;
}

/** Converts values to a type that `widerInferred` gave. One that it cannot hold exactly fails. */
export function toWider(from: DataType, to: DataType): (value: Value) => Value {
  const convert = nonNullToWider(from, to);
  return (value) => (value === null ? null : convert(value));
}

function nonNullToWider(from: DataType, to: DataType): (value: NonNullable<Value>) => Value {
  if (from.kind === 'array' && to.kind === 'array') {
    const element = toWider(from.elementType, to.elementType);
    return (value) => (value as Value[]).map(element);
  }
  if (from.kind === 'map' && to.kind === 'map') {
    const [key, item] = [toWider(from.keyType, to.keyType), toWider(from.valueType, to.valueType)];
    return (value) => ({ keys: (value as MapValue).keys.map(key), values: (value as MapValue).values.map(item) });
  }
  if (from.kind === 'struct' && to.kind === 'struct') {
    const fields = to.fields.map(({ name, dataType }) => {
      const index = from.fields.findIndex((own) => own.name === name);
      return { index, convert: toWider(from.fields[index]?.dataType ?? dataType, dataType) };
    });
    return (value) => fields.map(({ index, convert }) => convert((value as Value[])[index] ?? null));
  }
  if (from.kind === 'bigint' && to.kind === 'double')
    return (value) => {
      if (typeof value === 'bigint') throw mixedTypes(BIGINT, DOUBLE);
      return value;
    };
  return to.kind === 'decimal' && from.kind !== 'void' ? castKernel(from, to, 'ansi', UTC) : (value) => value;
}

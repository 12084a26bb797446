// Spark's order and equality of values: NaN is equal to itself and above all else, and -0.0 equals 0.0.
import { internalError } from '../errors/general.js';
import { DEFAULT_COLLATION, type DataType } from '../types/data-type.js';
import { collationOf } from './text/collation.js';
import type { CalendarInterval, Exact, MapValue, Value } from './value.js';

/** Negative, zero or positive. The values are of one type, and not NULL. */
export type Comparator = (left: Value, right: Value) => number;

export type Key = null | boolean | Exact | string;

function compareExact(left: Exact, right: Exact): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

export function compareDoubles(left: number, right: number): number {
  if (left < right) return -1;
  if (left > right) return 1;
  return left === right ? 0 : Number(left !== left) - Number(right !== right);
}

function compareLists(left: ArrayLike<Value>, right: ArrayLike<Value>, at: (index: number) => Comparator): number {
  const shared = Math.min(left.length, right.length);
  for (let index = 0; index < shared; index++) {
    const a = left[index];
    const b = right[index];
    const order = a === null || b === null ? Number(a !== null) - Number(b !== null) : at(index)(a, b);
    if (order !== 0) return order;
  }
  return left.length - right.length;
}

/** Inside arrays and structs, NULL sorts first. */
export function comparatorFor(type: DataType): Comparator {
  const lists = (at: (index: number) => Comparator): Comparator => {
    return (left, right) => compareLists(left as Value[], right as Value[], at);
  };
  switch (type.kind) {
    case 'float':
    case 'double':
      return compareDoubles as Comparator;
    case 'string':
      return collationOf(type.collation).compare as Comparator;
    case 'binary':
      return lists(() => compareExact as Comparator);
    case 'array': {
      const elements = comparatorFor(type.elementType);
      return lists(() => elements);
    }
    case 'struct': {
      const fields = type.fields.map((field) => comparatorFor(field.dataType));
      return lists((index) => fields[index]);
    }
    case 'map':
    case 'variant':
    case 'interval':
      throw internalError(`Values of the type ${type.kind} have no order`);
    default:
      return compareExact as Comparator;
  }
}

const itself = (value: Value): Key => value as Key;

/** Whether the type's values are their own keys in a JS `Map` or `Set`. */
export function isOwnKey(type: DataType): boolean {
  return keyFor(type) === itself;
}

/** Maps values, NULL included, to keys that a JS `Map` or `Set` takes as the same exactly when the values are equal. */
export function keyFor(type: DataType): (value: Value) => Key {
  const key = textKeyFor(type);
  return key ? (value) => (value === null ? null : key(value as never)) : itself;
}

function part(key: Key): string {
  return typeof key === 'string' ? `${key.length}"${key}` : `${key},`;
}

function textKeyFor(type: DataType): ((value: never) => string) | undefined {
  switch (type.kind) {
    case 'string':
      return type.collation === DEFAULT_COLLATION ? undefined : collationOf(type.collation).createKeyer();
    case 'binary':
      return (bytes: Uint8Array) => bytes.join();
    case 'interval':
      return ({ months, days, micros }: CalendarInterval) => `${months} ${days} ${micros}`;
    case 'array': {
      const element = keyFor(type.elementType);
      return (items: readonly Value[]) => items.map((item) => part(element(item))).join('');
    }
    case 'struct': {
      const fields = type.fields.map((field) => keyFor(field.dataType));
      return (items: readonly Value[]) => items.map((item, index) => part(fields[index](item))).join('');
    }
    case 'map': {
      const key = keyFor(type.keyType);
      const item = keyFor(type.valueType);
      return ({ keys, values }: MapValue) =>
        keys
          .map((name, index) => part(key(name)) + part(item(values[index])))
          .sort()
          .join('');
    }
    case 'variant':
      throw internalError('VARIANT values have no equality');
    default:
      return undefined;
  }
}

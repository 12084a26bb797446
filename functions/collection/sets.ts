// Arrays as sets. Results keep the order in which elements first appear.
import { typesDisagree } from '../../lib/errors/collection.js';
import { tightestType } from '../../lib/types/coercion.js';
import { keyFor } from '../../lib/values/ordering.js';
import {
  ARRAY,
  type Argument,
  ArrayType,
  BOOLEAN,
  type Call,
  type DataType,
  type OrNull,
  type Value,
  computed,
  sameAs,
  scalar,
} from '../define/index.js';
import { ARRAY_OR_NULL, arrayAt, checkOrderable } from './parameters.js';

type Items = readonly Value[];
type KeyOf = (item: Value) => Value;

function toOneElementType(call: Call): DataType[] {
  const [left, right] = call.types;
  if (left.kind === 'array' && right.kind === 'array') {
    const element = tightestType(left.elementType, right.elementType);
    if (element) return [new ArrayType(element, left.containsNull), new ArrayType(element, right.containsNull)];
  }
  throw typesDisagree('BINARY_ARRAY_DIFF_TYPES', call.name, call.types);
}

const elementKey = (call: Call): KeyOf => keyFor(arrayAt(call).elementType);

function unseen(items: Items, keyOf: KeyOf, seen = new Set<Value>()): Value[] {
  return items.filter((item) => seen.size < seen.add(keyOf(item)).size);
}

const ofTwo = { args: [ARRAY, ARRAY], coerce: toOneElementType, check: checkOrderable } as const;

const holdingNull = (combine: 'some' | 'every'): ReturnType<typeof computed<OrNull<Argument<number>>>> =>
  computed(
    (call) =>
      new ArrayType(
        arrayAt(call).elementType,
        [0, 1][combine]((at) => arrayAt(call, at).containsNull),
      ),
  );

/**
 * `array` with each element once.
 * @example sql`SELECT array_distinct(array(3, 1, 3, NULL, NULL))`
 */
export const array_distinct = scalar({
  args: [ARRAY_OR_NULL],
  check: checkOrderable,
  returns: sameAs(0),
  prepare: (call) => {
    const keyOf = elementKey(call);
    return (items: Items) => unseen(items, keyOf);
  },
});

/**
 * The distinct elements that are in `left` or in `right`.
 * @example sql`SELECT array_union(array(5, 1), array(1, 8))`
 */
export const array_union = scalar({
  ...ofTwo,
  returns: holdingNull('some'),
  prepare: (call) => {
    const keyOf = elementKey(call);
    return (left: Items, right: Items) => unseen(left.concat(right), keyOf);
  },
});

/**
 * The distinct elements that are both in `left` and in `right`.
 * @example sql`SELECT array_intersect(array(5, 1), array(1, 8))`
 */
export const array_intersect = scalar({
  ...ofTwo,
  returns: holdingNull('every'),
  prepare: (call) => {
    const keyOf = elementKey(call);
    return (left: Items, right: Items) => {
      const wanted = new Set(right.map(keyOf));
      return left.filter((item) => wanted.delete(keyOf(item)));
    };
  },
});

/**
 * The distinct elements that are in `left` and not in `right`.
 * @example sql`SELECT array_except(array(5, 1), array(1, 8))`
 */
export const array_except = scalar({
  ...ofTwo,
  returns: sameAs(0),
  prepare: (call) => {
    const keyOf = elementKey(call);
    return (left: Items, right: Items) => unseen(left, keyOf, new Set(right.map(keyOf)));
  },
});

/**
 * Whether `left` and `right` share an element. If they share none, neither is empty and one holds a NULL, it is NULL.
 * @example sql`SELECT arrays_overlap(array(5, 1), array(1, 8))`
 */
export const arrays_overlap = scalar({
  ...ofTwo,
  returns: BOOLEAN,
  nullable: (call) => call.args.some((arg, index) => arg.nullable || arrayAt(call, index).containsNull),
  prepare: (call) => {
    const keyOf = elementKey(call);
    return (left: Items, right: Items) => {
      if (left.length === 0 || right.length === 0) return false;
      const wanted = new Set(right.map(keyOf));
      if (left.some((item) => item !== null && wanted.has(keyOf(item)))) return true;
      return wanted.has(null) || left.includes(null) ? null : false;
    };
  },
});

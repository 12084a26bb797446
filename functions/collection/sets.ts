// Arrays as sets. Results keep the order in which elements first appear.
import { typesDisagree } from '../../lib/errors/collection.js';
import { withPositiveZeros } from '../../lib/expression/zeros.js';
import { invoke } from '../../lib/plan/bound-nodes.js';
import type { Bound } from '../../lib/plan/bound.js';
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
  defineOperation,
  rewrite,
  ruled,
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

function unseen(items: Items, keyOf: KeyOf, seen = new Set<Value>()): Value[] {
  return items.filter((item) => seen.size < seen.add(keyOf(item)).size);
}

const SET_OPERATIONS = {
  distinct: (keyOf: KeyOf, items: Items) => unseen(items, keyOf),
  union: (keyOf: KeyOf, left: Items, right: Items) => unseen(left.concat(right), keyOf),
  intersect(keyOf: KeyOf, left: Items, right: Items): Items {
    const wanted = new Set(right.map(keyOf));
    return left.filter((item) => wanted.delete(keyOf(item)));
  },
  except: (keyOf: KeyOf, left: Items, right: Items) => unseen(left, keyOf, new Set(right.map(keyOf))),
};

type SetOperation = keyof typeof SET_OPERATIONS;

const SET = defineOperation('set of arrays', (operation: SetOperation, elementType: DataType) => {
  const [pick, keyOf] = [SET_OPERATIONS[operation], keyFor(elementType)];
  return (left: Items, right: Items): Items => pick(keyOf, left, right);
});

/** A set made of a call's arrays. It has 0.0 where they have -0.0. */
function setOf(call: Call, containsNull: boolean, operation: SetOperation): Bound {
  const { elementType } = arrayAt(call);
  const type = new ArrayType(elementType, containsNull);
  return withPositiveZeros(invoke(call.name, type, call.args, SET(operation, elementType)));
}

const holdsNull = (call: Call, index: number): boolean => arrayAt(call, index).containsNull;

const ofTwo = { args: [ARRAY, ARRAY], coerce: toOneElementType, check: checkOrderable } as const;

/**
 * `array` with each element once.
 * @param array The array.
 * @returns The type of `array`.
 * @nulls NULL elements count as equal to each other.
 * @example fromColumns({ sizes: [[40, 38, 40]] }).select(F.array_distinct('sizes')) // [40, 38]
 * @example sql`SELECT array_distinct(array(3, 1, 3, NULL, NULL))` // [3, 1, null]
 */
export const array_distinct = rewrite({
  args: [ARRAY_OR_NULL],
  check: checkOrderable,
  returns: sameAs(0),
  nullable: 'byArguments',
  into: (_, call) => setOf(call, holdsNull(call, 0), 'distinct'),
});

/**
 * The distinct elements that are in `left` or in `right`.
 * @param left One array.
 * @param right The other.
 * @returns The common type of the two arrays.
 * @nulls NULL elements count as equal to each other.
 * @example fromColumns({ mine: [['tea', 'rice']], yours: [['rice', 'salt']] })
 *   .select(F.array_union('mine', 'yours')) // [tea, rice, salt]
 * @example sql`SELECT array_union(array(5, 1), array(1, 8))` // [5, 1, 8]
 */
export const array_union = rewrite({
  ...ofTwo,
  returns: ruled<OrNull<Argument<number>>>(),
  into: (_, call) => setOf(call, holdsNull(call, 0) || holdsNull(call, 1), 'union'),
});

/**
 * The distinct elements that are both in `left` and in `right`.
 * @param left One array.
 * @param right The other.
 * @returns The common type of the two arrays.
 * @nulls NULL elements count as equal to each other.
 * @example fromColumns({ mine: [['tea', 'rice']], yours: [['rice', 'salt']] })
 *   .select(F.array_intersect('mine', 'yours')) // [rice]
 * @example sql`SELECT array_intersect(array(5, 1), array(1, 8))` // [1]
 */
export const array_intersect = rewrite({
  ...ofTwo,
  returns: sameAs(0),
  into: (_, call) => setOf(call, holdsNull(call, 0) && holdsNull(call, 1), 'intersect'),
});

/**
 * The distinct elements that are in `left` and not in `right`.
 * @param left One array.
 * @param right The other.
 * @returns The common type of the two arrays.
 * @nulls NULL elements count as equal to each other.
 * @example fromColumns({ mine: [['tea', 'rice']], yours: [['rice', 'salt']] })
 *   .select(F.array_except('mine', 'yours')) // [tea]
 * @example sql`SELECT array_except(array(5, 1), array(1, 8))` // [5]
 */
export const array_except = rewrite({
  ...ofTwo,
  returns: sameAs(0),
  into: (_, call) => setOf(call, holdsNull(call, 0), 'except'),
});

/**
 * Whether two arrays share an element.
 * @param left One array.
 * @param right The other.
 * @nulls The result is NULL too if they share none, neither is empty, and one holds a NULL.
 * @example fromColumns({ mine: [['tea', 'rice']], yours: [['rice', 'salt']] })
 *   .select(F.arrays_overlap('mine', 'yours')) // true
 * @example sql`SELECT arrays_overlap(array(5, 1), array(1, 8))` // true
 */
export const arrays_overlap = scalar({
  ...ofTwo,
  returns: BOOLEAN,
  nullable: (call) => call.args.some((arg, index) => arg.nullable || holdsNull(call, index)),
  prepare: (call) => {
    const keyOf = keyFor(arrayAt(call).elementType);
    return (left: Items, right: Items) => {
      if (left.length === 0 || right.length === 0) return false;
      const wanted = new Set(right.map(keyOf));
      if (left.some((item) => item !== null && wanted.has(keyOf(item)))) return true;
      return wanted.has(null) || left.includes(null) ? null : false;
    };
  },
});

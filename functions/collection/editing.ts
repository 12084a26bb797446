// Arrays with elements added or removed.
import { positionZero } from '../../lib/errors/collection.js';
import { comparatorFor } from '../../lib/values/ordering.js';
import {
  ANY,
  ARRAY,
  type Argument,
  type ArrayOf,
  ArrayType,
  type ElementOf,
  type NotNull,
  type OrNull,
  type Value,
  computed,
  literal,
  orNull,
  sameAs,
  scalar,
} from '../define/index.js';
import {
  ARRAY_OR_NULL,
  SMALL_INDEX,
  arrayAndElement,
  arrayAt,
  checkOrderable,
  lengthCheck,
  likeFirst,
} from './parameters.js';

const ELEMENT = orNull(literal(ANY));

const extended = computed<OrNull<ArrayOf<OrNull<ElementOf<Argument<0>>>>>>(
  (call) => new ArrayType(arrayAt(call).elementType),
);

const nulls = (count: number): Value[] => new Array<Value>(count).fill(null);

/**
 * `array` with `element` added at its end.
 * @param array The array.
 * @param element The value to add.
 * @returns An ARRAY of the common type of the old elements and the new.
 * @nulls A NULL `element` is added like any other.
 * @see concat
 * @example fromColumns({ sizes: [[38, 40], []] }).select(F.array_append('sizes', 42)) // [38, 40, 42]; [42]
 * @example sql`SELECT array_append(array('a', 'b'), 'z')` // [a, b, z]
 */
export const array_append = scalar({
  args: [ARRAY, ELEMENT],
  coerce: arrayAndElement(1),
  returns: extended,
  nullable: likeFirst,
  kernel: (items, element) => [...items, element],
});

/**
 * `array` with `element` added at its start.
 * @param array The array.
 * @param element The value to add.
 * @returns An ARRAY of the common type of the old elements and the new.
 * @nulls A NULL `element` is added like any other.
 * @see concat
 * @example fromColumns({ sizes: [[38, 40], []] }).select(F.array_prepend('sizes', 42)) // [42, 38, 40]; [42]
 * @example sql`SELECT array_prepend(array('a', 'b'), 'z')` // [z, a, b]
 */
export const array_prepend = scalar({
  args: [ARRAY, ELEMENT],
  coerce: arrayAndElement(1),
  returns: extended,
  nullable: likeFirst,
  kernel: (items, element) => [element, ...items],
});

/**
 * `array` with a new element at a position. NULLs fill any gap.
 * @param array The array.
 * @param position Where the new element will be. The first is 1 and the last -1. 0 fails.
 * @param element The value to add.
 * @returns An ARRAY of the common type of the old elements and the new.
 * @nulls A NULL `element` is added like any other.
 * @see concat
 * @example fromColumns({ sizes: [[38, 42]] }).select(F.array_insert('sizes', 2, 40)) // [38, 40, 42]
 * @example sql`SELECT array_insert(array(7, 8), 4, 9)` // [7, 8, null, 9]
 */
export const array_insert = scalar({
  args: [ARRAY, SMALL_INDEX, ELEMENT],
  coerce: arrayAndElement(2),
  returns: extended,
  nullable: ({ args }) => args[0].nullable || args[1].nullable,
  prepare: (call) => {
    const checkLength = lengthCheck(call);
    const last = call.settings.flag('spark.sql.legacy.negativeIndexInArrayInsert') ? 0 : 1;
    return (items: readonly Value[], position: number, element: Value) => {
      if (position === 0) throw positionZero();
      checkLength(Math.abs(position));
      const index = position > 0 ? position - 1 : items.length + position + last;
      if (index < 0) return [element].concat(nulls(-index), items);
      return index > items.length
        ? items.concat(nulls(index - items.length), [element])
        : items.toSpliced(index, 0, element);
    };
  },
});

/**
 * `array` without the elements that equal `element`.
 * @param array The array.
 * @param element The value to remove.
 * @returns The type of `array`.
 * @nulls A NULL `element` gives NULL. {@link array_compact} removes NULLs.
 * @see filter, array_except
 * @example fromColumns({ scores: [[0, 5, 0, 7]] }).select(F.array_remove('scores', 0)) // [5, 7]
 * @example sql`SELECT array_remove(array(0, 5, 0, NULL), 0)` // [5, null]
 */
export const array_remove = scalar({
  args: [ARRAY, literal(ANY)],
  coerce: arrayAndElement(1),
  check: checkOrderable,
  returns: sameAs(0),
  prepare: ({ types }) => {
    const compare = comparatorFor(types[1]);
    return (items: readonly Value[], element: Value) =>
      items.filter((item) => item === null || compare(item, element) !== 0);
  },
});

/**
 * `array` without its NULLs.
 * @param array The array.
 * @returns An ARRAY of the same elements' type.
 * @example fromColumns({ scores: [[5, null, 7]] }).select(F.array_compact('scores')) // [5, 7]
 * @example sql`SELECT array_compact(array(NULL, 'x', NULL, 'y'))` // [x, y]
 */
export const array_compact = scalar({
  args: [ARRAY_OR_NULL],
  returns: computed<OrNull<ArrayOf<NotNull<ElementOf<Argument<0>>>>>>(
    (call) => new ArrayType(arrayAt(call).elementType, false),
  ),
  kernel: (items) => items.filter((item) => item !== null),
});

import { arrayAt, likeFirst } from '../collection/parameters.js';
import {
  ARRAY,
  type Argument,
  BOOLEAN,
  type Call,
  type ElementOf,
  type Fixed,
  INT,
  type OrNull,
  arrayOf,
  lambda,
  sameAs,
  scalar,
} from '../define/index.js';
import { type Element, type Variable, elementVariable } from './parameters.js';

type ElementAndIndex = [Element, Fixed<number>];

function elementAndIndex(call: Call, arity: number): Variable[] {
  return arity === 2 ? [elementVariable(call), { type: INT, nullable: false }] : [elementVariable(call)];
}

/**
 * An array with a function applied to each element.
 * @param array The array.
 * @param change Gives the new element from the old, and from its index, counted from 0, if it takes two parameters.
 * @returns An ARRAY of the type that `change` gives.
 * @nulls `change` gets the NULL elements too.
 * @see transform_values, aggregate
 * @example fromColumns({ prices: [[5, 6], []] })
 *   .select(F.transform('prices', (price) => price.multiply(2))) // [10, 12]; []
 * @example sql`SELECT transform(array(5, 6), (x, i) -> x * i)` // [0, 6]
 */
export const transform = scalar({
  args: [ARRAY, lambda<ElementAndIndex>(elementAndIndex)],
  returns: arrayOf(1),
  nullable: likeFirst,
  kernel: (items, change) => items.map((item, index) => change(item, index)),
});

/**
 * The elements of an array that pass a test.
 * @param array The array.
 * @param keep Gives a condition from an element, and from its index, counted from 0, if it takes two parameters.
 * @returns The type of `array`.
 * @nulls An element for which `keep` gives NULL is dropped.
 * @see map_filter, exists
 * @example fromColumns({ scores: [[3, 8, null, 5]] }).select(F.filter('scores', (score) => score.gt(4))) // [8, 5]
 * @example sql`SELECT filter(array(3, 8, 5), x -> x > 4)` // [8, 5]
 */
export const filter = scalar({
  args: [ARRAY, lambda<ElementAndIndex>(elementAndIndex, BOOLEAN)],
  returns: sameAs(0),
  nullable: likeFirst,
  kernel: (items, keep) => items.filter((item, index) => keep(item, index)),
});

/**
 * Combines two arrays, element by element.
 * @param left One array.
 * @param right The other.
 * @param combine Gives the new element from one of each.
 * @returns An ARRAY of the type that `combine` gives.
 * @nulls The shorter array is padded with NULL.
 * @example fromColumns({ prices: [[2, 3]], counts: [[10, 4]] })
 *   .select(F.zip_with('prices', 'counts', (price, count) => price.multiply(count))) // [20, 12]
 * @example sql`SELECT zip_with(array(2, 3), array(10, 100), (x, y) -> x * y)` // [20, 300]
 */
export const zip_with = scalar({
  args: [
    ARRAY,
    ARRAY,
    lambda<[OrNull<Element>, OrNull<ElementOf<Argument<1>>>]>((call) =>
      [0, 1].map((index) => ({ type: arrayAt(call, index).elementType, nullable: true })),
    ),
  ],
  returns: arrayOf(2),
  nullable: ({ args }) => args[0].nullable || args[1].nullable,
  kernel: (left, right, combine) =>
    (left.length < right.length ? right : left).map((_, index) => combine(left[index] ?? null, right[index] ?? null)),
});

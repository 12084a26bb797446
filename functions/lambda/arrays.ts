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
 * `array` with `change` applied to each element. A second parameter of `change` gets the index, from 0.
 * @example sql`SELECT transform(array(5, 6), (x, i) -> x * i)` // [0, 6]
 */
export const transform = scalar({
  args: [ARRAY, lambda<ElementAndIndex>(elementAndIndex)],
  returns: arrayOf(1),
  nullable: likeFirst,
  kernel: (items, change) => items.map((item, index) => change(item, index)),
});

/**
 * The elements of `array` for which `keep` is true. A second parameter of `keep` gets the index, from 0.
 * @example sql`SELECT filter(array(3, 8, 5), x -> x > 4)` // [8, 5]
 */
export const filter = scalar({
  args: [ARRAY, lambda<ElementAndIndex>(elementAndIndex, BOOLEAN)],
  returns: sameAs(0),
  nullable: likeFirst,
  kernel: (items, keep) => items.filter((item, index) => keep(item, index)),
});

/**
 * The results of `combine` on the elements of `left` and `right` in turn. The shorter array is padded with NULL.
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

import {
  ARRAY,
  type AnyArrayType,
  type Argument,
  BOOLEAN,
  type ElementOf,
  type Fixed,
  INT,
  arrayOf,
  lambda,
  sameAs,
  scalar,
} from '../define/index.js';
import type { Call } from '../define/index.js';

type ElementAndIndex = [ElementOf<Argument<0>>, Fixed<number>];

function elementAndIndex({ types }: Call, arity: number): { type: AnyArrayType['elementType']; nullable: boolean }[] {
  const { elementType, containsNull } = types[0] as AnyArrayType;
  const element = { type: elementType, nullable: containsNull };
  return arity === 2 ? [element, { type: INT, nullable: false }] : [element];
}

/**
 * `array` with `change` applied to each element. A second parameter of `change` gets the index, from 0.
 * @example sql`SELECT transform(array(5, 6), (x, i) -> x * i)` // [0, 6]
 */
export const transform = scalar({
  args: [ARRAY, lambda<ElementAndIndex>(elementAndIndex)],
  returns: arrayOf(1),
  nullable: ({ args }) => args[0].nullable,
  kernel: (items, change) => items.map((item, index) => change(item, index)),
});

/**
 * The elements of `array` for which `keep` is true. A second parameter of `keep` gets the index, from 0.
 * @example sql`SELECT filter(array(3, 8, 5), x -> x > 4)` // [8, 5]
 */
export const filter = scalar({
  args: [ARRAY, lambda<ElementAndIndex>(elementAndIndex, BOOLEAN)],
  returns: sameAs(0),
  nullable: ({ args }) => args[0].nullable,
  kernel: (items, keep) => items.filter((item, index) => keep(item, index)),
});

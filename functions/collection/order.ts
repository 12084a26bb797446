// The order of an array's elements.
import { unexpectedInputType } from '../../lib/errors/arguments.js';
import type { Kernel } from '../../lib/plan/function.js';
import { MersenneTwister } from '../../lib/values/number/mersenne-twister.js';
import { comparatorFor } from '../../lib/values/ordering.js';
import { sorterFor } from '../../lib/values/sort-array.js';
import { hasSurrogates } from '../../lib/values/text/code-points.js';
import { buildText } from '../../lib/values/text/units.js';
import {
  ARRAY,
  BINARY,
  BOOLEAN,
  type Call,
  type Exact,
  INTEGRAL,
  STRING,
  type Value,
  constant,
  elementOf,
  exactly,
  oneOf,
  optional,
  sameAs,
  scalar,
  withDefault,
} from '../define/index.js';
import { ARRAY_OR_NULL, arrayAt, checkOrderable } from './parameters.js';

function extreme(call: Call, sign: number): Kernel {
  const compare = comparatorFor(arrayAt(call).elementType);
  return (items: readonly Value[]) => {
    let best: Value = null;
    for (const item of items) if (item !== null && (best === null || sign * compare(item, best) > 0)) best = item;
    return best;
  };
}

const ofElements = { args: [ARRAY_OR_NULL], check: checkOrderable, returns: elementOf(0), nullable: true } as const;

/**
 * The greatest element of `array`. NaN is above every number.
 * @param array An array of values that have an order.
 * @returns The type of the elements.
 * @nulls NULL elements are skipped, and an array with nothing else gives NULL.
 * @example fromColumns({ scores: [[4, null, 11], []] }).select(F.array_max('scores')) // 11; NULL
 * @example sql`SELECT array_max(array(4, NULL, 11))` // 11
 */
export const array_max = scalar({ ...ofElements, prepare: (call) => extreme(call, 1) });

/**
 * The least element of `array`.
 * @param array An array of values that have an order.
 * @returns The type of the elements.
 * @nulls NULL elements are skipped, and an array with nothing else gives NULL.
 * @example fromColumns({ scores: [[4, null, 11], []] }).select(F.array_min('scores')) // 4; NULL
 * @example sql`SELECT array_min(array(4, NULL, 11))` // 4
 */
export const array_min = scalar({ ...ofElements, prepare: (call) => extreme(call, -1) });

/**
 * `array` with its elements in order.
 * @param array An array of values that have an order.
 * @param [ascending] A constant: true, the default, for upward, and false for downward.
 * @returns The type of `array`.
 * @nulls NULL elements come first upward, and last downward.
 * @see array_sort
 * @example fromColumns({ scores: [[9, null, 2]] }).select(F.sort_array('scores')) // [null, 2, 9]
 * @example sql`SELECT sort_array(array(2, NULL, 9), false)` // [9, 2, null]
 */
export const sort_array = scalar({
  args: [ARRAY_OR_NULL, withDefault(exactly(BOOLEAN), true)],
  check: (call) => {
    checkOrderable(call);
    if (call.constant(1) === undefined) throw unexpectedInputType(call.name, 1, 'a constant BOOLEAN', call.args[1]);
  },
  returns: sameAs(0),
  prepare: (call) => {
    const ascending = call.constant(1) === true;
    return sorterFor(arrayAt(call).elementType, { ascending, nullsFirst: ascending });
  },
});

function reversedText(text: string): string {
  if (hasSurrogates(text)) return Array.from(text).reverse().join('');
  return buildText(text.length, (at) => text.charCodeAt(text.length - 1 - at));
}

/**
 * An array, a string or bytes, back to front.
 * @param value The array or string, or since Spark 4.3 the bytes.
 * @returns The type of an array or of bytes, and otherwise STRING.
 * @example fromColumns({ stops: [['Oslo', 'Voss', 'Bergen']] }).select(F.reverse('stops')) // [Bergen, Voss, Oslo]
 * @example sql`SELECT reverse('drawer')` // reward
 */
export const reverse = scalar({
  args: [oneOf(STRING, ARRAY, BINARY)],
  returns: sameAs(0),
  prepare: (_, { kind }) =>
    kind === 'string' ? reversedText : (items: readonly Value[] | Uint8Array) => items.toReversed(),
});

/**
 * `array` in a random order.
 * @param array The array.
 * @param [seed] Makes the order repeatable.
 * @returns The type of `array`.
 * @example fromColumns({ cards: [[1, 2, 3, 4]] }).select(F.shuffle('cards', 42)) // [4, 3, 2, 1]
 * @example sql`SELECT shuffle(array(1, 2, 3, 4), 7)` // [1, 2, 4, 3]
 */
export const shuffle = scalar({
  args: [ARRAY_OR_NULL, optional(constant(exactly(INTEGRAL)))],
  returns: sameAs(0),
  volatile: 'random',
  display: ([items]) => `shuffle(${items})`,
  prepare: (call) => {
    const random = new MersenneTwister((call.constant(1) ?? call.seed) as Exact);
    return (items: readonly Value[]) => {
      const shuffled = items.slice();
      items.forEach((item, index) => {
        const other = random.below(index + 1);
        shuffled[index] = shuffled[other];
        shuffled[other] = item;
      });
      return shuffled;
    };
  },
});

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
 * The greatest element of `array`. NULLs are skipped, and NaN is above every number.
 * @example sql`SELECT array_max(array(4, NULL, 11))` // 11
 */
export const array_max = scalar({ ...ofElements, prepare: (call) => extreme(call, 1) });

/**
 * The least element of `array`. NULLs are skipped.
 * @example sql`SELECT array_min(array(4, NULL, 11))` // 4
 */
export const array_min = scalar({ ...ofElements, prepare: (call) => extreme(call, -1) });

/**
 * `array` in ascending order with NULLs first, or if `ascending` is false, descending with NULLs last.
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
 * `value`, an array or a string, back to front.
 * @example sql`SELECT reverse('drawer')` // reward
 */
export const reverse = scalar({
  args: [oneOf(STRING, ARRAY)],
  returns: sameAs(0),
  prepare: (_, { kind }) => (kind === 'array' ? (items: readonly Value[]) => items.toReversed() : reversedText),
});

/**
 * `array` in a random order. A `seed` makes it repeatable.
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

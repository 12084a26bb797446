import type { Accumulator } from '../../lib/plan/function.js';
import { exact } from '../../lib/values/exact.js';
import { type Exact, INTEGRAL, aggregateFunction, exactly, folding, sameAs } from '../define/index.js';

function combining(small: (left: number, right: number) => number, large: (left: bigint, right: bigint) => bigint): () => Accumulator {
  const isSmall = (value: Exact): value is number => typeof value === 'number' && (value | 0) === value;
  const add = (state: Exact | null, value: Exact | null): Exact | null => {
    if (state === null || value === null) return state ?? value;
    return isSmall(state) && isSmall(value) ? small(state, value) : exact(large(BigInt(state), BigInt(value)));
  };
  return folding<Exact | null>({ start: () => null, add, merge: add, finish: (state) => state });
}

const ofIntegers = { args: [exactly(INTEGRAL)], returns: sameAs(0) } as const;

/**
 * The bits that are set in every value of the group.
 * @example sql`SELECT bit_and(v) FROM VALUES (12), (10) AS t(v)` // 8
 */
export const bit_and = aggregateFunction({ ...ofIntegers, prepare: () => combining((a, b) => a & b, (a, b) => a & b) });

/**
 * The bits that are set in any value of the group.
 * @example sql`SELECT bit_or(v) FROM VALUES (12), (10) AS t(v)` // 14
 */
export const bit_or = aggregateFunction({ ...ofIntegers, prepare: () => combining((a, b) => a | b, (a, b) => a | b) });

/**
 * The bits that are set in an odd number of the group's values.
 * @example sql`SELECT bit_xor(v) FROM VALUES (12), (10) AS t(v)` // 6
 */
export const bit_xor = aggregateFunction({ ...ofIntegers, prepare: () => combining((a, b) => a ^ b, (a, b) => a ^ b) });

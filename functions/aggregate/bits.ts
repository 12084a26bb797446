import type { Accumulator } from '../../lib/plan/function.js';
import { bitAnd, bitOr, bitXor } from '../../lib/values/number/integers.js';
import { type Exact, INTEGRAL, aggregateFunction, exactly, folding, sameAs } from '../define/index.js';

function combining(combine: (left: Exact, right: Exact) => Exact): () => Accumulator {
  const add = (state: Exact | null, value: Exact | null): Exact | null =>
    state === null || value === null ? (state ?? value) : combine(state, value);
  return folding<Exact | null>({ start: () => null, add, merge: add, finish: (state) => state });
}

const ofIntegers = { args: [exactly(INTEGRAL)], returns: sameAs(0) } as const;

/**
 * The bits that are set in every value of the group.
 * @param value The integers to combine.
 * @returns The type of `value`.
 * @see bit_count
 * @example fromColumns({ flags: [12, 10, null] }).agg(F.bit_and('flags')) // 8
 * @example sql`SELECT bit_and(v) FROM VALUES (12), (10) AS t(v)` // 8
 */
export const bit_and = aggregateFunction({ ...ofIntegers, prepare: () => combining(bitAnd) });

/**
 * The bits that are set in any value of the group.
 * @param value The integers to combine.
 * @returns The type of `value`.
 * @see bit_count
 * @example fromColumns({ flags: [12, 10, null] }).agg(F.bit_or('flags')) // 14
 * @example sql`SELECT bit_or(v) FROM VALUES (12), (10) AS t(v)` // 14
 */
export const bit_or = aggregateFunction({ ...ofIntegers, prepare: () => combining(bitOr) });

/**
 * The bits that are set in an odd number of the group's values.
 * @param value The integers to combine.
 * @returns The type of `value`.
 * @see bit_count
 * @example fromColumns({ flags: [12, 10, null] }).agg(F.bit_xor('flags')) // 6
 * @example sql`SELECT bit_xor(v) FROM VALUES (12), (10) AS t(v)` // 6
 */
export const bit_xor = aggregateFunction({ ...ofIntegers, prepare: () => combining(bitXor) });

// Loops over 32-bit integers that sorting and grouping share.
import { INT } from '../types/data-type.js';
import { batchInts } from './region.js';
import { type Vector, vectorOf } from './vector.js';

type Ints = Extract<Vector, { layout: 'int32' }>;

function copyInts(values: Float64Array, into: Int32Array): boolean {
  // @unrolled
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if ((value | 0) !== value) return false;
    into[row] = value;
  }
  return true;
}

/**
 * Numbers or booleans as integers of 32 bits, if they all are such.
 * @param spare An array of the vector's length, which the result may use.
 */
export function asInts(vector: Vector, spare?: Int32Array): Ints | undefined {
  if (vector.layout === 'int32') return vector;
  if (vector.layout === 'int64') {
    const { values, highs, nulls } = vector;
    for (let row = 0; row < values.length; row++) if (highs[row] !== values[row] >> 31) return undefined;
    return { layout: 'int32', values, nulls };
  }
  if (vector.layout === 'boxed') {
    const fits = vector.values.every((value) => typeof value !== 'bigint' && (Number(value) | 0) === Number(value));
    return fits ? (vectorOf(INT, vector.values) as Ints) : undefined;
  }
  if (vector.layout === 'float64' && (vector.values[0] | 0) !== (vector.values.at(0) ?? 0)) return undefined;
  const values = spare ?? batchInts(vector.values.length);
  if (vector.layout !== 'float64') values.set(vector.values);
  else if (!copyInts(vector.values, values)) return undefined;
  return { layout: 'int32', values, nulls: vector.nulls };
}

/** Gives `code` to the NULL rows, with no branch to mispredict. Tells whether any code is then negative. */
export function overrideNulls(codes: Int32Array, nulls: Uint8Array, code: number): boolean {
  let signs = 0;
  // @unrolled
  for (let row = 0; row < nulls.length; row++) {
    const before = codes[row];
    signs |= codes[row] = before ^ ((before ^ code) & (0 - nulls[row]));
  }
  return signs < 0;
}

/** Counts each value in its own slot. Negative ones are left out. */
export function tally(values: Int32Array, counts: Int32Array): void {
  // @unrolled
  for (let row = 0; row < values.length; row++) if (values[row] >= 0) counts[values[row]]++;
}

/** Replaces each number with the sum up to it. */
export function accumulate(numbers: Int32Array): void {
  // @unrolled
  for (let at = 0, sum = 0; at < numbers.length; at++) numbers[at] = sum = (sum + numbers[at]) | 0;
}

export function leastOf(values: Int32Array, start: number, end: number): number {
  let least = values[start];
  // @unrolled
  for (let at = start + 1; at < end; at++) if (values[at] < least) least = values[at];
  return least;
}

export function greatestOf(values: Int32Array, start: number, end: number): number {
  let greatest = values[start];
  // @unrolled
  for (let at = start + 1; at < end; at++) if (values[at] > greatest) greatest = values[at];
  return greatest;
}

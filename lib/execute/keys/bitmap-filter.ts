// A bitmap filter: a bit for each integer in the range of a join's key. Where most rows have no match, it rules them out
// from the processor's cache, before any table of keys is read.
import { asInts, greatestOf, leastOf } from '../../vector/integers.js';
import { batchInts, firstInts } from '../../vector/region.js';
import type { Vector } from '../../vector/vector.js';

const MOST_BITS = 2 ** 26;

export interface BitmapFilter {
  readonly bits: Int32Array;
  readonly least: number;
  readonly greatest: number;
}

/** Gives nothing unless there are keys, and they are integers of 32 bits in a modest range. A NULL counts as 0. */
export function bitmapFilterOf(keys: Vector): BitmapFilter | undefined {
  const isNumbers = keys.layout === 'int32' || keys.layout === 'float64' || keys.layout === 'int64';
  const ints = isNumbers ? asInts(keys)?.values : undefined;
  if (!ints?.length) return undefined;
  const least = leastOf(ints, 0, ints.length);
  const greatest = greatestOf(ints, 0, ints.length);
  if (greatest - least >= MOST_BITS) return undefined;
  const bits = new Int32Array(((greatest - least) >> 5) + 1);
  for (let row = 0; row < ints.length; row++) bits[(ints[row] - least) >> 5] |= 1 << (ints[row] - least);
  return { bits, least, greatest };
}

/** The rows that may be among the keys, or nothing if the layout does not tell. A NULL may be left out. */
export function rowsInBitmap(keys: Vector, { bits, least }: BitmapFilter): Int32Array | undefined {
  if (keys.layout !== 'int32' && keys.layout !== 'float64' && keys.layout !== 'int64') return undefined;
  const rows = batchInts(keys.values.length);
  const count =
    keys.layout === 'float64' ? testDoubles(keys.values, bits, least, rows) : testInts(keys.values, bits, least, rows);
  return firstInts(rows, count);
}

/** It has no branch but the loop's, since which rows pass is seldom predictable. `keys` may be `rows`. */
function testInts(keys: Int32Array, bits: Int32Array, least: number, rows: Int32Array): number {
  const words = bits.length;
  let count = 0;
  for (let row = 0; row < keys.length; row++) {
    const bit = (keys[row] - least) | 0;
    const word = bit >>> 5;
    rows[count] = row;
    count += (bits[Math.min(word, words - 1)] >>> bit) & +(word < words);
  }
  return count;
}

/** A key beyond 32 bits wraps around, and so can pass. */
function testDoubles(keys: Float64Array, bits: Int32Array, least: number, rows: Int32Array): number {
  for (let row = 0; row < keys.length; row++) rows[row] = keys[row] | 0;
  return testInts(rows, bits, least, rows);
}

// A bitmap filter: a bit for each integer in the range of a join's key. Where most rows have no match, it rules them out
// from the processor's cache, before any table of keys is read.
import { rowsOfBits, wordsFor } from '../../vector/bitmap.js';
import { asInts, greatestOf, leastOf } from '../../vector/integers.js';
import { batchInts } from '../../vector/region.js';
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
  const bits = batchInts(((greatest - least) >> 5) + 2).fill(0);
  // @unrolled
  for (let row = 0; row < ints.length; row++) bits[(ints[row] - least) >> 5] |= 1 << (ints[row] - least);
  return { bits, least, greatest };
}

/** The rows that may be among the keys, or nothing if the layout does not tell. A NULL may be left out. */
export function rowsInBitmap(keys: Vector, { bits, least }: BitmapFilter): Int32Array | undefined {
  if (keys.layout !== 'int32' && keys.layout !== 'float64' && keys.layout !== 'int64') return undefined;
  return rowsOfBits(testInts(keys.layout === 'float64' ? lowWords(keys.values) : keys.values, bits, least));
}

/** It has no branch but the loops', since which rows pass is seldom predictable. The last word of `bits` is 0. */
function testInts(keys: Int32Array, bits: Int32Array, least: number): Int32Array {
  const last = (bits.length - 1) | 0;
  const passing = batchInts(wordsFor(keys.length));
  for (let word = 0, row = 0; word < passing.length; word++) {
    let own = 0;
    // @unrolled
    for (const end = Math.min(keys.length, row + 32); row < end; row = (row + 1) | 0) {
      const bit = (keys[row] - least) | 0;
      own |= ((bits[Math.min(bit >>> 5, last)] >>> bit) & 1) << row;
    }
    passing[word] = own;
  }
  return passing;
}

/** A key beyond 32 bits wraps around, and so can pass. */
function lowWords(keys: Float64Array): Int32Array {
  const words = batchInts(keys.length);
  // @unrolled
  for (let row = 0; row < keys.length; row++) words[row] = keys[row] | 0;
  return words;
}

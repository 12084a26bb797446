import type { Vector } from '../../vector/vector.js';

/** The code of a key that was looked for and not found. */
export const ABSENT = -1;

/** Numbers the distinct values of a column, NULL among them, from 0 in the order in which they come. */
export interface Coder {
  readonly size: number;
  readonly bufferBytes: number;
  readonly heapBytes: number;
  /**
   * Gives each row's code, in `codes` or in an array of the vector's own. A new value gets the next code if `adds`, and
   * otherwise `ABSENT`.
   */
  encode(vector: Vector, codes: Int32Array, adds: boolean): Int32Array;
}

/** Spreads the bits of `hash` and `word` over a new hash. */
export function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/**
 * The common case of every coder, as a loop with nothing else in it: codes rows from `start` on through a table that
 * holds, for each key from `base` on, its code plus 1. Gives the first row that the table has no code for.
 */
export function lookUp(keys: Int32Array, table: Int32Array, base: number, codes: Int32Array, start: number): number {
  const { length } = keys;
  const slots = table.length >>> 0;
  let row = start | 0;
  // Four at a time is twice as fast.
  for (const end = length - 3; row < end; row += 4) {
    const a = (keys[row] - base) >>> 0;
    const b = (keys[row + 1] - base) >>> 0;
    const c = (keys[row + 2] - base) >>> 0;
    const d = (keys[row + 3] - base) >>> 0;
    if (a >= slots || b >= slots || c >= slots || d >= slots) break;
    const first = (table[a] - 1) | 0;
    const second = (table[b] - 1) | 0;
    const third = (table[c] - 1) | 0;
    const fourth = (table[d] - 1) | 0;
    if ((first | second | third | fourth) < 0) break;
    codes[row] = first;
    codes[row + 1] = second;
    codes[row + 2] = third;
    codes[row + 3] = fourth;
  }
  for (; row < length; row++) {
    const slot = (keys[row] - base) | 0;
    if (slot < 0 || slot >= slots) break;
    const entry = table[slot];
    if (entry <= 0) break;
    codes[row] = entry - 1;
  }
  return row;
}

/**
 * Puts pairs of an entry and its hash into a new open-addressing table, whose `length` is a power of two. An entry of
 * 0 is an empty pair.
 */
export function rehashed(pairs: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const table = new Int32Array(length);
  const mask = length - 1;
  for (let from = 0; from < pairs.length; from += 2) {
    if (pairs[from] === 0) continue;
    let slot = (pairs[from + 1] << 1) & mask;
    while (table[slot] !== 0) slot = (slot + 2) & mask;
    table[slot] = pairs[from];
    table[slot + 1] = pairs[from + 1];
  }
  return table;
}

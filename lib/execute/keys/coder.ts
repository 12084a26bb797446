import type { Vector } from '../../vector/vector.js';

/** The code of a key that was looked for and not found. */
export const ABSENT = -1;

/** Numbers the distinct values of a column, NULL among them, from 0 in the order in which they come. */
export interface Coder {
  readonly size: number;
  readonly bufferBytes: number;
  readonly heapBytes: number;
  /** A hint that there will be `size` codes. */
  expect(size: number): void;
  /**
   * Gives each row's code, in `codes` or in an array of the vector's own. A new value gets the next code if `adds`, and
   * otherwise `ABSENT`.
   */
  encode(vector: Vector, codes: Int32Array, adds: boolean): Int32Array;
}

/**
 * The common case of every coder: gives each row its key's entry in a table that starts at the key `base`, less
 * `bias`. Keys outside the table get its last entry. Tells whether any entry was 0, as for a key that is new.
 */
export function translate(keys: Int32Array, table: Int32Array, base: number, bias: number, codes: Int32Array): boolean {
  const { length } = keys;
  const last = table.length - 1;
  let signs = 0;
  let row = 0;
  for (; row < (length & 3); row++) {
    const entry = table[Math.min((keys[row] - base) >>> 0, last)];
    signs |= entry - 1;
    codes[row] = entry - bias;
  }
  for (; row < length; row += 4) {
    const a = table[Math.min((keys[row] - base) >>> 0, last)];
    const b = table[Math.min((keys[row + 1] - base) >>> 0, last)];
    const c = table[Math.min((keys[row + 2] - base) >>> 0, last)];
    const d = table[Math.min((keys[row + 3] - base) >>> 0, last)];
    signs |= (a - 1) | (b - 1) | (c - 1) | (d - 1);
    codes[row] = a - bias;
    codes[row + 1] = b - bias;
    codes[row + 2] = c - bias;
    codes[row + 3] = d - bias;
  }
  return signs < 0;
}

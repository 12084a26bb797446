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
  const last = (table.length - 1) | 0;
  let signs = 0;
  // @unrolled 8
  for (let row = 0; row < length; row++) {
    const slot = (keys[row] - base) | 0;
    const outside = (slot | (last - slot)) >> 31;
    const entry = table[slot ^ ((slot ^ last) & outside)];
    signs |= (entry - 1) | 0;
    codes[row] = (entry - bias) | 0;
  }
  return signs < 0;
}

/** The same for keys that all lie in the table. */
export function translateWithin(keys: Int32Array, table: Int32Array, bias: number, codes: Int32Array): boolean {
  let signs = 0;
  // @unrolled 8
  for (let row = 0; row < keys.length; row++) {
    const entry = table[keys[row]];
    signs |= (entry - 1) | 0;
    codes[row] = (entry - bias) | 0;
  }
  return signs < 0;
}

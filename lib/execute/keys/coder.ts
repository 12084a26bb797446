import type { Vector } from '../../vector/vector.js';

/** The code of a key that was looked for and not found. */
export const ABSENT = -1;

/** Numbers the distinct values of a column, NULL among them, from 0 in the order in which they come. */
export interface Coder {
  readonly size: number;
  readonly bufferBytes: number;
  readonly heapBytes: number;
  /** Writes each row's code to `codes`. A new value gets the next code if `adds`, and otherwise `ABSENT`. */
  encode(vector: Vector, codes: Int32Array, adds: boolean): void;
}

/** Spreads the bits of `hash` and `word` over a new hash. */
export function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

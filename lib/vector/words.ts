// A 64-bit integer as two 32-bit words.
import type { Exact } from '../values/value.js';

const WORD = 2 ** 32;
const wide = new BigInt64Array(1);
/** The low word first. */
const words = new Int32Array(wide.buffer);

export function exactOfWords(low: number, high: number): Exact {
  const value = high * WORD + (low >>> 0);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  words[0] = low;
  words[1] = high;
  return wide[0];
}

/** Stores an integer's words, and tells whether they hold it whole. */
export function storeWords(value: Exact, lows: Int32Array, highs: Int32Array, row: number): boolean {
  if (typeof value === 'number') {
    lows[row] = value | 0;
    highs[row] = Math.floor(value / WORD);
    return true;
  }
  wide[0] = value;
  lows[row] = words[0];
  highs[row] = words[1];
  return wide[0] === value;
}

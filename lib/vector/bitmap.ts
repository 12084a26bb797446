// Bitmaps of rows, from the low bit of each word up. A shift counts modulo 32.
import { batchInts } from './region.js';

export const wordsFor = (bits: number): number => (bits + 31) >>> 5;

export function countBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const fours = ((pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)) | 0;
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Notes for each of the first words how many bits are set before it, and tells how many are in all. */
export function ranksOf(bits: Int32Array, words: number, ranks: Int32Array): number {
  let total = 0;
  for (let word = 0; word < words; word++) {
    ranks[word] = total;
    total = (total + countBits(bits[word])) | 0;
  }
  return total;
}

/** The rows whose bits are set. A filter that sets bits and then lists them beats one that stores each row. */
export function rowsOfBits(bits: Int32Array): Int32Array {
  let count = 0;
  for (let word = 0; word < bits.length; word++) count += countBits(bits[word]);
  const rows = batchInts(count);
  for (let word = 0, at = 0; word < bits.length; word++) {
    for (let left = bits[word]; left !== 0; left &= (left - 1) | 0) {
      rows[at] = (word << 5) | (31 ^ Math.clz32(left & ((0 - left) | 0)));
      at = (at + 1) | 0;
    }
  }
  return rows;
}

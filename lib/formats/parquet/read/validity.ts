// A validity bitmap: a bit for each row that has a value. The ranks of its words tell a row's place among the values.
import { countBits, wordsFor } from '../../../vector/bitmap.js';
import { batchInts } from '../../../vector/region.js';

export interface Validity {
  /** None is set past the last row. */
  readonly bits: Int32Array;
  /** For each word, how many values come before it. */
  readonly ranks: Int32Array;
  readonly present: number;
}

/** Sets the bit of each of `count` levels that is at least `least`. */
export function bitsOfLevels(levels: Int32Array, count: number, least: number, bits: Int32Array): void {
  bits.fill(0, 0, wordsFor(count));
  for (let at = 0; at < count; at++) bits[at >> 5] |= +(levels[at] >= least) << at;
}

/** Notes the place among the values of each wanted row that has one, and tells how many have. */
export function placeRows(
  { bits, ranks }: Validity,
  wanted: Int32Array,
  nulls: Uint8Array,
  places: Int32Array,
): number {
  let picked = 0;
  // @unrolled
  for (let index = 0; index < wanted.length; index++) {
    const row = wanted[index];
    const word = bits[row >> 5];
    const isPresent = (word >>> row) & 1;
    places[picked] = ranks[row >> 5] + countBits(word & ~(-1 << row));
    nulls[index] = isPresent ^ 1;
    picked = (picked + isPresent) | 0;
  }
  return picked;
}

/** From a bit for each value to a bit for each of `count` rows, which is 0 for a NULL. `dense` has two words to spare. */
export function spreadBits(dense: Int32Array, { bits, ranks }: Validity, count: number): Int32Array {
  const spread = batchInts(wordsFor(count));
  for (let word = 0; word < spread.length; word++) {
    const first = ranks[word];
    let own = (dense[first >> 5] >>> first) | ((dense[(first >> 5) + 1] << 1) << ~first);
    for (let nulls = own === 0 ? 0 : ~bits[word]; nulls !== 0; nulls &= (nulls - 1) | 0) {
      const upper = nulls | (0 - nulls) | 0;
      own = (own & ~upper) | ((own & upper) << 1);
    }
    spread[word] = own;
  }
  return spread;
}

// A bit for each integer in the range of a join's key. Where most rows have no match, it rules them out from the
// processor's cache, before any table of keys is read.
import type { Vector } from '../../vector/vector.js';

const MOST_BITS = 2 ** 26;
/** After a batch in which most rows pass, this many are not sifted. */
const BATCHES_SKIPPED = 16;

type Numbers = Int32Array | Float64Array;

const numbersOf = (vector: Vector): Numbers | undefined =>
  vector.layout === 'int32' || vector.layout === 'float64' ? vector.values : undefined;

export class Sieve {
  private rows = new Int32Array(0);
  private skipped = 0;

  private constructor(
    readonly bits: Int32Array,
    private readonly least: number,
  ) {}

  /** Gives nothing unless the keys are integers of 32 bits in a modest range. */
  static of(keys: readonly Vector[]): Sieve | undefined {
    const parts = keys.map(numbersOf);
    if (parts.length === 0 || !parts.every((part) => part !== undefined)) return undefined;
    let [least, most] = [Infinity, -Infinity];
    for (const part of parts) {
      for (let row = 0; row < part.length; row++) {
        const key = part[row];
        if ((key | 0) !== key) return undefined;
        if (key < least) least = key;
        if (key > most) most = key;
      }
    }
    if (most - least >= MOST_BITS) return undefined;
    const bits = new Int32Array(((most - least) >> 5) + 1);
    for (const part of parts) {
      for (let row = 0; row < part.length; row++) bits[(part[row] - least) >> 5] |= 1 << (part[row] - least);
    }
    return new Sieve(bits, least | 0);
  }

  /** The rows that may have a match, valid until the next call, or nothing if they are not few. A NULL may be left out. */
  candidates(keys: Vector): Int32Array | undefined {
    const values = numbersOf(keys);
    if (!values || this.skipped-- > 0) return undefined;
    if (this.rows.length < values.length) this.rows = new Int32Array(values.length);
    const count = sift(values, this.bits, this.least, this.rows);
    if (count * 2 <= values.length) return this.rows.subarray(0, count);
    this.skipped = BATCHES_SKIPPED;
    return undefined;
  }
}

/** A key beyond 32 bits wraps around, and so can pass. */
function sift(keys: Numbers, bits: Int32Array, least: number, rows: Int32Array): number {
  const words = bits.length;
  let count = 0;
  for (let row = 0; row < keys.length; row++) {
    const bit = ((keys[row] | 0) - least) | 0;
    const word = bit >>> 5;
    rows[count] = row;
    if (word < words) count += (bits[word] >>> bit) & 1;
  }
  return count;
}

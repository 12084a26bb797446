// A perfect hash of integers that lie far apart: a key's rank among the set bits of a bitmap. It takes a sixteenth of a
// direct table's memory, so it stays in the processor's cache.
import { countBits, ranksOf } from '../../vector/bitmap.js';
import { asInts, overrideNulls } from '../../vector/integers.js';
import { batchInts } from '../../vector/region.js';
import { type Batch, type Vector, valuesOf, vectorOf } from '../../vector/vector.js';
import { INT } from '../../types/data-type.js';
import type { BitmapFilter } from './bitmap-filter.js';
import { ABSENT } from './coder.js';

/** A number that is no integer of 32 bits equals no key, and so counts as NULL. */
function intsOf(keys: Vector): NonNullable<ReturnType<typeof asInts>> {
  const asKey = (value: unknown): number | null => (typeof value === 'number' && (value | 0) === value ? value : null);
  return (asInts(keys) ?? vectorOf(INT, valuesOf(keys).map(asKey))) as ReturnType<typeof intsOf>;
}

/** Numbers a join's keys from 0 in the order in which they come. NULL is `ABSENT`. */
export class RankIndex {
  size = 0;
  /** The id of each of the keys. */
  readonly ids: Int32Array;
  private readonly ranks: Int32Array;
  /** For each rank, the id plus 1. */
  private readonly idOfRank: Int32Array;

  /** @param bitmap Made of the keys. */
  constructor(
    keys: Vector,
    private readonly bitmap: BitmapFilter,
  ) {
    const { bits, least } = bitmap;
    const { values, nulls } = intsOf(keys);
    const ranks = (this.ranks = batchInts(bits.length));
    const idOfRank = (this.idOfRank = batchInts(ranksOf(bits, bits.length, ranks) + 1).fill(0));
    const ids = (this.ids = batchInts(values.length));
    for (let row = 0; row < values.length; row++) {
      const bit = values[row] - least;
      const rank = ranks[bit >> 5] + countBits(bits[bit >> 5] & ~(-1 << bit));
      ids[row] = nulls !== null && nulls[row] === 1 ? ABSENT : (idOfRank[rank] ||= ++this.size) - 1;
    }
  }

  get bufferBytes(): number {
    return this.ranks.byteLength + this.idOfRank.byteLength;
  }

  find({ columns }: Batch): Int32Array {
    const { values, nulls } = intsOf(columns[0]);
    const ids = lookUp(values, this.bitmap, this.ranks, this.idOfRank);
    if (nulls) overrideNulls(ids, nulls, ABSENT);
    return ids;
  }
}

function lookUp(keys: Int32Array, { bits, least }: BitmapFilter, ranks: Int32Array, idOfRank: Int32Array): Int32Array {
  const ids = batchInts(keys.length);
  const last = (bits.length - 1) | 0;
  for (let row = 0; row < keys.length; row++) {
    const bit = (keys[row] - least) | 0;
    const at = Math.min(bit >>> 5, last);
    const word = bits[at];
    ids[row] = (idOfRank[ranks[at] + countBits(word & ~(-1 << bit))] & (0 - ((word >>> bit) & 1))) - 1;
  }
  return ids;
}

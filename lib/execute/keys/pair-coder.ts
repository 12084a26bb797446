import type { Arena } from '../../vector/arena.js';
import { batchInts } from '../../vector/region.js';
import { ABSENT } from './coder.js';
import { HashSlots, SEED, STRETCH } from './hash-slots.js';
import { mix } from './hash.js';

/** Numbers distinct pairs of 32-bit words: the halves of a number, or the packed codes of several columns. */
export class PairCoder {
  private readonly table: HashSlots;
  /** The two words of each code, side by side. */
  private pairs: Int32Array = new Int32Array(0);

  constructor(private readonly arena: Arena) {
    this.table = new HashSlots(arena, (start, end) => hashesOfPairs(this.pairs.subarray(start * 2, end * 2)));
  }

  get size(): number {
    return this.table.size;
  }

  get bufferBytes(): number {
    return this.table.bufferBytes + this.pairs.byteLength;
  }

  expect(size: number): void {
    this.table.reserve(size);
    this.pairs = this.arena.grown(this.pairs, size * 2);
  }

  /** The first or the second word of each of some codes. */
  wordsOf(codes: Int32Array, which: 0 | 1): Int32Array {
    return codes.map((code) => this.pairs[code * 2 + which]);
  }

  /** As a `Coder` does. `codes` is neither of the other arrays. */
  encode(firsts: Int32Array, seconds: Int32Array, codes: Int32Array, adds: boolean): void {
    const { table } = this;
    for (let start = 0; start < codes.length; start += STRETCH) {
      const end = Math.min(start + STRETCH, codes.length);
      if (adds) this.expect(table.size + end - start);
      hashPairs(firsts, seconds, codes, start, end);
      table.prefetch(codes, start, end);
      this.probe(firsts, seconds, codes, start, end, adds);
    }
  }

  /** Replaces the hashes in `codes` with codes. */
  private probe(
    firsts: Int32Array,
    seconds: Int32Array,
    codes: Int32Array,
    start: number,
    end: number,
    adds: boolean,
  ): void {
    const { table, pairs } = this;
    const { slots } = table;
    const mask = slots.length - 1;
    for (let row = start; row < end; row++) {
      const hash = codes[row];
      const first = firsts[row];
      const second = seconds[row];
      let slot = hash & mask;
      let code = ABSENT;
      for (let entry; (entry = slots[slot]) !== 0; slot = (slot + 1) & mask) {
        const found = (entry & mask) - 1;
        if (((entry ^ hash) & ~mask) !== 0 || pairs[found * 2] !== first || pairs[found * 2 + 1] !== second) continue;
        code = found;
        break;
      }
      if (code === ABSENT && adds) {
        code = table.claim(slot, hash);
        pairs[code * 2] = first;
        pairs[code * 2 + 1] = second;
      }
      codes[row] = code;
    }
  }
}

const hashOfPair = (first: number, second: number): number => mix(mix(SEED | 0, first), second);

function hashPairs(firsts: Int32Array, seconds: Int32Array, hashes: Int32Array, start: number, end: number): void {
  // @unrolled
  for (let row = start; row < end; row++) hashes[row] = hashOfPair(firsts[row], seconds[row]);
}

function hashesOfPairs(pairs: Int32Array): Int32Array {
  const hashes = batchInts(pairs.length / 2);
  for (let code = 0; code < hashes.length; code++) hashes[code] = hashOfPair(pairs[code * 2], pairs[code * 2 + 1]);
  return hashes;
}

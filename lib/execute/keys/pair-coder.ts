import type { Arena } from '../../vector/arena.js';
import { batchInts } from '../../vector/region.js';
import { ABSENT } from './coder.js';
import { HashSlots, SEED, STRETCH } from './hash-slots.js';
import { mix } from './hash.js';

/** Numbers distinct pairs of 32-bit words: the halves of a number, or the packed codes of several columns. */
export class PairCoder {
  private readonly table: HashSlots;
  /** The two words of each code, side by side, after a pair that is no code's. */
  private pairs: Int32Array = new Int32Array(2);

  constructor(private readonly arena: Arena) {
    this.table = new HashSlots(arena, (start, end) => hashesOfPairs(this.pairs.subarray(start * 2 + 2, end * 2 + 2)));
  }

  get size(): number {
    return this.table.size;
  }

  get bufferBytes(): number {
    return this.table.bufferBytes + this.pairs.byteLength;
  }

  expect(size: number): void {
    this.table.reserve(size);
    this.pairs = this.arena.grown(this.pairs, size * 2 + 2);
  }

  /** The first or the second word of each of some codes. */
  wordsOf(codes: Int32Array, which: 0 | 1): Int32Array {
    return codes.map((code) => this.pairs[code * 2 + 2 + which]);
  }

  /** As a `Coder` does. `codes` is neither of the other arrays. */
  encode(firsts: Int32Array, seconds: Int32Array, codes: Int32Array, adds: boolean): void {
    const { table } = this;
    for (let start = 0; start < codes.length; start += STRETCH) {
      const end = Math.min(start + STRETCH, codes.length);
      if (adds) this.expect(table.size + end - start);
      const left = probeHomeSlots(table.slots, this.pairs, firsts, seconds, codes, start, end);
      this.probe(firsts, seconds, codes, left, adds);
    }
  }

  /** For the first `count` of the `unsettled` rows. */
  private probe(firsts: Int32Array, seconds: Int32Array, codes: Int32Array, count: number, adds: boolean): void {
    const { table, pairs } = this;
    const { slots } = table;
    const mask = slots.length - 1;
    for (let index = 0; index < count; index++) {
      const row = unsettled[index];
      const first = firsts[row];
      const second = seconds[row];
      const hash = hashOfPair(first, second);
      let slot = hash & mask;
      let code = ABSENT;
      for (let entry; (entry = slots[slot]) !== 0; slot = (slot + 1) & mask) {
        const at = (entry & mask) << 1;
        if (((entry ^ hash) & ~mask) !== 0 || pairs[at] !== first || pairs[at + 1] !== second) continue;
        code = (entry & mask) - 1;
        break;
      }
      if (code === ABSENT && adds) {
        code = table.claim(slot, hash);
        pairs[code * 2 + 2] = first;
        pairs[code * 2 + 3] = second;
      }
      codes[row] = code;
    }
  }
}

const unsettled = new Int32Array(STRETCH);

const hashOfPair = (first: number, second: number): number => mix(mix(SEED | 0, first), second);

/**
 * Codes the rows whose pair is in the first slot that it may have, and counts the others into `unsettled`. With no
 * branch between them, the loads that miss the cache overlap.
 */
function probeHomeSlots(
  slots: Int32Array,
  pairs: Int32Array,
  firsts: Int32Array,
  seconds: Int32Array,
  codes: Int32Array,
  start: number,
  end: number,
): number {
  const mask = (slots.length - 1) | 0;
  const rows = unsettled;
  let count = 0;
  for (let row = start; row < end; row = (row + 1) | 0) {
    const first = firsts[row];
    const second = seconds[row];
    const hash = hashOfPair(first, second);
    const entry = slots[hash & mask];
    const held = entry & mask & (0 - +(((entry ^ hash) & ~mask) === 0));
    const difference = (pairs[held << 1] ^ first) | (pairs[(held << 1) | 1] ^ second) | +(held === 0);
    codes[row] = held - 1;
    rows[count] = row;
    count = (count + +(difference !== 0)) | 0;
  }
  return count;
}

function hashesOfPairs(pairs: Int32Array): Int32Array {
  const hashes = batchInts(pairs.length / 2);
  for (let code = 0; code < hashes.length; code++) hashes[code] = hashOfPair(pairs[code * 2], pairs[code * 2 + 1]);
  return hashes;
}

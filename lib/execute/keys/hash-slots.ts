import type { Arena } from '../../vector/arena.js';
// The open addressing that the hashing coders share. Each has its own loop to probe with, so that it stays specialised.

/** Random, so that no data can be made to collide. It has no bearing on the codes. */
export const SEED = (Math.random() * 2 ** 32) | 0;

/** How many rows are probed after each `prefetch`. */
export const STRETCH = 1024;
/** A table this long stays in the cache. */
const CACHED_SLOTS = 2 ** 16;
/** The share of the slots that may be in use. */
const FULLEST = 5 / 8;

export class HashSlots {
  size = 0;
  /**
   * A power of two of them. A slot's low bits, as many as index the table, hold a code plus 1, or
   * 0 if it is empty. The rest are those of the key's hash, which tell most other keys apart at no further cost.
   */
  slots: Int32Array = new Int32Array(2);
  /** Keeps the optimiser from dropping the loads of `prefetch`. */
  fetched = 0;

  /** @param hashesOf Gives the hashes of the codes from `start` below `end`. */
  constructor(
    private readonly arena: Arena,
    private readonly hashesOf: (start: number, end: number) => Int32Array,
  ) {}

  get bufferBytes(): number {
    return this.slots.byteLength;
  }

  /** Makes room for `needed` keys in all. */
  reserve(needed: number): void {
    if (needed <= this.slots.length * FULLEST) return;
    const length = Math.max(2 ** Math.ceil(Math.log2(needed / FULLEST)), this.slots.length * 4);
    this.arena.free(this.slots);
    this.slots = this.arena.ints(length).fill(0);
    for (let start = 0; start < this.size; start += STRETCH) this.reinsert(start, Math.min(start + STRETCH, this.size));
  }

  /** Brings the slots of some hashes into the cache. With no branch between them, the loads overlap. */
  prefetch(hashes: Int32Array, start: number, end: number): void {
    const { slots } = this;
    if (slots.length <= CACHED_SLOTS) return;
    const mask = slots.length - 1;
    let fetched = 0;
    for (let at = start; at + 3 < end; at += 4) {
      fetched ^= slots[hashes[at] & mask] ^ slots[hashes[at + 1] & mask];
      fetched ^= slots[hashes[at + 2] & mask] ^ slots[hashes[at + 3] & mask];
    }
    this.fetched = fetched & 1;
  }

  /** Where a probe for a hash would end, if it met no key that it wants. */
  freeSlot(hash: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = hash & mask;
    while (slots[slot] !== 0) slot = (slot + 1) & mask;
    return slot;
  }

  /** Puts a new key into the empty slot at which its probe ended, and gives its code. */
  claim(slot: number, hash: number): number {
    const code = this.size++;
    this.slots[slot] = (hash & -this.slots.length) | (code + 1);
    return code;
  }

  private reinsert(start: number, end: number): void {
    const { slots } = this;
    const mask = slots.length - 1;
    const hashes = this.hashesOf(start, end);
    this.prefetch(hashes, 0, hashes.length);
    for (let code = start; code < end; code++) {
      const hash = hashes[code - start];
      slots[this.freeSlot(hash)] = (hash & ~mask) | (code + 1);
    }
  }
}

import { withRoom } from '../grow.js';
import { firstBytes } from './words.js';
import { rehashed } from './rehash.js';

function mixed(hash: number): number {
  const product = Math.imul(hash, 0x2c1b3c6d);
  return product ^ (product >>> 15);
}

/** Numbers distinct runs of bytes in the order that they come, by open addressing. */
export class ByteDictionary {
  size = 0;
  /** Keeps data from being made so that its values collide. */
  private readonly seed = Math.floor(Math.random() * 2 ** 30);
  /** For each entry: its code, its length, and its bytes in whole words. The first word is no entry's. */
  private pool = new Int32Array(64);
  private used = 1;
  /** Pairs of a hash and its entry's place in the pool. */
  private slots: Int32Array = new Int32Array(128);

  /** The memory that the entries take. */
  get byteLength(): number {
    return 4 * this.used;
  }

  /** For one byte or more, which are read in whole words. */
  codeOf(view: DataView, start: number, end: number): number {
    const { slots, pool } = this;
    const last = start + ((end - start - 1) & -4);
    const tail = firstBytes(view.getInt32(last, true), end - last);
    let hash = this.seed ^ (end - start);
    for (let at = start; at < last; at += 4) hash = mixed(hash ^ view.getInt32(at, true));
    hash = mixed(mixed(hash ^ tail));
    const mask = slots.length - 2;
    for (let slot = hash & mask; ; slot = (slot + 2) & mask) {
      const entry = slots[slot + 1];
      if (entry === 0) return this.add(view, start, end, hash, slot);
      if (slots[slot] !== hash || pool[entry + 1] !== end - start) continue;
      let at = start;
      let word = entry + 2;
      for (; at < last && view.getInt32(at, true) === pool[word]; at += 4) word++;
      if (at === last && pool[word] === tail) return pool[entry];
    }
  }

  private add(view: DataView, start: number, end: number, hash: number, slot: number): number {
    let { used } = this;
    const pool = (this.pool = withRoom(this.pool, used + 3 + ((end - start) >> 2)));
    this.slots[slot] = hash;
    this.slots[slot + 1] = used;
    pool[used++] = this.size;
    pool[used++] = end - start;
    for (let at = start; at < end; at += 4) pool[used++] = firstBytes(view.getInt32(at, true), Math.min(4, end - at));
    this.used = used;
    if (4 * ++this.size === this.slots.length) this.slots = rehashed(this.slots);
    return this.size - 1;
  }
}

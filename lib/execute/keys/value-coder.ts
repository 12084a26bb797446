import type { Key } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import type { Arena } from '../../vector/arena.js';
import { type Vector, valuesOf } from '../../vector/vector.js';
import { ABSENT, type Coder } from './coder.js';
import { EntryCodes } from './entry-codes.js';
import { HashSlots, SEED } from './hash-slots.js';
import { hashText } from './hash.js';

const KEY_BYTES = 32;

/** Codes nested values, bytes and collated strings by their text keys. A JS `Map` would hold only 2^24 of them. */
export class ValueCoder implements Coder {
  heapBytes = 0;
  /** By code. */
  private readonly keys: Key[] = [];
  private hashes: Int32Array = new Int32Array(0);
  private readonly table: HashSlots;
  private readonly entryCodes = new EntryCodes();

  constructor(
    private readonly keyOf: (value: Value) => Key,
    private readonly arena: Arena,
  ) {
    this.table = new HashSlots(arena, (start, end) => this.hashes.subarray(start, end));
  }

  get size(): number {
    return this.keys.length;
  }

  get bufferBytes(): number {
    return this.table.bufferBytes + this.hashes.byteLength + this.entryCodes.bufferBytes;
  }

  expect(size: number): void {
    this.table.reserve(size);
    this.hashes = this.arena.grown(this.hashes, size);
  }

  encode(vector: Vector, codes: Int32Array, adds: boolean): Int32Array {
    if (vector.layout === 'dictionary') {
      const lookUp = (entry: number | null): number =>
        this.codeOf(entry === null ? null : vector.dictionary[entry], adds);
      return this.entryCodes.encode(vector, codes, lookUp);
    }
    valuesOf(vector).forEach((value, row) => (codes[row] = this.codeOf(value, adds)));
    return codes;
  }

  private codeOf(value: Value, adds: boolean): number {
    if (adds) this.expect(this.size + 1);
    const { keys, table } = this;
    const { slots } = table;
    const key = this.keyOf(value);
    const hash = typeof key === 'string' ? hashText(key, SEED) : 0;
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (let entry; (entry = slots[slot]) !== 0; slot = (slot + 1) & mask) {
      const code = (entry & mask) - 1;
      if (((entry ^ hash) & ~mask) === 0 && keys[code] === key) return code;
    }
    if (!adds) return ABSENT;
    this.hashes[keys.length] = hash;
    keys.push(key);
    this.heapBytes += KEY_BYTES + (typeof key === 'string' ? key.length : 0);
    return table.claim(slot, hash);
  }
}

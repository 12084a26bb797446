import { sameBytes, viewOf } from '../../vector/bytes.js';
import { withRoom } from '../../vector/grow.js';
import { TextBuilder, asUtf8, entriesOf } from '../../vector/text.js';
import type { Utf8Vector, Vector } from '../../vector/vector.js';
import { ABSENT, type Coder } from './coder.js';
import { EntryCodes } from './entry-codes.js';
import { HashSlots, SEED, STRETCH } from './hash-slots.js';
import { hashBytes } from './hash.js';

/** Codes strings of the binary collation, which it hashes and compares as UTF-8. */
export class TextCoder implements Coder {
  readonly heapBytes = 0;
  /** By code. NULL's is empty, and told from the empty string by its code. */
  private readonly keys = new TextBuilder(16, 256);
  private hashes = new Int32Array(0);
  private readonly table = new HashSlots((start, end) => this.hashes.subarray(start, end));
  private readonly entryCodes = new EntryCodes();
  private nullCode = ABSENT;

  get size(): number {
    return this.table.size;
  }

  get bufferBytes(): number {
    const { table, hashes, keys, entryCodes } = this;
    return table.bufferBytes + hashes.byteLength + keys.bytes.length + keys.offsets.byteLength + entryCodes.bufferBytes;
  }

  expect(size: number): void {
    this.reserve(size);
    this.keys.expect(size);
  }

  encode(vector: Vector, codes: Int32Array, adds: boolean): Int32Array {
    if (vector.layout === 'dictionary') {
      const { bytes, values: starts, ends } = entriesOf(vector);
      const view = viewOf(bytes);
      return this.entryCodes.encode(vector, codes, (entry) => {
        if (adds) this.reserve(this.size + 1);
        if (entry === null) return this.codeOfNull(adds);
        return this.codeOf(view, starts[entry], ends[entry], hashBytes(view, starts[entry], ends[entry], SEED), adds);
      });
    }
    const texts = asUtf8(vector);
    const view = viewOf(texts.bytes);
    for (let start = 0; start < texts.values.length; start += STRETCH) {
      const end = Math.min(start + STRETCH, texts.values.length);
      if (adds) this.reserve(this.size + end - start);
      hashRows(view, texts.values, texts.ends, codes, start, end);
      this.table.prefetch(codes, start, end);
      this.probe(view, texts, codes, start, end, adds);
    }
    return codes;
  }

  private reserve(size: number): void {
    this.table.reserve(size);
    this.hashes = withRoom(this.hashes, size);
  }

  /** Replaces the hashes in `codes` with codes. */
  private probe(view: DataView, texts: Utf8Vector, codes: Int32Array, start: number, end: number, adds: boolean): void {
    const { values: starts, ends, nulls } = texts;
    for (let row = start; row < end; row++) {
      if (nulls !== null && nulls[row] === 1) codes[row] = this.codeOfNull(adds);
      else codes[row] = this.codeOf(view, starts[row], ends[row], codes[row], adds);
    }
  }

  private codeOfNull(adds: boolean): number {
    if (this.nullCode === ABSENT && adds) {
      this.keys.commit(this.keys.reserve(0));
      this.nullCode = this.table.claim(this.table.freeSlot(0), 0);
    }
    return this.nullCode;
  }

  private codeOf(view: DataView, start: number, end: number, hash: number, adds: boolean): number {
    const { keys, table } = this;
    const { slots } = table;
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (let entry; (entry = slots[slot]) !== 0; slot = (slot + 1) & mask) {
      if (((entry ^ hash) & ~mask) !== 0) continue;
      const code = (entry & mask) - 1;
      const at = keys.offsets[code];
      if (keys.offsets[code + 1] - at !== end - start || code === this.nullCode) continue;
      if (sameBytes(view, start, keys.view, at, end - start)) return code;
    }
    if (!adds) return ABSENT;
    this.hashes[keys.length] = hash;
    keys.append(view, start, end);
    return table.claim(slot, hash);
  }
}

function hashRows(
  view: DataView,
  starts: Int32Array,
  ends: Int32Array,
  into: Int32Array,
  start: number,
  end: number,
): void {
  for (let row = start; row < end; row++) into[row] = hashBytes(view, starts[row], ends[row], SEED | 0);
}

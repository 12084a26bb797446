import { NO_BYTES, copyBytes, sameBytes, viewOf } from '../../bytes.js';
import type { Arena } from '../../vector/arena.js';
import { hasDistinctEntries } from '../../vector/dictionary.js';
import { MOST_TEXT_BYTES, asUtf8, entriesOf } from '../../vector/text.js';
import { type DictionaryVector, type Utf8Vector, type Vector } from '../../vector/vector.js';
import { ABSENT, type Coder } from './coder.js';
import { EntryCodes } from './entry-codes.js';
import { HashSlots, SEED, STRETCH } from './hash-slots.js';
import { hashBytes } from './hash.js';

const LEAST_BYTES = 256;
const NO_VIEW = viewOf(NO_BYTES);

/** Codes strings of the binary collation, which it hashes and compares as UTF-8. */
export class TextCoder implements Coder {
  readonly heapBytes = 0;
  /** The keys end to end, by code. NULL's is empty, and told from the empty string by its code. */
  private bytes: Uint8Array = NO_BYTES;
  private view = NO_VIEW;
  private offsets: Int32Array = new Int32Array(1);
  private hashes: Int32Array = new Int32Array(0);
  private readonly table: HashSlots;
  private readonly entryCodes = new EntryCodes();
  private nullCode = ABSENT;
  /** While all rows come from one dictionary, its entries are coded with no look at their text. */
  private sole?: { readonly vector: DictionaryVector; readonly length: number; readonly entries: (number | null)[] };

  constructor(private readonly arena: Arena) {
    this.table = new HashSlots(arena, (start, end) => this.hashes.subarray(start, end));
  }

  get size(): number {
    return this.sole?.entries.length ?? this.table.size;
  }

  get bufferBytes(): number {
    const { table, hashes, bytes, offsets, entryCodes } = this;
    return table.bufferBytes + hashes.byteLength + bytes.length + offsets.byteLength + entryCodes.bufferBytes;
  }

  expect(size: number): void {
    if (this.sole) return;
    this.reserve(size);
    this.reserveBytes(Math.min(Math.ceil((this.offsets[this.size] * size) / this.size), MOST_TEXT_BYTES / 2));
  }

  encode(vector: Vector, codes: Int32Array, adds: boolean): Int32Array {
    const isFirst = this.size === 0 && adds && vector.layout === 'dictionary';
    if (isFirst && hasDistinctEntries(vector.dictionary))
      this.sole = { vector, length: vector.dictionary.length, entries: [] };
    const { sole } = this;
    if (
      sole &&
      vector.layout === 'dictionary' &&
      vector.dictionary === sole.vector.dictionary &&
      vector.dictionary.length === sole.length
    )
      return this.entryCodes.encode(vector, codes, (entry) => (adds ? sole.entries.push(entry) - 1 : ABSENT));
    if (sole) {
      this.sole = undefined;
      sole.entries.forEach(this.lookUpIn(sole.vector, true));
    }
    if (vector.layout === 'dictionary') return this.entryCodes.encode(vector, codes, this.lookUpIn(vector, adds));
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

  private lookUpIn(vector: DictionaryVector, adds: boolean): (entry: number | null) => number {
    const { bytes, values: starts, ends } = entriesOf(vector);
    const view = viewOf(bytes);
    return (entry) => {
      if (adds) this.reserve(this.size + 1);
      if (entry === null) return this.codeOfNull(adds);
      return this.codeOf(view, starts[entry], ends[entry], hashBytes(view, starts[entry], ends[entry], SEED), adds);
    };
  }

  private reserve(size: number): void {
    this.table.reserve(size);
    this.hashes = this.arena.grown(this.hashes, size);
    this.offsets = this.arena.grown(this.offsets, size + 1);
  }

  private reserveBytes(size: number): void {
    if (size <= this.bytes.length) return;
    if (size > MOST_TEXT_BYTES) throw new RangeError('Invalid typed array length');
    this.bytes = this.arena.grown(this.bytes, Math.max(size, LEAST_BYTES));
    this.view = viewOf(this.bytes);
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
      this.offsets[this.size + 1] = this.offsets[this.size];
      this.hashes[this.size] = 0;
      this.nullCode = this.table.claim(this.table.freeSlot(0), 0);
    }
    return this.nullCode;
  }

  private codeOf(view: DataView, start: number, end: number, hash: number, adds: boolean): number {
    const { offsets, table } = this;
    const { slots } = table;
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (let entry; (entry = slots[slot]) !== 0; slot = (slot + 1) & mask) {
      if (((entry ^ hash) & ~mask) !== 0) continue;
      const code = (entry & mask) - 1;
      const at = offsets[code];
      if (offsets[code + 1] - at !== end - start || code === this.nullCode) continue;
      if (sameBytes(view, start, this.view, at, end - start)) return code;
    }
    if (!adds) return ABSENT;
    const at = offsets[table.size];
    this.reserveBytes(at + end - start);
    copyBytes(view, start, end, this.view, at);
    offsets[table.size + 1] = at + end - start;
    this.hashes[table.size] = hash;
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

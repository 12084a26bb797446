// The dictionary of one column chunk, for as long as the values repeat.
import { NO_BYTES, sameBytes, viewOf } from '../../../bytes.js';
import { batchInts } from '../../../vector/region.js';
import { TextBuilder, entriesOf } from '../../../vector/text.js';
import { type Utf8Vector, type Vector, sliceVector } from '../../../vector/vector.js';
import type { RecycledBuffer } from '../recycled-buffer.js';
import { LENGTH_BYTES, byteArraysOf, fixedBytesOf, plainPage } from './plain.js';
import type { WrittenLeaf } from './schema.js';
import { rehashed } from '../../rehash.js';

const MOST_BYTES = 2 ** 20;
/** It is given up if more than this share of so many first values are distinct, as there are then some 70,000. */
const [TRIAL_VALUES, MOST_DISTINCT_SHARE] = [4096, 0.97];

function mixed(hash: number): number {
  const product = Math.imul(hash, 0x2c1b3c6d);
  return product ^ (product >>> 15);
}

function hashOf(view: DataView, start: number, end: number, seed: number): number {
  let hash = seed ^ (end - start);
  if (end - start < 4) for (let at = start; at < end; at++) hash = mixed(hash ^ view.getUint8(at));
  else {
    for (let at = start; at < end - 4; at += 4) hash = mixed(hash ^ view.getInt32(at, true));
    hash = mixed(hash ^ view.getInt32(end - 4, true));
  }
  return mixed(hash);
}

export class DictionaryWriter {
  /** The entries that pages use. */
  size = 0;
  private readonly entries = new TextBuilder(64, 1024, true);
  /** Pairs of a hash and its entry's code plus one, by open addressing. */
  private slots: Int32Array = new Int32Array(256);
  /** Keeps data from being made so that its values collide. */
  private readonly seed = Math.floor(Math.random() * 2 ** 30);
  private seen = 0;
  /** For the latest vector of coded strings, its entries' codes here plus one, or 0 until they are needed. */
  private translation?: { readonly dictionary: readonly string[]; readonly codes: Int32Array };

  constructor(private readonly leaf: WrittenLeaf) {}

  /** The codes of a page's values, unless the dictionary does not pay. */
  encode(parts: readonly Vector[], isOnlyPage: boolean): Int32Array | undefined {
    const codes = batchInts(parts.reduce((sum, { values }) => sum + values.length, 0));
    let at = 0;
    for (const part of parts) {
      for (let start = 0; start < part.values.length; start += TRIAL_VALUES) {
        const some = sliceVector(part, start, start + TRIAL_VALUES);
        this.encodeInto(some, codes.subarray(at, (at += some.values.length)));
        this.seen += some.values.length;
        const { length, offsets } = this.entries;
        if (offsets[length] + LENGTH_BYTES * length > MOST_BYTES) return undefined;
        if (this.seen >= TRIAL_VALUES && length > this.seen * MOST_DISTINCT_SHARE) return undefined;
      }
    }
    if (isOnlyPage && 2 * this.entries.length > codes.length) return undefined;
    this.size = this.entries.length;
    return codes;
  }

  /** Each entry's bytes. */
  spans(): Utf8Vector {
    return sliceVector(this.entries.finish(), 0, this.size) as Utf8Vector;
  }

  page(room: RecycledBuffer): Uint8Array {
    if (this.leaf.physical !== 'BYTE_ARRAY') return this.entries.bytes.subarray(0, this.entries.offsets[this.size]);
    return plainPage(NO_BYTES, [this.spans()], this.leaf, room);
  }

  private encodeInto(vector: Vector, codes: Int32Array): void {
    if (vector.layout === 'dictionary') {
      const { dictionary, values } = vector;
      if (this.translation?.dictionary !== dictionary || this.translation.codes.length < dictionary.length)
        this.translation = { dictionary, codes: new Int32Array(dictionary.length) };
      const known = this.translation.codes;
      const { bytes, values: starts, ends } = entriesOf(vector);
      const view = viewOf(bytes);
      for (let row = 0; row < codes.length; row++)
        codes[row] = (known[values[row]] ||= this.codeOf(view, starts[values[row]], ends[values[row]]) + 1) - 1;
    } else if (this.leaf.physical === 'BYTE_ARRAY') {
      const { bytes, values: starts, ends } = byteArraysOf(vector, this.leaf);
      const view = viewOf(bytes);
      for (let row = 0; row < codes.length; row++) codes[row] = this.codeOf(view, starts[row], ends[row]);
    } else {
      const view = viewOf(fixedBytesOf(vector, this.leaf));
      const width = (view.byteLength / codes.length) | 0;
      for (let row = 0; row < codes.length; row++) codes[row] = this.codeOf(view, row * width, (row + 1) * width);
    }
  }

  private codeOf(view: DataView, start: number, end: number): number {
    const { slots, entries } = this;
    const hash = hashOf(view, start, end, this.seed);
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const code = slots[slot + 1] - 1;
      const at = entries.offsets[code];
      if (entries.offsets[code + 1] - at === end - start && sameBytes(view, start, entries.view, at, end - start))
        return code;
    }
    entries.append(view, start, end);
    slots[slot] = hash;
    slots[slot + 1] = entries.length;
    if (4 * entries.length === slots.length) this.slots = rehashed(this.slots, batchInts(4 * slots.length).fill(0));
    return entries.length - 1;
  }
}

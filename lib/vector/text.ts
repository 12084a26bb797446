// Makes vectors in the `utf8` layout.
import { copyBytes, viewOf } from '../bytes.js';
import { encodeUtf8 } from '../values/text/utf8.js';
import { withRoom } from '../grow.js';
import { batchBytes, batchInts } from './region.js';
import { takeInts } from './take.js';
import type { DictionaryVector, Utf8Vector, Vector } from './vector.js';

/** What the offsets of one vector can reach. */
export const MOST_TEXT_BYTES = 2 ** 31 - 1;

/** The bytes or elements of all the rows. */
export function totalSpan({ values, ends }: Pick<Utf8Vector, 'values' | 'ends'>): number {
  let total = 0;
  // @unrolled
  for (let row = 0; row < values.length; row++) total += ends[row] - values[row];
  return total;
}

/** Whether each row's span begins where the one before ends. */
export function areAdjacent({ values: starts, ends }: Pick<Utf8Vector, 'values' | 'ends'>): boolean {
  // @unrolled
  for (let row = 1; row < starts.length; row++) if (starts[row] !== ends[row - 1]) return false;
  return true;
}

/** Appends rows end to end. */
export class TextBuilder {
  length = 0;
  /** Row `n` is `bytes[offsets[n]..offsets[n + 1]]`. The three are replaced as they grow. */
  offsets: Int32Array;
  bytes: Uint8Array;
  view: DataView;

  /**
   * The room to start with.
   * @param isForBatch What it makes then lasts only as a batch does.
   */
  constructor(
    rows: number,
    size: number,
    private readonly isForBatch = false,
  ) {
    this.offsets = isForBatch ? batchInts(rows + 1).fill(0, 0, 1) : new Int32Array(rows + 1);
    this.bytes = this.newBytes(size);
    this.view = viewOf(this.bytes);
  }

  /** Makes room for a row of up to `size` bytes, and gives where it starts. `commit` follows. */
  reserve(size: number): number {
    const start = this.offsets[this.length];
    if (this.length + 1 >= this.offsets.length) this.offsets = withRoom(this.offsets, this.length + 2);
    if (start + size > this.bytes.length) this.grow(start + size);
    return start;
  }

  /** Ends the row whose bytes have been written. */
  commit(end: number): void {
    this.offsets[++this.length] = end;
  }

  append(from: DataView, start: number, end: number): void {
    const at = this.reserve(end - start);
    copyBytes(from, start, end, this.view, at);
    this.commit(at + end - start);
  }

  appendText(text: string): void {
    const start = this.reserve(text.length);
    const { bytes } = this;
    for (let index = 0; index < text.length; index++) {
      const unit = text.charCodeAt(index);
      if (unit >= 0x80) {
        const encoded = encodeUtf8(text);
        this.reserve(encoded.length);
        this.bytes.set(encoded, start);
        return this.commit(start + encoded.length);
      }
      bytes[start + index] = unit;
    }
    this.commit(start + text.length);
  }

  appendAll(texts: Utf8Vector): void {
    const { values: starts, ends } = texts;
    const view = viewOf(texts.bytes);
    if (starts.length === 0 || !areAdjacent(texts)) return this.appendEach(view, starts, ends);
    const [first, last] = [starts[0], ends[starts.length - 1]];
    const at = this.reserve(last - first);
    copyBytes(view, first, last, this.view, at);
    this.offsets = withRoom(this.offsets, this.length + starts.length + 1);
    this.commitEach(ends.subarray(0, starts.length), at - first);
  }

  /** The rows so far. A NULL must have been appended as an empty row. */
  finish(nulls: Uint8Array | null = null): Utf8Vector {
    const { offsets, length } = this;
    const bytes = this.bytes.subarray(0, offsets[length]);
    return { layout: 'utf8', values: offsets.subarray(0, length), ends: offsets.subarray(1, length + 1), nulls, bytes };
  }

  private appendEach(view: DataView, starts: Int32Array, ends: Int32Array): void {
    for (let row = 0; row < starts.length; row++) this.append(view, starts[row], ends[row]);
  }

  private commitEach(ends: Int32Array, shift: number): void {
    for (let row = 0; row < ends.length; row++) this.commit(ends[row] + shift);
  }

  private newBytes(size: number): Uint8Array {
    return this.isForBatch ? batchBytes(size) : new Uint8Array(size);
  }

  private grow(size: number): void {
    if (size > MOST_TEXT_BYTES) throw new RangeError('Invalid typed array length');
    const grown = this.newBytes(Math.min(Math.max(size, this.bytes.length * 2), MOST_TEXT_BYTES));
    grown.set(this.bytes);
    this.bytes = grown;
    this.view = viewOf(grown);
  }
}

/** Half of a surrogate pair that stands for no stray byte. */
const UNENCODABLE = /[\ud800-\udc7f\udd00-\udfff]/u;

/** Whether strings come back the same from their bytes. Only a JS program can give one that does not. */
export function isEncodable(texts: readonly unknown[]): boolean {
  return texts.every((text) => text === null || !UNENCODABLE.test(text as string));
}

function encodeTexts(texts: readonly (string | null)[]): Utf8Vector {
  let size = 0;
  for (let row = 0; row < texts.length; row++) size += texts[row]?.length ?? 0;
  const builder = new TextBuilder(texts.length, Math.min(size, MOST_TEXT_BYTES));
  let nulls: Uint8Array | null = null;
  for (let row = 0; row < texts.length; row++) {
    if (texts[row] === null) (nulls ??= new Uint8Array(texts.length))[row] = 1;
    builder.appendText(texts[row] ?? '');
  }
  return builder.finish(nulls);
}

const encodedEntries = new WeakMap<readonly string[], TextBuilder>();

/** A dictionary's entries, each of which is encoded only once. */
export function entriesOf({ dictionary }: DictionaryVector): Utf8Vector {
  let builder = encodedEntries.get(dictionary);
  if (!builder) encodedEntries.set(dictionary, (builder = new TextBuilder(dictionary.length, dictionary.length * 8)));
  while (builder.length < dictionary.length) builder.appendText(dictionary[builder.length]);
  return builder.finish();
}

/** A column of STRINGs in the `utf8` layout. */
export function asUtf8(vector: Vector): Utf8Vector {
  if (vector.layout === 'utf8') return vector;
  if (vector.layout !== 'dictionary') return encodeTexts(vector.values as readonly (string | null)[]);
  const { nulls } = vector;
  const entries = entriesOf(vector);
  const [values, ends] = [takeInts(entries.values, vector.values), takeInts(entries.ends, vector.values)];
  for (let row = 0; nulls && row < nulls.length; row++) if (nulls[row] === 1) ends[row] = 0;
  return { layout: 'utf8', values, ends, nulls, bytes: entries.bytes };
}

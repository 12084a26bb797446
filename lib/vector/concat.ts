import { type Pause, type Task, isPauseDue } from '../task.js';
import type { Value } from '../values/value.js';
import { withOwnChildren } from './compact.js';
import { isEncodableDictionary } from './dictionary.js';
import { bytesOfBatch } from './footprint.js';
import { asInt64 } from './int64.js';
import { batchBytes, batchDoubles, batchInts } from './region.js';
import { type Stream, isBatch } from './stream.js';
import { nullsOf } from './take.js';
import { MOST_TEXT_BYTES, TextBuilder, asUtf8, isEncodable, totalSpan } from './text.js';
import type {
  Batch,
  BoxedVector,
  DictionaryVector,
  Int64Vector,
  ListVector,
  RowArray,
  StructVector,
  Utf8Vector,
  Vector,
} from './vector.js';
import { boxed, isFixed, valuesOf } from './vector.js';

/** With so many rows or bytes in a batch, copying them costs more than another batch does. */
const ENOUGH_ROWS = 2 ** 10;
const ENOUGH_BYTES = 2 ** 15;

/** Joins batches of `width` columns end to end. */
export function* concatBatches(batches: readonly Batch[], width = batches[0].columns.length): Task<Batch> {
  if (batches.length === 1) return batches[0];
  const length = batches.reduce((sum, batch) => sum + batch.length, 0);
  const columns: Vector[] = [];
  for (let index = 0; index < width; index++) {
    columns.push(yield* concatVectors(batches.map((batch) => batch.columns[index])));
  }
  return { length, columns };
}

/** Joins small batches that follow each other, up to `size` rows. */
export function* coalesce(items: Iterable<Batch | Pause>, size: number): Stream {
  let pending: Batch[] = [];
  let [rows, bytes] = [0, 0];
  for (const item of items) {
    if (!isBatch(item)) {
      yield item;
      continue;
    }
    if (
      pending.length > 0 &&
      (rows + item.length > size || rows >= Math.min(size / 2, ENOUGH_ROWS) || bytes >= ENOUGH_BYTES)
    ) {
      yield yield* concatBatches(pending);
      pending = [];
      rows = bytes = 0;
    }
    pending.push(item);
    rows += item.length;
    if (item.length < ENOUGH_ROWS) bytes += bytesOfBatch(item);
  }
  if (pending.length > 0) yield yield* concatBatches(pending);
}

export function* concatVectors(parts: readonly Vector[]): Task<Vector> {
  if (parts.length === 1) return parts[0];
  const length = parts.reduce((sum, part) => sum + part.values.length, 0);
  const layout = commonLayout(parts);
  if (layout === 'boxed') return yield* concatValues(parts, length);
  const whole = rejoined(parts, length);
  if (whole) return whole;
  const nulls = concatNulls(parts, length);
  switch (layout) {
    case 'utf8':
      return yield* concatTexts(parts, length, nulls);
    case 'list':
    case 'map':
    case 'struct':
      return yield* concatNested(parts as (ListVector | StructVector)[], length, nulls);
    case 'int64': {
      const wide = parts.map((part) => asInt64(part) as Int64Vector);
      const values = yield* concatArrays(batchInts(length), wide, (part) => part.values);
      return { layout, values, highs: yield* concatArrays(batchInts(length), wide, (part) => part.highs), nulls };
    }
    case 'dictionary': {
      const coded = parts as DictionaryVector[];
      const merger = new DictionaryMerger(coded);
      const values = yield* concatArrays(batchInts(length), coded, (part) => merger.recode(part));
      return { layout, values, nulls, dictionary: merger.dictionary };
    }
    default: {
      const into = (layout === 'float64' ? batchDoubles : layout === 'boolean' ? batchBytes : batchInts)(length);
      return { layout, values: yield* concatArrays(into, parts as Packed[], (part) => part.values), nulls } as Vector;
    }
  }
}

function* concatArrays<Into extends RowArray, Part>(
  into: Into,
  parts: readonly Part[],
  arrayOf: (part: Part) => RowArray,
): Task<Into> {
  let offset = 0;
  for (const part of parts) {
    const array = arrayOf(part);
    into.set(array, offset);
    offset += array.length;
    if (isPauseDue()) yield;
  }
  return into;
}

function concatNulls(parts: readonly Vector[], length: number): Uint8Array | null {
  let nulls: Uint8Array | null = null;
  let offset = 0;
  for (const part of parts) {
    const own = part.layout === 'boxed' ? nullsOf([part]) : part.nulls;
    if (own) (nulls ??= new Uint8Array(length)).set(own, offset);
    offset += part.values.length;
  }
  return nulls;
}

function* concatTexts(parts: readonly Vector[], length: number, nulls: Uint8Array | null): Task<Vector> {
  const texts: Utf8Vector[] = [];
  for (const part of parts) {
    texts.push(asUtf8(part));
    if (isPauseDue()) yield;
  }
  const [{ bytes }] = texts;
  if (texts.every((part) => part.bytes === bytes)) {
    const values = yield* concatArrays(batchInts(length), texts, (part) => part.values);
    return {
      layout: 'utf8',
      values,
      ends: yield* concatArrays(batchInts(length), texts, (part) => part.ends),
      nulls,
      bytes,
    };
  }
  const size = texts.reduce((sum, part) => sum + totalSpan(part), 0);
  if (size > MOST_TEXT_BYTES) return yield* concatValues(parts, length);
  const builder = new TextBuilder(length, size, true);
  for (const part of texts) {
    builder.appendAll(part);
    if (isPauseDue()) yield;
  }
  return builder.finish(nulls);
}

function* concatNested(
  given: readonly (ListVector | StructVector)[],
  length: number,
  nulls: Uint8Array | null,
): Task<Vector> {
  const parts = given.map(withOwnChildren);
  const children: Vector[] = [];
  for (let child = 0; child < parts[0].children.length; child++)
    children.push(yield* concatVectors(parts.map((part) => part.children[child])));
  const [values, ends] = [new Int32Array(length), new Int32Array(length)];
  let [offset, before] = [0, 0];
  for (const part of parts) {
    for (let row = 0; row < part.values.length; row++) {
      if (part.nulls?.[row]) continue;
      values[offset + row] = before + part.values[row];
      if (part.layout !== 'struct') ends[offset + row] = before + part.ends[row];
    }
    offset += part.values.length;
    before += part.children.at(0)?.values.length ?? 0;
  }
  const { layout } = parts[0];
  return layout === 'struct' ? { layout, values, nulls, children } : { layout, values, ends, nulls, children };
}

type Packed = Exclude<Vector, BoxedVector>;

function viewOver(parts: readonly (Packed['values'] | null)[], length: number): Packed['values'] | undefined {
  const [first] = parts;
  let next = first?.byteOffset ?? 0;
  for (const part of parts) {
    if (!part || part.buffer !== first?.buffer || part.byteOffset !== next) return undefined;
    next += part.byteLength;
  }
  type Maker = new (buffer: ArrayBufferLike, byteOffset: number, length: number) => Packed['values'];
  return first ? new (first.constructor as Maker)(first.buffer, first.byteOffset, length) : undefined;
}

/** Consecutive slices of one vector are that vector again, with nothing copied. */
function rejoined(parts: readonly Vector[], length: number): Vector | undefined {
  const dictionaryOf = (part: Vector): unknown => part.layout === 'dictionary' && part.dictionary;
  const [first] = parts;
  if (!isFixed(first) && first.layout !== 'dictionary') return undefined;
  if (parts.some((part) => part.layout !== first.layout || dictionaryOf(part) !== dictionaryOf(first)))
    return undefined;
  const values = viewOver(
    parts.map((part) => (part as Packed).values),
    length,
  );
  const masks = parts.map((part) => part.nulls);
  const nulls = masks.some(Boolean) ? viewOver(masks, length) : null;
  return values && nulls !== undefined ? ({ ...first, values, nulls } as Vector) : undefined;
}

/** Merging dictionaries pays only while their strings repeat. */
const MOST_MERGED_ENTRIES = 2 ** 22;

function survivesEncoding(part: Vector): boolean {
  if (part.layout === 'dictionary') return isEncodableDictionary(part.dictionary);
  return part.layout !== 'boxed' || isEncodable(part.values);
}

function commonLayout(parts: readonly Vector[]): Vector['layout'] {
  const layouts = new Set(parts.map((part) => part.layout));
  if (layouts.has('utf8')) return parts.every(survivesEncoding) ? 'utf8' : 'boxed';
  if (layouts.has('int64')) return parts.every((part) => part.layout !== 'boxed' || asInt64(part)) ? 'int64' : 'boxed';
  if (layouts.size !== 1)
    return layouts.size === 2 && layouts.has('int32') && layouts.has('float64') ? 'float64' : 'boxed';
  if (!layouts.has('dictionary')) return parts[0].layout;
  const dictionaries = [...new Set(parts.map((part) => (part as DictionaryVector).dictionary))];
  const entries = dictionaries.reduce((sum, dictionary) => sum + dictionary.length, 0);
  return dictionaries.length === 1 || entries <= MOST_MERGED_ENTRIES ? 'dictionary' : 'boxed';
}

function* concatValues(parts: readonly Vector[], length: number): Task<Vector> {
  const values = new Array<Value>(length);
  let offset = 0;
  for (const part of parts) {
    copyValues(part, values, offset);
    offset += part.values.length;
    if (isPauseDue()) yield;
  }
  return boxed(values);
}

function copyValues(part: Vector, values: Value[], offset: number): void {
  const own = valuesOf(part);
  for (let row = 0; row < own.length; row++) values[offset + row] = own[row];
}

class DictionaryMerger {
  readonly dictionary: readonly string[];
  private readonly merged: string[] = [];
  private readonly codes = new Map<string, number>();
  /** For each dictionary met, its entries' merged codes plus one, or 0 until they are needed. */
  private readonly translations = new Map<readonly string[], Int32Array>();

  constructor(parts: readonly DictionaryVector[]) {
    const [{ dictionary }] = parts;
    this.dictionary = parts.every((part) => part.dictionary === dictionary) ? dictionary : this.merged;
  }

  recode({ values, nulls, dictionary }: DictionaryVector): Int32Array {
    if (dictionary === this.dictionary) return values;
    const translation = this.translations.get(dictionary) ?? new Int32Array(dictionary.length);
    this.translations.set(dictionary, translation);
    const recoded = new Int32Array(values.length);
    for (let row = 0; row < values.length; row++) {
      if (nulls === null || nulls[row] === 0) {
        recoded[row] = (translation[values[row]] ||= this.codeOf(dictionary[values[row]]) + 1) - 1;
      }
    }
    return recoded;
  }

  private codeOf(text: string): number {
    let code = this.codes.get(text);
    if (code === undefined) this.codes.set(text, (code = this.merged.push(text) - 1));
    return code;
  }
}

import type { Task } from '../task.js';
import type { Value } from '../values/value.js';
import { type Batch, type BoxedVector, type DictionaryVector, type Vector, boxed, valueAt } from './vector.js';

/** Joins batches of `width` columns end to end. */
export function* concatBatches(batches: readonly Batch[], width: number): Task<Batch> {
  if (batches.length === 1) return batches[0];
  const length = batches.reduce((sum, batch) => sum + batch.length, 0);
  const columns: Vector[] = [];
  for (let index = 0; index < width; index++) {
    const parts = batches.map((batch) => batch.columns[index]);
    columns.push(yield* concatVectors(parts, length));
  }
  return { length, columns };
}

function* concatVectors(parts: readonly Vector[], length: number): Task<Vector> {
  const layout = commonLayout(parts);
  if (layout === 'boxed') return yield* concatValues(parts, length);
  const whole = rejoined(parts, length);
  if (whole) return whole;
  const values = new (layout === 'float64' ? Float64Array : layout === 'boolean' ? Uint8Array : Int32Array)(length);
  const nulls = parts.some((part) => part.nulls) ? new Uint8Array(length) : null;
  const merger = layout === 'dictionary' ? new DictionaryMerger(parts as DictionaryVector[]) : undefined;
  let offset = 0;
  for (const part of parts) {
    values.set(merger ? merger.recode(part as DictionaryVector) : (part.values as ArrayLike<number>), offset);
    if (part.nulls) nulls?.set(part.nulls, offset);
    offset += part.values.length;
    yield;
  }
  return (merger ? { layout, values, nulls, dictionary: merger.dictionary } : { layout, values, nulls }) as Vector;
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

function commonLayout(parts: readonly Vector[]): Vector['layout'] {
  const layouts = new Set(parts.map((part) => part.layout));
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
    yield;
  }
  return boxed(values);
}

function copyValues(part: Vector, values: Value[], offset: number): void {
  const { length } = part.values;
  if (part.layout === 'boxed') for (let row = 0; row < length; row++) values[offset + row] = part.values[row];
  else for (let row = 0; row < length; row++) values[offset + row] = valueAt(part, row);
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

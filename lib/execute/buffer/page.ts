// A column as bytes in shared memory or in a spill file, of which any range of rows can be read.
import { aligned, copyBytes, viewOf } from '../../bytes.js';
import { type SpillFile, readSpillFile } from '../../storage/spill-files.js';
import type { Value } from '../../values/value.js';
import { withOwnChildren } from '../../vector/compact.js';
import { isEncodableDictionary } from '../../vector/dictionary.js';
import { accumulate } from '../../vector/integers.js';
import { batchInts } from '../../vector/region.js';
import { Scatter, scatterInto } from '../../vector/scatter.js';
import { allRows } from '../../vector/take.js';
import { asUtf8, isEncodable } from '../../vector/text.js';
import {
  type Int64Vector,
  type ListVector,
  type RowArray,
  type StructVector,
  type Utf8Vector,
  type Vector,
  boxed,
  valuesOf,
} from '../../vector/vector.js';
import { type StoredDictionary, loadDictionary, storeDictionary } from './dictionaries.js';
import type { SharedPlace } from './shared-memory.js';
import { deserialize, serialize } from './value-codec.js';

/** Where each of a vector's arrays starts among its bytes. For spans, `values` has one more offset than there are rows. */
interface Shape {
  readonly layout: Vector['layout'];
  readonly values: number;
  readonly nulls?: number;
  /** The high words, or the text. */
  readonly more?: number;
  readonly children?: readonly Shape[];
  readonly dictionary?: StoredDictionary;
}

export type Place = SharedPlace | { readonly file: SpillFile; readonly offset: number };

export interface Page {
  readonly place: Place;
  readonly shape: Shape;
}

/**
 * The parts of a column, which are in one layout that has no children, and if in a dictionary, in the same.
 * @nodeOnly
 */
export function areAlike(parts: readonly Vector[]): boolean {
  const dictionaryOf = (part: Vector): unknown => part.layout === 'dictionary' && part.dictionary;
  const [first] = parts;
  if (first.layout === 'boxed' || 'children' in first) return false;
  return parts.every((part) => part.layout === first.layout && dictionaryOf(part) === dictionaryOf(first));
}

/** Lays out a column, and then copies it into room of `size` bytes. @nodeOnly */
export class PageEncoder {
  size = 0;
  readonly shape: Shape;
  private readonly writes: ((into: Uint8Array) => void)[] = [];

  /**
   * @param parts One vector, or several that `areAlike`.
   * @param places Where each row goes, if not in order.
   */
  constructor(parts: readonly Vector[], places?: Int32Array) {
    this.shape = this.shapeOf(parts, places);
  }

  /** @param into Begins at a multiple of 8. */
  copyTo(into: Uint8Array): void {
    for (const write of this.writes) write(into);
  }

  private shapeOf(parts: readonly Vector[], places?: Int32Array): Shape {
    const [first] = parts;
    const { layout } = first;
    if (layout === 'boxed') return this.shapeOfValues(first.values, places);
    if ('children' in first)
      return this.shapeOfNested(places ? (new Scatter(places).vector(first) as typeof first) : first);
    const dictionary = layout === 'dictionary' ? storeDictionary(first) : undefined;
    if (layout === 'dictionary' && !dictionary) {
      if (isEncodableDictionary(first.dictionary)) return this.shapeOf(parts.map(asUtf8), places);
      return this.shapeOfValues(parts.flatMap(valuesOf), places);
    }
    const masks =
      parts.some(({ nulls }) => nulls) && parts.map(({ nulls, values }) => nulls ?? new Uint8Array(values.length));
    const nulls = masks ? this.add(masks, places) : undefined;
    if (layout === 'utf8') return { layout, nulls, ...this.addText(parts as Utf8Vector[], places) };
    const highs = layout === 'int64' && (parts as Int64Vector[]).map((part) => part.highs);
    const values = this.add(
      parts.map((part) => part.values as RowArray),
      places,
    );
    return { layout, nulls, values, more: highs ? this.add(highs, places) : undefined, dictionary };
  }

  private shapeOfNested(vector: ListVector | StructVector): Shape {
    const own = withOwnChildren(vector);
    const nulls = own.nulls ? this.add([own.nulls]) : undefined;
    const values = own.layout === 'struct' ? 0 : this.add([offsetsOf([own])]);
    return { layout: own.layout, nulls, values, children: own.children.map((child) => this.shapeOf([child])) };
  }

  private shapeOfValues(values: readonly Value[], places?: Int32Array): Shape {
    const isText = typeof values.find((value) => value !== null) === 'string' && isEncodable(values);
    if (isText) return this.shapeOf([asUtf8(boxed(values))], places);
    return { layout: 'boxed', ...this.addText([serialize(values)], places) };
  }

  private addText(parts: readonly Utf8Vector[], places?: Int32Array): Pick<Shape, 'values' | 'more'> {
    const offsets = offsetsOf(parts, places);
    const more = this.reserve(offsets[offsets.length - 1]);
    this.writes.push((into) => {
      const view = viewOf(into.subarray(more));
      eachPart(
        parts.map(({ values }) => values),
        (index, start, end) => {
          if (places) scatterText(parts[index], places.subarray(start, end), offsets, view);
          else copyText(parts[index], offsets.subarray(start), view);
        },
      );
    });
    return { values: this.add([offsets]), more };
  }

  private add(arrays: readonly RowArray[], places?: Int32Array): number {
    const size = arrays.reduce((sum, { byteLength }) => sum + byteLength, 0);
    const at = this.reserve(size);
    const kind = arrays[0].constructor as unknown as ArrayKind<RowArray>;
    this.writes.push(({ buffer, byteOffset }) => {
      const into = new kind(buffer as ArrayBuffer, byteOffset + at, size / kind.BYTES_PER_ELEMENT);
      eachPart(arrays, (index, start, end) => {
        if (places) scatterInto(arrays[index], places.subarray(start, end), into);
        else into.set(arrays[index], start);
      });
    });
    return at;
  }

  private reserve(size: number): number {
    const at = this.size;
    this.size += aligned(size);
    return at;
  }
}

/** Tells each part's index, and which rows of the whole it has. */
function eachPart(parts: readonly RowArray[], visit: (index: number, start: number, end: number) => void): void {
  let start = 0;
  parts.forEach(({ length }, index) => {
    visit(index, start, start + length);
    start += length;
  });
}

function offsetsOf(parts: readonly Pick<Utf8Vector, 'values' | 'ends'>[], places?: Int32Array): Int32Array {
  const offsets = batchInts(parts.reduce((rows, { values }) => rows + values.length, 1));
  offsets[0] = 0;
  let first = 0;
  for (const { values: starts, ends } of parts) {
    noteLengths(starts, ends, first, places, offsets);
    first += starts.length;
  }
  accumulate(offsets);
  return offsets;
}

function noteLengths(
  starts: Int32Array,
  ends: Int32Array,
  first: number,
  places: Int32Array | undefined,
  offsets: Int32Array,
): void {
  // @unrolled
  for (let row = 0; row < starts.length; row++)
    offsets[1 + (places ? places[first + row] : first + row)] = ends[row] - starts[row];
}

/** Rows that lie end to end are copied together. */
function copyText({ bytes, values: starts, ends }: Utf8Vector, offsets: Int32Array, into: DataView): void {
  const from = viewOf(bytes);
  for (let first = 0, next = 1; first < starts.length; first = next++) {
    while (next < starts.length && starts[next] === ends[next - 1]) next++;
    copyBytes(from, starts[first], ends[next - 1], into, offsets[first]);
  }
}

function scatterText(
  { bytes, values: starts, ends }: Utf8Vector,
  places: Int32Array,
  offsets: Int32Array,
  into: DataView,
): void {
  const from = viewOf(bytes);
  for (let row = 0; row < starts.length; row++) copyBytes(from, starts[row], ends[row], into, offsets[places[row]]);
}

interface ArrayKind<Kind> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, offset: number, length: number): Kind;
}

/** The elements from `start` up to `end` of the array that begins at `at`: a view of memory, or a copy from a file. */
function arrayAt<Kind>(place: Place, kind: ArrayKind<Kind>, at: number, start: number, end: number): Kind {
  const offset = place.offset + at + start * kind.BYTES_PER_ELEMENT;
  if ('memory' in place) return new kind(place.memory as unknown as ArrayBuffer, offset, end - start);
  const { buffer } = readSpillFile(place.file, offset, offset + (end - start) * kind.BYTES_PER_ELEMENT);
  return new kind(buffer as ArrayBuffer, 0, end - start);
}

function rebased(offsets: Int32Array): Int32Array {
  const first = offsets[0];
  if (first === 0) return offsets;
  const moved = batchInts(offsets.length);
  // @unrolled
  for (let index = 0; index < offsets.length; index++) moved[index] = offsets[index] - first;
  return moved;
}

/** The vector may be a view of shared memory, and is then valid only while that is leased. @nodeOnly */
export function readPage({ place, shape }: Page, start: number, end: number): Vector {
  const { layout, values: at, more = 0 } = shape;
  const nulls = shape.nulls === undefined ? null : arrayAt(place, Uint8Array, shape.nulls, start, end);
  const childrenOf = (first: number, last: number): Vector[] =>
    (shape.children ?? []).map((child) => readPage({ place, shape: child }, first, last));
  const ints = (): Int32Array => arrayAt(place, Int32Array, at, start, end);
  switch (layout) {
    case 'int32':
      return { layout, values: ints(), nulls };
    case 'float64':
      return { layout, values: arrayAt(place, Float64Array, at, start, end), nulls };
    case 'boolean':
      return { layout, values: arrayAt(place, Uint8Array, at, start, end), nulls };
    case 'int64':
      return { layout, values: ints(), highs: arrayAt(place, Int32Array, more, start, end), nulls };
    case 'dictionary':
      return { layout, values: ints(), nulls, dictionary: loadDictionary(shape.dictionary as StoredDictionary) };
    case 'struct':
      return { layout, values: allRows(end - start), nulls, children: childrenOf(start, end) };
  }
  const offsets = arrayAt(place, Int32Array, at, start, end + 1);
  const [first, last] = [offsets[0], offsets[end - start]];
  if (layout === 'boxed') return boxed(deserialize(arrayAt(place, Uint8Array, more, first, last), end - start));
  const own = rebased(offsets);
  const [values, ends] = [own.subarray(0, -1), own.subarray(1)];
  if (layout === 'utf8') return { layout, values, ends, nulls, bytes: arrayAt(place, Uint8Array, more, first, last) };
  return { layout, values, ends, nulls, children: childrenOf(first, last) };
}

// A column as bytes in shared memory or in a spill file, of which any range of rows can be read.
import { type SpillFile, readSpillFile } from '../../storage/spill-files.js';
import type { Value } from '../../values/value.js';
import { copyBytes, viewOf } from '../../vector/bytes.js';
import { withOwnChildren } from '../../vector/compact.js';
import { allRows } from '../../vector/take.js';
import { asUtf8, isEncodable } from '../../vector/text.js';
import { type RowArray, type Utf8Vector, type Vector, boxed, valuesOf } from '../../vector/vector.js';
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

const ALIGNMENT = 8;

/** Lays out a vector, and then copies it into room of `size` bytes. */
export class PageEncoder {
  size = 0;
  readonly shape: Shape;
  private readonly writes: ((into: Uint8Array) => void)[] = [];

  /** @param isLasting As for `storeDictionary`. */
  constructor(
    vector: Vector,
    private readonly isLasting = false,
  ) {
    this.shape = this.shapeOf(vector);
  }

  copyTo(into: Uint8Array): void {
    for (const write of this.writes) write(into);
  }

  private shapeOf(vector: Vector): Shape {
    if (vector.layout === 'boxed') return this.shapeOfValues(vector.values);
    const dictionary = vector.layout === 'dictionary' ? storeDictionary(vector, this.isLasting) : undefined;
    if (vector.layout === 'dictionary' && !dictionary)
      return isEncodable(vector.dictionary) ? this.shapeOf(asUtf8(vector)) : this.shapeOfValues(valuesOf(vector));
    const { layout } = vector;
    const nulls = vector.nulls ? this.add(vector.nulls) : undefined;
    if (vector.layout === 'utf8') return { layout, nulls, ...this.addText(vector) };
    if (!('children' in vector)) {
      const more = vector.layout === 'int64' ? this.add(vector.highs) : undefined;
      return { layout, nulls, values: this.add(vector.values), more, dictionary };
    }
    const own = withOwnChildren(vector);
    const values = own.layout === 'struct' ? 0 : this.add(offsetsOf(own));
    return { layout, nulls, values, children: own.children.map((child) => this.shapeOf(child)) };
  }

  private shapeOfValues(values: readonly Value[]): Shape {
    const isText = typeof values.find((value) => value !== null) === 'string' && isEncodable(values as string[]);
    return isText ? this.shapeOf(asUtf8(boxed(values))) : { layout: 'boxed', ...this.addText(serialize(values)) };
  }

  private addText(texts: Utf8Vector): Pick<Shape, 'values' | 'more'> {
    const offsets = offsetsOf(texts);
    const more = this.reserve(offsets[texts.values.length]);
    this.writes.push((into) => copyText(texts, offsets, viewOf(into.subarray(more))));
    return { values: this.add(offsets), more };
  }

  private add(array: RowArray): number {
    const at = this.reserve(array.byteLength);
    this.writes.push((into) => into.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), at));
    return at;
  }

  private reserve(size: number): number {
    const at = this.size;
    this.size += Math.ceil(size / ALIGNMENT) * ALIGNMENT;
    return at;
  }
}

function offsetsOf({ values: starts, ends }: Pick<Utf8Vector, 'values' | 'ends'>): Int32Array {
  const offsets = new Int32Array(starts.length + 1);
  for (let row = 0; row < starts.length; row++) offsets[row + 1] = offsets[row] + ends[row] - starts[row];
  return offsets;
}

/** Rows that lie end to end are copied together. */
function copyText({ bytes, values: starts, ends }: Utf8Vector, offsets: Int32Array, into: DataView): void {
  const from = viewOf(bytes);
  for (let first = 0, next = 1; first < starts.length; first = next++) {
    while (next < starts.length && starts[next] === ends[next - 1]) next++;
    copyBytes(from, starts[first], ends[next - 1], into, offsets[first]);
  }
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
  const moved = new Int32Array(offsets.length);
  for (let index = 0; index < offsets.length; index++) moved[index] = offsets[index] - first;
  return moved;
}

/** The vector may be a view of shared memory, and is then valid only while that is leased. */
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

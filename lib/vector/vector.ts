import type { DataType } from '../types/data-type.js';
import { decodeUtf8 } from '../values/text/utf8.js';
import type { Value } from '../values/value.js';
import { TextReader } from './text-reader.js';
import { exactOfWords } from './words.js';

interface Layout<Name, Values> {
  readonly layout: Name;
  /** Exactly one slot for each row. Under a NULL, a number is 0 and a span is empty. */
  readonly values: Values;
  /** 1 for each NULL row, or `null` when there is none. */
  readonly nulls: Uint8Array | null;
}

/** Few distinct strings, as indexes into a list of them. Batches may share a dictionary, which then only ever grows. */
export interface DictionaryVector extends Layout<'dictionary', Int32Array> {
  readonly dictionary: readonly string[];
}

/** Values of any type, with NULLs in place. */
export interface BoxedVector extends Layout<'boxed', readonly Value[]> {
  readonly nulls: null;
}

/** Integers as two's complement halves: `values` has the low words. */
export interface Int64Vector extends Layout<'int64', Int32Array> {
  readonly highs: Int32Array;
}

/** Each row is a span of something shared, from `values[row]` up to `ends[row]`. Spans may overlap, in any order. */
interface Spans<Name> extends Layout<Name, Int32Array> {
  readonly ends: Int32Array;
}

/** STRINGs as their bytes, which need not be valid UTF-8. `bytes` may hold much else, such as a whole page of a file. */
export interface Utf8Vector extends Spans<'utf8'> {
  readonly bytes: Uint8Array;
}

/** `children` has the elements of an ARRAY, or the keys and the values of a MAP. */
export interface ListVector extends Spans<'list' | 'map'> {
  readonly children: readonly Vector[];
}

/** `children` has a vector for each field, and `values` each struct's row in them. */
export interface StructVector extends Layout<'struct', Int32Array> {
  readonly children: readonly Vector[];
}

/** One number for each row. */
export type FixedVector = Layout<'int32', Int32Array> | Layout<'float64', Float64Array> | Layout<'boolean', Uint8Array>;

/**
 * A column of one batch, never changed once made. Any layout that can hold the values will do, and it may differ
 * between batches: a BIGINT column may be `int32`, `float64` (while below 2^53), `int64` or `boxed`.
 */
export type Vector =
  FixedVector | Int64Vector | DictionaryVector | Utf8Vector | ListVector | StructVector | BoxedVector;

/** Some rows of a table, as columns. */
export interface Batch {
  readonly length: number;
  readonly columns: readonly Vector[];
}

/** The layout in which a kernel's results of a type are gathered. */
export function layoutOf(type: DataType): FixedVector['layout'] | 'boxed' {
  switch (type.kind) {
    case 'boolean':
      return 'boolean';
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'date':
    case 'yearMonthInterval':
      return 'int32';
    case 'bigint':
    case 'float':
    case 'double':
    case 'decimal':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'dayTimeInterval':
      return 'float64';
    default:
      return 'boxed';
  }
}

// These are copied because V8 may decide to make all objects of a literal in its old generation. A dead one there keeps
// its values alive, and queries on text then run three times slower.
const NO_VALUES: BoxedVector = { layout: 'boxed', values: [], nulls: null };
const NO_ROWS: Batch = { length: 0, columns: [] };

export function boxed(values: readonly Value[]): BoxedVector {
  return { ...NO_VALUES, values };
}

export function batchOf(length: number, columns: readonly Vector[]): Batch {
  return { ...NO_ROWS, length, columns };
}

export function isFixed(vector: Vector): vector is FixedVector {
  return vector.layout === 'int32' || vector.layout === 'float64' || vector.layout === 'boolean';
}

/** One row's value. For many rows, `readerOf` is faster. */
export function valueAt(vector: Vector, row: number): Value {
  if (vector.nulls?.[row]) return null;
  switch (vector.layout) {
    case 'boxed':
    case 'int32':
    case 'float64':
      return vector.values[row];
    case 'boolean':
      return vector.values[row] === 1;
    case 'dictionary':
      return vector.dictionary[vector.values[row]];
    case 'int64':
      return exactOfWords(vector.values[row], vector.highs[row]);
    case 'utf8':
      return decodeUtf8(vector.bytes.subarray(vector.values[row], vector.ends[row]));
    default:
      return nestedAt(vector, row, (child, index) => valueAt(vector.children[child], index));
  }
}

function nestedAt(vector: ListVector | StructVector, row: number, read: (child: number, row: number) => Value): Value {
  const start = vector.values[row];
  if (vector.layout === 'struct') return vector.children.map((_, field) => read(field, start));
  const itemsOf = (child: number): Value[] => {
    const items = new Array<Value>(vector.ends[row] - start);
    for (let index = 0; index < items.length; index++) items[index] = read(child, start + index);
    return items;
  };
  return vector.layout === 'list' ? itemsOf(0) : { keys: itemsOf(0), values: itemsOf(1) };
}

/** Gives rows' values, fastest in ascending order. Asking for one row again costs nothing. */
export function readerOf(vector: Vector): (row: number) => Value {
  const { nulls } = vector;
  if (vector.layout === 'utf8') {
    const texts = new TextReader(vector);
    return (row) => (nulls !== null && nulls[row] === 1 ? null : texts.at(row));
  }
  if (!('children' in vector)) return (row) => valueAt(vector, row);
  const children = vector.children.map(readerOf);
  const read = (child: number, row: number): Value => children[child](row);
  let lastRow = -1;
  let last: Value = null;
  return (row) => {
    if (row !== lastRow) last = nulls?.[row] ? null : nestedAt(vector, row, read);
    lastRow = row;
    return last;
  };
}

export function valuesOf(vector: Vector): readonly Value[] {
  if (vector.layout === 'boxed') return vector.values;
  const values = new Array<Value>(vector.values.length);
  if (vector.layout === 'utf8' || 'children' in vector) {
    const read = readerOf(vector);
    for (let row = 0; row < values.length; row++) values[row] = read(row);
  } else for (let row = 0; row < values.length; row++) values[row] = valueAt(vector, row);
  return values;
}

/** The vector if its `values` are the values themselves or dictionary codes, and else its values boxed. */
export function unpacked(vector: Vector): FixedVector | DictionaryVector | BoxedVector {
  return isFixed(vector) || vector.layout === 'dictionary' ? vector : boxed(valuesOf(vector));
}

export type RowArray = Int32Array | Float64Array | Uint8Array;

/**
 * A vector with each of its arrays that have a slot for each row changed alike. What rows point into stays. Each layout
 * is spelt out, since a spread copy gets a hidden class of its own, for which V8 would compile its readers anew.
 */
export function mapRows<Packed extends Exclude<Vector, BoxedVector>, Given = undefined>(
  vector: Packed,
  change: (array: RowArray, given: Given) => RowArray,
  given?: Given,
): Packed;
export function mapRows(
  vector: Exclude<Vector, BoxedVector>,
  change: (array: RowArray, given: unknown) => RowArray,
  given?: unknown,
): object {
  const { layout } = vector;
  const values = change(vector.values, given);
  const nulls = vector.nulls && change(vector.nulls, given);
  switch (layout) {
    case 'int64':
      return { layout, values, highs: change(vector.highs, given), nulls };
    case 'dictionary':
      return { layout, values, nulls, dictionary: vector.dictionary };
    case 'utf8':
      return { layout, values, ends: change(vector.ends, given), nulls, bytes: vector.bytes };
    case 'list':
    case 'map':
      return { layout, values, ends: change(vector.ends, given), nulls, children: vector.children };
    case 'struct':
      return { layout, values, nulls, children: vector.children };
    default:
      return { layout, values, nulls };
  }
}

/** Packs values into the best layout for their type. It may keep the array. */
export function vectorOf(type: DataType, values: readonly Value[]): Vector {
  const layout = layoutOf(type);
  if (layout === 'boxed') return boxed(values);
  const { length } = values;
  const packed = new (layout === 'float64' ? Float64Array : layout === 'int32' ? Int32Array : Uint8Array)(length);
  let nulls: Uint8Array | null = null;
  for (let row = 0; row < length; row++) {
    const value = values[row];
    if (value === null) (nulls ??= new Uint8Array(length))[row] = 1;
    else if (typeof value === 'bigint') return boxed(values);
    else packed[row] = value as number;
  }
  return { layout, values: packed, nulls } as Vector;
}

export function batchOfRows(types: readonly DataType[], rows: readonly (readonly Value[])[]): Batch {
  const column = (index: number): Value[] => rows.map((row) => row[index]);
  return { length: rows.length, columns: types.map((type, index) => vectorOf(type, column(index))) };
}

export function rowsOf({ length, columns }: Batch): Value[][] {
  return Array.from({ length }, (_, row) => columns.map((column) => valueAt(column, row)));
}

/** Rows `start` up to `end`, sharing the typed arrays. */
export function sliceVector(vector: Vector, start: number, end: number): Vector {
  if (start === 0 && end >= vector.values.length) return vector;
  if (vector.layout === 'boxed') return boxed(vector.values.slice(start, end));
  return mapRows(vector, (array) => array.subarray(start, end));
}

/** What each batch passes through has plain loops. V8 takes long to inline `map`, whose arrays then change their kind. */
export function mapColumns<Given>(
  columns: readonly Vector[],
  change: (column: Vector, given: Given) => Vector,
  given: Given,
): Vector[] {
  const changed = new Array<Vector>(columns.length);
  for (let index = 0; index < columns.length; index++) changed[index] = change(columns[index], given);
  return changed;
}

const sliceTo = (vector: Vector, range: readonly number[]): Vector => sliceVector(vector, range[0], range[1]);

export function sliceBatch(batch: Batch, start: number, end: number): Batch {
  if (start === 0 && end >= batch.length) return batch;
  return batchOf(Math.min(end, batch.length) - start, mapColumns(batch.columns, sliceTo, [start, end]));
}

export function pickColumns({ length, columns }: Batch, positions: readonly number[]): Batch {
  const picked = new Array<Vector>(positions.length);
  for (let index = 0; index < positions.length; index++) picked[index] = columns[positions[index]];
  return batchOf(length, picked);
}

/** The columns from `start` up to `end`. */
export function sliceColumns({ length, columns }: Batch, start: number, end?: number): Batch {
  return batchOf(length, columns.slice(start, end));
}

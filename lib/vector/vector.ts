import type { DataType } from '../types/data-type.js';
import type { Value } from '../values/value.js';

interface Layout<Name, Values> {
  readonly layout: Name;
  /** Exactly one slot for each row. Under a NULL, a typed array holds 0. */
  readonly values: Values;
  /** 1 for each NULL row, or `null` when there is none. */
  readonly nulls: Uint8Array | null;
}

/** Strings as indexes into a list of distinct ones. Batches may share a dictionary, which then only ever grows. */
export interface DictionaryVector extends Layout<'dictionary', Int32Array> {
  readonly dictionary: readonly string[];
}

/** Values of any type, with NULLs in place. */
export interface BoxedVector extends Layout<'boxed', readonly Value[]> {
  readonly nulls: null;
}

/**
 * A column of one batch, never changed once made. Any layout that can hold the values will do, and it may differ
 * between batches: a BIGINT column is `int32` or `float64` until a value past 2^53 makes it `boxed`.
 */
export type Vector =
  | Layout<'int32', Int32Array>
  | Layout<'float64', Float64Array>
  | Layout<'boolean', Uint8Array>
  | DictionaryVector
  | BoxedVector;

/** Some rows of a table, as columns. */
export interface Batch {
  readonly length: number;
  readonly columns: readonly Vector[];
}

/** The layout that holds a type's common values. */
export function layoutOf(type: DataType): Exclude<Vector['layout'], 'dictionary'> {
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

export function valueAt(vector: Vector, row: number): Value {
  if (vector.nulls?.[row]) return null;
  if (vector.layout === 'dictionary') return vector.dictionary[vector.values[row]];
  return vector.layout === 'boolean' ? vector.values[row] === 1 : vector.values[row];
}

export function valuesOf(vector: Vector): readonly Value[] {
  if (vector.layout === 'boxed') return vector.values;
  const values = new Array<Value>(vector.values.length);
  for (let row = 0; row < values.length; row++) values[row] = valueAt(vector, row);
  return values;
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
  const nulls = vector.nulls?.subarray(start, end) ?? null;
  return { ...vector, values: vector.values.subarray(start, end), nulls } as Vector;
}

export function sliceBatch({ length, columns }: Batch, start: number, end: number): Batch {
  return batchOf(
    Math.min(end, length) - start,
    columns.map((column) => sliceVector(column, start, end)),
  );
}

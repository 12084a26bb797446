// Picking rows by number. There is a loop for each kind of array, so that each stays specialised on its kind.
import type { Value } from '../values/value.js';
import { batchBytes, batchDoubles, batchInts, firstInts } from './region.js';
import { type Batch, type RowArray, type Vector, batchOf, boxed, mapColumns, mapRows } from './vector.js';

export function takeInts(values: Int32Array, rows: Int32Array): Int32Array {
  const taken = batchInts(rows.length);
  // @unrolled 8
  for (let at = 0; at < rows.length; at++) taken[at] = values[rows[at]];
  return taken;
}

function takeDoubles(values: Float64Array, rows: Int32Array): Float64Array {
  const taken = batchDoubles(rows.length);
  // @unrolled 8
  for (let at = 0; at < rows.length; at++) taken[at] = values[rows[at]];
  return taken;
}

function takeBytes(values: Uint8Array, rows: Int32Array): Uint8Array {
  const taken = batchBytes(rows.length);
  // @unrolled
  for (let at = 0; at < rows.length; at++) taken[at] = values[rows[at]];
  return taken;
}

function takeValues(values: readonly Value[], rows: Int32Array): Value[] {
  const taken = new Array<Value>(rows.length);
  for (let index = 0; index < rows.length; index++) taken[index] = values[rows[index]];
  return taken;
}

function takeArray(array: RowArray, rows: Int32Array): RowArray {
  if (array instanceof Int32Array) return takeInts(array, rows);
  return array instanceof Float64Array ? takeDoubles(array, rows) : takeBytes(array, rows);
}

/** Text and nested values are not copied: the result points into the same bytes and children. */
export function take(vector: Vector, rows: Int32Array): Vector {
  if (vector.layout === 'boxed') return boxed(takeValues(vector.values, rows));
  return mapRows(vector, takeArray, rows);
}

export function takeBatch({ columns }: Batch, rows: Int32Array): Batch {
  return batchOf(rows.length, mapColumns(columns, take, rows));
}

/** Like `takeBatch`, for rows that ascend without repeats. */
export function keepRows(batch: Batch, rows: Int32Array): Batch {
  return rows.length === batch.length ? batch : takeBatch(batch, rows);
}

/** Like `take` for several vectors, but the row -1 gives NULL. */
export function takeOrNull(vectors: readonly Vector[], rows: Int32Array): Vector[] {
  if (!rows.includes(-1)) return vectors.map((vector) => take(vector, rows));
  const present = rows.map((row) => Math.max(row, 0));
  return vectors.map((vector) => {
    if (vector.values.length === 0) return nullVector(rows.length);
    const taken = take(vector, present);
    if (taken.layout === 'boxed') return boxed(taken.values.map((value, index) => (rows[index] < 0 ? null : value)));
    const padded = mapRows(taken, (array) => fillAbsent(array, rows, 0));
    return { ...padded, nulls: fillAbsent(padded.nulls ?? new Uint8Array(rows.length), rows, 1) };
  });
}

function fillAbsent<Slots extends RowArray>(array: Slots, rows: Int32Array, filler: number): Slots {
  for (let index = 0; index < rows.length; index++) if (rows[index] < 0) array[index] = filler;
  return array;
}

export function nullVector(length: number): Vector {
  return boxed(new Array<Value>(length).fill(null));
}

export function flagRows(rows: Int32Array, flags: Uint8Array): Uint8Array {
  // @unrolled
  for (let index = 0; index < rows.length; index++) flags[rows[index]] = 1;
  return flags;
}

/** The numbers of the rows whose flag is `wanted`. */
export function rowsWhere(flags: Uint8Array, wanted: 0 | 1): Int32Array {
  const rows = batchInts(flags.length);
  let count = 0;
  // @unrolled
  for (let row = 0; row < flags.length; row++) {
    rows[count] = row;
    count += flags[row] ^ wanted ^ 1;
  }
  return firstInts(rows, count);
}

/** The numbers from 0 below `length`, at the start of `rows`. */
export function allRows(length: number, rows: Int32Array = new Int32Array(length)): Int32Array {
  // @unrolled
  for (let row = 0; row < length; row++) rows[row] = row;
  return rows;
}

function eitherOf(left: Uint8Array, right: Uint8Array): Uint8Array {
  const either = new Uint8Array(left.length);
  for (let row = 0; row < either.length; row++) either[row] = left[row] | right[row];
  return either;
}

/** 1 for each row with a NULL in any of the vectors, or `null` when there is none. It must not be changed. */
export function nullsOf(vectors: readonly Vector[]): Uint8Array | null {
  let found: Uint8Array | null = null;
  for (const { layout, values, nulls } of vectors) {
    if (layout === 'boxed' ? !values.includes(null) : !nulls?.includes(1)) continue;
    const own = nulls ?? new Uint8Array(values.length);
    for (let row = 0; layout === 'boxed' && row < own.length; row++) if (values[row] === null) own[row] = 1;
    found = found ? eitherOf(found, own) : own;
  }
  return found;
}

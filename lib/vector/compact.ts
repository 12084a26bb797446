// Rows point into whole pages and whole child columns. Whatever keeps rows for long first copies out what is theirs.
import { isShared } from '../bytes.js';
import { isInRegion } from './region.js';
import { allRows, take } from './take.js';
import { TextBuilder, totalSpan } from './text.js';
import {
  type Batch,
  type ListVector,
  type RowArray,
  type StructVector,
  type Utf8Vector,
  type Vector,
  batchOf,
  mapColumns,
  mapRows,
  sliceVector,
} from './vector.js';

const LARGE_BYTES = 2 ** 16;

/** The rows of its children that a list's rows span, in order. */
export function elementRows({ values: starts, ends }: ListVector): Int32Array {
  const rows = new Int32Array(totalSpan({ values: starts, ends }));
  for (let row = 0, count = 0; row < starts.length; row++)
    for (let element = starts[row]; element < ends[row]; element++) rows[count++] = element;
  return rows;
}

/** The same values, with children that have only their rows, in order. */
export function withOwnChildren(vector: ListVector | StructVector): ListVector | StructVector {
  const { length } = vector.values;
  if (vector.layout === 'struct') {
    if (vector.children.at(0)?.values.length === 0) return vector;
    return { ...vector, values: allRows(length), children: vector.children.map((child) => take(child, vector.values)) };
  }
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) offsets[row + 1] = offsets[row] + vector.ends[row] - vector.values[row];
  const first = vector.values[0];
  const isInOrder = length > 0 && vector.values.every((start, row) => start - first === offsets[row]);
  const rows = isInOrder ? undefined : elementRows(vector);
  const children = vector.children.map((child) =>
    rows ? take(child, rows) : sliceVector(child, first, first + offsets[length]),
  );
  return { ...vector, values: offsets.subarray(0, length), ends: offsets.subarray(1), children };
}

/** The same values, holding on to little else. */
export function compact(vector: Vector): Vector {
  if ('children' in vector) {
    const own = withOwnChildren(vector);
    return { ...own, children: own.children.map(compact) };
  }
  // Borrowed memory is kept by its owner in any case.
  if (vector.layout !== 'utf8' || isBorrowed(vector.bytes)) return vector;
  const size = totalSpan(vector);
  const { values: starts, ends, bytes } = vector;
  // A large, dense stretch of a page is likely to be kept with its neighbours.
  const isDense =
    size >= LARGE_BYTES && ends[ends.length - 1] - starts[0] <= size * 2 && ends[ends.length - 1] - starts[0] >= size;
  return bytes.buffer.byteLength <= size * (isDense ? 32 : 1.5) ? vector : withOwnBytes(vector, size);
}

function withOwnBytes(vector: Utf8Vector, size = totalSpan(vector)): Utf8Vector {
  const builder = new TextBuilder(vector.values.length, size);
  builder.appendAll(vector);
  return builder.finish(vector.nulls);
}

export function compactBatch({ length, columns }: Batch): Batch {
  return batchOf(length, mapColumns(columns, compact, undefined));
}

/** Whether an array lies in shared memory or in a task's region, which other rows will overwrite. */
function isBorrowed(array: RowArray): boolean {
  return isInRegion(array) || isShared(array);
}

function borrows(vector: Vector): boolean {
  if (vector.layout === 'boxed') return false;
  if (isBorrowed(vector.values) || (vector.nulls && isBorrowed(vector.nulls))) return true;
  if (vector.layout === 'int64') return isBorrowed(vector.highs);
  if (vector.layout === 'utf8') return isBorrowed(vector.ends) || isBorrowed(vector.bytes);
  return 'children' in vector && (('ends' in vector && isBorrowed(vector.ends)) || vector.children.some(borrows));
}

export function unborrowedVector(vector: Vector): Vector {
  if (vector.layout === 'boxed' || !borrows(vector)) return vector;
  let own = vector;
  if (own.layout === 'utf8' && isBorrowed(own.bytes)) own = withOwnBytes(own);
  else if ('children' in own) {
    const nested = withOwnChildren(own);
    own = { ...nested, children: nested.children.map(unborrowedVector) };
  }
  return mapRows(own, (array) => (isBorrowed(array) ? array.slice() : array));
}

/** The same values, with a copy of whatever is borrowed. */
export function unborrowed(batch: Batch): Batch {
  return batch.columns.some(borrows) ? batchOf(batch.length, batch.columns.map(unborrowedVector)) : batch;
}

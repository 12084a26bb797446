// The columns that have one value for a whole file: those of its folders, and `_metadata`.
import type { DataType } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import { type Stream, mapBatches } from '../vector/stream.js';
import type { ScanRequest } from '../vector/table.js';
import { type Vector, vectorOf } from '../vector/vector.js';
import type { FileRequest } from './format.js';

/** Asks `scan` for the other columns, and adds these. */
export function withConstants(
  constants: ReadonlyMap<number, Value>,
  types: readonly DataType[],
  request: ScanRequest,
  scan: (request: FileRequest) => Stream,
): Stream {
  const columns = request.columns.filter((column) => !constants.has(column));
  if (columns.length === request.columns.length) return scan(request);
  return mapBatches(scan({ ...request, columns }), (batch) => {
    let next = 0;
    const vectors = request.columns.map((column) => {
      const value = constants.get(column);
      return value === undefined ? batch.columns[next++] : repeated(types[column], value, batch.length);
    });
    return { length: batch.length, columns: vectors };
  });
}

function repeated(type: DataType, value: Value, length: number): Vector {
  return typeof value === 'string'
    ? { layout: 'dictionary', dictionary: [value], values: new Int32Array(length), nulls: null }
    : vectorOf(type, new Array<Value>(length).fill(value));
}

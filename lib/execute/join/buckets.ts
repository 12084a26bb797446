import { accumulate, tally } from '../../vector/integers.js';
import { batchInts } from '../../vector/region.js';
import { ABSENT } from '../keys/coder.js';

/** The rows of the key with a given id are `rows[starts[id]..starts[id + 1]]`. */
export interface Buckets {
  readonly starts: Int32Array;
  readonly rows: Int32Array;
}

/** A counting sort of rows by the ids of their keys, which are below `count`. It leaves out those that are `ABSENT`. */
export function bucketsOf(ids: Int32Array, count: number): Buckets {
  const starts = batchInts(count + 1).fill(0);
  tally(ids, starts);
  accumulate(starts);
  const rows = batchInts(starts[count]);
  fillFromEnds(ids, starts, rows);
  return { starts, rows };
}

function fillFromEnds(ids: Int32Array, ends: Int32Array, rows: Int32Array): void {
  // @unrolled
  for (let row = ids.length - 1; row >= 0; row--) if (ids[row] !== ABSENT) rows[--ends[ids[row]]] = row;
}

/** The size of the bucket that the average row is in. */
export function crowdingOf({ starts, rows }: Buckets): number {
  let pairs = 0;
  for (let id = 1; id < starts.length; id++) pairs += (starts[id] - starts[id - 1]) ** 2;
  return pairs / Math.max(1, rows.length);
}

import { accumulate, tally } from '../../vector/integers.js';
import { batchInts } from '../../vector/region.js';
import type { Batch } from '../../vector/vector.js';

/** Sends each row of a batch to one of `count` partitions. */
export interface Partitioner {
  readonly count: number;
  /** Set if a writer's rows are left unpartitioned when there are no more than this. */
  readonly fewestRows?: number;
  partitionsOf(batch: Batch): Int32Array;
}

/** Where each row goes in a stable counting sort by partition, and where each partition starts. @nodeOnly */
export function placesOf(
  batches: readonly Batch[],
  rows: number,
  partitioner: Partitioner,
): { places: Int32Array; starts: Int32Array } {
  const places = batchInts(rows);
  let first = 0;
  for (const batch of batches) {
    places.set(partitioner.partitionsOf(batch), first);
    first += batch.length;
  }
  const starts = new Int32Array(partitioner.count + 1);
  tally(places, starts.subarray(1));
  accumulate(starts);
  claimPlaces(places, starts.slice());
  return { places, starts };
}

/** Replaces each row's partition with the next free place in it. */
function claimPlaces(partitions: Int32Array, next: Int32Array): void {
  // @unrolled
  for (let row = 0; row < partitions.length; row++) partitions[row] = next[partitions[row]]++;
}

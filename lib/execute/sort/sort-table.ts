// Sorts a table by its normalised keys. A large one is first scattered into range partitions by its leading digit, each
// of which then fits the processor's cache, both while it is sorted and while its rows are read.
import type { Task } from '../../task.js';
import { greatestOf, leastOf } from '../../vector/integers.js';
import { Scatter } from '../../vector/scatter.js';
import type { Batch, Vector } from '../../vector/vector.js';
import { countBuckets } from './buckets.js';
import type { IntegerKey, NormalizedKey } from './normalized-keys.js';
import { sortRows } from './radix-sort.js';

const FEWEST_PARTITIONED_ROWS = 2 ** 18;
const BUCKET_BITS = 13;
const SMALLEST_PARTITION = 2 ** 13;
const MOST_PARTITIONS = 1024;

export interface SortedTable {
  /** The rows in sorted order, by their numbers in `keys` and `columns`. */
  readonly rows: Int32Array;
  readonly keys: readonly NormalizedKey[];
  readonly columns: readonly Vector[];
}

interface RangePartitions {
  /** Where each row goes. */
  readonly places: Int32Array;
  readonly ends: readonly number[];
}

/** Ties stay as they were. Only the first `limit` rows are given. */
export function* sortTable(
  keys: readonly NormalizedKey[],
  { length, columns }: Batch,
  limit = length,
): Task<SortedTable> {
  const leading = keys.at(0)?.leading;
  const isLarge = length >= FEWEST_PARTITIONED_ROWS && limit >= length;
  const partitions = leading && isLarge ? rangePartitionsOf(leading) : undefined;
  if (!partitions) return { rows: yield* sortRows(keys, [length], limit), keys, columns };

  const scatter = new Scatter(partitions.places);
  const scatteredKeys: NormalizedKey[] = [];
  for (const key of keys) {
    scatteredKeys.push(key.scattered(scatter));
    yield;
  }
  const scatteredColumns: Vector[] = [];
  for (const column of columns) {
    scatteredColumns.push(scatter.vector(column));
    yield;
  }
  return { rows: yield* sortRows(scatteredKeys, partitions.ends), keys: scatteredKeys, columns: scatteredColumns };
}

/** From a histogram of the digits. Nothing if most rows would be in one partition. */
function rangePartitionsOf({ digits, flip }: IntegerKey): RangePartitions | undefined {
  const { length } = digits;
  const least = leastOf(digits, 0, length);
  const span = greatestOf(digits, 0, length) - least;
  const shift = Math.max(32 - Math.clz32(span) - BUCKET_BITS, 0);
  const histogram = new Int32Array((span >>> shift) + 1);
  countBuckets(digits, 0, length, least, shift, histogram);
  if (greatestOf(histogram, 0, histogram.length) > length / 2) return undefined;

  const rowsPerPartition = Math.max(SMALLEST_PARTITION, length / MOST_PARTITIONS);
  const partitionOfBucket = new Int32Array(histogram.length);
  const starts = [0];
  let rows = 0;
  for (let rank = 0; rank < histogram.length; rank++) {
    const bucket = flip ? histogram.length - 1 - rank : rank;
    if (rows - starts[starts.length - 1] >= rowsPerPartition) starts.push(rows);
    partitionOfBucket[bucket] = starts.length - 1;
    rows += histogram[bucket];
  }
  const places = placesOf(digits, least, shift, partitionOfBucket, Int32Array.from(starts));
  return { places, ends: [...starts.slice(1), length] };
}

/** @param next The first free place of each partition. */
function placesOf(
  digits: Int32Array,
  least: number,
  shift: number,
  partitionOfBucket: Int32Array,
  next: Int32Array,
): Int32Array {
  const places = new Int32Array(digits.length);
  // @unrolled
  for (let row = 0; row < places.length; row++) {
    const partition = partitionOfBucket[(digits[row] - least) >>> shift];
    places[row] = next[partition]++;
  }
  return places;
}

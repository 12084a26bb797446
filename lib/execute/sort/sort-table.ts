// Sorts a large table in two steps, so that its time grows little faster than its size. First whole rows are dealt into
// piles by their leading digit. Each pile then fits the cache, both while it is sorted and while its rows are read.
import type { Task } from '../../task.js';
import { greatestOf, leastOf } from '../../vector/integers.js';
import { Mover } from '../../vector/move.js';
import type { Batch, Vector } from '../../vector/vector.js';
import { countBuckets } from './buckets.js';
import type { Digits, SingleDigits } from './digits.js';
import { sortRows } from './radix-sort.js';

const FEWEST_DEALT_ROWS = 2 ** 17;
const BUCKET_BITS = 13;
const SMALLEST_PILE = 2 ** 13;
const MOST_PILES = 1024;

export interface SortedTable {
  /** The rows in sorted order, by their numbers in `keys` and `columns`. */
  readonly rows: Int32Array;
  readonly keys: readonly Digits[];
  readonly columns: readonly Vector[];
}

/** Ties stay as they were. Only the first `limit` rows are given. */
export function* sortTable(keys: readonly Digits[], { length, columns }: Batch, limit = length): Task<SortedTable> {
  const leading = keys.at(0)?.leading;
  const dealt = leading && length >= FEWEST_DEALT_ROWS && limit >= length ? deal(leading, length) : undefined;
  if (!dealt) return { rows: yield* sortRows(keys, [length], limit), keys, columns };
  const mover = new Mover(dealt.places);
  const moved = { keys: [] as Digits[], columns: [] as Vector[] };
  for (const key of keys) yield void moved.keys.push(key.moved(mover));
  for (const column of columns) yield void moved.columns.push(mover.vector(column));
  return { rows: yield* sortRows(moved.keys, dealt.ends), ...moved };
}

/** Gives each row's new place and where each pile ends, unless most rows would be in one pile. */
function deal({ digits, flip }: SingleDigits, length: number): { places: Int32Array; ends: number[] } | undefined {
  const least = leastOf(digits, 0, length);
  const span = greatestOf(digits, 0, length) - least;
  const shift = Math.max(32 - Math.clz32(span) - BUCKET_BITS, 0);
  const buckets = new Int32Array((span >>> shift) + 1);
  countBuckets(digits, 0, length, least, shift, buckets);
  if (greatestOf(buckets, 0, buckets.length) > length / 2) return undefined;
  const ends = pileUp(flip ? buckets.reverse() : buckets, Math.max(SMALLEST_PILE, length / MOST_PILES));
  const starts = Int32Array.from([0, ...ends]);
  return { places: placesOf(digits, least, shift, flip ? buckets.reverse() : buckets, starts), ends };
}

/** Replaces each bucket's size with the number of its pile. */
function pileUp(buckets: Int32Array, rowsPerPile: number): number[] {
  const ends = [0];
  for (let bucket = 0, start = 0; bucket < buckets.length; bucket++) {
    if (ends[ends.length - 1] - start >= rowsPerPile) ends.push((start = ends[ends.length - 1]));
    ends[ends.length - 1] += buckets[bucket];
    buckets[bucket] = ends.length - 1;
  }
  return ends;
}

function placesOf(digits: Int32Array, least: number, shift: number, piles: Int32Array, next: Int32Array): Int32Array {
  const places = new Int32Array(digits.length);
  let row = 0;
  for (; row < (places.length & 3); row++) places[row] = next[piles[(digits[row] - least) >>> shift]]++;
  for (; row < places.length; row += 4) {
    const a = piles[(digits[row] - least) >>> shift];
    const b = piles[(digits[row + 1] - least) >>> shift];
    const c = piles[(digits[row + 2] - least) >>> shift];
    const d = piles[(digits[row + 3] - least) >>> shift];
    places[row] = next[a]++;
    places[row + 1] = next[b]++;
    places[row + 2] = next[c]++;
    places[row + 3] = next[d]++;
  }
  return places;
}

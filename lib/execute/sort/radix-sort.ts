import type { Task } from '../../task.js';
import { greatestOf, leastOf } from '../../vector/integers.js';
import { batchInts } from '../../vector/region.js';
import { allRows } from '../../vector/take.js';
import { countBuckets, distribute, placeBuckets } from './buckets.js';
import { type NormalizedKey, IntegerKey, compareRows } from './normalized-keys.js';

const MOST_BUCKET_BITS = 11;
/** More buckets are slower to fill, but pay if they use up the digit or leave about a row in each. */
const MOST_FINAL_BITS = 15;
const LONGEST_INSERTION = 16;
const ROWS_PER_PAUSE = 2 ** 18;

/** What a sort takes for each row, besides the keys. */
export const SORT_BYTES_PER_ROW = 24;

/**
 * The numbers of the rows in the order of their keys, with ties left as they were. Only `limit` are given.
 * @param partitionEnds Where stretches of rows end that are already in order among each other. The last is the number of rows.
 */
export function* sortRows(
  keys: readonly NormalizedKey[],
  partitionEnds: readonly number[],
  limit = Infinity,
): Task<Int32Array> {
  const length = partitionEnds[partitionEnds.length - 1];
  if (keys.length === 0) return allRows(Math.min(length, limit));
  const sorter = new RadixSorter(keys, length, Math.min(length, limit));
  partitionEnds.forEach((end, index) => sorter.add(index > 0 ? partitionEnds[index - 1] : 0, end));
  while (sorter.work(ROWS_PER_PAUSE)) yield;
  return sorter.rows.subarray(0, Math.min(length, limit));
}

/** Rows that tie on everything before digit `depth` of key number `key`. */
interface Range {
  readonly start: number;
  readonly end: number;
  readonly key: number;
  readonly depth: number;
  /** Whether that digit is in `digits` already. */
  readonly loaded: boolean;
}

/** Most significant digit first. Each range is split by the bits in which its own digits differ. */
class RadixSorter {
  /** Both have a second half, as room for a range while it is distributed. */
  readonly rows: Int32Array;
  private readonly digits: Int32Array;
  private readonly ends: Int32Array;
  private readonly pending: Range[] = [];

  constructor(
    private readonly keys: readonly NormalizedKey[],
    length: number,
    private readonly limit: number,
  ) {
    this.rows = allRows(length, batchInts(length * 2));
    this.digits = batchInts(length * 2);
    this.ends = batchInts(Math.min(2 ** MOST_FINAL_BITS, length * 2));
  }

  add(start: number, end: number): void {
    if (end - start > 1) this.pending.push({ start, end, key: 0, depth: 0, loaded: false });
  }

  /** Sorts ranges of about `budget` rows in all, and tells whether more are left. */
  work(budget: number): boolean {
    for (let range; budget > 0 && (range = this.pending.pop()); budget -= range.end - range.start) this.refine(range);
    return this.pending.length > 0;
  }

  private refine({ start, end, key, depth, loaded }: Range): void {
    const { keys, digits, pending } = this;
    if (!loaded && !keys[key].load(depth, this.rows, start, end, digits)) {
      if (key + 1 < keys.length) pending.push({ start, end, key: key + 1, depth: 0, loaded: false });
      return;
    }
    if (end - start <= LONGEST_INSERTION) return this.insertionSort(start, end, key);
    const least = leastOf(digits, start, end);
    const span = greatestOf(digits, start, end) - least;
    if (span === 0) return void pending.push({ start, end, key, depth: depth + 1, loaded: false });
    const [spanBits, sizeBits] = [32 - Math.clz32(span), 32 - Math.clz32(end - start)];
    const bits = Math.min(
      Math.min(spanBits, sizeBits) <= MOST_FINAL_BITS ? MOST_FINAL_BITS : MOST_BUCKET_BITS,
      sizeBits,
    );
    const shift = Math.max(spanBits - bits, 0);
    const buckets = (span >>> shift) + 1;
    countBuckets(digits, start, end, least, shift, this.ends.fill(0, 0, buckets));
    const fullest = placeBuckets(this.ends, buckets, start);
    distribute(digits, this.rows, start, end, least, shift, this.ends);
    if (fullest <= LONGEST_INSERTION) this.insertionSort(start, end, key);
    else this.refineBuckets(start, buckets, key, depth, shift === 0);
  }

  /** Queues the large buckets, and finishes each stretch of small ones in one sweep. */
  private refineBuckets(first: number, buckets: number, key: number, depth: number, exhausted: boolean): void {
    const { ends, limit } = this;
    let unsorted = first;
    let start = first;
    for (let bucket = 0; bucket < buckets && start < limit; bucket++) {
      const end = ends[bucket];
      if (end - start > LONGEST_INSERTION) {
        this.insertionSort(unsorted, start, key);
        this.pending.push({ start, end, key, depth: exhausted ? depth + 1 : depth, loaded: !exhausted });
        unsorted = end;
      }
      start = end;
    }
    this.insertionSort(unsorted, start, key);
  }

  private insertionSort(start: number, end: number, key: number): void {
    const { rows, digits, keys } = this;
    const undecided = keys[key] instanceof IntegerKey ? key + 1 : key;
    for (let index = start + 1; index < end; index++) {
      const digit = digits[index];
      if (digits[index - 1] < digit) continue;
      const row = rows[index];
      let place = index;
      for (; place > start; place--) {
        const before = digits[place - 1];
        if (before < digit || (before === digit && compareRows(keys, rows[place - 1], row, undecided) <= 0)) break;
        digits[place] = before;
        rows[place] = rows[place - 1];
      }
      digits[place] = digit;
      rows[place] = row;
    }
  }
}

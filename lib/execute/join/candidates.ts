// The pairs of rows on which a join tries its condition.
import { batchInts } from '../../vector/region.js';
import { ABSENT } from '../keys/coder.js';
import type { Buckets } from './buckets.js';

/** Pairs of rows, in the order of the left ones. The arrays are valid until the next pairs are asked for. */
export interface Pairs {
  readonly left: Int32Array;
  readonly right: Int32Array;
  /** The left rows below this have no more matches. */
  readonly finished: number;
  /** Set if it is known that each left row is here exactly once. */
  readonly oneEach?: boolean;
}

/** The right rows that may match each row of one left batch. */
export interface Candidates {
  /** Writes the row's next ones to `into[at..end]`, and gives where it stopped: before `end` only if there are no more. */
  read(row: number, into: Int32Array, at: number, end: number): number;
}

/** Each left row's candidates are `rows[starts[row]..ends[row]]`. */
export class Spans implements Candidates {
  readonly rows: Int32Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;

  /** @param ids The bucket of each left row. */
  constructor(buckets: Buckets, ids: Int32Array) {
    this.rows = buckets.rows;
    const starts = (this.starts = batchInts(ids.length).fill(0));
    const ends = (this.ends = batchInts(ids.length).fill(0));
    for (let row = 0; row < ids.length; row++) {
      if (ids[row] === ABSENT) continue;
      starts[row] = buckets.starts[ids[row]];
      ends[row] = buckets.starts[ids[row] + 1];
    }
  }

  read(row: number, into: Int32Array, at: number, end: number): number {
    const { rows, starts } = this;
    let from = starts[row];
    const last = Math.min(this.ends[row], from + end - at);
    while (from < last) into[at++] = rows[from++];
    starts[row] = from;
    return at;
  }
}

/** Gives all the candidates of `length` left rows, at most `capacity` at a time. */
export function* allPairs(candidates: Candidates, length: number, capacity: number): Generator<Pairs, void, void> {
  const [left, right] = [batchInts(capacity), batchInts(capacity)];
  for (let row = 0; row < length;) {
    const pairs = nextPairs(candidates, row, length, left, right);
    row = pairs.finished;
    yield pairs;
  }
}

function nextPairs(candidates: Candidates, row: number, length: number, left: Int32Array, right: Int32Array): Pairs {
  let count = 0;
  for (; row < length; row++) {
    const end = candidates.read(row, right, count, right.length);
    while (count < end) left[count++] = row;
    if (count === right.length) break;
  }
  return { left: left.subarray(0, count), right: right.subarray(0, count), finished: row };
}

/** How many times more candidates a row gets in each round than in the one before. */
const GROWTH = 4;

/**
 * Gives candidates in rounds, few for each row at first, and no more to a row once its flag in `settled` is set. So the
 * search for a row's first match tries at most a few times as many as it had to.
 */
export function* pairsUntilSettled(
  candidates: Candidates,
  settled: Uint8Array,
  capacity: number,
): Generator<Pairs, void, void> {
  const [left, right] = [batchInts(capacity), batchInts(capacity)];
  const open = Int32Array.from(settled, (_, row) => row);
  for (let quota = 1, length = open.length; length > 0; quota = Math.min(quota * GROWTH, capacity)) {
    let kept = 0;
    for (let next = 0; next < length;) {
      let count = 0;
      for (; next < length && count + quota <= capacity; next++) {
        const row = open[next];
        if (settled[row] === 1) continue;
        const end = candidates.read(row, right, count, count + quota);
        if (end === count + quota) open[kept++] = row;
        while (count < end) left[count++] = row;
      }
      yield { left: left.subarray(0, count), right: right.subarray(0, count), finished: 0 };
    }
    length = kept;
  }
}

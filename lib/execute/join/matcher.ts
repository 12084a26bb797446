import { positionsOf } from '../../expression/columns.js';
import { newColumn } from '../../plan/bound-nodes.js';
import type { Bound, Reference } from '../../plan/bound.js';
import type { JoinKey } from '../../plan/plan.js';
import type { Task } from '../../task.js';
import { INT } from '../../types/data-type.js';
import { leastOf } from '../../vector/integers.js';
import { allRows, nullsOf, take, takeBatch, takeInts } from '../../vector/take.js';
import { type Batch, type Vector, sliceBatch } from '../../vector/vector.js';
import type { Execution } from '../execution.js';
import { ABSENT } from '../keys/coder.js';
import { KeyIndex } from '../keys/key-index.js';
import { compileProgram, readingFrom } from '../../expression/program.js';
import { filterSteps } from '../../expression/steps.js';
import type { Holding } from '../memory.js';
import { Sieve } from './sieve.js';

/** What the batches of a join's two sides hold, and when two of their rows match. */
export interface Matching {
  readonly left: readonly Reference[];
  readonly right: readonly Reference[];
  readonly keys: readonly JoinKey[];
  readonly condition?: Bound;
}

/** Matching rows, in the order of the left ones. The arrays are valid until the next pairs are asked for. */
export interface Pairs {
  readonly left: Int32Array;
  readonly right: Int32Array;
  /** The left rows below this have no more matches. */
  readonly finished: number;
  /** Set if it is known that each left row is here exactly once. */
  readonly oneEach?: boolean;
}

/** The right rows of the key with a given id are `rows[starts[id]..starts[id + 1]]`. */
interface Buckets {
  readonly index: KeyIndex;
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  /** For the first key. */
  readonly sieve?: Sieve;
}

/** The ids of the keys of some left rows, or without `rows` of all. The other rows have no match. */
interface Found {
  readonly ids: Int32Array;
  readonly rows?: Int32Array;
}

const FEWEST_ROWS_SIEVED = 128;

/** Indexes the rows of the right side by their keys. */
export function* buildMatcher(matching: Matching, right: Batch, execution: Execution, holding: Holding): Task<Matcher> {
  const { batchSize, settings } = execution;
  const keys = matching.keys.map((key) => key.right);
  const keysOf = readingFrom(matching.right, compileProgram([], keys, settings));
  const index = new KeyIndex(keys, holding, right.length);
  holding.add(right.length * 3 * Int32Array.BYTES_PER_ELEMENT);
  const ids = new Int32Array(right.length);
  const firstKeys: Vector[] = [];
  const isSieved = keys.length > 0 && !matching.keys[0].nullSafe && right.length >= FEWEST_ROWS_SIEVED;
  for (let start = 0; start < right.length; start += batchSize) {
    const values = keysOf(sliceBatch(right, start, start + batchSize));
    ids.set(index.add(values).ids, start);
    if (isSieved) firstKeys.push(values.columns[0]);
    const nulls = nullsOf(values.columns.filter((_, key) => !matching.keys[key].nullSafe));
    for (let row = 0; nulls && row < nulls.length; row++) if (nulls[row] === 1) ids[start + row] = ABSENT;
    yield;
  }
  const sieve = Sieve.of(firstKeys);
  holding.add(sieve?.bits.byteLength ?? 0);
  return new Matcher(matching, right, { ...bucketsOf(index, ids), sieve }, execution);
}

function bucketsOf(index: KeyIndex, ids: Int32Array): Buckets {
  const starts = new Int32Array(index.size + 1);
  for (let row = 0; row < ids.length; row++) if (ids[row] !== ABSENT) starts[ids[row]]++;
  for (let id = 1; id < starts.length; id++) starts[id] += starts[id - 1];
  const rows = new Int32Array(starts[index.size]);
  for (let row = ids.length - 1; row >= 0; row--) if (ids[row] !== ABSENT) rows[--starts[ids[row]]] = row;
  return { index, starts, rows };
}

/** Finds the right rows that match left ones. With no keys, every right row is a candidate. */
export class Matcher {
  private readonly keysOf: (left: Batch) => Batch;
  /** Whether each right row has a key of its own, whose id is then the row's number. */
  private readonly isUnique: boolean;
  private everyRow: Int32Array = new Int32Array(0);
  private readonly meetingCondition?: (left: Batch, candidates: Pairs) => Pairs;

  constructor(
    matching: Matching,
    right: Batch,
    private readonly buckets: Buckets,
    private readonly execution: Execution,
  ) {
    const keys = matching.keys.map((key) => key.left);
    this.keysOf = readingFrom(matching.left, compileProgram([], keys, execution.settings));
    this.isUnique = buckets.index.size === right.length && buckets.rows.length === right.length;
    if (matching.condition) this.meetingCondition = conditionTest(matching, matching.condition, right, execution);
  }

  /** Gives the matches a batch at a time. A left row gets no more once its flag in `settled` is set. */
  *pairs(left: Batch, settled?: Uint8Array): Generator<Pairs, void, void> {
    const found = this.find(left);
    if (this.isUnique) {
      const candidates = this.uniquePairs(found, left.length);
      return yield this.meetingCondition ? this.meetingCondition(left, candidates) : candidates;
    }
    const cursor = new PairCursor(this.buckets, idsOfAll(found, left.length), this.execution.batchSize);
    while (cursor.row < left.length) {
      const candidates = cursor.next();
      yield this.meetingCondition ? this.meetingCondition(left, candidates) : candidates;
      if (settled?.[cursor.row]) cursor.skipRow();
    }
  }

  /** 1 for each left row that has a match. */
  *matched(left: Batch): Task<Uint8Array> {
    const flags = new Uint8Array(left.length);
    if (!this.meetingCondition) return flagKnown(this.find(left), this.buckets.starts, flags);
    for (const pairs of this.pairs(left, flags)) {
      flagRows(pairs.left, flags);
      yield;
    }
    return flags;
  }

  private uniquePairs({ ids, rows }: Found, length: number): Pairs {
    if (rows || leastOf(ids, 0, ids.length) === ABSENT) {
      const kept = rowsFound(ids);
      return { left: rows ? takeInts(rows, kept) : kept, right: takeInts(ids, kept), finished: length };
    }
    if (this.everyRow.length !== length) this.everyRow = allRows(length);
    return { left: this.everyRow, right: ids, finished: length, oneEach: true };
  }

  private find(left: Batch): Found {
    const { index, sieve } = this.buckets;
    const keys = this.keysOf(left);
    const rows = sieve?.candidates(keys.columns[0]);
    return { ids: index.find(rows ? takeBatch(keys, rows) : keys), rows };
  }
}

function idsOfAll({ ids, rows }: Found, length: number): Int32Array {
  if (!rows) return ids;
  const all = new Int32Array(length).fill(ABSENT);
  for (let at = 0; at < rows.length; at++) all[rows[at]] = ids[at];
  return all;
}

/** It has no branch, since which rows match is seldom predictable. */
function rowsFound(ids: Int32Array): Int32Array {
  const rows = new Int32Array(ids.length);
  let count = 0;
  for (let row = 0; row < ids.length; row++) {
    rows[count] = row;
    count += 1 + (ids[row] >> 31);
  }
  return rows.subarray(0, count);
}

export function flagRows(rows: Int32Array, flags: Uint8Array): void {
  for (let index = 0; index < rows.length; index++) flags[rows[index]] = 1;
}

function flagKnown({ ids, rows }: Found, starts: Int32Array, flags: Uint8Array): Uint8Array {
  for (let at = 0; at < ids.length; at++) {
    if (ids[at] !== ABSENT && starts[ids[at] + 1] > starts[ids[at]]) flags[rows ? rows[at] : at] = 1;
  }
  return flags;
}

/** Walks the pairs of rows with equal keys. */
class PairCursor {
  row = 0;
  /** How many of the current row's pairs have been given. */
  private given = 0;
  private readonly left: Int32Array;
  private readonly right: Int32Array;

  constructor(
    private readonly buckets: Buckets,
    private readonly ids: Int32Array,
    batchSize: number,
  ) {
    const mostPerRow = buckets.rows.length - buckets.index.size + 1;
    const capacity = Math.min(batchSize, ids.length * Math.max(mostPerRow, 1));
    this.left = new Int32Array(capacity);
    this.right = new Int32Array(capacity);
  }

  next(): Pairs {
    const { ids, left, right } = this;
    const { starts, rows } = this.buckets;
    let { row, given } = this;
    let count = 0;
    for (; row < ids.length; row++, given = 0) {
      const id = ids[row];
      if (id === ABSENT) continue;
      const end = starts[id + 1];
      let at = starts[id] + given;
      for (; at < end && count < left.length; at++, count++) {
        left[count] = row;
        right[count] = rows[at];
      }
      given = at - starts[id];
      if (at < end) break;
    }
    this.row = row;
    this.given = given;
    return { left: left.subarray(0, count), right: right.subarray(0, count), finished: row };
  }

  skipRow(): void {
    this.row++;
    this.given = 0;
  }
}

/** Gives the function that keeps the pairs that meet a condition. */
function conditionTest(
  sides: Matching,
  condition: Bound,
  right: Batch,
  { settings }: Execution,
): (left: Batch, candidates: Pairs) => Pairs {
  const pair = newColumn({ type: INT, nullable: false, text: 'pair' });
  const program = compileProgram(filterSteps(condition), [pair], settings);
  const positions = positionsOf(program.inputs, [...sides.left, ...sides.right, pair]);
  const leftWidth = sides.left.length;
  return (left, candidates) => {
    const { length } = candidates.left;
    const columns = positions.map((position): Vector => {
      if (position < leftWidth) return take(left.columns[position], candidates.left);
      if (position - leftWidth < sides.right.length) return take(right.columns[position - leftWidth], candidates.right);
      return { layout: 'int32', values: allRows(length), nulls: null };
    });
    const kept = program.run({ length, columns }).columns[0].values as Int32Array;
    return {
      left: takeInts(candidates.left, kept),
      right: takeInts(candidates.right, kept),
      finished: candidates.finished,
    };
  };
}

import { SparkError, isLimitExceeded, nullOnError } from '../../errors/spark-error.js';
import { positionsOf } from '../../expression/columns.js';
import { compileProgram } from '../../expression/program.js';
import { filterSteps } from '../../expression/steps.js';
import { newColumn } from '../../plan/bound-nodes.js';
import { isPlainKey, isVolatile, referencesOf } from '../../plan/bound-tree.js';
import type { Bound } from '../../plan/bound.js';
import { alternativeKeysOf, inequalitiesOf } from '../../plan/join-predicates.js';
import type { Task } from '../../task.js';
import { INT } from '../../types/data-type.js';
import { ownRows } from '../../vector/fields.js';
import { batchBytes, batchInts, firstInts } from '../../vector/region.js';
import { flagRows, take, takeInts } from '../../vector/take.js';
import type { Batch, Vector } from '../../vector/vector.js';
import type { Execution } from '../execution.js';
import { fastPaths } from '../fast-paths.js';
import { ABSENT } from '../keys/coder.js';
import type { Reservation } from '../memory.js';
import { type Buckets, bucketsOf, crowdingOf } from './buckets.js';
import { type Candidates, type Pairs, Spans, allPairs, pairsUntilSettled } from './candidates.js';
import { type Found, type HashTable, type Keyed, buildHashTable, idsOfAll } from './hash-table.js';

/** When two rows of a join match. */
export interface Matching extends Keyed {
  readonly condition?: Bound;
  /** It only matters whether a left row has a match. */
  readonly asksIfAny?: boolean;
}

/** Finds fewer candidates for a left batch than the buckets of its keys hold, if it can. */
type ConditionIndex = (left: Batch, ids: Int32Array) => Candidates | undefined;

/** Up to this many rows for a key, trying the condition on them all costs less than an index. */
const MOST_ROWS_TRIED = 32;

/** Indexes the rows of the right side by their keys, and where many share a key, by what the condition asks of them. */
export function* buildMatcher(
  matching: Matching,
  right: Batch,
  execution: Execution,
  reservation: Reservation,
): Task<Matcher> {
  const table = yield* buildHashTable(matching, right, execution, reservation);
  let buckets = bucketsOf(table.ids, table.size);
  let index: ConditionIndex | undefined;
  const { condition } = matching;
  if (condition && crowdingOf(buckets) > MOST_ROWS_TRIED) {
    index = yield* unlessFailing(indexByCondition(matching, condition, { right, table }, execution, reservation));
    if (!index && matching.asksIfAny) {
      const ids = yield* withoutRepeats(matching, condition, { right, table }, execution, reservation);
      buckets = bucketsOf(ids, table.size);
    }
  }
  return new Matcher(matching, { right, table, buckets, index }, execution);
}

interface Hashed {
  readonly right: Batch;
  readonly table: HashTable;
}

function* indexByCondition(
  sides: Keyed,
  condition: Bound,
  hashed: Hashed,
  execution: Execution,
  reservation: Reservation,
): Task<ConditionIndex | undefined> {
  const leftIds = new Set(sides.left.map(({ id }) => id));
  const alternatives = sides.keys.some(({ left, right }) => [left, right].some(isVolatile))
    ? undefined
    : alternativeKeysOf(condition, leftIds);
  const inequalities = alternatives ? [] : inequalitiesOf(condition, leftIds);
  const library = alternatives || inequalities.length > 0 ? yield* fastPaths.ifAvailable() : undefined;
  if (!library) return undefined;
  return yield* alternatives
    ? library.buildAlternativesIndex(sides, alternatives, hashed.right, execution, reservation)
    : library.buildRangeIndex(sides, inequalities, hashed, execution, reservation);
}

/**
 * An index evaluates parts of the condition on every row, also on those that a key or an earlier part would have kept
 * away. If that fails, the join does without, and the condition itself decides whether the failure counts.
 */
function* unlessFailing(building: Task<ConditionIndex | undefined>): Task<ConditionIndex | undefined> {
  try {
    const index = yield* building;
    return index && ((left, ids) => nullOnError(index)(left, ids) ?? undefined);
  } catch (error) {
    if (error instanceof SparkError && !isLimitExceeded(error)) return undefined;
    throw error;
  }
}

/** The ids of the right rows' keys, but `ABSENT` for a row that the condition cannot tell from an earlier one. */
function* withoutRepeats(
  sides: Keyed,
  condition: Bound,
  { right, table }: Hashed,
  execution: Execution,
  reservation: Reservation,
): Task<Int32Array> {
  const used = referencesOf([condition]);
  const columns = sides.right.filter(({ id }) => used.has(id));
  if (isVolatile(condition) || !columns.every(isPlainKey)) return table.ids;
  const key = newColumn({ type: INT, nullable: false, text: 'key' });
  const keys = [key, ...columns].map((column) => ({ left: column, right: column, nullSafe: true }));
  const available = [...sides.right, key];
  const rows: Batch = { ...right, columns: [...right.columns, { layout: 'int32', values: table.ids, nulls: null }] };
  const { ids } = yield* buildHashTable({ left: available, right: available, keys }, rows, execution, reservation);
  let seen = 0;
  return ids.map((id, row) => (id === seen && ++seen ? table.ids[row] : ABSENT));
}

interface Built extends Hashed {
  readonly buckets: Buckets;
  readonly index?: ConditionIndex;
}

/** Finds the right rows that match left ones. With no keys, every right row is a candidate. */
export class Matcher {
  /** Whether each right row has a key of its own, whose id is then the row's number. */
  private readonly isUnique: boolean;
  private readonly meetingCondition?: (left: Batch, candidates: Pairs) => Pairs;

  constructor(
    matching: Matching,
    private readonly built: Built,
    private readonly execution: Execution,
  ) {
    const { right, table, buckets } = built;
    this.isUnique = table.size === right.length && buckets.rows.length === right.length;
    if (matching.condition) this.meetingCondition = conditionTest(matching, matching.condition, right, execution);
  }

  /** Gives the matches a batch at a time. */
  *pairs(left: Batch): Generator<Pairs, void, void> {
    const found = this.built.table.find(left);
    const batches = this.isUnique
      ? [this.uniquePairs(found, left.length)]
      : allPairs(this.candidatesOf(left, found), left.length, this.capacityFor(left));
    for (const pairs of batches) yield this.meetingCondition ? this.meetingCondition(left, pairs) : pairs;
  }

  /** 1 for each left row that has a match. A row's search stops soon after its first. */
  *matched(left: Batch): Task<Uint8Array> {
    const flags = batchBytes(left.length).fill(0);
    const found = this.built.table.find(left);
    if (!this.meetingCondition) return flagKnown(found, this.built.buckets.starts, flags);
    const batches = this.isUnique
      ? [this.uniquePairs(found, left.length)]
      : pairsUntilSettled(this.candidatesOf(left, found), flags, this.capacityFor(left));
    for (const pairs of batches) {
      flagRows(this.meetingCondition(left, pairs).left, flags);
      yield;
    }
    return flags;
  }

  private candidatesOf(left: Batch, found: Found): Candidates {
    const ids = idsOfAll(found, left.length);
    return this.built.index?.(left, ids) ?? new Spans(this.built.buckets, ids);
  }

  private capacityFor(left: Batch): number {
    return Math.min(this.execution.batchSize, left.length * this.built.right.length + 1);
  }

  private uniquePairs({ ids, rows }: Found, length: number): Pairs {
    if (rows || hasAbsent(ids)) {
      const kept = rowsFound(ids);
      return { left: rows ? takeInts(rows, kept) : kept, right: takeInts(ids, kept), finished: length };
    }
    return { left: ownRows(length), right: ids, finished: length, oneEach: true };
  }
}

function hasAbsent(ids: Int32Array): boolean {
  let signs = 0;
  // @unrolled 8
  for (let row = 0; row < ids.length; row++) signs |= ids[row];
  return signs < 0;
}

/** It has no branch, since which rows match is seldom predictable. */
function rowsFound(ids: Int32Array): Int32Array {
  const rows = batchInts(ids.length);
  let count = 0;
  // @unrolled
  for (let row = 0; row < ids.length; row++) {
    rows[count] = row;
    count += 1 + (ids[row] >> 31);
  }
  return firstInts(rows, count);
}

function flagKnown({ ids, rows }: Found, starts: Int32Array, flags: Uint8Array): Uint8Array {
  for (let at = 0; at < ids.length; at++) {
    if (ids[at] !== ABSENT && starts[ids[at] + 1] > starts[ids[at]]) flags[rows ? rows[at] : at] = 1;
  }
  return flags;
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
      return { layout: 'int32', values: ownRows(length), nulls: null };
    });
    const kept = program.run({ length, columns }).columns[0].values as Int32Array;
    return {
      left: takeInts(candidates.left, kept),
      right: takeInts(candidates.right, kept),
      finished: candidates.finished,
    };
  };
}

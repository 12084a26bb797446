// What each type of join makes of the matches.
import { scalarSubqueryTooManyRows } from '../../errors/execution.js';
import { positionsOf } from '../../expression/columns.js';
import { StringEncoder } from '../../expression/repeated-strings.js';
import type { Reference } from '../../plan/bound.js';
import type { PlanJoin } from '../../plan/plan.js';
import type { Task } from '../../task.js';
import type { Stream } from '../../vector/stream.js';
import { flagRows, keepRows, nullVector, rowsWhere, takeBatch, takeOrNull } from '../../vector/take.js';
import { type Batch, type Vector, batchOf, pickColumns, valuesOf } from '../../vector/vector.js';
import type { Execution } from '../execution.js';
import type { Reservation } from '../memory.js';
import type { Pairs } from './candidates.js';
import { type Matching, buildMatcher } from './matcher.js';
import { nullAwareIn } from './null-aware-in.js';

export const BUILD_SIDE = 'the right side of a join';
/** Roughly, for the table of keys and the lists of their rows. */
export const INDEX_BYTES_PER_ROW = 32;
const MOST_ROWS_CODED = 1024;

/** A join, with the columns that its sides hold and those that it gives. */
export interface Joining extends Matching, Pick<PlanJoin, 'type' | 'mark' | 'nullAwareKeys'> {
  readonly columns: readonly Reference[];
}

export interface Prober {
  probe(left: Batch): Stream;
  /** The rows that come after those of the last left batch. */
  finish?(): Stream;
}

export function buildProber(
  joining: Joining,
  right: Batch,
  execution: Execution,
  reservation: Reservation,
): Task<Prober> {
  const { type } = joining;
  const build = type === 'mark' ? markingProber : type === 'semi' || type === 'anti' ? filteringProber : pairingProber;
  return build({ ...joining, asksIfAny: build !== pairingProber }, right, execution, reservation);
}

function* filteringProber(
  joining: Joining,
  right: Batch,
  execution: Execution,
  reservation: Reservation,
): Task<Prober> {
  const matcher = yield* buildMatcher(joining, right, execution, reservation);
  const positions = positionsOf(joining.columns, joining.left);
  return {
    *probe(left) {
      const rows = rowsWhere(yield* matcher.matched(left), joining.type === 'semi' ? 1 : 0);
      yield keepRows(pickColumns(left, positions), rows);
    },
  };
}

function* markingProber(joining: Joining, right: Batch, execution: Execution, reservation: Reservation): Task<Prober> {
  const { nullAwareKeys, mark } = joining;
  const positions = positionsOf(joining.columns, mark ? [...joining.left, mark] : joining.left);
  const marksOf = yield* nullAwareKeys?.length
    ? nullAwareIn(joining, nullAwareKeys, right, execution, reservation)
    : existenceTest(joining, right, execution, reservation);
  return {
    *probe(left) {
      yield pickColumns({ length: left.length, columns: [...left.columns, yield* marksOf(left)] }, positions);
    },
  };
}

function* existenceTest(...build: Parameters<typeof buildMatcher>): Task<(left: Batch) => Task<Vector>> {
  const matcher = yield* buildMatcher(...build);
  return function* (left) {
    return { layout: 'boolean', values: yield* matcher.matched(left), nulls: null };
  };
}

function* pairingProber(joining: Joining, right: Batch, execution: Execution, reservation: Reservation): Task<Prober> {
  const { type, columns } = joining;
  const matcher = yield* buildMatcher(joining, right, execution, reservation);
  const leftIds = new Set(joining.left.map(({ id }) => id));
  const fromLeft = columns.filter(({ id }) => leftIds.has(id));
  const fromRight = columns.filter(({ id }) => !leftIds.has(id));
  const leftPositions = positionsOf(fromLeft, joining.left);
  const rightOutput = withCodedTexts(pickColumns(right, positionsOf(fromRight, joining.right)));
  const positions = positionsOf(columns, [...fromLeft, ...fromRight]);
  const keepsLeft = type !== 'inner' && type !== 'right';
  const rightMatched = type === 'right' || type === 'full' ? new Uint8Array(right.length) : undefined;
  const combine = (leftColumns: readonly Vector[], rows: Int32Array, isPadded = false): Batch => {
    const rightColumns = isPadded ? takeOrNull(rightOutput.columns, rows) : takeBatch(rightOutput, rows).columns;
    return pickColumns({ length: rows.length, columns: [...leftColumns, ...rightColumns] }, positions);
  };

  return {
    *probe(left) {
      const leftOutput = pickColumns(left, leftPositions);
      const padder = keepsLeft ? new Padder(type === 'single') : undefined;
      for (const matches of matcher.pairs(left)) {
        if (rightMatched) flagRows(matches.right, rightMatched);
        const pairs = padder && !matches.oneEach ? padder.pad(matches) : matches;
        const repeated =
          pairs.oneEach || isEveryRow(pairs.left, left.length) ? leftOutput : takeBatch(leftOutput, pairs.left);
        yield combine(repeated.columns, pairs.right, pairs !== matches);
      }
    },
    *finish() {
      const unmatched = rightMatched ? rowsWhere(rightMatched, 0) : new Int32Array(0);
      for (let start = 0; start < unmatched.length; start += execution.batchSize) {
        const rows = unmatched.subarray(start, start + execution.batchSize);
        const nulls = nullVector(rows.length);
        yield combine(
          fromLeft.map(() => nulls),
          rows,
        );
      }
    },
  };
}

/** The texts of a small build side are repeated many times, and as codes they are cheap to take, group and compute on. */
function withCodedTexts(right: Batch): Batch {
  if (right.length > MOST_ROWS_CODED) return right;
  const coded = (column: Vector): Vector =>
    column.layout === 'utf8' ? new StringEncoder().encode(valuesOf(column)) : column;
  return batchOf(right.length, right.columns.map(coded));
}

function isEveryRow(rows: Int32Array, length: number): boolean {
  if (rows.length !== length) return false;
  for (let index = 0; index < length; index++) if (rows[index] !== index) return false;
  return true;
}

/** Pairs each row of one left batch that has no match with the right row -1, in its place among the others. */
class Padder {
  /** The first left row that is in no pair yet. */
  private next = 0;

  constructor(private readonly refusesSeveral: boolean) {}

  pad(matches: Pairs): Pairs {
    const { finished } = matches;
    const { length } = matches.left;
    const left = new Int32Array(length + Math.max(finished - this.next, 0));
    const right = new Int32Array(left.length).fill(-1);
    let { next } = this;
    let count = 0;
    for (let index = 0; index < length; index++) {
      const row = matches.left[index];
      if (row < next && this.refusesSeveral) throw scalarSubqueryTooManyRows();
      while (next < row) left[count++] = next++;
      left[count] = row;
      right[count++] = matches.right[index];
      next = row + 1;
    }
    while (next < finished) left[count++] = next++;
    this.next = next;
    return { left: left.subarray(0, count), right: right.subarray(0, count), finished };
  }
}

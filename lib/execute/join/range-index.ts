// Range and band joins. Each key's right rows are sorted by one expression, so that bounds on it leave a span of them. A
// bound on a second expression, as in a join of overlapping periods, is searched for within the span through a tree.
import { compileProgram, readingFrom } from '../../expression/program.js';
import { sameExpression } from '../../plan/fingerprint.js';
import type { Inequality } from '../../plan/join-predicates.js';
import type { Task } from '../../task.js';
import { concatBatches } from '../../vector/concat.js';
import { firstAbove } from '../../vector/order-numbers.js';
import { takeInts } from '../../vector/take.js';
import { type Batch, sliceBatch } from '../../vector/vector.js';
import type { Execution } from '../execution.js';
import { ABSENT } from '../keys/coder.js';
import type { Reservation } from '../memory.js';
import { type Buckets, bucketsOf } from './buckets.js';
import { type Candidates, Spans } from './candidates.js';
import type { HashTable, Keyed } from './hash-table.js';
import { type Scale, admitsEqual, scaleOf } from './inequality-scale.js';
import { MaxTree } from './max-tree.js';

const BYTES_PER_ROW = 72;

/** The inequalities on the expression that has most, and one on another. */
function choose(inequalities: readonly Inequality[]): { sorted: Inequality[]; second?: Inequality } {
  const isAlike = (one: Inequality, other: Inequality): boolean =>
    sameExpression(one.right, other.right) && (one.offset === undefined) === (other.offset === undefined);
  const groups = inequalities.map((one) => inequalities.filter((other) => isAlike(one, other)));
  const isBand = (group: readonly Inequality[]): boolean => group.some(({ isAbove }) => isAbove !== group[0].isAbove);
  const sorted = groups.find(isBand) ?? groups[0];
  return { sorted, second: inequalities.find((inequality) => !sorted.includes(inequality)) };
}

/** Gives the function that finds a left batch's candidates from the ids of its keys. Either gives nothing if it cannot serve. */
export function* buildRangeIndex(
  sides: Keyed,
  inequalities: readonly Inequality[],
  { right, table }: { readonly right: Batch; readonly table: HashTable },
  { settings, batchSize }: Execution,
  reservation: Reservation,
): Task<((left: Batch, ids: Int32Array) => Candidates | undefined) | undefined> {
  const { sorted, second } = choose(inequalities);
  const used = second ? [...sorted, second] : sorted;
  const [leftValuesOf, rightValuesOf] = (['left', 'right'] as const).map((side) =>
    readingFrom(
      sides[side],
      compileProgram(
        [],
        used.map((inequality) => inequality[side]),
        settings,
      ),
    ),
  );
  reservation.add(right.length * BYTES_PER_ROW);
  const parts: Batch[] = [];
  for (let start = 0; start < right.length; start += batchSize) {
    parts.push(rightValuesOf(sliceBatch(right, start, start + batchSize)));
    yield;
  }
  const { columns } = yield* concatBatches(parts, used.length);
  const scales = used.map((inequality, index) => scaleOf(inequality, columns[index]));
  if (!scales.every((scale) => scale !== undefined)) return undefined;
  const buckets = yield* sortedBuckets(table, scales);
  const inOrder = ({ right: numbers }: Scale, sign: number): Float64Array => {
    const taken = new Float64Array(buckets.rows.length);
    for (let at = 0; at < taken.length; at++) taken[at] = sign * numbers[buckets.rows[at]];
    return taken;
  };
  const keys = inOrder(scales[0], 1);
  const tree = second && new MaxTree(inOrder(scales[sorted.length], second.isAbove ? 1 : -1));

  return (left, ids) => {
    const bounds = leftValuesOf(left).columns.map((column, index) => scales[index].bounds(column));
    if (!bounds.every((numbers) => numbers !== undefined)) return undefined;
    const spans = new Spans(buckets, ids);
    sorted.forEach((inequality, index) => narrow(spans, keys, inequality, bounds[index]));
    return second && tree ? new SearchedSpans(spans, tree, second, bounds[sorted.length]) : spans;
  };
}

/** Each key's rows by their numbers on the first scale, without those that have a NULL on any. */
function* sortedBuckets(table: HashTable, scales: readonly Scale[]): Task<Buckets> {
  const ids = table.ids.slice();
  for (const { right } of scales)
    for (let row = 0; row < ids.length; row++) if (right[row] !== right[row]) ids[row] = ABSENT;
  const numbers = scales[0].right;
  const ascending = numbers.slice().sort();
  yield;
  const present = firstNull(ascending);
  const ranks = ids.map((id, row) => (id === ABSENT ? ABSENT : firstAbove(ascending, 0, present, numbers[row], true)));
  yield;
  const order = bucketsOf(ranks, present).rows;
  const { starts, rows } = bucketsOf(takeInts(ids, order), table.size);
  return { starts, rows: takeInts(order, rows) };
}

function firstNull(ascending: Float64Array): number {
  let end = ascending.length;
  while (end > 0 && Number.isNaN(ascending[end - 1])) end--;
  return end;
}

function narrow({ starts, ends }: Spans, keys: Float64Array, inequality: Inequality, bounds: Float64Array): void {
  for (let row = 0; row < bounds.length; row++) {
    const bound = bounds[row];
    const orEqual = admitsEqual(inequality, bound);
    if (bound !== bound) ends[row] = starts[row];
    else if (inequality.isAbove) starts[row] = firstAbove(keys, starts[row], ends[row], bound, orEqual);
    else ends[row] = firstAbove(keys, starts[row], ends[row], bound, !orEqual);
  }
}

/** The rows of each span that also meet a second inequality. The tree holds its numbers, negated if they must lie below. */
class SearchedSpans implements Candidates {
  constructor(
    private readonly spans: Spans,
    private readonly tree: MaxTree,
    private readonly inequality: Inequality,
    private readonly bounds: Float64Array,
  ) {}

  read(row: number, into: Int32Array, at: number, end: number): number {
    const { rows, starts, ends } = this.spans;
    const bound = this.inequality.isAbove ? this.bounds[row] : -this.bounds[row];
    const orEqual = admitsEqual(this.inequality, bound);
    let from = starts[row];
    while (at < end && from < ends[row]) {
      from = this.tree.firstAbove(from, bound, orEqual);
      if (from < ends[row]) into[at++] = rows[from++];
    }
    starts[row] = from;
    return at;
  }
}

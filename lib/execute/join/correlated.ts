// A join whose right side refers to the left. It runs once for each distinct value of what it refers to.
import { positionsOf } from '../../expression/columns.js';
import { constant, newColumn } from '../../plan/bound-nodes.js';
import { substitute } from '../../plan/bound-tree.js';
import type { Bound } from '../../plan/bound.js';
import { mapExpressions, transformUp } from '../../plan/plan-tree.js';
import type { Plan, PlanJoin } from '../../plan/plan.js';
import type { Task } from '../../task.js';
import { INT } from '../../types/data-type.js';
import { concatBatches } from '../../vector/concat.js';
import { type Stream, flatMapBatches } from '../../vector/stream.js';
import { type Batch, pickColumns, sliceBatch, valueAt } from '../../vector/vector.js';
import { type Execution, materialize, withReservation } from '../execution.js';
import { KeyIndex } from '../keys/key-index.js';
import type { Reservation } from '../memory.js';
import { type Joining, buildProber } from './probe.js';

/** Past this many rows, the results of earlier runs are forgotten. */
const ROWS_REMEMBERED = 2 ** 20;
/** What remembering a result costs besides its rows, counted in rows. */
const ROWS_PER_RESULT = 16;

const WHAT = 'the results of a correlated subquery';

/** Tags the rows of both sides with the number of their outer value, and joins on that as on one more key. */
export function correlatedJoin(plan: PlanJoin, joining: Joining, execution: Execution): Stream {
  const [leftTag, rightTag] = [0, 1].map(() => newColumn({ type: INT, nullable: false, text: 'outer value' }));
  const tagged: Joining = {
    ...joining,
    left: [...joining.left, leftTag],
    right: [...joining.right, rightTag],
    keys: [...joining.keys, { left: leftTag, right: rightTag }],
  };
  const outerPositions = positionsOf(plan.correlated, joining.left);

  const joinStretch = (left: Batch, results: readonly Batch[]): Stream =>
    withReservation(execution.reserve(WHAT), function* (reservation) {
      const right = yield* concatBatches(results, tagged.right.length);
      reservation.addBatch(right);
      yield* (yield* buildProber(tagged, right, execution, reservation)).probe(left);
    });

  return withReservation(execution.reserve(WHAT), (indexReservation) =>
    withReservation(execution.reserve(WHAT), (resultReservation) => {
      const index = new KeyIndex(plan.correlated, indexReservation);
      const runs = new Runs(plan, joining, execution, resultReservation);
      return flatMapBatches(execution.open(plan.left, joining.left), function* (batch) {
        const outer = pickColumns(batch, outerPositions);
        const { ids } = index.add(outer);
        for (let start = 0, end = 0; start < batch.length; start = end) {
          const results = new Map<number, Batch>();
          for (let rows = 0; end < batch.length; end++) {
            if (results.has(ids[end])) continue;
            if (rows >= execution.batchSize) break;
            const result = yield* runs.resultFor(ids[end], outer, end);
            results.set(ids[end], result);
            rows += result.length;
          }
          yield* joinStretch(sliceBatch(withTags(batch, ids), start, end), [...results.values()]);
        }
      });
    }),
  );
}

function withTags({ length, columns }: Batch, tags: Int32Array): Batch {
  return { length, columns: [...columns, { layout: 'int32', values: tags, nulls: null }] };
}

/** Runs the right side, and remembers its tagged results. */
class Runs {
  private readonly results = new Map<number, Batch>();
  private rows = 0;

  constructor(
    private readonly plan: PlanJoin,
    private readonly joining: Joining,
    private readonly execution: Execution,
    private readonly reservation: Reservation,
  ) {}

  *resultFor(id: number, outer: Batch, row: number): Task<Batch> {
    const known = this.results.get(id);
    if (known) return known;
    if (this.rows > ROWS_REMEMBERED) {
      this.results.clear();
      this.reservation.release();
      this.rows = 0;
    }
    const values = new Map(
      this.plan.correlated.map(({ id, type, text }, index) => [
        id,
        constant(type, valueAt(outer.columns[index], row), text),
      ]),
    );
    const { right } = this.joining;
    const batches = this.execution.open(withConstants(this.plan.right, values), right);
    const rows = yield* materialize(batches, right.length, this.reservation);
    const result = withTags(rows, new Int32Array(rows.length).fill(id));
    this.results.set(id, result);
    this.rows += result.length + ROWS_PER_RESULT;
    yield;
    return result;
  }
}

function withConstants(plan: Plan, values: ReadonlyMap<number, Bound>): Plan {
  return transformUp(plan, (node) => {
    if (node.kind !== 'union') return mapExpressions(node, (expression) => substitute(expression, values));
    // A union names its branches' columns outside any expression, so an outer one is assigned inside the branch.
    const branches = node.branches.map((branch) => {
      const columns = branch.columns.flatMap((column) => {
        const value = values.get(column.id);
        return value ? [{ column, value }] : [];
      });
      return { ...branch, plan: { kind: 'extend', input: branch.plan, columns } satisfies Plan };
    });
    return { ...node, branches };
  });
}

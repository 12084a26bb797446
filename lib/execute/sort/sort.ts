import { invoke } from '../../plan/bound-nodes.js';
import { isVolatile } from '../../plan/bound-tree.js';
import type { Reference } from '../../plan/bound.js';
import { localOperation } from '../../plan/operation.js';
import type { Order, Plan } from '../../plan/plan.js';
import type { Task } from '../../task.js';
import { BOOLEAN } from '../../types/data-type.js';
import type { Value } from '../../values/value.js';
import { compactBatch } from '../../vector/compact.js';
import { concatBatches } from '../../vector/concat.js';
import { type Stream, isBatch } from '../../vector/stream.js';
import { takeBatch } from '../../vector/take.js';
import { type Batch, sliceColumns, valueAt } from '../../vector/vector.js';
import { type Execution, withHolding } from '../execution.js';
import type { Holding } from '../memory.js';
import { comparatorOfOrder, sortKeysOf } from './normalize.js';
import { SORT_BYTES_PER_ROW } from './radix-sort.js';
import { type SortedTable, sortTable } from './sort-table.js';

export function sort(plan: Order, columns: readonly Reference[], execution: Execution): Stream {
  return withHolding(execution, 'a sort', function* (holding) {
    if (plan.limit === 0) return;
    const table = yield* readCandidates(plan, columns, execution, holding);
    const { rows, columns: sorted } = yield* orderOf(table, plan.orders.length, plan, holding);
    const output = { length: table.length, columns: sorted };
    const { batchSize } = execution;
    for (let start = 0; start < rows.length; start += batchSize) {
      yield takeBatch(output, rows.subarray(start, start + batchSize));
    }
  });
}

/** Sorts by the table's first columns, and gives those from `firstKept` on. */
function* orderOf(table: Batch, firstKept: number, { orders, limit }: Order, holding: Holding): Task<SortedTable> {
  holding.add(table.length * SORT_BYTES_PER_ROW);
  return yield* sortTable(yield* sortKeysOf(orders, table.columns), sliceColumns(table, firstKept), limit);
}

/** The keys, followed by `columns`, of the rows that may be among the first `limit`. */
function* readCandidates(
  plan: Order,
  columns: readonly Reference[],
  execution: Execution,
  holding: Holding,
): Task<Batch> {
  const { limit = Infinity } = plan;
  const outputs = [...plan.orders.map(({ key }) => key), ...columns];
  const cutoff: Cutoff = { value: undefined };
  let batches: Batch[] = [];
  let rows = 0;
  for (const item of execution.open(inputUpTo(cutoff, plan), outputs)) {
    if (!isBatch(item)) {
      yield item;
      continue;
    }
    holding.addBatch(item);
    batches.push(item);
    rows += item.length;
    if (rows >= Math.max(limit * 2, execution.batchSize)) {
      const table = yield* concatBatches(batches, outputs.length);
      const sorted = yield* orderOf(table, 0, plan, holding);
      const best = compactBatch(takeBatch({ length: table.length, columns: sorted.columns }, sorted.rows));
      holding.release();
      holding.addBatch(best);
      batches = [best];
      rows = best.length;
      if (plan.orders.length > 0) cutoff.value = valueAt(best.columns[0], rows - 1);
    }
    yield;
  }
  return yield* concatBatches(batches, outputs.length);
}

/** The first key of the last row that is still in the running, once `limit` rows have been seen. */
interface Cutoff {
  value: Value | undefined;
}

function inputUpTo(cutoff: Cutoff, { input, orders, limit }: Order): Plan {
  const first = orders.at(0);
  if (limit === undefined || !first || isVolatile(first.key)) return input;
  const compare = comparatorOfOrder(first);
  const contends = (key: Value): boolean => cutoff.value === undefined || compare(key, cutoff.value) <= 0;
  const condition = invoke('contends', BOOLEAN, [first.key], localOperation(contends), {
    takesNull: [true],
    volatile: true,
  });
  return { kind: 'filter', input, condition };
}

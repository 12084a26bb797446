// Reads a join's left side before its right, whose plan uses the left's keys.
import type { Reference } from '../../plan/bound.js';
import { transformUp } from '../../plan/plan-tree.js';
import type { Plan, PlanJoin, SharedKeys } from '../../plan/plan.js';
import { type Stream, isBatch } from '../../vector/stream.js';
import { type Table, memoryTable } from '../../vector/table.js';
import { type Batch, sliceColumns } from '../../vector/vector.js';
import { type Execution, withHolding } from '../execution.js';

/** Gives the left side's batches. Before the first, it calls `settle` with the plan to run for the right side. */
export function readLeftFirst(
  plan: PlanJoin,
  { table, mostRows }: SharedKeys,
  columns: readonly Reference[],
  execution: Execution,
  settle: (right: Plan) => void,
): Stream {
  return withHolding(execution, 'the left side of a join', function* (holding) {
    let held: Batch[] | undefined = [];
    let rows = 0;
    const own = (batch: Batch): Batch => sliceColumns(batch, 0, columns.length);
    for (const item of execution.open(plan.left, [...columns, ...plan.keys.map((key) => key.left)])) {
      if (!isBatch(item)) yield item;
      else if (!held) yield own(item);
      else {
        held.push(item);
        holding.addBatch(item);
        yield;
        if ((rows += item.length) <= mostRows) continue;
        settle(withKeys(plan.right, table, undefined));
        holding.release();
        yield* held.map(own);
        held = undefined;
      }
    }
    if (!held) return;
    const keys = held.map((batch) => sliceColumns(batch, columns.length));
    settle(withKeys(plan.right, table, memoryTable(table.schema, keys)));
    yield* held.map(own);
  });
}

/** Fills in the table that stands for the keys, or with none leaves out the semi join on it. */
function withKeys(right: Plan, placeholder: Table, table: Table | undefined): Plan {
  return transformUp(right, (node) => {
    if (node.kind !== 'join' || node.right.kind !== 'scan' || node.right.table !== placeholder) return node;
    return table ? { ...node, right: { ...node.right, table } } : node.left;
  });
}

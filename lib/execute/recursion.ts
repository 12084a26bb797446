// A recursive common table, level by level. Only the level before is held, and none is computed until it is asked for.
import { tooManyLevels, tooManyRecursiveRows } from '../errors/recursion.js';
import { positionsOf } from '../expression/columns.js';
import type { Reference } from '../plan/bound.js';
import { mapTerms, transformUp } from '../plan/plan-tree.js';
import type { Plan, Recursion, Term } from '../plan/plan.js';
import { type Stream, mapBatches } from '../vector/stream.js';
import { type Table, memoryTable } from '../vector/table.js';
import { type Batch, pickColumns } from '../vector/vector.js';
import { type Execution, hold } from './execution.js';

function withTable(plan: Plan, working: Table, rows: Table): Plan {
  return transformUp(plan, (node) => {
    if (node.kind === 'recursion') return mapTerms(node, (term) => withTable(term.plan, working, rows));
    return node.kind === 'scan' && node.table === working ? { ...node, table: rows } : node;
  });
}

export function* recursion(plan: Recursion, columns: readonly Reference[], execution: Execution): Stream {
  const { step, table, levelLimit, rowLimit } = plan;
  const positions = positionsOf(columns, plan.columns);
  const reservations = [0, 1].map(() => execution.reserve('a level of a recursive query'));
  let rows = 0;
  try {
    for (let level = 1, term: Term = plan.anchor; ; level++) {
      const batches: Batch[] = [];
      const reservation = reservations[level % 2];
      reservation.release();
      yield* mapBatches(execution.open(term.plan, term.columns), (batch) => {
        if (level > levelLimit) throw tooManyLevels(table.description, levelLimit);
        if ((rows += batch.length) >= rowLimit) throw tooManyRecursiveRows(table.description, rowLimit);
        batches.push(hold(batch, reservation));
        return pickColumns(batch, positions);
      });
      if (batches.length === 0) return;
      term = { ...step, plan: withTable(step.plan, table, memoryTable(table.schema, batches)) };
      yield;
    }
  } finally {
    for (const reservation of reservations) reservation.release();
  }
}

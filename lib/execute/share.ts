import type { Reference } from '../plan/bound.js';
import { transformUp } from '../plan/plan-tree.js';
import type { Share } from '../plan/plan.js';
import { type Stream, consume } from '../vector/stream.js';
import type { Table } from '../vector/table.js';
import { type Batch, batchOf } from '../vector/vector.js';
import { type Execution, withHolding } from './execution.js';

/** Runs the source when the first scan asks for its rows, and holds them until the input ends. */
export function share(plan: Share, columns: readonly Reference[], execution: Execution): Stream {
  const kept = plan.columns.map(({ column }) => column);
  const positions = new Map(plan.columns.map(({ index }, position) => [index, position]));
  return withHolding(execution, 'rows that a query uses several times', (holding) => {
    let held: Batch[] | undefined;
    const table: Table = {
      ...plan.table,
      *scan(request) {
        if (!held) {
          const batches: Batch[] = [];
          yield* consume(execution.open(plan.source, kept), (batch) => {
            holding.addBatch(batch);
            batches.push(batch);
          });
          held = batches;
        }
        for (const batch of held) {
          // These rows were counted when their own sources gave them.
          request.progress.rows -= batch.length;
          yield batchOf(
            batch.length,
            request.columns.map((index) => batch.columns[positions.get(index) as number]),
          );
        }
      },
    };
    const input = transformUp(plan.input, (node) =>
      node.kind === 'scan' && node.table === plan.table ? { ...node, table } : node,
    );
    return execution.open(input, columns);
  });
}

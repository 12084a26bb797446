// Keeps only the rows that may be among the first of a sort.
import { invoke } from '../../plan/bound-nodes.js';
import { isVolatile } from '../../plan/bound-tree.js';
import type { Bound } from '../../plan/bound.js';
import { localOperation } from '../../plan/operation.js';
import type { Order, Plan } from '../../plan/plan.js';
import { BOOLEAN } from '../../types/data-type.js';
import type { Value } from '../../values/value.js';
import { concatBatches } from '../../vector/concat.js';
import { type Stream, flatMapBatches } from '../../vector/stream.js';
import { takeBatch } from '../../vector/take.js';
import { type Batch, valueAt } from '../../vector/vector.js';
import { type Execution, hold, withReservation } from '../execution.js';
import { comparatorOfOrder, sortKeysOf } from './normalize.js';
import { SORT_BYTES_PER_ROW, sortRows } from './radix-sort.js';

/** The first key of the last row that is still in the running, once this thread has seen `limit` rows. */
interface Cutoff {
  value?: Value;
}

const FEWEST_ROWS_SORTED = 1024;

/** Rows that tie keep their order. If even the best are too many to hold, the rest all pass. */
export function candidates(plan: Order, outputs: readonly Bound[], execution: Execution): Stream {
  const { orders, limit = Infinity } = plan;
  const { cutoff, input } = execution.keep(plan, 'state', () => {
    const own: Cutoff = {};
    return { cutoff: own, input: inputUpTo(own, plan) };
  });
  return withReservation(execution.reserve('a sort', true), function* (reservation) {
    let held: Batch[] | undefined = [];
    let rows = 0;
    yield* flatMapBatches(execution.open(input, outputs), function* (batch) {
      if (!held) return yield batch;
      rows += batch.length;
      if (rows < Math.max(limit * 2, FEWEST_ROWS_SORTED)) held.push(hold(batch, reservation));
      else {
        const table = yield* concatBatches([...held, batch], outputs.length);
        reservation.add(table.length * SORT_BYTES_PER_ROW);
        const best = takeBatch(table, yield* sortRows(yield* sortKeysOf(orders, table.columns), [table.length], limit));
        reservation.release();
        held = [hold(best, reservation)];
        rows = best.length;
        if (orders.length > 0) cutoff.value = valueAt(best.columns[0], rows - 1);
      }
      if (!reservation.wouldRefuse()) return;
      reservation.release();
      yield* held;
      held = undefined;
    });
    reservation.release();
    yield* held ?? [];
  });
}

function inputUpTo(cutoff: Cutoff, { input, orders }: Order): Plan {
  const first = orders.at(0);
  if (!first || isVolatile(first.key)) return input;
  const compare = comparatorOfOrder(first);
  const contends = (key: Value): boolean => cutoff.value === undefined || compare(key, cutoff.value) <= 0;
  const traits = { takesNull: [true], volatile: true };
  return {
    kind: 'filter',
    input,
    condition: invoke('contends', BOOLEAN, [first.key], localOperation(contends), traits),
  };
}

import { withPositiveZeros } from '../expression/zeros.js';
import type { Bound, Reference } from '../plan/bound.js';
import type { Distinct } from '../plan/plan.js';
import { type Stream, flatMapBatches, mapBatches } from '../vector/stream.js';
import { keepRows } from '../vector/take.js';
import { sliceColumns } from '../vector/vector.js';
import { DISTINCT_ROWS, fewerRepeats } from './aggregate/partial.js';
import { type Execution, withReservation } from './execution.js';
import { SpillingIndex } from './keys/spilling-index.js';

export function distinct(plan: Distinct, columns: readonly Reference[], execution: Execution): Stream {
  const { input, keys } = plan;
  const keyIds = new Set(keys.map((key) => (key.kind === 'reference' ? key.id : undefined)));
  const outputs = columns.map((column) => (keyIds.has(column.id) ? withPositiveZeros(column) : column));
  const rows = execution.open(input, [...keys, ...outputs]);
  const kept = plan.partial
    ? fewerRepeats(rows, keys, execution)
    : firstOfEach(rows, keys, execution, 0, execution.expectedRows(input));
  return mapBatches(kept, (batch) => sliceColumns(batch, keys.length));
}

/** The first row for each key, which is in the first columns. */
export function firstOfEach(
  rows: Stream,
  keys: readonly Bound[],
  execution: Execution,
  level: number,
  expectedRows = 0,
): Stream {
  return withReservation(execution.reserve(DISTINCT_ROWS, true), function* (reservation) {
    const index = new SpillingIndex(keys, execution, reservation, level, expectedRows);
    yield* flatMapBatches(rows, function* (batch) {
      const added = yield* index.add(batch);
      yield keepRows(added.rows, added.fresh);
    });
    yield* index.finish((spilled, next) => firstOfEach(spilled, keys, execution, next));
  });
}

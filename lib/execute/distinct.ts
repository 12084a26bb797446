import type { Reference } from '../plan/bound.js';
import { estimate } from '../plan/estimates.js';
import type { Distinct } from '../plan/plan.js';
import { type Stream, mapBatches } from '../vector/stream.js';
import { keepRows } from '../vector/take.js';
import { sliceColumns } from '../vector/vector.js';
import { type Execution, withHolding } from './execution.js';
import { KeyIndex } from './keys/key-index.js';
import { withPositiveZeros } from '../expression/zeros.js';

export function distinct({ input, keys }: Distinct, columns: readonly Reference[], execution: Execution): Stream {
  const keyIds = new Set(keys.map((key) => (key.kind === 'reference' ? key.id : undefined)));
  const outputs = columns.map((column) => (keyIds.has(column.id) ? withPositiveZeros(column) : column));
  return withHolding(execution, 'a set of distinct rows', (holding) => {
    const index = new KeyIndex(keys, holding, estimate(input).rows);
    return mapBatches(execution.open(input, [...keys, ...outputs]), (batch) => {
      const { fresh } = index.add(sliceColumns(batch, 0, keys.length));
      return keepRows(sliceColumns(batch, keys.length), fresh);
    });
  });
}

// Sorts in memory, or else as a distribution sort: by range partitions on the disk, each of which is then sorted.
import { positionsOf } from '../../expression/columns.js';
import { referencesOf } from '../../plan/bound-tree.js';
import type { BoundOrder, Reference } from '../../plan/bound.js';
import type { Order } from '../../plan/plan.js';
import { concatBatches } from '../../vector/concat.js';
import { type Stream, mapBatches } from '../../vector/stream.js';
import { takeBatch } from '../../vector/take.js';
import { type Batch, pickColumns } from '../../vector/vector.js';
import { freeBlocks } from '../buffer/block-writer.js';
import { partitionRanges, readRows, totalOf } from '../buffer/block.js';
import { chooseSplitters, holdsOneKey, rangePartitioner } from '../buffer/range-partitioner.js';
import type { Execution } from '../execution.js';
import type { Reservation } from '../memory.js';
import { holdOrSpill, readSpilled, spillRows } from '../spill.js';
import { sortKeysOf } from './normalize.js';
import { SORT_BYTES_PER_ROW } from './radix-sort.js';
import { sortTable } from './sort-table.js';
import { candidates } from './top-k.js';

/** Its batches begin with the values of the keys. */
export interface Sorting {
  readonly orders: readonly BoundOrder[];
  readonly limit?: number;
  /** The columns to give. */
  readonly positions: readonly number[];
  readonly what: string;
}

export function* sort(plan: Order, columns: readonly Reference[], execution: Execution): Stream {
  if (plan.limit === 0) return;
  const keys = plan.orders.map(({ key }) => key);
  const others = referencesOf(columns);
  for (const key of keys) if (key.kind === 'reference') others.delete(key.id);
  const inputs = [...keys, ...others.values()];
  const rows = plan.limit === undefined ? execution.open(plan.input, inputs) : candidates(plan, inputs, execution);
  yield* sortRowsOf(
    rows,
    { ...plan, positions: positionsOf(columns, inputs as Reference[]), what: 'a sort' },
    execution,
  );
}

function* sortInMemory(
  batches: Batch[],
  { orders, limit, positions }: Sorting,
  reservation: Reservation,
  { batchSize }: Execution,
): Stream {
  if (batches.length === 0) return;
  const table = yield* concatBatches(batches.splice(0));
  reservation.add(table.length * SORT_BYTES_PER_ROW);
  const keys = yield* sortKeysOf(orders, table.columns);
  const { rows, columns } = yield* sortTable(keys, pickColumns(table, positions), limit);
  for (let start = 0; start < rows.length; start += batchSize)
    yield takeBatch({ length: table.length, columns }, rows.subarray(start, start + batchSize));
}

export function sortRowsOf(input: Stream, sorting: Sorting, execution: Execution): Stream {
  const { orders, positions } = sorting;
  const { budget } = execution;
  const reservation = execution.reserve(sorting.what, orders.length > 0);
  return holdOrSpill(input, reservation, {
    bytesPerRow: SORT_BYTES_PER_ROW,
    inMemory: (batches) => sortInMemory(batches, sorting, reservation, execution),
    *spilling(rows) {
      const unsorted = yield* spillRows(rows, execution);
      const bytes = totalOf(unsorted, 'bytes') + totalOf(unsorted, 'rows') * SORT_BYTES_PER_ROW;
      const splitters = yield* chooseSplitters(unsorted, orders, bytes / budget.partitionBytes);
      const blocks = yield* spillRows(readRows(unsorted, execution), execution, rangePartitioner(orders, splitters));
      freeBlocks(unsorted, budget);
      for (const range of partitionRanges(blocks, { rows: 0, bytes: 0 })) {
        const part = readSpilled(blocks, range, execution);
        yield* holdsOneKey(range.start)
          ? mapBatches(part, (batch) => pickColumns(batch, positions))
          : sortRowsOf(part, sorting, execution);
      }
      freeBlocks(blocks, budget);
    },
  });
}

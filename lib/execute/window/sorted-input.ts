// A window's rows in sorted order: in memory, or on the disk, where even one partition may be larger than memory.
import type { BoundOrder } from '../../plan/bound.js';
import type { Task } from '../../task.js';
import type { Value } from '../../values/value.js';
import { concatBatches } from '../../vector/concat.js';
import { withRoom } from '../../grow.js';
import { type Stream, flatMapBatches } from '../../vector/stream.js';
import { take, takeBatch } from '../../vector/take.js';
import { type Batch, type Vector, pickColumns, sliceBatch, sliceColumns, valueAt } from '../../vector/vector.js';
import { freeBlocks } from '../buffer/block-writer.js';
import { type Block, readBlock, readRows } from '../buffer/block.js';
import type { Execution } from '../execution.js';
import { type NormalizedKey, compareRows } from '../sort/normalized-keys.js';
import { sortKeysOf } from '../sort/normalize.js';
import { sortTable } from '../sort/sort-table.js';
import { sortRowsOf } from '../sort/sort.js';
import { spillRows } from '../spill.js';
import {
  type Boundaries,
  type Column,
  FlaggedBoundaries,
  KeyBoundaries,
  NEW_PARTITION,
  NEW_PEERS,
} from './boundaries.js';

export const WINDOW_ROWS = 'the rows of a window';
/** A frame has two ends and a current row, each of which may lie between two blocks. */
const BLOCKS_KEPT = 6;

/** The batches begin with the partition's keys, and then the order's. */
export interface WindowKeys {
  readonly partitionBy: readonly BoundOrder[];
  readonly orderBy: readonly BoundOrder[];
}

export interface SortedInput {
  readonly boundaries: Boundaries;
  column(position: number): Column;
  /** Some columns of all the rows. */
  batches(positions: readonly number[]): Stream;
}

function* normalize(
  { partitionBy, orderBy }: WindowKeys,
  { columns }: Batch,
): Task<[NormalizedKey[], NormalizedKey[]]> {
  return [yield* sortKeysOf(partitionBy, columns), yield* sortKeysOf(orderBy, columns.slice(partitionBy.length))];
}

/** @param used The columns that will be asked for. */
export function* sortInMemory(
  table: Batch,
  keys: WindowKeys,
  used: readonly number[],
  { batchSize }: Execution,
): Task<SortedInput> {
  const [partitionKeys, orderKeys] = yield* normalize(keys, table);
  const { rows, keys: digits, columns } = yield* sortTable([...partitionKeys, ...orderKeys], pickColumns(table, used));
  const vectorAt = (position: number): Vector => columns[used.indexOf(position)];
  return {
    boundaries: new KeyBoundaries(rows, digits.slice(0, partitionKeys.length), digits.slice(partitionKeys.length)),
    column(position) {
      const sorted = take(vectorAt(position), rows);
      return (row) => valueAt(sorted, row);
    },
    *batches(positions) {
      const chosen = { length: table.length, columns: positions.map(vectorAt) };
      for (let start = 0; start < rows.length; start += batchSize)
        yield takeBatch(chosen, rows.subarray(start, start + batchSize));
    },
  };
}

/** @nodeOnly */
export function* sortOnDisk(input: Stream, keys: WindowKeys, width: number, execution: Execution): Task<SortedInput> {
  const orders = [...keys.partitionBy, ...keys.orderBy];
  const all = Array.from({ length: width }, (_, position) => position);
  const sorted =
    orders.length > 0 ? sortRowsOf(input, { orders, positions: all, what: WINDOW_ROWS }, execution) : input;
  let flags: Uint8Array = new Uint8Array(0);
  let count = 0;
  let last: Batch | undefined;
  const flagged = flatMapBatches(sorted, function* (batch) {
    const own = sliceColumns(batch, 0, orders.length);
    const [partitionKeys, orderKeys] = yield* normalize(
      keys,
      yield* concatBatches([last ?? sliceBatch(own, 0, 1), own]),
    );
    flags = withRoom(flags, count + batch.length);
    for (let row = 0; row < batch.length; row++, count++) {
      if (count === 0 || compareRows(partitionKeys, row, row + 1) !== 0) flags[count] = NEW_PARTITION;
      else if (compareRows(orderKeys, row, row + 1) !== 0) flags[count] = NEW_PEERS;
    }
    last = sliceBatch(own, own.length - 1, own.length);
    yield batch;
  });
  const blocks = yield* spillRows(flagged, execution);
  return {
    boundaries: new FlaggedBoundaries(flags.subarray(0, count)),
    column: (position) => pagedColumn(blocks, position),
    *batches(positions) {
      yield* readRows(blocks, { batchSize: execution.batchSize, positions });
      freeBlocks(blocks, execution.budget);
    },
  };
}

function pagedColumn(blocks: readonly Block[], position: number): Column {
  const kept: { readonly start: number; readonly end: number; readonly vector: Vector }[] = [];
  function load(row: number): (typeof kept)[number] {
    let [index, start] = [0, 0];
    while (start + blocks[index].rows <= row) start += blocks[index++].rows;
    const { length, columns } = readBlock(blocks[index], 0, blocks[index].rows, [position]);
    kept.unshift({ start, end: start + length, vector: columns[0] });
    kept.length = Math.min(kept.length, BLOCKS_KEPT);
    return kept[0];
  }
  return (row): Value => {
    const { start, vector } = kept.find((page) => row >= page.start && row < page.end) ?? load(row);
    return valueAt(vector, row - start);
  };
}

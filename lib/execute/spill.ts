// How an operator goes on when its reservation is refused.
import { type Task, isPauseDue } from '../task.js';
import type { DataType } from '../types/data-type.js';
import { coalesce } from '../vector/concat.js';
import { type Stream, isBatch } from '../vector/stream.js';
import { type Batch, sliceColumns } from '../vector/vector.js';
import { type Destination, freeBlocks, writeBlocks } from './buffer/block-writer.js';
import { type Block, type Range, partitionRanges, readPartitions } from './buffer/block.js';
import { hashPartitioner } from './buffer/hash-partitioner.js';
import type { Partitioner } from './buffer/partitioner.js';
import { type Execution, hold } from './execution.js';
import type { Reservation } from './memory.js';

/** Rows that are still too many after this many partitionings have few keys, which no further one would part. */
export const DEEPEST_LEVEL = 3;

interface Paths {
  /** What the operator needs for each row, besides the row. */
  readonly bytesPerRow: number;
  inMemory(batches: Batch[]): Stream;
  /** It gets all the rows, from the first. */
  spilling(rows: Stream): Stream;
}

/** Holds all of an operator's input if that fits. One batch always does. */
export function* holdOrSpill(input: Stream, reservation: Reservation, paths: Paths): Stream {
  const held: Batch[] = [];
  function* heldAndRest(): Stream {
    for (let batch; (batch = held.shift());) yield batch;
    reservation.release();
    yield* input;
  }
  try {
    let rows = 0;
    for (let step = input.next(); !step.done; step = input.next()) {
      const item = step.value;
      if (isBatch(item)) {
        held.push(hold(item, reservation));
        rows += item.length;
        const working = rows * paths.bytesPerRow;
        if (held.length > 1 && reservation.wouldRefuse(working)) return yield* paths.spilling(heldAndRest());
      }
      if (!isBatch(item)) yield item;
      else if (isPauseDue()) yield;
    }
    yield* paths.inMemory(held);
  } finally {
    input.return();
    reservation.release();
  }
}

/** @nodeOnly */
export function toDisk({ budget }: Execution, partitioner?: Partitioner): Destination {
  return { budget, what: 'spilled rows', medium: 'disk', partitioner };
}

/** @nodeOnly */
export function spillRows(rows: Stream, execution: Execution, partitioner?: Partitioner): Task<Block[]> {
  return writeBlocks(rows, toDisk(execution, partitioner));
}

/** Partitions rows by their first columns. Level 0 is an exchange's. @nodeOnly */
export function byLeadingKeys(keys: readonly { readonly type: DataType }[], level: number): Partitioner {
  const types = keys.map(({ type }) => type);
  return hashPartitioner(types, (batch) => sliceColumns(batch, 0, keys.length), level);
}

/** The partitions of spilled blocks, a few at a time where they are small. */
export function spilledRanges(blocks: readonly Block[], { budget }: Execution): (Range & { rows: number })[] {
  return partitionRanges(blocks, { rows: Infinity, bytes: budget.partitionBytes });
}

/** @nodeOnly */
export function readSpilled(blocks: readonly Block[], range: Range, { batchSize }: Execution): Stream {
  return coalesce(readPartitions(blocks, { batchSize }, range), batchSize);
}

/** Runs an operator on each partition in turn, and then removes their files. @nodeOnly */
export function* eachPartition(blocks: readonly Block[], execution: Execution, run: (rows: Stream) => Stream): Stream {
  for (const range of spilledRanges(blocks, execution)) yield* run(readSpilled(blocks, range, execution));
  freeBlocks(blocks, execution.budget);
}

// A buffer of rows is a list of blocks, which any thread can read unless they are local.
import type { Stream } from '../../vector/stream.js';
import { type Batch, type Vector, batchOf, sliceVector } from '../../vector/vector.js';
import { type Page, readPage } from './page.js';

export interface Block {
  readonly rows: number;
  readonly bytes: number;
  /** Vectors, which only this thread has, or pages. */
  readonly columns: readonly (Vector | Page)[];
  /** If it is partitioned: the row at which each partition starts, and then the end. */
  readonly starts?: Int32Array;
  /** Set if the same writer made the block before it. */
  readonly continues?: boolean;
}

export interface Range {
  readonly start: number;
  readonly end: number;
}

export const isPage = (column: Vector | Page): column is Page => 'place' in column;
export const totalOf = (blocks: readonly Block[], measure: 'rows' | 'bytes'): number =>
  blocks.reduce((sum, block) => sum + block[measure], 0);

export function readBlock(block: Block, start: number, end: number, positions?: readonly number[]): Batch {
  const columns = positions?.map((position) => block.columns[position]) ?? block.columns;
  return batchOf(
    end - start,
    columns.map((column) => (isPage(column) ? readPage(column, start, end) : sliceVector(column, start, end))),
  );
}

export interface Reading {
  readonly batchSize: number;
  /** The columns that are wanted, if not all. */
  readonly positions?: readonly number[];
}

function* readStretch(block: Block, start: number, end: number, { batchSize, positions }: Reading): Stream {
  for (let first = start; first < end; first += batchSize)
    yield readBlock(block, first, Math.min(first + batchSize, end), positions);
}

/** The rows in order: all, or those of a range that is counted through the blocks. */
export function* readRows(blocks: readonly Block[], reading: Reading, range?: Range): Stream {
  const { start = 0, end = Infinity } = range ?? {};
  let before = 0;
  for (const block of blocks) {
    yield* readStretch(block, Math.max(start - before, 0), Math.min(end - before, block.rows), reading);
    before += block.rows;
  }
}

/**
 * The rows of a range of partitions: writer by writer, and within one, partition by partition. So their order does not
 * depend on where a writer ended a block.
 * @nodeOnly
 */
export function* readPartitions(blocks: readonly Block[], reading: Reading, { start, end }: Range): Stream {
  const read = (block: Block, first: number, last: number): Stream =>
    readStretch(block, block.starts?.[first] ?? 0, block.starts?.[last] ?? block.rows, reading);
  for (let first = 0, next = 1; first < blocks.length; first = next++) {
    while (blocks[next]?.continues) next++;
    if (next === first + 1) yield* read(blocks[first], start, end);
    else {
      for (let partition = start; partition < end; partition++)
        for (const block of blocks.slice(first, next)) yield* read(block, partition, partition + 1);
    }
  }
}

/**
 * Runs of partitions, each of about `rows` rows, and of at most `bytes` unless it is a single one. None is empty.
 * @nodeOnly
 */
export function partitionRanges(
  blocks: readonly Block[],
  most: { rows: number; bytes: number },
): (Range & { rows: number })[] {
  const ranges: { start: number; end: number; rows: number; bytes: number }[] = [];
  const count = (blocks.at(0)?.starts?.length ?? 1) - 1;
  for (let partition = 0; partition < count; partition++) {
    let [rows, bytes] = [0, 0];
    for (const block of blocks) {
      const starts = block.starts as Int32Array;
      const own = starts[partition + 1] - starts[partition];
      rows += own;
      bytes += (block.bytes * own) / block.rows;
    }
    const last = ranges.at(-1);
    if (last && last.rows < most.rows && last.bytes + bytes <= most.bytes)
      Object.assign(last, { end: partition + 1, rows: last.rows + rows, bytes: last.bytes + bytes });
    else if (rows > 0) ranges.push({ start: partition, end: partition + 1, rows, bytes });
  }
  return ranges;
}

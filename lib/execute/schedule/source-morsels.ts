// Finds the morsels of a pipeline's sources, and first partitions an exchange's rows where that is due.
import { type Exchange, type Input, type Pipeline, type TableInput, inputOf } from '../../physical/physical-plan.js';
import { nodesOf } from '../../plan/plan-tree.js';
import type { Scan } from '../../plan/plan.js';
import { type Task, whenReady } from '../../task.js';
import { memoryBlocks } from '../buffer/table-blocks.js';
import { type Block, readRows, totalOf } from '../buffer/block.js';
import { freeBlocks, writeBlocks } from '../buffer/block-writer.js';
import { chooseSplitters } from '../buffer/range-partitioner.js';
import { narrowRequest } from '../runtime-filter.js';
import { scanRequest } from '../scan.js';
import { SORT_BYTES_PER_ROW } from '../sort/radix-sort.js';
import { byLeadingKeys } from '../spill.js';
import type { ReadyInputs } from './inputs.js';
import { EXCHANGED_ROWS, type Morsel } from './job.js';
import {
  morselsOfPartitions,
  morselsOfSplits,
  morselsOfProgression,
  morselsOfRows,
  rowsPerMorsel,
  whole,
} from './morsels.js';
import type { Buffer, QueryRun } from './query-run.js';

/** Each morsel of partitions builds its tables anew, so there are no more of them than keep many threads busy. */
const FEWEST_PARTITION_MORSELS = 18;

/** @nodeOnly */
export class SourceMorsels {
  constructor(
    private readonly query: QueryRun,
    private readonly pipeline: Pipeline,
    private readonly ready: ReadyInputs,
  ) {}

  *of(source: readonly Input[]): Task<Morsel[]> {
    const [input] = source;
    if (input.kind === 'table') return yield* this.morselsOfTable(input);
    const { morselRows, budget } = this.query;
    const ids = source.map(({ id }) => id);
    const buffers: Buffer[] = [];
    for (const exchange of source as Exchange[]) buffers.push(yield* this.ready.fill(exchange));
    const blocksOfAll = (): Block[] => buffers.flatMap(({ blocks }) => blocks);
    const [rows, bytes] = [totalOf(blocksOfAll(), 'rows'), totalOf(blocksOfAll(), 'bytes')];
    const most = {
      rows: Math.max(morselRows / 2, Math.min(rows / FEWEST_PARTITION_MORSELS, morselRows * 2)),
      bytes: budget.partitionBytes,
    };
    const isPartitioned = input.kind !== 'split' && rows > 0 && (rows > morselRows || bytes > most.bytes);
    if (isPartitioned && input.kind === 'range') {
      const ranges = Math.max(rows / most.rows, (bytes + rows * SORT_BYTES_PER_ROW) / most.bytes);
      buffers[0] = yield* this.partitionByRange(input, buffers[0], ranges);
    } else if (isPartitioned) {
      for (const buffer of buffers) yield* this.partitionSmallBlocks(input, buffer);
    }
    source.forEach((exchange, index) => this.ready.note(exchange, { blocks: buffers[index].blocks }));
    if (isPartitioned) return morselsOfPartitions(ids, blocksOfAll(), most);
    return input.kind === 'split' ? morselsOfRows(ids, blocksOfAll(), morselRows) : [whole(ids, rows)];
  }

  /** The splitters come from the rows, so those are read once more. */
  private *partitionByRange(input: Exchange, unsorted: Buffer, ranges: number): Task<Buffer> {
    const splitters = yield* chooseSplitters(unsorted.blocks, input.keys, ranges);
    const partitioning = { kind: 'range', keys: input.keys, splitters } as const;
    const buffer = yield* this.query.repartition(input, unsorted.blocks, { what: EXCHANGED_ROWS.range, partitioning });
    this.ready.buffers[this.ready.buffers.indexOf(unsorted)] = buffer;
    this.query.free(unsorted);
    return buffer;
  }

  /** Tasks with few rows left them whole, in case all would have. */
  private *partitionSmallBlocks({ keys }: Exchange, buffer: Buffer): Task<void> {
    const { budget, batchSize } = this.query;
    const partitioner = byLeadingKeys(
      keys.map(({ key }) => key),
      0,
    );
    const blocks: Block[] = [];
    for (let first = 0, next = 1; first < buffer.blocks.length; first = next++) {
      if (buffer.blocks[first].starts) {
        blocks.push(buffer.blocks[first]);
        continue;
      }
      while (next < buffer.blocks.length && !buffer.blocks[next].starts) next++;
      const small = buffer.blocks.slice(first, next);
      blocks.push(
        ...(yield* writeBlocks(readRows(small, { batchSize }), {
          budget,
          what: EXCHANGED_ROWS.hash,
          medium: 'auto',
          partitioner,
        })),
      );
      freeBlocks(small, budget);
    }
    buffer.blocks = blocks;
  }

  private *morselsOfTable(input: TableInput): Task<Morsel[]> {
    const { query } = this;
    const { table, id } = input;
    const { content } = table;
    const leaf = nodesOf(this.pipeline.plan).find((node) => node.kind === 'scan' && inputOf(node.table) === id) as Scan;
    const indexes = leaf.columns.map(({ index }) => index);
    const blocks =
      content && 'batches' in content
        ? memoryBlocks(content.batches, indexes)
        : yield* query.sharedBlocks(table, indexes);
    this.ready.note(input, { blocks, isTable: content !== undefined });
    const morselRows = rowsPerMorsel(input.morselRows, table.estimatedRows, this.pipeline.groups);
    if (blocks) return morselsOfRows([id], blocks, morselRows);
    if (content && 'step' in content) return morselsOfProgression([id], content, morselRows);
    const request = { ...scanRequest(leaf, [], query), columns: [...new Set(indexes)] };
    const splits = yield* (
      table.split?.(narrowRequest(request, this.ready.filtersOf(input))) ?? whenReady(() => undefined)
    );
    return splits ? morselsOfSplits([id], splits) : [whole([id])];
  }
}

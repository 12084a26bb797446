// Makes the inputs of a pipeline ready, and finds its morsels.
import { SparkError } from '../../errors/spark-error.js';
import { type Exchange, type Input, type Pipeline, type TableInput, inputOf } from '../../physical/physical-plan.js';
import { nodesOf } from '../../plan/plan-tree.js';
import type { Scan } from '../../plan/plan.js';
import { type Task, isCancellation, whenReady } from '../../task.js';
import { memoryBlocks } from '../buffer/table-blocks.js';
import { type Block, readRows, totalOf } from '../buffer/block.js';
import { freeBlocks, writeBlocks } from '../buffer/block-writer.js';
import { chooseSplitters } from '../buffer/range-partitioner.js';
import { type ColumnFilter, buildRuntimeFilter, narrowRequest } from '../runtime-filter.js';
import { scanRequest } from '../scan.js';
import { SORT_BYTES_PER_ROW } from '../sort/radix-sort.js';
import { byLeadingKeys } from '../spill.js';
import type { JobInput, Morsel } from './job.js';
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

const WHAT = {
  broadcast: 'the right side of a join',
  split: 'a branch of a union',
  hash: 'the partitions of an exchange',
  range: 'a sort',
};

export class ReadyInputs {
  readonly inputs = new Map<number, JobInput>();
  /** A build side's error belongs to the rows that reach the join, and there may be none. */
  readonly errors = new Map<number, SparkError>();
  morsels: Morsel[] = [];
  private readonly buffers: Buffer[] = [];

  constructor(
    private readonly query: QueryRun,
    private readonly pipeline: Pipeline,
  ) {}

  *prepare(): Task<this> {
    const { inputs, sources } = this.pipeline;
    const sourceInputs = new Set(sources.flat());
    for (const input of inputs) {
      if (input.kind === 'broadcast') yield* this.broadcast(input);
      else if (!sourceInputs.has(input)) this.note(input, { isSource: false });
    }
    for (const source of sources) this.morsels = this.morsels.concat(yield* this.morselsOf(source));
    if (sources.length === 0) this.morsels = [whole([])];
    return this;
  }

  /** Takes blocks for the one input of a pipeline, in place of running what makes them. */
  given(input: Exchange, blocks: readonly Block[]): this {
    this.note(input, { blocks });
    this.morsels = morselsOfRows([input.id], blocks, this.query.morselRows);
    return this;
  }

  free(): void {
    for (const buffer of this.buffers.splice(0)) this.query.free(buffer);
  }

  private note(input: Input, more: Partial<JobInput>): void {
    const filters = input.kind === 'table' ? this.filtersOf(input) : [];
    this.inputs.set(input.id, { kind: input.kind, isSource: true, filters, ...more });
  }

  private filtersOf({ filters }: TableInput): ColumnFilter[] {
    return filters.flatMap(({ id, column }) => {
      const filter = this.query.filters.get(id);
      return filter ? { column, filter } : [];
    });
  }

  private *fill({ from, kind, keys }: Exchange): Task<Buffer> {
    const partitioning = kind === 'hash' ? { kind, keys, fewestRows: this.query.morselRows / 32 } : undefined;
    const buffer = yield* this.query.buffer(from, { what: WHAT[kind as keyof typeof WHAT], partitioning });
    this.buffers.push(buffer);
    return buffer;
  }

  private *broadcast(input: Exchange): Task<void> {
    try {
      const { blocks } = yield* this.fill(input);
      this.note(input, { isSource: false, blocks });
      for (const { id, column } of input.filters)
        this.query.filters.set(id, yield* buildRuntimeFilter(blocks, column, input.from.columns[column].type));
    } catch (error) {
      if (!(error instanceof SparkError) || isCancellation(error)) throw error;
      this.note(input, { isSource: false });
      this.errors.set(input.id, error);
    }
  }

  private *morselsOf(source: readonly Input[]): Task<Morsel[]> {
    const [input] = source;
    if (input.kind === 'table') return yield* this.morselsOfTable(input);
    const { morselRows, budget } = this.query;
    const ids = source.map(({ id }) => id);
    const buffers: Buffer[] = [];
    for (const exchange of source as Exchange[]) buffers.push(yield* this.fill(exchange));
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
    source.forEach((exchange, index) => this.note(exchange, { blocks: buffers[index].blocks }));
    if (isPartitioned) return morselsOfPartitions(ids, blocksOfAll(), most);
    return input.kind === 'split' ? morselsOfRows(ids, blocksOfAll(), morselRows) : [whole(ids, rows)];
  }

  /** The splitters come from the rows, so those are read once more. */
  private *partitionByRange(input: Exchange, unsorted: Buffer, ranges: number): Task<Buffer> {
    const splitters = yield* chooseSplitters(unsorted.blocks, input.keys, ranges);
    const partitioning = { kind: 'range', keys: input.keys, splitters } as const;
    const buffer = yield* this.query.repartition(input, unsorted.blocks, { what: WHAT.range, partitioning });
    this.buffers[this.buffers.indexOf(unsorted)] = buffer;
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
          what: WHAT.hash,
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
    this.note(input, { blocks, isTable: content !== undefined });
    const morselRows = rowsPerMorsel(input.morselRows, table.estimatedRows, this.pipeline.groups);
    if (blocks) return morselsOfRows([id], blocks, morselRows);
    if (content && 'step' in content) return morselsOfProgression([id], content, morselRows);
    const splits = yield* (
      table.split?.(narrowRequest(scanRequest(leaf, [], query), this.filtersOf(input))) ?? whenReady(() => undefined)
    );
    return splits ? morselsOfSplits([id], splits) : [whole([id])];
  }
}

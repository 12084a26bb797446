// Makes the inputs of a pipeline ready.
import { SparkError } from '../../errors/spark-error.js';
import type { Exchange, Input, Pipeline, TableInput } from '../../physical/physical-plan.js';
import { type Task, isCancellation } from '../../task.js';
import { lastingTask } from '../../vector/region.js';
import type { Block } from '../buffer/block.js';
import { type ColumnFilter, buildRuntimeFilter } from '../runtime-filter.js';
import { EXCHANGED_ROWS, type JobInput, type Morsel } from './job.js';
import { morselsOfRows, whole } from './morsels.js';
import type { Buffer, QueryRun } from './query-run.js';
import { SourceMorsels } from './source-morsels.js';

export class ReadyInputs {
  readonly inputs = new Map<number, JobInput>();
  /** A build side's error belongs to the rows that reach the join, and there may be none. */
  readonly errors = new Map<number, SparkError>();
  morsels: Morsel[] = [];
  readonly buffers: Buffer[] = [];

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
    for (const source of sources)
      this.morsels = this.morsels.concat(yield* new SourceMorsels(this.query, this.pipeline, this).of(source));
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

  note(input: Input, more: Partial<JobInput>): void {
    const filters = input.kind === 'table' ? this.filtersOf(input) : [];
    this.inputs.set(input.id, { kind: input.kind, isSource: true, filters, ...more });
  }

  filtersOf({ filters }: TableInput): ColumnFilter[] {
    return filters.flatMap(({ id, column }) => {
      const filter = this.query.filters.get(id);
      return filter ? { column, filter } : [];
    });
  }

  *fill({ from, kind, keys }: Exchange): Task<Buffer> {
    const partitioning = kind === 'hash' ? { kind, keys, fewestRows: this.query.morselRows / 32 } : undefined;
    const buffer = yield* this.query.buffer(from, {
      what: EXCHANGED_ROWS[kind as keyof typeof EXCHANGED_ROWS],
      partitioning,
    });
    this.buffers.push(buffer);
    return buffer;
  }

  private *broadcast(input: Exchange): Task<void> {
    try {
      const { blocks } = yield* this.fill(input);
      this.note(input, { isSource: false, blocks });
      for (const { id, column, nullSafe } of input.filters)
        this.query.filters.set(
          id,
          yield* lastingTask(buildRuntimeFilter(blocks, column, input.from.columns[column].type, nullSafe)),
        );
    } catch (error) {
      if (!(error instanceof SparkError) || isCancellation(error)) throw error;
      this.note(input, { isSource: false });
      this.errors.set(input.id, error);
    }
  }
}

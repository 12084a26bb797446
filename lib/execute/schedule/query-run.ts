// One action, on the calling thread. It runs each pipeline when its rows are first needed.
import { platform } from '#platform';
import { type PipelineMetrics, type QueryMetrics, newOperatorMetrics } from '../../physical/metrics.js';
import {
  type Exchange,
  type PhysicalPlan,
  type Pipeline,
  type SharedRows,
  standIn,
} from '../../physical/physical-plan.js';
import { planPipelines } from '../../physical/planner.js';
import type { Reference } from '../../plan/bound.js';
import { nodesOf } from '../../plan/plan-tree.js';
import type { Plan } from '../../plan/plan.js';
import type { Settings } from '../../settings.js';
import type { SpillRights } from '../../storage/spill-files.js';
import type { Task } from '../../task.js';
import { StructType } from '../../types/data-type.js';
import type { Stream } from '../../vector/stream.js';
import type { Progress, Table } from '../../vector/table.js';
import { Budget } from '../budget.js';
import { freeBlocks } from '../buffer/block-writer.js';
import type { Block } from '../buffer/block.js';
import { type Lease, endLease } from '../buffer/shared-memory.js';
import { only } from '../buffer/table-blocks.js';
import { MemoryAccount } from '../memory.js';
import type { RuntimeFilter } from '../runtime-filter.js';
import { ReadyInputs } from './inputs.js';
import type { Sink } from './job.js';
import { PipelineRun } from './pipeline-run.js';
import { tableOfBlocks } from './task-runner.js';

/** All the rows of a pipeline. */
export interface Buffer {
  blocks: Block[];
  lease?: Lease;
}

export class QueryRun {
  readonly settings: Settings;
  readonly batchSize: number;
  readonly morselRows: number;
  readonly budget: Budget;
  /** For the operators that run only once. */
  readonly account: MemoryAccount;
  readonly filters = new Map<number, RuntimeFilter | undefined>();
  private readonly shared = new Map<Table, { readonly rows: SharedRows; buffer?: Buffer }>();

  /** @param metrics If given, it gets what each pipeline did. */
  constructor(
    rights: SpillRights,
    readonly progress: Progress,
    private readonly metrics?: QueryMetrics,
  ) {
    this.settings = rights.settings;
    this.batchSize = this.settings.count('flintframe.batchSize');
    this.morselRows = this.settings.count('flintframe.morselRows');
    this.budget = new Budget(rights);
    this.account = new MemoryAccount(this.budget);
  }

  plan(plan: Plan, columns: readonly Reference[]): PhysicalPlan {
    const hasThreads = platform.threads !== undefined;
    return planPipelines(plan, columns, { morselRows: this.morselRows, hasThreads, canSpill: this.budget.canSpill });
  }

  run(plan: Plan, columns: readonly Reference[]): Stream {
    return this.runPlan(this.plan(plan, columns));
  }

  *runPlan({ root, shared }: PhysicalPlan, isLent = false): Stream {
    for (const rows of shared) this.shared.set(rows.table, { rows });
    try {
      yield* this.stream(root, isLent);
    } finally {
      for (const { table } of shared) {
        this.free(this.shared.get(table)?.buffer ?? { blocks: [] });
        this.shared.delete(table);
      }
    }
  }

  *stream(pipeline: Pipeline, isLent = false): Stream {
    const ready = new ReadyInputs(this, pipeline);
    try {
      yield* new PipelineRun(this, pipeline, yield* ready.prepare()).stream(isLent);
    } finally {
      ready.free();
    }
  }

  /** The caller frees it. */
  *buffer(pipeline: Pipeline, sink: Sink): Task<Buffer> {
    const ready = new ReadyInputs(this, pipeline);
    try {
      return yield* this.filled(new PipelineRun(this, pipeline, yield* ready.prepare()), sink);
    } finally {
      ready.free();
    }
  }

  /** Moves an exchange's blocks into another buffer, on all threads. */
  repartition(exchange: Exchange, blocks: readonly Block[], sink: Sink): Task<Buffer> {
    const { columns } = exchange.from;
    const input: Exchange = { ...exchange, kind: 'split' };
    const table = standIn(input.id, { schema: new StructType([]), description: input.kind, estimatedRows: 0 });
    const plan: Plan = { kind: 'scan', table, columns: columns.map((column, index) => ({ column, index })), hints: [] };
    const pipeline = { plan, columns, inputs: [input], sources: [[input]] };
    return this.filled(new PipelineRun(this, pipeline, new ReadyInputs(this, pipeline).given(input, blocks)), sink);
  }

  free({ blocks, lease }: Buffer): void {
    if (lease) endLease(lease);
    freeBlocks(blocks, this.budget);
  }

  /** Some columns of the rows that a table stands for, if it does. */
  *sharedBlocks(table: Table, indexes: readonly number[]): Task<Block[] | undefined> {
    const state = this.shared.get(table);
    if (!state) return undefined;
    const { rows } = state;
    state.buffer ??= yield* this.buffer(rows.from, { what: 'rows that a query uses several times' });
    return state.buffer.blocks.map((block) => {
      const columns: Block['columns'][number][] = [];
      rows.indexes.forEach((index, position) => (columns[index] = block.columns[position]));
      return { ...block, columns: only(columns, indexes) };
    });
  }

  tableOf(table: Table): { table: Table; counts: boolean } {
    if (!this.shared.has(table)) return { table, counts: true };
    const blocksOf = (indexes: readonly number[]): Task<Block[] | undefined> => this.sharedBlocks(table, indexes);
    const scan: Table['scan'] = function* (request) {
      yield* tableOfBlocks(table, (yield* blocksOf(request.columns)) ?? []).scan(request);
    };
    return { table: { ...table, scan }, counts: false };
  }

  metricsOf(pipeline: Pipeline): PipelineMetrics | undefined {
    if (this.metrics && !this.metrics.has(pipeline)) {
      const operators = newOperatorMetrics(nodesOf(pipeline.plan).length);
      this.metrics.set(pipeline, { operators, morsels: 0, byWorkers: 0, milliseconds: 0, memory: 0, spilled: 0 });
    }
    return this.metrics?.get(pipeline);
  }

  private *filled(run: PipelineRun, sink: Sink): Task<Buffer> {
    const buffer: Buffer = { blocks: [] };
    let isFull = false;
    try {
      yield* run.fill(buffer, sink);
      isFull = true;
      return buffer;
    } finally {
      if (!isFull) this.free(buffer);
    }
  }
}

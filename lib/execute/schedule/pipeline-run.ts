// Runs all the morsels of one pipeline, and gives their rows in order or gathers them in a buffer.
import { type PipelineMetrics, addOperatorMetrics } from '../../physical/metrics.js';
import { type Input, type Pipeline, inputOf } from '../../physical/physical-plan.js';
import type { Task } from '../../task.js';
import { Verbatim } from '../../threads/pack.js';
import { hasWorkers, threadCount } from '../../threads/pool.js';
import { type Outcome, type Schedule, isOutcome, schedule } from '../../threads/scheduler.js';
import { unborrowed } from '../../vector/compact.js';
import { type Stream, mapBatches } from '../../vector/stream.js';
import type { Table } from '../../vector/table.js';
import { pickColumns } from '../../vector/vector.js';
import { freeBlocks, spillFileOf } from '../buffer/block-writer.js';
import { type Block, readRows, totalOf } from '../buffer/block.js';
import { type Lease, endLease, sharedCells } from '../buffer/shared-memory.js';
import { shareBlocks, withTextPages } from '../buffer/table-blocks.js';
import { INDEX_BYTES_PER_ROW } from '../join/probe.js';
import { OPERATORS_SHARE } from '../memory.js';
import type { ReadyInputs } from './inputs.js';
import type { Job, JobInput, Morsel, Sink, TaskResult } from './job.js';
import { whole } from './morsels.js';
import { SplitGuard } from './split-guard.js';
import type { Buffer, QueryRun } from './query-run.js';
import { type Host, type Running, TaskRunner } from './task-runner.js';
import { type WorkerJob, type WorkerMorsel, pipelineWork } from './worker-job.js';

/** Rows that wait for their turn, for one morsel. */
const MOST_WAITING_BYTES = 2 ** 27;
const MORSELS_AHEAD = 2;
/** Files of this size are worth starting threads for before any has been timed. */
const LARGE_INPUT_BYTES = 2 ** 24;
/** How much larger than in a file rows may be in memory. */
const UNPACKING = 8;

export class PipelineRun implements Host {
  private readonly morsels: readonly Morsel[];
  private readonly job: Job;
  private readonly runner: TaskRunner;
  /** Only if it reads splits of files. */
  private readonly guard?: SplitGuard;
  private readonly metrics?: PipelineMetrics;
  /** All that end with the run. */
  private readonly leases: Lease[] = [];

  constructor(
    private readonly query: QueryRun,
    private readonly pipeline: Pipeline,
    private readonly ready: ReadyInputs,
  ) {
    const { plan, columns, sources } = pipeline;
    const threads = ready.morsels.length > 1 ? this.threadsThatFit() : 1;
    this.morsels = threads > 0 ? ready.morsels : [whole(sources.flat().map(({ id }) => id))];
    const { settings, budget, account } = query;
    const hasManyMorsels = this.morsels.length > 1;
    this.metrics = query.metricsOf(pipeline);
    this.job = {
      plan,
      columns,
      settings,
      inputs: ready.inputs,
      threads: threads || 1,
      hasManyMorsels,
      isMeasured: this.metrics !== undefined,
    };
    this.runner = new TaskRunner(this.job, budget, this, hasManyMorsels ? undefined : account);
    if (this.morsels.some(({ part }) => part.kind === 'file'))
      this.guard = new SplitGuard(this.morsels, query.progress, (id) => this.inputNamed(id));
  }

  tableOf(table: Table): ReturnType<Host['tableOf']> {
    const { query } = this;
    const input = this.inputNamed(inputOf(table));
    if (!input || input.kind === 'table') return query.tableOf(input?.table ?? table);
    const error = this.ready.errors.get(input.id);
    if (error) throw error;
    const scan: Table['scan'] = ({ columns }) =>
      mapBatches(query.stream(input.from), (batch) => pickColumns(batch, columns));
    return { table: { ...table, scan }, counts: false };
  }

  run(...[plan, columns]: Parameters<Host['run']>): Stream {
    return this.query.run(plan, columns);
  }

  *stream(isLent: boolean): Stream {
    const handedOut = (batches: Stream): Stream => mapBatches(batches, isLent ? (batch) => batch : unborrowed);
    const { query, runner } = this;
    const sink: Sink = { what: 'rows that wait to be read', mostBytes: MOST_WAITING_BYTES };
    let cells: Int32Array | undefined;
    const leaseOf = (index: number): Lease => {
      if (!cells) this.leases.push((cells = sharedCells(this.morsels.length)));
      return cells.subarray(index, index + 1);
    };
    // Rows that are only lent can wait in pooled memory. Others would be copied out of it again.
    const ownSink = (index: number): Sink => (isLent ? { ...sink, lease: leaseOf(index), keepsBoxed: true } : sink);
    for (const item of this.outcomes(sink, MORSELS_AHEAD, leaseOf, ownSink)) {
      if (!isOutcome(item)) yield item;
      else if (item.result) {
        try {
          yield* handedOut(readRows(item.result.blocks, query));
        } finally {
          freeBlocks(item.result.blocks, query.budget);
          if (item.isByWorker || isLent) endLease(leaseOf(item.index));
        }
      } else {
        const running = {
          ...this.inTurn(item.index),
          morsel: this.morsels[item.index],
          operators: this.metrics?.operators,
        };
        yield* handedOut(runner.stream(running));
      }
    }
  }

  /** Adds to a buffer, which its owner frees. */
  *fill(buffer: Buffer, given: Sink): Task<void> {
    const leaseOf = (): Lease => (buffer.lease ??= sharedCells(1));
    // Rows go into shared memory if a worker is likely to read them, or if they have to be copied anyway.
    const isAlone = !hasWorkers() || threadCount(this.query.settings) === 1;
    const sink = isAlone && !given.partitioning ? given : { ...given, lease: leaseOf(), keepsBoxed: isAlone };
    for (const item of this.outcomes(sink, Infinity, leaseOf)) {
      if (!isOutcome(item)) {
        yield item;
        continue;
      }
      const result =
        item.result ?? this.count(yield* this.runner.run(this.morsels[item.index], sink, this.inTurn(item.index)));
      for (const block of result.blocks) {
        buffer.blocks.push(block);
        if (this.metrics) this.metrics[spillFileOf(block) ? 'spilled' : 'memory'] += block.bytes;
      }
    }
  }

  private inputNamed(id: number | undefined): Input | undefined {
    return this.pipeline.inputs.find((input) => input.id === id);
  }

  /** Each thread indexes the build sides itself. If not even one can, the pipeline is run whole, and its joins spill. */
  private threadsThatFit(): number {
    const { budget, settings } = this.query;
    const inputs = [...this.ready.inputs.values()];
    const blocksOf = (chosen: readonly JobInput[]): Block[] => chosen.flatMap(({ blocks = [] }) => blocks);
    const sizeOf = (blocks: readonly Block[]): number =>
      totalOf(blocks, 'bytes') + totalOf(blocks, 'rows') * INDEX_BYTES_PER_ROW;
    const room = budget.limits.total * OPERATORS_SHARE;
    const copies = Math.floor(room / sizeOf(blocksOf(inputs.filter(({ kind }) => kind === 'broadcast'))));
    const partitions = sizeOf(blocksOf(inputs.filter(({ kind }) => kind === 'hash' || kind === 'range')));
    const tasks = Math.max(Math.floor((room * this.ready.morsels.length) / partitions), 2);
    return Math.min(threadCount(settings), copies, tasks);
  }

  private inTurn(index: number): Pick<Running, 'progress' | 'guard'> {
    return { progress: this.query.progress, guard: (table) => this.guard?.guarded(index, table) ?? table };
  }

  private count(result: TaskResult): TaskResult {
    this.query.progress.rows += result.scanned;
    if (this.metrics && result.operators) addOperatorMetrics(this.metrics.operators, result.operators);
    return result;
  }

  private *outcomes(
    sink: Sink,
    lookAhead: number,
    leaseOf: (index: number) => Lease,
    ownSink: (index: number) => Sink = () => sink,
  ): ReturnType<typeof schedule<TaskResult>> {
    const { morsels, metrics, guard, query } = this;
    const start = metrics ? performance.now() : 0;
    const outcomes = schedule<TaskResult>({
      name: pipelineWork.name,
      count: morsels.length,
      threads: this.ready.errors.size > 0 ? 1 : this.job.threads,
      lookAhead,
      joining: this.joining(),
      offer: () => this.offer(sink, leaseOf),
      attempt: (index) => this.runner.run(morsels[index], ownSink(index)),
      discard: ({ blocks }) => freeBlocks(blocks, query.budget),
    });
    try {
      for (const item of outcomes) {
        if (!isOutcome(item)) {
          yield item;
          continue;
        }
        if (guard?.isCovered(item.index)) freeBlocks(item.result?.blocks ?? [], query.budget);
        else yield this.noted(item);
        guard?.finish(item.index, item.result?.splitRows);
      }
    } finally {
      this.runner.close();
      for (const lease of this.leases) lease.fill(1);
      if (metrics) metrics.milliseconds += performance.now() - start;
    }
  }

  private noted(outcome: Outcome<TaskResult>): Outcome<TaskResult> {
    if (outcome.result) this.count(outcome.result);
    if (this.metrics) {
      this.metrics.morsels++;
      this.metrics.byWorkers += Number(outcome.isByWorker === true);
    }
    return outcome;
  }

  private joining(): Schedule<TaskResult>['joining'] {
    if (this.pipeline.isLimited) return 'after first';
    const isAsked = this.query.settings.count('flintframe.threads') > 1;
    return isAsked || (this.guard?.totalBytes ?? 0) >= LARGE_INPUT_BYTES ? 'at once' : 'if running';
  }

  private *offer(sink: Sink, leaseOf: (index: number) => Lease): Task<{ job: WorkerJob; morsels: WorkerMorsel[] }> {
    const lease = sharedCells(1);
    this.leases.push(lease);
    const inputs = new Map<number, JobInput>();
    let bytes = (this.guard?.totalBytes ?? 0) * UNPACKING;
    for (const [id, input] of this.job.inputs) {
      const blocks = input.blocks && (yield* shareBlocks(input.blocks, input.isTable ? undefined : lease));
      inputs.set(id, { ...input, blocks: new Verbatim(blocks) as unknown as Block[] });
      // Text that ends as bytes in an exchange may as well start so, now that it has been encoded for the workers.
      if (blocks && input.isTable && sink.partitioning)
        this.ready.inputs.set(id, { ...input, blocks: withTextPages(input.blocks ?? [], blocks) });
      bytes += totalOf(blocks ?? [], 'bytes');
    }
    const rows = this.morsels.reduce((sum, morsel) => sum + (morsel.rows ?? 0), 0);
    const budget = this.query.budget.share(Math.max(bytes, rows * this.job.columns.length * 8 * UNPACKING));
    return {
      job: { ...this.job, inputs, budget, sink },
      morsels: this.morsels.map((morsel, index) => ({ ...morsel, lease: leaseOf(index) })),
    };
  }
}

// Runs a pipeline on one morsel after another, on one thread.
import { internalError } from '../../errors/general.js';
import { pipelineOf, stepsOf } from '../../expression/steps.js';
import { tableOfSplit } from '../../formats/splits.js';
import { type OperatorMetrics, newOperatorMetrics } from '../../physical/metrics.js';
import { inputOf } from '../../physical/physical-plan.js';
import type { Reference } from '../../plan/bound.js';
import { estimate } from '../../plan/estimates.js';
import { nodesOf } from '../../plan/plan-tree.js';
import type { Plan, Share } from '../../plan/plan.js';
import { type Task, withFewerPauses } from '../../task.js';
import { coalesce } from '../../vector/concat.js';
import { bytesOfBatch } from '../../vector/footprint.js';
import { rangeTable } from '../../vector/range-table.js';
import { Region, inRegion, lastingTask, stepIn } from '../../vector/region.js';
import { type Stream, isBatch, mapBatches, streamOf } from '../../vector/stream.js';
import { type Progress, type Table, noProgress } from '../../vector/table.js';
import type { Budget } from '../budget.js';
import { writeBlocks } from '../buffer/block-writer.js';
import { type Block, readPartitions, readRows } from '../buffer/block.js';
import type { Partitioner } from '../buffer/partitioner.js';
import { rangePartitioner } from '../buffer/range-partitioner.js';
import type { Execution } from '../execution.js';
import { FEWEST_FORECAST } from '../keys/forecast.js';
import { MemoryAccount, type Reservation } from '../memory.js';
import { type LeafOpener, openOperators } from '../operators.js';
import { withRuntimeFilters } from '../runtime-filter.js';
import { scan } from '../scan.js';
import { byLeadingKeys } from '../spill.js';
import type { Job, Morsel, Part, Partitioning, Sink, TaskResult } from './job.js';
import { counted } from './split-guard.js';

/** What only the calling thread has. */
export interface Host {
  /** What to scan for an input that has no blocks, or for a table that is no input. Rows that were read before do not count. */
  tableOf(table: Table): { readonly table: Table; readonly counts: boolean };
  /** Plans and runs a part of a plan that was left whole. */
  run(plan: Share, columns: readonly Reference[]): Stream;
}

export interface Running {
  readonly morsel: Morsel;
  readonly progress: Progress;
  /** May put another table in the place of a split's. */
  readonly guard: (split: Table) => Table;
  readonly operators?: readonly OperatorMetrics[];
}

export class TaskRunner {
  private readonly account: MemoryAccount;
  private readonly kept = { program: new WeakMap<object, unknown>(), state: new WeakMap<object, unknown>() };
  private region?: Region;
  private readonly nodes: readonly Plan[];

  constructor(
    private readonly job: Job,
    private readonly budget: Budget,
    private readonly host?: Host,
    account?: MemoryAccount,
  ) {
    this.account = account ?? new MemoryAccount(budget, job.threads);
    this.nodes = job.isMeasured ? nodesOf(job.plan) : [];
  }

  newMetrics(): OperatorMetrics[] | undefined {
    return this.job.isMeasured ? newOperatorMetrics(this.nodes.length) : undefined;
  }

  /** The morsel's rows. Each batch is valid until the next. */
  stream(running: Running): Stream {
    const batches = this.open(running);
    return this.asTask(running.morsel, this.job.hasManyMorsels ? withFewerPauses(batches) : batches);
  }

  run(morsel: Morsel, sink: Sink, more: Partial<Running> = {}): Task<TaskResult> {
    return this.asTask(morsel, withFewerPauses(this.fill(morsel, sink, more)));
  }

  /** After its last task. */
  close(): void {
    this.region?.release();
    this.region = undefined;
  }

  /** A morsel that is a whole table may be of any size, and its source may keep what it reads. */
  private asTask<Item, Result>(morsel: Morsel, work: Generator<Item | undefined, Result, void>): typeof work {
    return this.job.hasManyMorsels && morsel.part.kind !== 'all' ? inRegion(work) : lastingTask(work);
  }

  private open(running: Running): Stream {
    return this.executionOf(running).open(this.job.plan, this.job.columns);
  }

  private *fill(morsel: Morsel, sink: Sink, more: Partial<Running>): Task<TaskResult> {
    let splitRows = 0;
    const guard = (split: Table): Table => counted(morsel, split, (rows) => (splitRows += rows));
    const running = { morsel, progress: noProgress(), guard, operators: this.newMetrics(), ...more };
    const { what, lease, keepsBoxed, partitioning, mostBytes = Infinity } = sink;
    let bytes = 0;
    const rows = mapBatches(this.open(running), (batch) => {
      if (mostBytes < Infinity && (bytes += bytesOfBatch(batch)) > mostBytes)
        throw internalError('A morsel has too many rows to wait');
      return batch;
    });
    const partitioner = partitioning && partitionerOf(partitioning);
    const blocks = yield* writeBlocks(rows, {
      budget: this.budget,
      what,
      medium: 'auto',
      lease,
      keepsBoxed,
      partitioner,
    });
    return { blocks, scanned: more.progress ? 0 : running.progress.rows, splitRows, operators: running.operators };
  }

  private executionOf(running: Running, own?: Reservation[]): Execution {
    const { job, budget, kept } = this;
    const { morsel, progress, operators } = running;
    const openLeaf: LeafOpener = (plan, columns, within) => this.openLeaf(plan, columns, within, running);
    const execution: Execution = {
      settings: job.settings,
      progress,
      batchSize: job.settings.count('flintframe.batchSize'),
      budget,
      open: (plan, outputs) => {
        if (!operators) return openOperators(plan, outputs, execution, openLeaf);
        // To be measured, each node has a loop of its own.
        const reservations: Reservation[] = [];
        const fuse: Execution['fuse'] = (node) => (node === plan ? stepsOf(node) : { source: node, steps: [] });
        const batches = openOperators(plan, outputs, { ...this.executionOf(running, reservations), fuse }, openLeaf);
        const metrics = operators[this.nodes.indexOf(plan)];
        return metrics ? measured(batches, metrics, reservations, budget) : batches;
      },
      fuse: pipelineOf,
      expectedRows: (plan) => (job.hasManyMorsels ? (morsel.rows ?? 0) : isTiny(plan) ? 0 : estimate(plan).rows),
      isBroadcast: (plan) =>
        job.hasManyMorsels && plan.kind === 'scan' && job.inputs.get(inputOf(plan.table) ?? 0)?.kind === 'broadcast',
      keep<State>(node: object, purpose: keyof typeof kept, make: () => State): State {
        if (!job.hasManyMorsels) return make();
        if (!kept[purpose].has(node)) kept[purpose].set(node, make());
        return kept[purpose].get(node) as State;
      },
      forAllTasks: (work) => stepIn((this.region ??= Region.take()), work),
      reserve: (what, canSpill) => {
        const reservation = this.account.reserve(what, canSpill);
        own?.push(reservation);
        return reservation;
      },
    };
    return execution;
  }

  private openLeaf(...[plan, columns, execution, running]: [...Parameters<LeafOpener>, Running]): Stream {
    if (plan.kind === 'share') return this.onCallingThread().run(plan, columns);
    const id = inputOf(plan.table) ?? 0;
    const input = this.job.inputs.get(id);
    const { morsel, guard } = running;
    if (input?.isSource && !morsel.inputs.includes(id)) return streamOf([]);
    const part: Part = input?.isSource ? morsel.part : { kind: 'all' };
    let source: ReturnType<Host['tableOf']>;
    if (part.kind === 'file') source = { table: guard(tableOfSplit(part.split, this.job.settings)), counts: true };
    else if (part.kind === 'progression') source = { table: rangeTable(part.progression), counts: true };
    else if (input?.blocks)
      source = { table: tableOfBlocks(plan.table, input.blocks, part), counts: input.isTable === true };
    else source = this.onCallingThread().tableOf(plan.table);
    const table = withRuntimeFilters(source.table, input?.filters ?? []);
    // A split's bytes are counted in its turn.
    if (part.kind === 'file') return scan({ ...plan, table: withoutBytes(table) }, columns, execution);
    return scan({ ...plan, table }, columns, source.counts ? execution : { ...execution, progress: noProgress() });
  }

  private onCallingThread(): Host {
    if (!this.host) throw internalError('A worker was given what only the calling thread has');
    return this.host;
  }
}

/** Too few rows for a forecast to save what it costs. */
const isTiny = (plan: Plan): boolean =>
  plan.kind === 'scan'
    ? plan.table.estimatedRows < FEWEST_FORECAST
    : (plan.kind === 'filter' || plan.kind === 'extend') && isTiny(plan.input);

function withoutBytes(table: Table): Table {
  return { ...table, scan: (request) => table.scan({ ...request, progress: noProgress() }) };
}

function partitionerOf(partitioning: Partitioning): Partitioner {
  if (partitioning.kind === 'range') return rangePartitioner(partitioning.keys, partitioning.splitters);
  const keys = partitioning.keys.map(({ key }) => key);
  return { ...byLeadingKeys(keys, 0), fewestRows: partitioning.fewestRows };
}

export function tableOfBlocks(like: Table, blocks: readonly Block[], part: Part = { kind: 'all' }): Table {
  return {
    ...like,
    scan({ columns: positions, batchSize }) {
      if (part.kind === 'partitions')
        return coalesce(readPartitions(blocks, { batchSize, positions }, part.range), batchSize);
      return readRows(blocks, { batchSize, positions }, part.kind === 'rows' ? part.range : undefined);
    },
  };
}

function* measured(
  batches: Stream,
  metrics: OperatorMetrics,
  reservations: readonly Reservation[],
  budget: Budget,
): Stream {
  try {
    for (;;) {
      const [start, spilled] = [performance.now(), budget.spilledBytes];
      const step = batches.next();
      metrics.milliseconds += performance.now() - start;
      metrics.spilled += budget.spilledBytes - spilled;
      if (step.done) return;
      if (isBatch(step.value)) metrics.rows += step.value.length;
      yield step.value;
    }
  } finally {
    batches.return();
    metrics.memory = reservations.reduce((most, { peak }) => Math.max(most, peak), metrics.memory);
  }
}

import { locate } from '../../errors/place.js';
import { positionsOf } from '../../expression/columns.js';
import { type Program, compileProgram, readingFrom } from '../../expression/program.js';
import { type Update, filterSteps } from '../../expression/steps.js';
import { withPositiveZeros } from '../../expression/zeros.js';
import { createAccumulator, newColumn } from '../../plan/bound-nodes.js';
import { widenedColumn } from '../../plan/bound-tree.js';
import type { AggregateCall, Bound, Reference } from '../../plan/bound.js';
import type { Accumulator } from '../../plan/function.js';
import type { Task } from '../../task.js';
import { INT } from '../../types/data-type.js';
import { type Stream, consume } from '../../vector/stream.js';
import { keepRows } from '../../vector/take.js';
import { type Batch, type Vector, batchOf, layoutOf } from '../../vector/vector.js';
import { VectorWriter } from '../../vector/writer.js';
import { firstOfEach } from '../distinct.js';
import type { Execution } from '../execution.js';
import { SpillingIndex } from '../keys/spilling-index.js';
import type { Reservation } from '../memory.js';

export const GROUPS = 'the groups of an aggregate';
const STATE_BYTES_PER_GROUP = 16;

/** Takes a batch whose last column has each row's group. */
type Feed = (batch: Batch, groups: Int32Array) => Task<void> | undefined;

/** Whether an aggregate takes its argument as a whole column, and not row by row in a loop. */
export function takesColumn(call: AggregateCall, accumulator: Accumulator): boolean {
  const isPlain = call.args.length === 1 && call.args[0].kind === 'reference' && !call.filter && !call.distinct;
  return (
    call.loadsStates === true ||
    (isPlain && accumulator.addColumn !== undefined && layoutOf(call.args[0].type) === 'boxed')
  );
}

/** The states of some aggregates for groups that are numbered from 0. */
export class GroupStates {
  readonly updates: readonly Update[];
  private readonly accumulators: readonly Accumulator[];
  private groups = 0;
  private feeds: readonly Feed[] = [];
  private readonly finishers: (() => Task<void>)[] = [];
  /** For the values that states keep, which cannot be spilled. */
  private readonly kept: Reservation;
  private keptBytes = 0;
  private readonly distinctSets: Reservation[] = [];

  constructor(
    calls: readonly AggregateCall[],
    private readonly execution: Execution,
    private readonly reservation: Reservation,
    private readonly group: Bound = newColumn({ type: INT, nullable: false, text: 'group' }),
  ) {
    this.updates = calls.map((call) => ({
      kind: 'update',
      call,
      target: { accumulator: createAccumulator(call) },
      group,
    }));
    this.accumulators = this.updates.map(({ target }) => target.accumulator);
    this.kept = execution.reserve(GROUPS);
  }

  /** Prepares `add` for batches of these columns. A loop for each aggregate is faster than one for all. */
  readFrom(columns: readonly Reference[], expectedRows: number): this {
    const available = [...columns, this.group as Reference];
    this.feeds = this.updates.map((update): Feed => {
      const { call } = update;
      const { accumulator } = update.target;
      if (call.distinct) return this.distinctFeed(update, available, expectedRows);
      if (!takesColumn(call, accumulator)) return withUncheckedInts(update, columns, this.loopFeed(update, columns));
      const [position] = positionsOf(call.args as Reference[], available);
      return ({ columns: vectors }, groups) =>
        void located(call, () => accumulator[call.loadsStates ? 'load' : 'addColumn']?.(groups, vectors[position]));
    });
    return this;
  }

  reserve(groups: number, expected = 0): void {
    this.reservation.add((groups - this.groups) * this.updates.length * STATE_BYTES_PER_GROUP);
    this.groups = groups;
    for (const accumulator of this.accumulators)
      accumulator.reserve(accumulator.isFlat ? Math.max(groups, expected) : groups);
  }

  *add({ length, columns }: Batch, groups: Int32Array): Task<void> {
    const grouped = batchOf(length, [...columns, { layout: 'int32', values: groups, nulls: null }]);
    for (const feed of this.feeds) yield* feed(grouped, groups) ?? [];
    this.account();
  }

  /** Charges what the states hold to the memory account. */
  account(): void {
    const bytes = this.accumulators.reduce(
      (sum, accumulator) => sum + (accumulator.heldBytes ?? accumulator.picked?.bytes ?? 0),
      0,
    );
    if (bytes !== this.keptBytes) this.kept.add(0, bytes - this.keptBytes);
    this.keptBytes = bytes;
  }

  /** Adds the distinct rows that were spilled. */
  *finish(): Task<void> {
    for (const finisher of this.finishers) yield* finisher();
  }

  results(first: number, length: number): Vector[] {
    return this.updates.map(({ call, target }) =>
      located(call, () => resultsOf(call, target.accumulator, first, length)),
    );
  }

  release(): void {
    for (const reservation of [this.kept, ...this.distinctSets]) reservation.release();
  }

  /** The loop is compiled once for all the states that a thread makes for the call. */
  private loopFeed(update: Update, columns: readonly Reference[]): Feed {
    const { execution } = this;
    const { accumulator } = update.target;
    const { step, program } = execution.keep(update.call, 'program', () => {
      const own = { ...update, target: { accumulator } };
      return { step: own, program: compileProgram([own], [], execution.settings) };
    });
    const run = readingFrom([...columns, step.group as Reference], program);
    return (batch) => {
      step.target.accumulator = accumulator;
      run(batch);
      return undefined;
    };
  }

  /** Updates an aggregate with only the first row for each group and arguments. */
  private distinctFeed(update: Update, available: readonly Reference[], expectedRows: number): Feed {
    const { execution } = this;
    const { call, group } = update;
    const keys: Bound[] = [group, ...call.args.map(withPositiveZeros)];
    const evaluate = readingFrom(
      available,
      compileProgram(call.filter ? filterSteps(call.filter) : [], keys, execution.settings),
    );
    const columns = keys.map(newColumn);
    const step = { ...update, group: columns[0], call: { ...call, args: columns.slice(1), filter: undefined } };
    const add: Program['run'] = readingFrom(columns, compileProgram([step], [], execution.settings));
    const reservation = execution.reserve(GROUPS, true);
    const seen = new SpillingIndex(keys, execution, reservation, 0, expectedRows);
    const again = (rows: Stream, level: number): Stream => firstOfEach(rows, keys, execution, level);
    this.distinctSets.push(reservation);
    this.finishers.push(() =>
      consume(seen.finish(again), (batch) => {
        add(batch);
        this.account();
      }),
    );
    return function* (batch) {
      const { rows, fresh } = yield* seen.add(evaluate(batch));
      add(keepRows(rows, fresh));
    };
  }
}

/** Lets a sum take columns of small integers whole, until one batch has needed its checks. */
function withUncheckedInts(
  { call, target: { accumulator } }: Update,
  columns: readonly Reference[],
  checked: Feed,
): Feed {
  const argument = call.args.length === 1 && !call.filter ? widenedColumn(call.args[0]) : undefined;
  if (!argument || !accumulator.roomForInts) return checked;
  const [position] = positionsOf([argument], columns);
  let room = 0;
  return (batch, groups) => {
    const { layout, values, nulls } = batch.columns[position];
    if (room >= 0 && room < values.length && layout === 'int32') room = accumulator.roomForInts?.() ?? 0;
    room = layout === 'int32' && room >= values.length ? room - values.length : -1;
    if (room < 0) return checked(batch, groups);
    accumulator.addInts?.(groups, values as Int32Array, nulls);
    return undefined;
  };
}

function located<Result>(call: AggregateCall, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw locate(error, call.origin ?? call.text);
  }
}

function resultsOf(call: AggregateCall, accumulator: Accumulator, first: number, length: number): Vector {
  if (call.savesState && accumulator.save) return accumulator.save(first, first + length);
  const ready = layoutOf(call.type) === 'float64' && accumulator.results?.(first, first + length);
  if (ready) return { layout: 'float64', values: ready, nulls: null };
  const writer = new VectorWriter(call.type, length);
  for (let row = 0; row < length; row++) writer.set(row, accumulator.result(first + row));
  return writer.finish(length);
}

import { locate } from '../errors/place.js';
import { positionsOf } from '../expression/columns.js';
import { constant, createAccumulator, newColumn } from '../plan/bound-nodes.js';
import type { AggregateCall, Bound, Reference } from '../plan/bound.js';
import { estimate } from '../plan/estimates.js';
import type { Accumulator } from '../plan/function.js';
import type { Group } from '../plan/plan.js';
import type { Settings } from '../settings.js';
import type { Task } from '../task.js';
import { INT } from '../types/data-type.js';
import { compactBatch } from '../vector/compact.js';
import { type Stream, consume } from '../vector/stream.js';
import { keepRows } from '../vector/take.js';
import { type Batch, type Vector, batchOf, boxed, layoutOf, pickColumns, sliceColumns } from '../vector/vector.js';
import { VectorWriter } from '../vector/writer.js';
import { type Execution, withHolding } from './execution.js';
import { KeyIndex } from './keys/key-index.js';
import { withPositiveZeros } from '../expression/zeros.js';
import { type Program, compileProgram, readingFrom } from '../expression/program.js';
import { type Update, filterSteps, pipelineOf } from '../expression/steps.js';
import type { Holding } from './memory.js';

const STATE_BYTES_PER_GROUP = 16;

export function aggregate(plan: Group, columns: readonly Reference[], execution: Execution): Stream {
  const wanted = new Set(columns.map(({ id }) => id));
  const aggregates = plan.aggregates.filter(({ column }) => wanted.has(column.id));
  const available = [...plan.keys, ...aggregates].map(({ column }) => column);
  const positions = positionsOf(columns, available);
  const group = newColumn({ type: INT, nullable: false, text: 'group' });
  const updates = aggregates.map(({ value: call }): Update => {
    return { kind: 'update', call, accumulator: createAccumulator(call), group };
  });

  return withHolding(execution, 'the groups of an aggregate', function* (holding) {
    const isSimple = plan.keys.length === 0 && !updates.some(({ call }) => call.distinct);
    const keyBatches = yield* isSimple
      ? accumulateAll(plan, updates, execution, holding)
      : accumulateGroups(plan, updates, group, execution, holding);
    let first = 0;
    for (const { length, columns: keys } of keyBatches) {
      const results = updates.map(({ call, accumulator }) =>
        plan.partial
          ? boxed(Array.from({ length }, (_, row) => accumulator.save?.(first + row) ?? null))
          : resultsOf(call, accumulator, first, length),
      );
      yield pickColumns({ length, columns: [...keys, ...results] }, positions);
      first += length;
    }
  });
}

const ONLY_GROUP: readonly Batch[] = [{ length: 1, columns: [] }];

/** With no keys, the updates run in the same loop as the filters and assignments below them. */
function* accumulateAll(
  { input }: Group,
  updates: readonly Update[],
  execution: Execution,
  holding: Holding,
): Task<readonly Batch[]> {
  const { source, steps } = pipelineOf(input);
  const group = constant(INT, 0, '0');
  const program = compileProgram(
    [...steps, ...updates.map((update) => ({ ...update, group }))],
    [],
    execution.settings,
  );
  const states = new States(updates, holding);
  states.reserve(1);
  yield* consume(execution.open(source, program.inputs), (batch) => {
    program.run(batch);
    states.account();
  });
  return ONLY_GROUP;
}

/** Gives the groups' keys, in the order of their numbers. */
function* accumulateGroups(
  plan: Group,
  updates: readonly Update[],
  group: Reference,
  execution: Execution,
  holding: Holding,
): Task<readonly Batch[]> {
  const { settings } = execution;
  const keys = plan.keys.map(({ value }) => withPositiveZeros(value));
  const { rows } = estimate(plan.input);
  // A loop for each aggregate is faster than one for all, and other queries are more likely to have warmed it up.
  const programs = updates.map((update) =>
    update.call.distinct ? distinctUpdate(update, rows, settings, holding) : compileProgram([update], [], settings),
  );
  const used = new Map(programs.flatMap(({ inputs }) => inputs.map((input) => [input.id, input] as const)));
  used.delete(group.id);
  const runs = programs.map((program) => readingFrom([...used.values(), group], program));
  const index = new KeyIndex(keys, holding, rows);
  const states = new States(updates, holding);
  const keyBatches: Batch[] = [];
  if (keys.length === 0) states.reserve(1);

  yield* consume(execution.open(plan.input, [...keys, ...used.values()]), (batch) => {
    const keyBatch = sliceColumns(batch, 0, keys.length);
    const { ids, fresh } = index.add(keyBatch);
    if (fresh.length > 0) {
      const newKeys = compactBatch(keepRows(keyBatch, fresh));
      holding.addBatch(newKeys);
      keyBatches.push(newKeys);
      states.reserve(index.size, index.room);
    }
    const groups: Vector = { layout: 'int32', values: ids, nulls: null };
    const grouped = batchOf(batch.length, batch.columns.slice(keys.length).concat(groups));
    for (const run of runs) run(grouped);
    states.account();
  });
  return keys.length === 0 ? ONLY_GROUP : keyBatches;
}

/** Updates an aggregate with only the first row for each group and arguments. */
function distinctUpdate(update: Update, rows: number, settings: Settings, holding: Holding): Program {
  const { call, group } = update;
  const keys: Bound[] = [group, ...call.args.map(withPositiveZeros)];
  const evaluate = compileProgram(call.filter ? filterSteps(call.filter) : [], keys, settings);
  const columns = keys.map(newColumn);
  const step = { ...update, group: columns[0], call: { ...call, args: columns.slice(1), filter: undefined } };
  const add = readingFrom(columns, compileProgram([step], [], settings));
  const seen = new KeyIndex(keys, holding, rows);
  return {
    inputs: evaluate.inputs,
    run(batch) {
      const values = evaluate.run(batch);
      return add(keepRows(values, seen.add(values).fresh));
    },
  };
}

/** Sizes the accumulators, and charges what they hold to the memory account. */
class States {
  private groups = 0;
  private reported = 0;

  constructor(
    private readonly updates: readonly Update[],
    private readonly holding: Holding,
  ) {}

  reserve(groups: number, expected = 0): void {
    this.holding.add((groups - this.groups) * this.updates.length * STATE_BYTES_PER_GROUP);
    this.groups = groups;
    for (const { accumulator } of this.updates)
      accumulator.reserve(accumulator.isFlat ? Math.max(groups, expected) : groups);
  }

  account(): void {
    const bytes = this.updates.reduce((sum, { accumulator }) => sum + (accumulator.heldBytes ?? 0), 0);
    this.holding.add(0, bytes - this.reported);
    this.reported = bytes;
  }
}

function resultsOf(call: AggregateCall, accumulator: Accumulator, first: number, length: number): Vector {
  const ready = layoutOf(call.type) === 'float64' && accumulator.results?.(first, first + length);
  if (ready) return { layout: 'float64', values: ready, nulls: null };
  const writer = new VectorWriter(call.type, length);
  try {
    for (let row = 0; row < length; row++) writer.set(row, accumulator.result(first + row));
  } catch (error) {
    throw locate(error, call.origin ?? call.text);
  }
  return writer.finish(length);
}

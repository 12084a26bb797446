// Hash aggregation. Keys become dense numbers, and each aggregate keeps its state in columns by those.
import { positionsOf } from '../../expression/columns.js';
import { compileProgram } from '../../expression/program.js';
import { withPositiveZeros } from '../../expression/zeros.js';
import { constant, createAccumulator } from '../../plan/bound-nodes.js';
import { referencesOf } from '../../plan/bound-tree.js';
import type { AggregateCall, Reference } from '../../plan/bound.js';
import type { Group } from '../../plan/plan.js';
import type { Task } from '../../task.js';
import { INT } from '../../types/data-type.js';
import { type Stream, consume, flatMapBatches, mapBatches, streamOf } from '../../vector/stream.js';
import { keepRows } from '../../vector/take.js';
import { type Batch, batchOf, pickColumns, sliceColumns } from '../../vector/vector.js';
import { type Execution, hold } from '../execution.js';
import { type Indexed, SpillingIndex } from '../keys/spilling-index.js';
import type { Reservation } from '../memory.js';
import { DEEPEST_LEVEL, byLeadingKeys, eachPartition, holdOrSpill, spillRows } from '../spill.js';
import { GROUPS, GroupStates, takesColumn } from './group-states.js';
import { type Grouping, resultsOf } from './grouping.js';
import { partialGroups } from './partial.js';

const KEPT_BYTES_PER_VALUE = 32;

export function aggregate(plan: Group, columns: readonly Reference[], execution: Execution): Stream {
  const wanted = new Set(columns.map(({ id }) => id));
  const aggregates = plan.aggregates.filter(({ column }) => wanted.has(column.id));
  const positions = positionsOf(
    columns,
    [...plan.keys, ...aggregates].map(({ column }) => column),
  );
  const calls = aggregates.map(({ value }) => value);
  const keys = plan.keys.map(({ value }) => withPositiveZeros(value));
  const grouping = { keys, used: [...referencesOf(calls).values()], calls, execution };
  return mapBatches(groupsOf(plan, grouping), (batch) => pickColumns(batch, positions));
}

function groupsOf(plan: Group, grouping: Grouping): Stream {
  const { keys, used, calls, execution } = grouping;
  const isLooped = (call: AggregateCall): boolean => !call.distinct && !takesColumn(call, createAccumulator(call));
  if (keys.length === 0 && calls.every(isLooped)) return totals(plan, grouping);
  const rows = execution.open(plan.input, [...keys, ...used]);
  if (plan.partial) return partialGroups(rows, grouping);
  const growing = calls.filter((call) => createAccumulator(call).heldBytes !== undefined).length;
  return keys.length > 0 && growing > 0 && execution.budget.canSpill
    ? growingGroups(rows, grouping, growing, 0)
    : wholeGroups(rows, grouping, 0, execution.expectedRows(plan.input));
}

/** With no keys, the updates run in the same loop as the filters and assignments below them. */
function* totals({ input }: Group, { calls, execution }: Grouping): Stream {
  const reservation = execution.reserve(GROUPS);
  const states = new GroupStates(calls, execution, reservation, constant(INT, 0, '0'));
  try {
    const { source, steps } = execution.fuse(input);
    const program = compileProgram([...steps, ...states.updates], [], execution.settings);
    states.reserve(1);
    yield* consume(execution.open(source, program.inputs), (batch) => {
      program.run(batch);
      states.account();
    });
    yield batchOf(1, states.results(0, 1));
  } finally {
    states.release();
    reservation.release();
  }
}

function* wholeGroups(input: Stream, grouping: Grouping, level: number, expectedRows = 0): Stream {
  const { keys, execution } = grouping;
  const reservation = execution.reserve(GROUPS, true);
  try {
    const index = new SpillingIndex(keys, execution, reservation, level, expectedRows);
    yield* groupsInMemory(input, grouping, { index, reservation, expectedRows });
    yield* index.finish((spilled, next) => wholeGroups(spilled, grouping, next));
  } finally {
    reservation.release();
  }
}

interface GroupTable {
  readonly index: SpillingIndex;
  readonly reservation: Reservation;
  readonly expectedRows: number;
}

/** Its states are gone by the time that the spilled groups need the memory. */
function* groupsInMemory(input: Stream, grouping: Grouping, { index, reservation, expectedRows }: GroupTable): Stream {
  const { keys, calls, used, execution } = grouping;
  const states = new GroupStates(calls, execution, reservation).readFrom(used, expectedRows);
  const keyBatches: Batch[] = keys.length === 0 ? [batchOf(1, [])] : [];
  function added({ rows, ids, fresh }: Indexed): Task<void> {
    if (fresh.length > 0 && keys.length > 0) {
      keyBatches.push(hold(keepRows(sliceColumns(rows, 0, keys.length), fresh), reservation));
      states.reserve(index.size, index.room);
    }
    return states.add(sliceColumns(rows, keys.length), ids);
  }
  try {
    states.reserve(keyBatches.length);
    yield* flatMapBatches(input, (batch) => indexThen(index, batch, added));
    yield* states.finish();
    yield* resultsOf(keyBatches, states, execution);
  } finally {
    states.release();
  }
}

function* indexThen(index: SpillingIndex, batch: Batch, use: (indexed: Indexed) => Task<void>): Stream {
  yield* use(yield* index.add(batch));
}

/** States that keep their rows' values grow after the last new key, so the rows are partitioned until they fit. */
function growingGroups(input: Stream, grouping: Grouping, growing: number, level: number): Stream {
  const { keys, execution } = grouping;
  if (level === DEEPEST_LEVEL) return wholeGroups(input, grouping, level);
  return holdOrSpill(input, execution.reserve(GROUPS, true), {
    bytesPerRow: growing * KEPT_BYTES_PER_VALUE,
    inMemory: (batches) => wholeGroups(streamOf(batches), grouping, level),
    *spilling(rows) {
      const blocks = yield* spillRows(rows, execution, byLeadingKeys(keys, level + 1));
      yield* eachPartition(blocks, execution, (part) => growingGroups(part, grouping, growing, level + 1));
    },
  });
}

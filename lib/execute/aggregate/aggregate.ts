// Hash aggregation. Keys become dense numbers, and each aggregate keeps its state in columns by those.
import { positionsOf } from '../../expression/columns.js';
import { compileProgram } from '../../expression/program.js';
import { withPositiveZeros } from '../../expression/zeros.js';
import { constant, createAccumulator } from '../../plan/bound-nodes.js';
import { referencesOf } from '../../plan/bound-tree.js';
import type { AggregateCall, Bound, Reference } from '../../plan/bound.js';
import type { Group } from '../../plan/plan.js';
import { INT } from '../../types/data-type.js';
import { coalesce } from '../../vector/concat.js';
import { batchInts } from '../../vector/region.js';
import { type Stream, consume, flatMapBatches, mapBatches, streamOf } from '../../vector/stream.js';
import { keepRows } from '../../vector/take.js';
import { type Batch, batchOf, pickColumns, sliceColumns } from '../../vector/vector.js';
import { type Execution, hold, withReservation } from '../execution.js';
import { KeyIndex } from '../keys/key-index.js';
import { SpillingIndex } from '../keys/spilling-index.js';
import { DEEPEST_LEVEL, byLeadingKeys, eachPartition, holdOrSpill, spillRows } from '../spill.js';
import { GROUPS, GroupStates, takesColumn } from './group-states.js';
import { TRIAL_ROWS, inRounds } from './rounds.js';

const KEPT_BYTES_PER_VALUE = 32;

/** Its input has the keys and then the columns that the calls use, and its output the keys and then the results. */
interface Grouping {
  readonly keys: readonly Bound[];
  readonly used: readonly Reference[];
  readonly calls: readonly AggregateCall[];
  readonly execution: Execution;
}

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
function totals({ input }: Group, { calls, execution }: Grouping): Stream {
  return withReservation(execution.reserve(GROUPS), function* (reservation) {
    const { source, steps } = execution.fuse(input);
    const states = new GroupStates(calls, execution, reservation, constant(INT, 0, '0'));
    const program = compileProgram([...steps, ...states.updates], [], execution.settings);
    try {
      states.reserve(1);
      yield* consume(execution.open(source, program.inputs), (batch) => {
        program.run(batch);
        states.account();
      });
      yield batchOf(1, states.results(0, 1));
    } finally {
      states.release();
    }
  });
}

/** @param keyBatches The groups' keys, in the order of their numbers. */
function resultsOf(keyBatches: readonly Batch[], states: GroupStates, { batchSize }: Execution): Stream {
  let first = 0;
  return mapBatches(coalesce(keyBatches, batchSize), ({ length, columns }) => {
    const results = states.results(first, length);
    first += length;
    return batchOf(length, [...columns, ...results]);
  });
}

function wholeGroups(input: Stream, grouping: Grouping, level: number, expectedRows = 0): Stream {
  const { keys, execution } = grouping;
  return withReservation(execution.reserve(GROUPS, true), function* (reservation) {
    const index = new SpillingIndex(keys, execution, reservation, level, expectedRows);
    // Its states are gone by the time that the spilled groups need the memory.
    function* inMemory(): Stream {
      const states = new GroupStates(grouping.calls, execution, reservation).readFrom(grouping.used, expectedRows);
      const keyBatches: Batch[] = keys.length === 0 ? [batchOf(1, [])] : [];
      try {
        states.reserve(keyBatches.length);
        yield* flatMapBatches(input, function* (batch) {
          const { rows, ids, fresh } = yield* index.add(batch);
          if (fresh.length > 0 && keys.length > 0) {
            keyBatches.push(hold(keepRows(sliceColumns(rows, 0, keys.length), fresh), reservation));
            states.reserve(index.size, index.room);
          }
          yield* states.add(sliceColumns(rows, keys.length), ids);
        });
        yield* states.finish();
        yield* resultsOf(keyBatches, states, execution);
      } finally {
        states.release();
      }
    }
    yield* inMemory();
    yield* index.finish((spilled, next) => wholeGroups(spilled, grouping, next));
  });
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

function partialGroups(input: Stream, { keys, used, calls, execution }: Grouping): Stream {
  return inRounds(input, execution, GROUPS, (reservation, isBypassed) => {
    const index = new KeyIndex(keys, reservation, TRIAL_ROWS);
    const states = new GroupStates(calls, execution, reservation).readFrom(used, 0);
    const keyBatches: Batch[] = [];
    let groups = 0;
    return {
      groups: () => groups,
      *add(batch) {
        const keyColumns = sliceColumns(batch, 0, keys.length);
        const { ids, fresh } = isBypassed ? ownGroups(groups, batch.length) : index.add(keyColumns);
        const first = groups;
        groups += fresh.length;
        states.reserve(groups);
        yield* states.add(sliceColumns(batch, keys.length), ids);
        if (isBypassed) yield batchOf(batch.length, [...keyColumns.columns, ...states.results(first, batch.length)]);
        else if (fresh.length > 0) keyBatches.push(hold(keepRows(keyColumns, fresh), reservation));
      },
      finish: () => resultsOf(keyBatches, states, execution),
    };
  });
}

function ownGroups(first: number, length: number): { ids: Int32Array; fresh: Int32Array } {
  const ids = batchInts(length);
  // @unrolled
  for (let row = 0; row < length; row++) ids[row] = first + row;
  return { ids, fresh: ids };
}

// Splits an aggregate over large files in two: one for each piece, and one that adds up their states.
import { createAccumulator, newColumn } from '../plan/bound-nodes.js';
import type { AggregateCall, Reference } from '../plan/bound.js';
import type { Accumulator } from '../plan/function.js';
import { localOperation } from '../plan/operation.js';
import type { Group, Plan } from '../plan/plan.js';
import { tableOfPiece } from '../formats/pieces.js';
import { type Task, orNothing } from '../task.js';
import { ArrayType, VOID } from '../types/data-type.js';
import { collectBatches } from '../vector/stream.js';
import type { Piece } from '../vector/table.js';
import type { Execution } from './execution.js';
import { isShareable, piecesOf, withTable } from './pieces.js';

/** A saved state is an array that only its accumulator can read. */
const STATE = { type: new ArrayType(VOID), nullable: true, text: 'state' };
const TRIAL_ROWS = 2 ** 14;
const MOST_TRIAL_GROUPS = TRIAL_ROWS / 8;

const canSave = (call: AggregateCall): boolean => !call.distinct && createAccumulator(call).save !== undefined;

/** The same aggregate, in two steps where that pays. */
export function* inTwoSteps(plan: Group, execution: Execution): Task<Group> {
  const pieces = plan.partial ? undefined : yield* piecesOf(plan.input, execution);
  if (!pieces || !plan.aggregates.every(({ value }) => canSave(value))) return plan;
  const states = plan.aggregates.map(({ value }) => ({ column: newColumn(STATE), value }));
  const partial: Group = { ...plan, partial: true, aggregates: states };
  if (!isShareable(partial, [], pieces) || !(yield* hasFewGroups(plan, pieces[0], execution))) return plan;
  return {
    kind: 'aggregate',
    input: partial,
    keys: plan.keys.map(({ column }) => ({ column, value: column })),
    aggregates: plan.aggregates.map(({ column, value }, index) => ({
      column,
      value: loading(value, states[index].column),
    })),
  };
}

/** Where most rows have a key of their own, grouping them twice only doubles the work. */
function* hasFewGroups({ input, keys }: Group, piece: Piece, execution: Execution): Task<boolean> {
  if (keys.length === 0) return true;
  const rows = withTable(input, tableOfPiece(piece, execution.settings));
  const trial: Plan = {
    kind: 'distinct',
    input: { kind: 'limit', input: rows, offset: 0, count: TRIAL_ROWS },
    keys: keys.map(({ value }) => value),
  };
  const { progress } = execution;
  const before = { ...progress };
  const groups = yield* orNothing(collectBatches(execution.open(trial, [])));
  Object.assign(progress, before);
  return groups !== undefined && groups.reduce((sum, { length }) => sum + length, 0) <= MOST_TRIAL_GROUPS;
}

function loading(call: AggregateCall, state: Reference): AggregateCall {
  function createLoader(): Accumulator {
    const total = createAccumulator(call);
    return {
      reserve: (count) => total.reserve(count),
      add: (group, saved) => total.load?.(group, saved),
      result: (group) => total.result(group),
    };
  }
  return { ...call, args: [state], filter: undefined, takesNull: undefined, operation: localOperation(createLoader) };
}

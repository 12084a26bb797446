// An aggregate in phases, between which its state travels as a column.
import { VOID } from '../types/data-type.js';
import { createAccumulator, newColumn } from './bound-nodes.js';
import type { AggregateCall, Reference } from './bound.js';
import type { Accumulator } from './function.js';
import { type Operation, bindOperation, defineOperation } from './operation.js';
import type { Assignment } from './plan.js';

/** A state that can fail as rows are added, as a sum does by overflowing. */
export interface CheckedAccumulator extends Accumulator {
  /** From now on it does not, and leaves that to the state into which it is loaded. */
  deferChecks(): void;
}

export const hasState = (call: AggregateCall): boolean => createAccumulator(call).save !== undefined;

/** Whether the call gives the same result from the states of any parts of its rows, in any order. */
export function canMergeInAnyOrder(call: AggregateCall): boolean {
  return !call.distinct && hasState(call) && Boolean(call.ignoresOrder || createAccumulator(call).isFlat);
}

/** The call as one that gives its state. */
export function savingState(call: AggregateCall): Assignment<AggregateCall> {
  return { column: newColumn({ type: VOID, nullable: true, text: call.text }), value: { ...call, savesState: true } };
}

/** The call as one that merges the states in a column. */
export function mergingStates(call: AggregateCall, state: Reference): AggregateCall {
  return { ...call, args: [state], filter: undefined, takesNull: undefined, loadsStates: true };
}

const UNCHECKED = defineOperation('unchecked state', (operation: Operation<() => Accumulator>) => () => {
  const accumulator: Partial<CheckedAccumulator> & Accumulator = bindOperation(operation)();
  accumulator.deferChecks?.();
  return accumulator;
});

/** For a state that may never be merged, because a later step drops its rows. */
export function unchecked(call: AggregateCall): AggregateCall {
  return { ...call, operation: UNCHECKED(call.operation) };
}

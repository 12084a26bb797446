// Splits an aggregate into steps that threads can share.
import { canMergeInAnyOrder, hasState, mergingStates, savingState } from '../plan/aggregate-phases.js';
import { newColumn } from '../plan/bound-nodes.js';
import type { AggregateCall } from '../plan/bound.js';
import { sameExpressions } from '../plan/fingerprint.js';
import type { Assignment, Group } from '../plan/plan.js';

const itself = ({ column }: Assignment): Assignment => ({ column, value: column });

/** The call that saves its state, and the one that merges such states in its place. */
function phasesOf({ column, value }: Assignment<AggregateCall>): Assignment<AggregateCall>[] {
  const saving = savingState(value);
  return [saving, { column, value: mergingStates(value, saving.column) }];
}

/** Partial aggregation, and the final aggregation of what that gives. */
export function partialAndFinal(plan: Group): { partial: Group; final: Group } | undefined {
  if (!plan.aggregates.every(({ value }) => !value.distinct && hasState(value))) return undefined;
  const phases = plan.aggregates.map(phasesOf);
  const partial: Group = { ...plan, partial: true, aggregates: phases.map(([first]) => first) };
  return { partial, final: { ...plan, keys: plan.keys.map(itself), aggregates: phases.map(([, last]) => last) } };
}

/**
 * Turns DISTINCT aggregates of one list of arguments into plain ones, over a grouping by those arguments too. Their rows
 * then come in another order, so every call must be one that does not mind.
 */
export function withoutDistinct(plan: Group): Group | undefined {
  const distinct = plan.aggregates.filter(({ value }) => value.distinct);
  const args = distinct.at(0)?.value.args;
  if (!args || !plan.aggregates.every(({ value }) => canMergeInAnyOrder({ ...value, distinct: false })))
    return undefined;
  if (!distinct.every(({ value }) => !value.filter && sameExpressions(value.args, args))) return undefined;
  const values = args.map((value) => ({ column: newColumn(value), value }));
  const phases = plan.aggregates.filter(({ value }) => !value.distinct).map(phasesOf);
  const plain = distinct.map(({ column, value }) => ({
    column,
    value: { ...value, distinct: false, args: values.map((own) => own.column) },
  }));
  return {
    ...plan,
    input: { ...plan, keys: [...plan.keys, ...values], aggregates: phases.map(([first]) => first) },
    keys: plan.keys.map(itself),
    aggregates: [...plain, ...phases.map(([, last]) => last)],
  };
}

// What a loop does for each row.
import { conjuncts } from '../plan/bound-tree.js';
import type { AggregateCall, Bound, Reference } from '../plan/bound.js';
import type { Accumulator } from '../plan/function.js';
import type { Extend, Plan, Where } from '../plan/plan.js';
import type { Vector } from '../vector/vector.js';
import type { VectorWriter } from '../vector/writer.js';

/** Adds the row to a group of an aggregate, unless the call's filter or a NULL argument excludes it. */
export interface Update {
  readonly kind: 'update';
  readonly call: AggregateCall;
  /** Its accumulator may be exchanged for another of the call's between batches. */
  readonly target: { accumulator: Accumulator };
  readonly group: Bound;
}

export type Step =
  | { readonly kind: 'assign'; readonly column: Reference; readonly value: Bound }
  | { readonly kind: 'filter'; readonly value: Bound }
  | Update;

export interface Loop {
  /** The columns that the steps read. */
  readonly inputs: readonly Reference[];
  readonly steps: readonly Step[];
  /** The assigned columns that are written out, for the rows that pass every filter. */
  readonly outputs: readonly Reference[];
  /** Whether the numbers of the rows that pass are wanted. */
  readonly notesRows: boolean;
}

/** Runs a loop, and tells how many rows passed. Their numbers go to `passed`, if the loop notes them. */
export type Runner = (
  length: number,
  inputs: readonly Vector[],
  outputs: readonly VectorWriter[],
  passed: Int32Array | null,
) => number;

export type Source = Exclude<Plan, Extend | Where>;

export function filterSteps(condition: Bound): Step[] {
  return conjuncts(condition).map((value) => ({ kind: 'filter', value }));
}

/** The steps of a plan's top node, if it is an assignment or a filter, and what lies below them. */
export function stepsOf(plan: Plan): { source: Plan; steps: Step[] } {
  if (plan.kind === 'filter') return { source: plan.input, steps: filterSteps(plan.condition) };
  if (plan.kind !== 'extend') return { source: plan, steps: [] };
  return { source: plan.input, steps: plan.columns.map(({ column, value }) => ({ kind: 'assign', column, value })) };
}

/** Splits a plan into the chain of assignments and filters at its top, and what lies below. */
export function pipelineOf(plan: Plan): { source: Source; steps: Step[] } {
  const chain: Step[][] = [];
  let source = plan;
  for (; source.kind === 'extend' || source.kind === 'filter'; source = source.input) chain.push(stepsOf(source).steps);
  return { source, steps: chain.reverse().flat() };
}

export function expressionsOfStep(step: Step): Bound[] {
  return step.kind === 'update' ? [step.group, step.call] : [step.value];
}

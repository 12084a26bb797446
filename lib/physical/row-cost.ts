// Tells operators that take a few nanoseconds for a row from those that take far more. Starting a task takes about as
// long as the former do for a usual morsel of rows in memory, so they get larger morsels.
import { hasState } from '../plan/aggregate-phases.js';
import { findIn } from '../plan/bound-tree.js';
import type { Bound } from '../plan/bound.js';
import { expressionsOf } from '../plan/plan-tree.js';
import type { Plan } from '../plan/plan.js';
import { layoutOf } from '../vector/vector.js';

const USUAL_MORSEL_ROWS = 2 ** 17;
const CHEAP_MORSEL_FACTOR = 8;

/** A setting that makes morsels smaller than usual is taken as it is. */
export const cheapMorselRows = (morselRows: number): number =>
  morselRows < USUAL_MORSEL_ROWS ? morselRows : morselRows * CHEAP_MORSEL_FACTOR;

const isBoxed = ({ type }: Bound): boolean => layoutOf(type) === 'boxed';
const computesOnBoxed = (node: Bound): boolean => node.kind === 'invoke' && [node, ...node.args].some(isBoxed);

export function isCostly(plan: Plan): boolean {
  switch (plan.kind) {
    case 'sort':
    case 'window':
    case 'generate':
      return true;
    case 'join':
      if (plan.keys.length === 0 || plan.condition) return true;
      break;
    case 'aggregate':
      if (plan.aggregates.some(({ value }) => value.distinct || !hasState(value))) return true;
      break;
  }
  return expressionsOf(plan).some((expression) => findIn(expression, computesOnBoxed));
}

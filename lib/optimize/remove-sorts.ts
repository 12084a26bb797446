// Leaves out a sort whose rows are only counted.
import { isVolatile } from '../plan/bound-tree.js';
import { expressionsOf, transformUp } from '../plan/plan-tree.js';
import type { Plan } from '../plan/plan.js';

export function removeSorts(plan: Plan): Plan {
  return transformUp(plan, (node) => {
    if (node.kind !== 'aggregate' || node.keys.length > 0 || expressionsOf(node).some(isVolatile)) return node;
    return node.aggregates.every(({ value }) => value.ignoresOrder) ? { ...node, input: unsorted(node.input) } : node;
  });
}

function unsorted(plan: Plan): Plan {
  if (plan.kind === 'sort') return unsorted(plan.input);
  const isRowWise = (plan.kind === 'extend' || plan.kind === 'filter') && !expressionsOf(plan).some(isVolatile);
  return isRowWise ? { ...plan, input: unsorted(plan.input) } : plan;
}

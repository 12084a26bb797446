// Lets a semi or an anti join thin out one side of an inner join, where that side has no more rows than the result.
import { isVolatile } from '../plan/bound-tree.js';
import { expressionsOf, outputIds, transformUp } from '../plan/plan-tree.js';
import type { Plan, PlanJoin } from '../plan/plan.js';
import { usesAny } from './conditions.js';
import { estimate } from '../plan/estimates.js';
import { cannotFail } from './failures.js';

export function pushDownSemiJoins(plan: Plan): Plan {
  return transformUp(plan, (node) => {
    const filters = node.kind === 'join' && (node.type === 'semi' || node.type === 'anti');
    return filters && node.correlated.length === 0 && expressionsOf(node).every(cannotFail) ? push(node) : node;
  });
}

function push(semi: PlanJoin): Plan {
  const { left: inner } = semi;
  if (inner.kind !== 'join' || inner.type !== 'inner' || inner.correlated.length > 0) return semi;
  if (expressionsOf(inner).some(isVolatile)) return semi;
  for (const [side, other] of [
    ['left', 'right'],
    ['right', 'left'],
  ] as const) {
    const otherIds = outputIds(inner[other]);
    if (expressionsOf(semi).some((expression) => usesAny(expression, otherIds))) continue;
    if (estimate(inner[side]).rows <= estimate(inner).rows)
      return { ...inner, [side]: push({ ...semi, left: inner[side] }) };
  }
  return semi;
}

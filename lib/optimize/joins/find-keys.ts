// Turns the equalities between the sides of a join into its keys.
import { outputIds } from '../../plan/plan-tree.js';
import type { PlanJoin } from '../../plan/plan.js';
import { allOf, keyOf, requirementsOf } from '../conditions.js';

export function withKeys(plan: PlanJoin): PlanJoin {
  if (!plan.condition) return plan;
  const [left, right] = [outputIds(plan.left), outputIds(plan.right)];
  const conditions = requirementsOf(plan.condition);
  const found = conditions.map((condition) => keyOf(condition, left, right));
  const keys = [...plan.keys, ...found.filter((key) => key !== undefined)];
  return { ...plan, keys, condition: allOf(conditions.filter((_, index) => !found[index])) };
}

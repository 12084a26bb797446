// Makes the smaller side of a join the right one, which is held in memory.
import { estimate } from '../../plan/estimates.js';
import { transformUp } from '../../plan/plan-tree.js';
import type { Plan, PlanJoin } from '../../plan/plan.js';

/** Below this size the right side stays, and so the rows of small queries keep the left side's order. */
const ROWS_WORTH_SWAPPING = 10_000;
const MIRRORED: Partial<Record<PlanJoin['type'], PlanJoin['type']>> = {
  inner: 'inner',
  left: 'right',
  right: 'left',
  full: 'full',
};

export function chooseBuildSides(plan: Plan): Plan {
  return transformUp(plan, (node) => (node.kind === 'join' ? choose(node) : node));
}

function choose(plan: PlanJoin): PlanJoin {
  const { left, right, keys, correlated } = plan;
  const type = MIRRORED[plan.type];
  if (!type || correlated.length > 0) return plan;
  // Filters may keep more than they seem to, so it is the size without them that must be small.
  const { rows, unfiltered } = estimate(right);
  if (unfiltered <= ROWS_WORTH_SWAPPING || rows <= estimate(left).rows) return plan;
  return {
    ...plan,
    type,
    left: right,
    right: left,
    keys: keys.map((key) => ({ ...key, left: key.right, right: key.left })),
  };
}

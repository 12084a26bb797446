// Rough sizes of plans, from the sizes of their tables alone.
import { conjuncts } from './bound-tree.js';
import type { Plan } from './plan.js';

export interface Estimate {
  readonly rows: number;
  /** The rows that there would be with no filter: a bound on the number of distinct keys. */
  readonly unfiltered: number;
}

const SEARCH_SHARE = 0.1;
const CONDITION_SHARE = 0.4;
const GROUP_SHARE = 0.25;

const scaled = ({ rows, unfiltered }: Estimate, share: number): Estimate => ({
  rows: Math.max(1, rows * share),
  unfiltered,
});
const exactly = (rows: number): Estimate => ({ rows, unfiltered: rows });

const known = new WeakMap<Plan, Estimate>();

export function estimate(plan: Plan): Estimate {
  let result = known.get(plan);
  if (!result) known.set(plan, (result = compute(plan)));
  return result;
}

function compute(plan: Plan): Estimate {
  switch (plan.kind) {
    case 'scan':
      return exactly(Math.max(1, plan.table.estimatedRows));
    case 'filter': {
      const shares = conjuncts(plan.condition).map((part) =>
        part.kind === 'invoke' && part.selective ? SEARCH_SHARE : CONDITION_SHARE,
      );
      return shares.reduce(scaled, estimate(plan.input));
    }
    case 'aggregate':
    case 'distinct': {
      const { rows, unfiltered } = estimate(plan.input);
      return plan.keys.length === 0
        ? exactly(1)
        : scaled({ rows, unfiltered: Math.max(1, unfiltered * GROUP_SHARE) }, GROUP_SHARE);
    }
    case 'limit':
    case 'tail':
      return { ...estimate(plan.input), rows: Math.min(plan.count, estimate(plan.input).rows) };
    case 'union':
      return exactly(plan.branches.reduce((sum, branch) => sum + estimate(branch.plan).rows, 0));
    case 'join': {
      const [left, right] = [estimate(plan.left), estimate(plan.right)];
      if (plan.type === 'semi' || plan.type === 'anti') return scaled(left, CONDITION_SHARE);
      if (plan.type === 'mark' || plan.type === 'single') return left;
      const joined = joinEstimate(left, right, plan.keys.length > 0 ? Infinity : 1);
      return plan.type === 'inner' ? joined : { ...joined, rows: Math.max(left.rows, right.rows) };
    }
    default:
      return estimate(plan.input);
  }
}

/** Takes the keys to be unique in the smaller table, unless they are known to have fewer values than that. */
export function joinEstimate(left: Estimate, right: Estimate, keyValues: number): Estimate {
  const values = Math.min(keyValues, left.unfiltered, right.unfiltered);
  return {
    rows: Math.max(1, (left.rows * right.rows) / values),
    unfiltered: (left.unfiltered * right.unfiltered) / values,
  };
}

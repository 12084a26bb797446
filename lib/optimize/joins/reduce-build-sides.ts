// Semi-join reduction. Where a large side must be the one that is held, as a subquery must, it first loses the rows whose
// keys the small left side lacks.
import { isVolatile, referencesOf, substitute } from '../../plan/bound-tree.js';
import type { Reference } from '../../plan/bound.js';
import { estimate } from '../../plan/estimates.js';
import { join } from '../../plan/plan-nodes.js';
import { expressionsOf, isPipeline, mapInputs, outputIds } from '../../plan/plan-tree.js';
import type { JoinKey, Plan, PlanJoin } from '../../plan/plan.js';
import { SharedTable } from '../shared-tables.js';

const ROWS_WORTH_REDUCING = 50_000;
/** The left side is held meanwhile, so it must be small, also beside the rows that it reduces. */
const LARGEST_LEFT_SHARE = 0.25;
const MOST_ROWS_HELD = 2 ** 21;
const MOST_SHARE_KEPT = 0.5;

/** A column of the right side, and the key that it must equal. */
interface Target {
  readonly column: Reference;
  readonly key: JoinKey;
}

/** The place in the right side at which the keys can do most. */
interface Spot {
  readonly plan: Plan;
  readonly targets: readonly Target[];
  readonly isGrouped: boolean;
}

export function reduceBuildSides(plan: Plan): Plan {
  // The right side of a dependent join runs many times, and is left as it is.
  if (plan.kind === 'join' && plan.correlated.length > 0) return { ...plan, left: reduceBuildSides(plan.left) };
  const node = mapInputs(plan, reduceBuildSides);
  return node.kind === 'join' ? reduce(node) : node;
}

function reduce(plan: PlanJoin): Plan {
  const { type, keys } = plan;
  if (type === 'right' || type === 'full' || expressionsOf(plan).some(isVolatile)) return plan;
  const targets = keys.flatMap((key) => (key.right.kind === 'reference' ? [{ column: key.right, key }] : []));
  if (targets.length === 0) return plan;
  const spot = lowest({ plan: plan.right, targets, isGrouped: false });
  const { rows } = estimate(spot.isGrouped ? spot.plan : plan.right);
  if (rows < ROWS_WORTH_REDUCING || estimate(plan.left).rows > Math.min(rows * LARGEST_LEFT_SHARE, MOST_ROWS_HELD))
    return plan;

  const left = new SharedTable(plan.left, 'the left side');
  const used = [...referencesOf(spot.targets.map(({ key }) => key.left)).values()];
  const copy = left.copyOf(used);
  const copies = new Map(used.map(({ id }, index) => [id, copy.columns[index]]));
  const pairs = spot.targets.map(({ column, key }) => ({ ...key, left: column, right: substitute(key.left, copies) }));
  const reduced = join('semi', spot.plan, copy.plan, { keys: pairs });
  if (estimate(reduced).rows > estimate(spot.plan).rows * MOST_SHARE_KEPT) return plan;
  const replace = (node: Plan): Plan => (node === spot.plan ? reduced : mapInputs(node, replace));
  return left.around({ ...plan, left: left.scan(), right: replace(plan.right) });
}

function lowest(spot: Spot): Spot {
  const { plan, targets } = spot;
  if (isPipeline(plan) || expressionsOf(plan).some(isVolatile)) return spot;
  if (plan.kind === 'aggregate') {
    const below = targets.flatMap(({ column, key }) => {
      const value = plan.keys.find((own) => own.column.id === column.id)?.value;
      return value?.kind === 'reference' ? [{ column: value, key }] : [];
    });
    return below.length > 0 ? lowest({ plan: plan.input, targets: below, isGrouped: true }) : spot;
  }
  const input = reducibleInputs(plan).find((candidate) => {
    const ids = outputIds(candidate);
    return targets.every(({ column }) => ids.has(column.id));
  });
  return input ? lowest({ ...spot, plan: input }) : spot;
}

/** The inputs from which taking a row only takes away the node's rows that come from it. */
function reducibleInputs(plan: Plan): readonly Plan[] {
  if (plan.kind === 'extend' || plan.kind === 'filter') return [plan.input];
  if (plan.kind !== 'join' || plan.type === 'right' || plan.type === 'full') return [];
  return plan.type === 'inner' && plan.correlated.length === 0 ? [plan.left, plan.right] : [plan.left];
}

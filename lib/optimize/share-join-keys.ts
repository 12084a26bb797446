// Where a small left side meets a large right one, lets the left's keys thin out the right before it is grouped or held.
import { newColumn } from '../plan/bound-nodes.js';
import { isVolatile } from '../plan/bound-tree.js';
import type { Reference } from '../plan/bound.js';
import { join } from '../plan/plan-nodes.js';
import { expressionsOf, isPipeline, mapInputs, outputIds, transformUp } from '../plan/plan-tree.js';
import type { Plan, PlanJoin } from '../plan/plan.js';
import { StructType } from '../types/data-type.js';
import { memoryTable } from '../vector/table.js';
import { estimate } from '../plan/estimates.js';

const ROWS_WORTH_THINNING = 50_000;
/** The left side may have this share of the rows that it thins out. */
const LARGEST_LEFT_SHARE = 0.25;
const MOST_ROWS_HELD = 2 ** 19;

/** A column of the right side, and the position among the join's keys of the one that it must equal. */
interface Target {
  readonly column: Reference;
  readonly index: number;
}

/** The place in the right side at which the keys can do most. */
interface Spot {
  readonly plan: Plan;
  readonly targets: readonly Target[];
  readonly isGrouped: boolean;
}

export function shareJoinKeys(plan: Plan): Plan {
  return transformUp(plan, (node) => (node.kind === 'join' ? share(node) : node));
}

function share(plan: PlanJoin): Plan {
  const { type, keys, correlated } = plan;
  if (type === 'right' || type === 'full' || correlated.length > 0 || expressionsOf(plan).some(isVolatile)) return plan;
  const targets = keys.flatMap(({ right }, index) => (right.kind === 'reference' ? [{ column: right, index }] : []));
  if (targets.length === 0) return plan;
  const spot = lowest({ plan: plan.right, targets, isGrouped: false });
  const [left, { rows }] = [estimate(plan.left), estimate(spot.isGrouped ? spot.plan : plan.right)];
  // A whole table is likely to have every key, and then a grouping would lose its threads for nothing.
  if (rows < ROWS_WORTH_THINNING || left.rows > rows / 2 || (spot.isGrouped && left.rows >= left.unfiltered))
    return plan;

  const table = { ...memoryTable(new StructType([]), []), description: 'the keys of the left side' };
  const columns = spot.targets.map(({ index }) => ({ column: newColumn(keys[index].left), index }));
  const pairs = spot.targets.map(({ column, index }, at) => ({
    ...keys[index],
    left: column,
    right: columns[at].column,
  }));
  const thinned = join('semi', spot.plan, { kind: 'scan', table, columns, hints: [] }, { keys: pairs });
  const replace = (node: Plan): Plan => (node === spot.plan ? thinned : mapInputs(node, replace));
  return {
    ...plan,
    right: replace(plan.right),
    sharedKeys: { table, mostRows: Math.min(rows * LARGEST_LEFT_SHARE, MOST_ROWS_HELD) },
  };
}

function lowest(spot: Spot): Spot {
  const { plan, targets } = spot;
  if (isPipeline(plan) || expressionsOf(plan).some(isVolatile)) return spot;
  if (plan.kind === 'aggregate') {
    const below = targets.flatMap(({ column, index }) => {
      const value = plan.keys.find((key) => key.column.id === column.id)?.value;
      return value?.kind === 'reference' ? [{ column: value, index }] : [];
    });
    return below.length > 0 ? lowest({ plan: plan.input, targets: below, isGrouped: true }) : spot;
  }
  const input = thinnableInputs(plan).find((candidate) => {
    const ids = outputIds(candidate);
    return targets.every(({ column }) => ids.has(column.id));
  });
  return input ? lowest({ ...spot, plan: input }) : spot;
}

/** The inputs from which taking a row only takes away the node's rows that come from it. */
function thinnableInputs(plan: Plan): readonly Plan[] {
  if (plan.kind === 'extend' || plan.kind === 'filter') return [plan.input];
  if (plan.kind !== 'join' || plan.type === 'right' || plan.type === 'full') return [];
  return plan.type === 'inner' && plan.correlated.length === 0 ? [plan.left, plan.right] : [plan.left];
}

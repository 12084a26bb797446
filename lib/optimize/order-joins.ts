// Finds the keys of joins, joins the tables in an order that keeps results small, and builds on the smaller side.
import { isVolatile, referencesOf } from '../plan/bound-tree.js';
import type { Bound } from '../plan/bound.js';
import { join } from '../plan/plan-nodes.js';
import { mapInputs, outputIds } from '../plan/plan-tree.js';
import type { JoinKey, Plan, PlanJoin } from '../plan/plan.js';
import { allOf, keyOf, requirementsOf, split } from './conditions.js';
import { type Estimate, estimate, joinEstimate } from '../plan/estimates.js';
import { isLikelyGuarded } from './failures.js';

/** Below this size the right side stays the one that is built on, and so rows keep the left side's order. */
const ROWS_WORTH_SWAPPING = 10_000;
/** The search compares every pair at every step. */
const MOST_TABLES_REORDERED = 24;
const MIRRORED = { inner: 'inner', left: 'right', right: 'left', full: 'full' } as const;

/** Some of the tables, already joined. */
interface Part {
  readonly plan: Plan;
  readonly ids: ReadonlySet<number>;
  readonly size: Estimate;
}

export function orderJoins(plan: Plan): Plan {
  if (plan.kind !== 'join') return mapInputs(plan, orderJoins);
  if (!isReorderable(plan)) {
    const [left, right] = [plan.left, plan.right].map((side) => partOf(orderJoins(side)));
    return joinParts(plan, left, right, requirementsOf(plan.condition));
  }
  const parts: Part[] = [];
  const conditions: Bound[] = [];
  let room = MOST_TABLES_REORDERED - 1;
  const gather = (node: Plan): void => {
    if (node.kind === 'join' && isReorderable(node) && room-- > 0) {
      // The joins before one that may fail stay before it.
      const isGuarded = node.condition !== undefined && isLikelyGuarded(node.condition);
      for (const side of [node.left, node.right]) {
        if (isGuarded && !hasCrossProduct(side)) parts.push(partOf(orderJoins(side)));
        else gather(side);
      }
      conditions.push(...requirementsOf(node.condition));
    } else parts.push(partOf(orderJoins(node)));
  };
  gather(plan);
  return joinGreedily(parts, conditions);
}

function isReorderable({ type, keys, correlated, condition }: PlanJoin): boolean {
  return type === 'inner' && keys.length === 0 && correlated.length === 0 && !(condition && isVolatile(condition));
}

function hasCrossProduct(plan: Plan): boolean {
  return (
    plan.kind === 'join' &&
    isReorderable(plan) &&
    (!plan.condition || hasCrossProduct(plan.left) || hasCrossProduct(plan.right))
  );
}

function partOf(plan: Plan): Part {
  return { plan, ids: outputIds(plan), size: estimate(plan) };
}

function joinParts(like: PlanJoin, left: Part, right: Part, conditions: readonly Bound[]): PlanJoin {
  const found = conditions.map((condition) => keyOf(condition, left.ids, right.ids));
  const keys = [...like.keys, ...found.filter((key) => key !== undefined)];
  const joined = {
    ...like,
    left: left.plan,
    right: right.plan,
    keys,
    condition: allOf(conditions.filter((_, index) => !found[index])),
  };
  const swap =
    like.type in MIRRORED &&
    like.correlated.length === 0 &&
    right.size.rows > Math.max(left.size.rows, ROWS_WORTH_SWAPPING);
  if (!swap) return joined;
  const mirrored = keys.map((key) => ({ ...key, left: key.right, right: key.left }));
  return {
    ...joined,
    type: MIRRORED[like.type as keyof typeof MIRRORED],
    left: right.plan,
    right: left.plan,
    keys: mirrored,
  };
}

/** Columns that equalities connect have no more values than the smallest of their tables has rows. */
function keyValueCounts(parts: readonly Part[], conditions: readonly Bound[]): (key: JoinKey) => number {
  const counts = new Map<number, number>();
  const countOf = (id: number): number =>
    counts.get(id) ?? parts.find(({ ids }) => ids.has(id))?.size.unfiltered ?? Infinity;
  const equalities = conditions
    .filter((node) => node.kind === 'invoke' && node.name === '=')
    .map((node) => [...referencesOf([node]).keys()]);
  for (let pass = 0; pass < parts.length; pass++) {
    for (const ids of equalities) {
      const least = Math.min(...ids.map(countOf));
      for (const id of ids) counts.set(id, least);
    }
  }
  return ({ left, right }) => Math.min(...[...referencesOf([left, right]).keys()].map(countOf));
}

/** Joins the two parts with the smallest result, again and again. A cross product comes only when no key is left. */
function joinGreedily(parts: Part[], given: readonly Bound[]): Plan {
  const valuesOf = keyValueCounts(parts, given);
  let conditions = given;
  while (parts.length > 1) {
    let best = { first: 0, second: 1, size: joinEstimate(parts[0].size, parts[1].size, 1), keyed: false };
    for (let first = 0; first < parts.length; first++) {
      for (let second = first + 1; second < parts.length; second++) {
        const keys = conditions.flatMap((condition) => keyOf(condition, parts[first].ids, parts[second].ids) ?? []);
        const size = joinEstimate(
          parts[first].size,
          parts[second].size,
          keys.reduce((product, key) => product * valuesOf(key), 1),
        );
        if (keys.length > 0 && (!best.keyed || size.rows < best.size.rows)) best = { first, second, size, keyed: true };
      }
    }
    const [right] = parts.splice(best.second, 1);
    const left = parts[best.first];
    const elsewhere = (id: number): boolean => parts.some((part) => part !== left && part.ids.has(id));
    const [later, ready] = split(conditions, (condition) => [...referencesOf([condition]).keys()].some(elsewhere));
    const plan = joinParts(join('inner', left.plan, right.plan), left, right, ready);
    parts[best.first] = { plan, ids: new Set([...left.ids, ...right.ids]), size: best.size };
    conditions = later;
  }
  return parts[0].plan;
}

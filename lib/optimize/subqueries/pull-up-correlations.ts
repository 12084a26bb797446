// Decorrelation for the common case, in which a subquery uses the outer row only in conditions: they become the join's.
import { newColumn } from '../../plan/bound-nodes.js';
import { conjuncts, isVolatile, referencesOf } from '../../plan/bound-tree.js';
import type { Bound } from '../../plan/bound.js';
import { ONE_ROW, where } from '../../plan/plan-nodes.js';
import { expressionsOf, outerReferences, transformUp } from '../../plan/plan-tree.js';
import type { Group, Limit, Plan, PlanJoin } from '../../plan/plan.js';
import { allOf, keyOf, split, usesAny } from '../conditions.js';
import { limitEach, withEmptyGroups, withoutSort } from './per-outer-row.js';

type Outer = ReadonlyMap<number, unknown>;

/** A plan that no longer refers to the outer row, and the conditions that pick its rows for one. */
interface Pulled {
  readonly plan: Plan;
  readonly conditions: readonly Bound[];
}

export function pullUpCorrelations(plan: Plan): Plan {
  return transformUp(plan, (node) => {
    if (node.kind !== 'join' || node.correlated.length === 0) return node;
    const asksIfAny = ['semi', 'anti', 'mark'].includes(node.type) && expressionsOf(node).length === 0;
    const simpler = asksIfAny ? { ...node, right: asTestOfEmptiness(node.right) } : node;
    return decorrelate(simpler) ?? node;
  });
}

/** Leaves out the last steps that give some row exactly when they get one. */
function asTestOfEmptiness(plan: Plan): Plan {
  const isKeeping = plan.kind === 'extend' || plan.kind === 'sort' || plan.kind === 'distinct';
  return isKeeping || (plan.kind === 'limit' && plan.offset === 0 && plan.count > 0)
    ? asTestOfEmptiness(plan.input)
    : plan;
}

function decorrelate(node: PlanJoin): Plan | undefined {
  const { type, right, left, condition } = node;
  const outer = referencesOf(node.correlated);
  if (type === 'inner' || ((type === 'single' || type === 'left') && !condition && givesOneRow(right))) {
    // Steps that work row by row can follow the join.
    if (right.kind === 'extend' || right.kind === 'generate') {
      const rest = { ...node, right: right.input, condition: undefined };
      return where({ ...right, input: decorrelate(rest) ?? rest }, condition ? [condition] : []);
    }
    if (right.kind === 'scan' && givesOneRow(right)) return left;
    if (right.kind === 'aggregate' && right.keys.length === 0) return joinTotals(node, right, outer);
  }
  const pulled = pull(right, outer);
  if (!pulled || [...node.keys, ...(node.nullAwareKeys ?? [])].some((pair) => usesAny(pair.right, outer)))
    return undefined;
  return {
    ...node,
    right: pulled.plan,
    correlated: [],
    condition: allOf([...pulled.conditions, ...(condition ? [condition] : [])]),
  };
}

function givesOneRow(plan: Plan): boolean {
  if (plan.kind === 'extend') return givesOneRow(plan.input);
  return plan.kind === 'aggregate' ? plan.keys.length === 0 : plan.kind === 'scan' && plan.table === ONE_ROW.table;
}

function joinTotals(node: PlanJoin, totals: Group, outer: Outer): Plan | undefined {
  const pulled = pullThroughGrouping(totals, outer);
  if (!pulled || pulled.plan.kind !== 'aggregate' || pulled.plan.keys.length === 0) return undefined;
  const condition = allOf(pulled.conditions);
  const joined = withEmptyGroups(pulled.plan, (right) => ({
    ...node,
    type: 'single',
    right,
    correlated: [],
    condition,
  }));
  return where(joined, node.condition ? [node.condition] : []);
}

export function pull(plan: Plan, outer: Outer): Pulled | undefined {
  if (![...outerReferences(plan).keys()].some((id) => outer.has(id))) return { plan, conditions: [] };
  if (expressionsOf(plan).some(isVolatile)) return undefined;
  if (plan.kind === 'filter') {
    const below = pull(plan.input, outer);
    const [correlated, own] = split(conjuncts(plan.condition), (condition) => usesAny(condition, outer));
    return below && { plan: where(below.plan, own), conditions: [...below.conditions, ...correlated] };
  }
  if (plan.kind === 'aggregate') return plan.keys.length > 0 ? pullThroughGrouping(plan, outer) : undefined;
  if (plan.kind === 'limit') return pullThroughLimit(plan, outer);
  if (expressionsOf(plan).some((expression) => usesAny(expression, outer))) return undefined;
  if (plan.kind === 'join') return pullThroughJoin(plan, outer);
  if (!('input' in plan) || plan.kind === 'tail') return undefined;
  const below = pull(plan.input, outer);
  if (!below) return undefined;
  const { conditions, plan: input } = below;
  if (plan.kind !== 'distinct' && plan.kind !== 'window') return { conditions, plan: { ...plan, input } };
  const keys = innerKeys(conditions, outer);
  if (!keys) return undefined;
  if (plan.kind === 'distinct') return { conditions, plan: { ...plan, input, keys: [...plan.keys, ...keys] } };
  return { conditions, plan: { ...plan, input, partitionBy: [...plan.partitionBy, ...keys] } };
}

function pullThroughJoin(plan: PlanJoin, outer: Outer): Pulled | undefined {
  const [left, right] = [pull(plan.left, outer), pull(plan.right, outer)];
  if (!left || !right) return undefined;
  if (left.conditions.length > 0 && (plan.type === 'right' || plan.type === 'full')) return undefined;
  if (right.conditions.length > 0 && plan.type !== 'inner') return undefined;
  return {
    plan: { ...plan, left: left.plan, right: right.plan },
    conditions: [...left.conditions, ...right.conditions],
  };
}

/** The inner sides of conditions that each equate one with the outer row, or use the outer row alone. */
function innerKeys(conditions: readonly Bound[], outer: Outer): Bound[] | undefined {
  const inner = { has: (id: number) => !outer.has(id) };
  const keys = conditions
    .filter((condition) => usesAny(condition, inner))
    .map((condition) => keyOf(condition, outer, inner)?.right);
  return keys.every((key) => key !== undefined) ? keys : undefined;
}

function pullThroughGrouping(plan: Group, outer: Outer): Pulled | undefined {
  const below = expressionsOf(plan).some((expression) => usesAny(expression, outer))
    ? undefined
    : pull(plan.input, outer);
  const values = below && innerKeys(below.conditions, outer);
  if (!below || !values) return undefined;
  const keys = values.map((value) => ({ column: newColumn(value), value }));
  const conditions = below.conditions.map((condition) => ({
    ...condition,
    args: condition.args.map((arg) => keys.find(({ value }) => value === arg)?.column ?? arg),
  }));
  return { plan: { ...plan, input: below.plan, keys: [...plan.keys, ...keys] }, conditions };
}

function pullThroughLimit(limit: Limit, outer: Outer): Pulled | undefined {
  const { plan, orders } = withoutSort(limit.input);
  const below = orders.some(({ key }) => usesAny(key, outer)) ? undefined : pull(plan, outer);
  const keys = below && innerKeys(below.conditions, outer);
  return below && keys && { plan: limitEach(limit, below.plan, keys, orders), conditions: below.conditions };
}

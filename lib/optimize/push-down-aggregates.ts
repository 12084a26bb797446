// Eager aggregation: the rows of one side of a join are grouped before it, where that leaves far fewer. Below a step to
// which repeats do not matter, such as DISTINCT or the right side of a semi join, the grouping only removes them.
import { canMergeInAnyOrder, mergingStates, savingState, unchecked } from '../plan/aggregate-phases.js';
import { childrenOf, isPlainKey, isVolatile, mapChildren, referencesOf, substitute } from '../plan/bound-tree.js';
import type { AggregateCall, Bound, Reference } from '../plan/bound.js';
import { estimate } from '../plan/estimates.js';
import { sameExpression } from '../plan/fingerprint.js';
import { extend } from '../plan/plan-nodes.js';
import { expressionsOf, mapInputs, outputIds } from '../plan/plan-tree.js';
import type { Assignment, Group, Plan, PlanJoin, Query } from '../plan/plan.js';
import { combinationsOf, valuesOf } from '../plan/value-estimates.js';
import { layoutOf } from '../vector/vector.js';
import { smallValues, splitByNeed } from './assignments.js';
import { cannotFail } from './failures.js';

const ROWS_WORTH_GROUPING = 50_000;
const MOST_GROUPS_PER_ROW = 0.25;
/** The work for each row, where giving it from a join is 1. */
const COST = { probe: 0.5, numberKey: 1, otherKey: 2.5, aggregate: 0.5, exchange: 1.5 };
const MOST_NODES_MOVED = 24;
const MARGIN = 1.3;

/** With this many groups, a morsel has hardly two rows in one, and all its rows go through an exchange. */
const GROUPS_TOO_SPREAD = 60_000;

function costOfGrouping(rows: number, groups: number, keys: readonly Bound[], aggregates: number): number {
  const ofKeys = keys.reduce((sum, { type }) => sum + (layoutOf(type) === 'boxed' ? COST.otherKey : COST.numberKey), 0);
  return rows * (ofKeys + aggregates * COST.aggregate) * (1 + Math.min(1, groups / GROUPS_TOO_SPREAD) * COST.exchange);
}

/** What the steps above a place ask of its rows. */
interface Demand {
  /** Besides the arguments of the states. */
  readonly needed: readonly Bound[];
  readonly states: readonly Assignment<AggregateCall>[];
  /** What those steps cost, which falls with the rows. */
  readonly work: number;
  readonly isBelowJoin?: boolean;
}

interface Proposal {
  readonly plan: Plan;
  readonly gain: number;
}

export function pushDownAggregates(plan: Plan, outputs: Query['columns']): Plan {
  // A column's users all come before its maker, so one growing set serves.
  const used = referencesOf(outputs);
  function visit(node: Plan): Plan {
    referencesOf(expressionsOf(node), used);
    if (node.kind === 'union') for (const { columns } of node.branches) referencesOf(columns, used);
    if (node.kind === 'share')
      referencesOf(
        node.columns.map(({ column }) => column),
        used,
      );
    if (node.kind === 'join' && node.correlated.length > 0) {
      referencesOf(node.correlated, used);
      return { ...node, left: visit(node.left) };
    }
    return mapInputs(rewrite(node, used), visit);
  }
  return visit(plan);
}

function rewrite(plan: Plan, used: ReadonlyMap<number, Reference>): Plan {
  if (plan.kind === 'aggregate') return belowAggregate(plan);
  if (plan.kind === 'distinct') return { ...plan, input: withoutRepeats(plan.input, [...used.values()], plan) };
  if (plan.kind !== 'join' || !['semi', 'anti', 'mark'].includes(plan.type)) return plan;
  return { ...plan, right: withoutRepeats(plan.right, expressionsOf(plan), plan) };
}

function hasJoin(plan: Plan): boolean {
  return plan.kind === 'join' || ((plan.kind === 'extend' || plan.kind === 'filter') && hasJoin(plan.input));
}

function withoutRepeats(input: Plan, needed: readonly Bound[], user: Plan): Plan {
  if (!hasJoin(input) || expressionsOf(user).some(isVolatile)) return input;
  const keys = user.kind === 'join' ? user.keys.map(({ right }) => right) : expressionsOf(user);
  return (
    bestPlace(input, { needed, states: [], work: costOfGrouping(estimate(input).rows, 1, keys, 0) })?.plan ?? input
  );
}

function belowAggregate(plan: Group): Plan {
  const calls = plan.aggregates.map(({ value }) => value);
  // The arguments are evaluated also for the rows that the joins drop.
  const canMove = (call: AggregateCall): boolean => childrenOf(call).every(cannotFail) && canMergeInAnyOrder(call);
  if (!hasJoin(plan.input) || expressionsOf(plan).some(isVolatile) || !calls.every(canMove)) return plan;
  const needed = plan.keys.map(({ value }) => value);
  // A call may be there twice, for its result and for its state.
  const states: Assignment<AggregateCall>[] = [];
  const aggregates = plan.aggregates.map(({ column, value }) => {
    const own = savingState(unchecked(value));
    const state = states.find((other) => sameExpression(other.value, own.value)) ?? own;
    if (state === own) states.push(own);
    return { column, value: mergingStates(value, state.column) };
  });
  const work = costOfGrouping(estimate(plan.input).rows, estimate(plan).rows, needed, calls.length);
  const input = bestPlace(plan.input, { needed, states, work })?.plan;
  return input ? { ...plan, input, aggregates } : plan;
}

function bestPlace(plan: Plan, demand: Demand): Proposal | undefined {
  const ids = outputIds(plan);
  const measured = referencesOf(demand.states.map(({ value }) => value));
  if (estimate(plan).rows < ROWS_WORTH_GROUPING && plan.kind !== 'join') return undefined;
  if ([...measured.keys()].some((id) => !ids.has(id))) return undefined;
  const proposals = [demand.isBelowJoin ? groupedHere(plan, ids, demand) : undefined, ...placesBelow(plan, demand)];
  return proposals.reduce((best, own) => (own && own.gain > (best?.gain ?? 0) ? own : best), undefined);
}

function groupedHere(plan: Plan, ids: ReadonlySet<number>, { needed, states, work }: Demand): Proposal | undefined {
  const keys = [...referencesOf(needed).values()].filter(({ id }) => ids.has(id));
  const input = estimate(plan);
  if (keys.length === 0 || !keys.every(isPlainKey) || input.rows < ROWS_WORTH_GROUPING) return undefined;
  // Where values have not been counted, the most that there can be is what counts.
  const groups = combinationsOf(
    keys.map((key) => ({ ...valuesOf(key, input), isCounted: true })),
    input.rows,
  );
  if (groups > input.rows * MOST_GROUPS_PER_ROW) return undefined;
  const cost = costOfGrouping(input.rows, groups, keys, states.length);
  const grouped: Group = {
    kind: 'aggregate',
    input: plan,
    keys: keys.map((column) => ({ column, value: column })),
    aggregates: states,
  };
  return { plan: grouped, gain: work * (1 - groups / input.rows) - cost * MARGIN };
}

function placesBelow(plan: Plan, demand: Demand): (Proposal | undefined)[] {
  if (expressionsOf(plan).some(isVolatile)) return [];
  const within = (proposal: Proposal | undefined, rebuild: (input: Plan) => Plan): Proposal | undefined =>
    proposal && { ...proposal, plan: rebuild(proposal.plan) };
  if (plan.kind === 'filter') {
    const below = bestPlace(plan.input, { ...demand, needed: [...demand.needed, plan.condition] });
    return [within(below, (input) => ({ ...plan, input }))];
  }
  if (plan.kind === 'extend') {
    const [columns] = splitByNeed(plan.columns, demand.needed);
    const values = new Map([...smallValues(plan.columns, MOST_NODES_MOVED)].filter(([, value]) => cannotFail(value)));
    const states = demand.states.map(({ column, value }) => ({
      column,
      value: mapChildren(value, (arg) => substitute(arg, values)),
    }));
    const below = bestPlace(plan.input, {
      ...demand,
      states,
      needed: [...demand.needed, ...columns.map(({ value }) => value)],
    });
    return [within(below, (input) => extend(input, columns))];
  }
  if (plan.kind !== 'join') return [];
  return unpaddedSides(plan).map((side) => {
    const work = demand.work + estimate(plan).rows + estimate(plan[side]).rows * COST.probe;
    const needed = [...demand.needed, ...expressionsOf(plan)];
    const below = bestPlace(plan[side], { ...demand, needed, work, isBelowJoin: true });
    return within(below, (input) => ({ ...plan, [side]: input }));
  });
}

/** The sides that give a join's rows their columns, and never NULLs in their place. */
function unpaddedSides({ type, correlated }: PlanJoin): ('left' | 'right')[] {
  if (correlated.length > 0 || type === 'full') return [];
  return type === 'inner' ? ['left', 'right'] : [type === 'right' ? 'right' : 'left'];
}

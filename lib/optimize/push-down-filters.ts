// Moves each condition as near to the sources as it can go. Those between two sides of a join become its condition.
import { constant } from '../plan/bound-nodes.js';
import {
  findIn,
  hasMoreNodes,
  isPlainKey,
  isStateful,
  isVolatile,
  referencesOf,
  substitute,
} from '../plan/bound-tree.js';
import type { Bound } from '../plan/bound.js';
import { extend, where } from '../plan/plan-nodes.js';
import { columnsMadeBy, expressionsOf, isPipeline, mapInputs, outputIds } from '../plan/plan-tree.js';
import type { Extend, Plan, PlanJoin, Union, Where } from '../plan/plan.js';
import { BOOLEAN } from '../types/data-type.js';
import { smallValues, splitByNeed } from './assignments.js';
import { allOf, keyOf, requirementsOf, usesAny, withoutRepeats } from './conditions.js';
import { cannotFail, isLazy, overtaking } from './failures.js';
import { fold } from './fold-constants.js';
import { shareConditions } from './join-conditions.js';

/** A column's expression is repeated in a condition only if both are this small, or conditions could double at each step. */
const MOST_NODES_REPEATED = 24;

export function pushDownFilters(plan: Plan): Plan {
  return push(plan, []);
}

/**
 * The plan's rows that meet `conditions`, which keep their order: an earlier one may guard a later one.
 * @param later What the joins above will ask of the rows.
 */
function push(plan: Plan, conditions: readonly Bound[], later: readonly Bound[] = []): Plan {
  if (plan.kind === 'filter') {
    if (isVolatile(plan.condition)) return pushPastVolatile(plan, conditions);
    const chain = [conditions];
    let input: Plan = plan;
    for (; input.kind === 'filter' && !isVolatile(input.condition); input = input.input)
      chain.push(requirementsOf(input.condition));
    return push(input, withoutRepeats(chain.reverse().flat()), later);
  }
  if (plan.kind === 'scan') return where({ ...plan, hints: conditions }, conditions);
  if (expressionsOf(plan).some(plan.kind === 'extend' ? isStateful : isVolatile)) return stop(plan, conditions);
  switch (plan.kind) {
    case 'join':
      return asFilteringJoin(plan, conditions) ?? pushIntoJoin(plan, conditions, later);
    case 'union':
      return pushIntoUnion(plan, conditions);
    case 'extend':
      return conditions.length > 0 ? pushPastColumns(plan, conditions) : stop(plan, conditions);
    case 'aggregate': {
      if (plan.keys.length === 0) return stop(plan, conditions);
      const keys = plan.keys.filter(({ value }) => isPlainKey(value));
      return pushPast(plan, conditions, new Map(keys.map(({ column, value }) => [column.id, value])));
    }
    case 'generate':
    case 'sort':
      return pushPast(plan, conditions, new Map());
    case 'window':
      return pushPastKeys(plan, conditions, plan.partitionBy);
    case 'distinct':
      return pushPastKeys(plan, conditions, plan.keys);
    case 'share':
      return { ...plan, source: pushDownFilters(plan.source), input: push(plan.input, conditions) };
    default:
      return stop(plan, conditions);
  }
}

function stop(plan: Plan, conditions: readonly Bound[]): Plan {
  return where(mapInputs(plan, pushDownFilters), conditions);
}

/** Which rows reach a stateful condition is kept, except above a join, which would be left with no keys. */
function pushPastVolatile({ input, condition }: Where, conditions: readonly Bound[]): Plan {
  const own = requirementsOf(condition);
  if (input.kind !== 'join' || input.type !== 'inner') {
    const all = [...own, ...conditions];
    const firstStateful = own.some(isStateful) ? own.findIndex(isStateful) : all.length;
    const [passing, staying] = overtaking(all.slice(0, firstStateful), (part) => !isVolatile(part));
    return where(push(input, passing), [...staying, ...all.slice(firstStateful)]);
  }
  const [left, right] = [outputIds(input.left), outputIds(input.right)];
  const [passing, staying] = overtaking(own, (part) => !isVolatile(part) || keyOf(part, left, right) !== undefined);
  return where(push(input, passing), [...staying, ...conditions]);
}

function pushIntoUnion(plan: Union, conditions: readonly Bound[]): Plan {
  const branches = plan.branches.map((branch) => {
    const own = new Map(plan.columns.map(({ id }, index) => [id, branch.columns[index]]));
    const restated = conditions.map((condition) => substitute(condition, own));
    return { ...branch, plan: push(branch.plan, restated) };
  });
  return { ...plan, branches };
}

/** @param values What the node's own columns hold, in terms of its input, where a condition may use that instead. */
function passingAmong(
  plan: Plan,
  conditions: readonly Bound[],
  values: ReadonlyMap<number, Bound>,
): [below: Bound[], staying: Bound[]] {
  const opaque = new Set(columnsMadeBy(plan).flatMap(({ id }) => (values.has(id) ? [] : [id])));
  const growing = { has: (id: number) => Boolean(values.get(id)?.args.length) };
  const [passing, staying] = overtaking(
    conditions,
    (condition) =>
      !usesAny(condition, opaque) && !(usesAny(condition, growing) && hasMoreNodes(condition, MOST_NODES_REPEATED)),
  );
  const restated = passing.map((condition) => substitute(condition, values));
  return [restated.map((condition) => (referencesOf([condition]).size === 0 ? fold(condition) : condition)), staying];
}

function pushPast(plan: Plan, conditions: readonly Bound[], values: ReadonlyMap<number, Bound>): Plan {
  const [below, staying] = passingAmong(plan, conditions, values);
  return where(
    mapInputs(plan, (input) => push(input, below)),
    staying,
  );
}

/** A condition on the keys alone removes whole partitions, which does not change the others. */
function pushPastKeys(plan: Plan, conditions: readonly Bound[], keys: readonly Bound[]): Plan {
  const keyIds = referencesOf(keys.filter((key) => key.kind === 'reference' && isPlainKey(key)));
  const [passing, staying] = overtaking(
    conditions,
    (condition) => !usesAny(condition, { has: (id) => !keyIds.has(id) }),
  );
  return where(
    mapInputs(plan, (input) => push(input, passing)),
    staying,
  );
}

/** A column is computed only for the rows that pass the conditions before the first one that needs it. */
function pushPastColumns(plan: Extend, conditions: readonly Bound[]): Plan {
  // Within one loop, going lower saves a condition nothing. But one with branches must not find its columns computed.
  const hasBranches = conditions.some(
    (condition) =>
      findIn(condition, isLazy) && splitByNeed(plan.columns, [condition])[0].some(({ value }) => !cannotFail(value)),
  );
  const largest = isPipeline(plan.input) && !hasBranches ? 1 : MOST_NODES_REPEATED;
  const [below, staying] = passingAmong(plan, conditions, smallValues(plan.columns, largest));
  let result = push(plan.input, below.flatMap(requirementsOf));
  let waiting = plan.columns;
  for (const condition of staying) {
    const [now, later] = splitByNeed(waiting, [condition]);
    result = where(extend(result, now), [condition]);
    waiting = later;
  }
  return extend(result, waiting);
}

function pushIntoJoin(plan: PlanJoin, conditions: readonly Bound[], later: readonly Bound[]): Plan {
  const { type, above, ...shares } = shareConditions(plan, conditions, later);
  const asked = type === 'inner' || type === 'semi' ? [...later, ...shares.between] : later;
  const [left, right] = [
    push(plan.left, shares.left, asked),
    push(plan.right, shares.right, type === 'inner' ? asked : []),
  ];
  const joined = { ...plan, type, left, right, condition: allOf(shares.between) };
  const isFilter = type === 'semi' || type === 'anti' || ((type === 'single' || type === 'mark') && above.length > 0);
  if (!isFilter || left.kind !== 'extend' || expressionsOf(left).some(isVolatile)) return where(joined, above);
  // A subquery's join is part of a filter, so columns wait for it too.
  const [now, waiting] = splitByNeed(left.columns, [...expressionsOf(joined), ...plan.correlated, ...above]);
  return extend(where({ ...joined, left: extend(left.input, now) }, above), waiting);
}

/** A filter on a join's mark makes it a semi or an anti join. */
function asFilteringJoin(plan: PlanJoin, conditions: readonly Bound[]): Plan | undefined {
  const { mark, nullAwareKeys } = plan;
  const isMark = (condition: Bound): boolean => condition.kind === 'reference' && condition.id === mark?.id;
  const isNotMark = (condition: Bound): boolean =>
    condition.kind === 'invoke' && condition.name === 'not' && isMark(condition.args[0]);
  const test = conditions.find((condition) => isMark(condition) || isNotMark(condition));
  if (!mark || !test || nullAwareKeys) return undefined;
  const filtering: PlanJoin = { ...plan, type: isMark(test) ? 'semi' : 'anti', mark: undefined };
  const marked = extend(filtering, [{ column: mark, value: constant(BOOLEAN, isMark(test)) }]);
  return push(
    marked,
    conditions.filter((condition) => condition !== test),
  );
}

// Moves each condition as near to the sources as it can go. Those between two sides of a join become its condition.
import { connect, constant } from '../plan/bound-nodes.js';
import { conjuncts, isVolatile, referencesOf, substitute } from '../plan/bound-tree.js';
import type { Bound } from '../plan/bound.js';
import { extend, where } from '../plan/plan-nodes.js';
import { columnsMadeBy, expressionsOf, mapInputs, outputIds } from '../plan/plan-tree.js';
import type { Assignment, Plan, PlanJoin } from '../plan/plan.js';
import { BOOLEAN } from '../types/data-type.js';
import { allOf, requirementsOf, split, usesAny } from './conditions.js';

export function pushDownFilters(plan: Plan): Plan {
  return push(plan, []);
}

/** The plan's rows that meet `conditions`, which keep their order: an earlier one may guard a later one. */
function push(plan: Plan, conditions: readonly Bound[]): Plan {
  if (plan.kind === 'filter' && !isVolatile(plan.condition)) {
    return push(plan.input, [...requirementsOf(plan.condition), ...conditions]);
  }
  if (plan.kind === 'scan') return where({ ...plan, hints: conditions }, conditions);
  if (expressionsOf(plan).some(isVolatile)) return stop(plan, conditions);
  switch (plan.kind) {
    case 'join':
      return pushIntoJoin(plan, conditions);
    case 'union': {
      const branches = plan.branches.map((branch) => {
        const own = new Map(plan.columns.map(({ id }, index) => [id, branch.columns[index]]));
        return {
          ...branch,
          plan: push(
            branch.plan,
            conditions.map((condition) => substitute(condition, own)),
          ),
        };
      });
      return { ...plan, branches };
    }
    case 'extend':
      return pushPast(plan, conditions, copiesAmong(plan.columns));
    case 'aggregate':
      return plan.keys.length > 0
        ? pushPast(plan, conditions, copiesAmong(plan.keys.filter(({ value }) => isPlainKey(value))))
        : stop(plan, conditions);
    case 'generate':
    case 'sort':
      return pushPast(plan, conditions, new Map());
    case 'window':
      return pushPastKeys(plan, conditions, plan.partitionBy);
    case 'distinct':
      return pushPastKeys(plan, conditions, plan.keys);
    default:
      return stop(plan, conditions);
  }
}

function stop(plan: Plan, conditions: readonly Bound[]): Plan {
  return where(mapInputs(plan, pushDownFilters), conditions);
}

/** Equal keys of such a type are the same value, so a condition cannot tell them apart. */
function isPlainKey({ type }: Bound): boolean {
  return type.kind === 'string'
    ? type.collation === 'UTF8_BINARY'
    : !['float', 'double', 'array', 'struct', 'map'].includes(type.kind);
}

/** The columns that only copy a column of the input or hold a constant, with what they hold. */
function copiesAmong(assignments: readonly Assignment[]): Map<number, Bound> {
  const copies = new Map<number, Bound>();
  const made = new Set<number>();
  for (const { column, value } of assignments) {
    const source = value.kind === 'reference' ? (copies.get(value.id) ?? value) : value;
    if (source.kind === 'constant' || (source.kind === 'reference' && !made.has(source.id)))
      copies.set(column.id, source);
    else made.add(column.id);
  }
  return copies;
}

/** Once a condition stays behind, only one that cannot fail may overtake it. */
function overtaking(conditions: readonly Bound[], canPass: (condition: Bound) => boolean): [Bound[], Bound[]] {
  let blocked = false;
  return split(conditions, (condition) => {
    const passes = canPass(condition) && (!blocked || cannotFail(condition));
    blocked ||= !passes;
    return passes;
  });
}

const SAFE_FUNCTIONS = new Set([
  '=',
  '<=>',
  '<',
  '<=',
  '>',
  '>=',
  'not',
  'in',
  'isnull',
  'isnotnull',
  'like',
  'startswith',
  'endswith',
  'contains',
]);

function cannotFail(node: Bound): boolean {
  return (node.kind !== 'invoke' || SAFE_FUNCTIONS.has(node.name)) && node.args.every(cannotFail);
}

function pushPast(plan: Plan, conditions: readonly Bound[], copies: ReadonlyMap<number, Bound>): Plan {
  const computed = new Set(columnsMadeBy(plan).flatMap(({ id }) => (copies.has(id) ? [] : [id])));
  const [passing, staying] = overtaking(conditions, (condition) => !usesAny(condition, computed));
  const below = passing.map((condition) => substitute(condition, copies));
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

function pushIntoJoin(plan: PlanJoin, conditions: readonly Bound[]): Plan {
  const filtering = asFilteringJoin(plan, conditions);
  if (filtering) return filtering;
  const { type } = plan;
  const [leftIds, rightIds] = [outputIds(plan.left), outputIds(plan.right)];
  if (plan.mark) rightIds.add(plan.mark.id);
  const ofLeft = (condition: Bound): boolean => !usesAny(condition, rightIds);
  const ofRight = (condition: Bound): boolean => !usesAny(condition, leftIds);

  // A condition from above can enter a side that never gets NULLs added, and the join's own a side that may lose rows.
  const own = requirementsOf(plan.condition);
  const [above, inside] = type === 'inner' ? [[], [...own, ...conditions]] : [conditions, own];
  const [aboveLeft, notLeft] = split(above, (condition) => type !== 'right' && type !== 'full' && ofLeft(condition));
  const [aboveRight, staying] = split(notLeft, (condition) => type === 'right' && ofRight(condition));
  const [insideLeft, rest] = split(
    inside,
    (condition) => ['inner', 'right', 'semi'].includes(type) && ofLeft(condition),
  );
  const [insideRight, between] = split(rest, (condition) => type !== 'right' && type !== 'full' && ofRight(condition));
  const implied = (test: (condition: Bound) => boolean): Bound[] => (type === 'inner' ? impliedBy(between, test) : []);
  const left = push(plan.left, [...insideLeft, ...aboveLeft, ...implied(ofLeft)]);
  const right = push(plan.right, [...insideRight, ...aboveRight, ...implied(ofRight)]);
  return where({ ...plan, left, right, condition: allOf(between) }, staying);
}

/** From `(a AND x) OR (b AND y)`, where `a` and `b` are of one side, follows `a OR b` for that side. */
function impliedBy(conditions: readonly Bound[], ofSide: (condition: Bound) => boolean): Bound[] {
  return conditions.flatMap((condition) => {
    if (condition.kind !== 'or') return [];
    const parts = condition.args.map((branch) => conjuncts(branch).filter((part) => ofSide(part) && cannotFail(part)));
    return parts.every((part) => part.length > 0)
      ? [
          connect(
            'or',
            parts.map((part) => connect('and', part)),
          ),
        ]
      : [];
  });
}

/** A filter on a join's mark makes it a semi or an anti join. */
function asFilteringJoin(plan: PlanJoin, conditions: readonly Bound[]): Plan | undefined {
  const { mark, membership } = plan;
  const isMark = (condition: Bound): boolean => condition.kind === 'reference' && condition.id === mark?.id;
  const isNotMark = (condition: Bound): boolean =>
    condition.kind === 'invoke' && condition.name === 'not' && isMark(condition.args[0]);
  const test = conditions.find((condition) => isMark(condition) || isNotMark(condition));
  if (!mark || !test || membership) return undefined;
  const filtering: PlanJoin = { ...plan, type: isMark(test) ? 'semi' : 'anti', mark: undefined };
  const marked = extend(filtering, [{ column: mark, value: constant(BOOLEAN, isMark(test)) }]);
  return push(
    marked,
    conditions.filter((condition) => condition !== test),
  );
}

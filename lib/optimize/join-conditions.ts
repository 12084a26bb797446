// Predicate pushdown through a join: shares out its conditions, and those above it, among its sides.
import { conjuncts, isPlainKey, referencesOf, substitute } from '../plan/bound-tree.js';
import type { Bound } from '../plan/bound.js';
import { outputIds } from '../plan/plan-tree.js';
import type { Plan, PlanJoin } from '../plan/plan.js';
import { sameType } from '../types/predicates.js';
import { type Ids, anyOf, keyOf, requirementsOf, split, usesAny, withoutRepeats } from './conditions.js';
import { cannotFail, overtaking } from './failures.js';

interface Shares {
  /** The join's type, which may have become narrower. */
  readonly type: PlanJoin['type'];
  readonly left: readonly Bound[];
  readonly right: readonly Bound[];
  readonly between: readonly Bound[];
  readonly above: readonly Bound[];
}

/**
 * A condition from above can enter a side that never gets NULLs added, and the join's own a side that may lose rows.
 * @param later Conditions that stay above the join.
 */
export function shareConditions(plan: PlanJoin, conditions: readonly Bound[], later: readonly Bound[]): Shares {
  const [leftIds, rightIds] = [outputIds(plan.left), outputIds(plan.right)];
  if (plan.mark) rightIds.add(plan.mark.id);
  const ofLeft = (condition: Bound): boolean => !usesAny(condition, rightIds);
  const ofRight = (condition: Bound): boolean => !usesAny(condition, leftIds);
  const type = narrowedType(plan, [...conditions, ...later], leftIds, rightIds);
  const preservesRight = type === 'right' || type === 'full';
  const filtersLeft = type === 'inner' || type === 'right' || type === 'semi';

  // To an inner join, the conditions above it are the same as its own.
  const own = requirementsOf(plan.condition);
  const inside = type === 'inner' ? [...own, ...conditions] : own;
  const outside = type === 'inner' ? [] : conditions;

  const pushAhead = mayGuard(plan) ? overtaking : split<Bound>;
  const [outsideLeft, otherOutside] = pushAhead(outside, (condition) => !preservesRight && ofLeft(condition));
  const [outsideRight, above] = split(otherOutside, (condition) => type === 'right' && ofRight(condition));
  const [insideLeft, otherInside] = split(inside, (condition) => filtersLeft && ofLeft(condition));
  const [insideRight, between] = split(otherInside, (condition) => !preservesRight && ofRight(condition));
  const left = [...insideLeft, ...outsideLeft];
  const right = [...insideRight, ...outsideRight];

  // Predicate inference: what follows for one side from the other side's conditions and the join's.
  const inferredLeft =
    type === 'inner' ? [...carriedOver(right, between, rightIds, leftIds), ...impliedBy(between, ofLeft)] : [];
  const inferredRight = preservesRight
    ? []
    : [...carriedOver(left, between, leftIds, rightIds), ...impliedBy(between, ofRight)];
  return {
    type,
    left: withoutRepeats([...left, ...inferredLeft]),
    right: withoutRepeats([...right, ...inferredRight]),
    between,
    above,
  };
}

/** An uncorrelated scalar subquery is a constant to Spark, so a condition on it guards the later ones on its table. */
function mayGuard({ type, condition, correlated, left }: PlanJoin): boolean {
  const isOneTable = (plan: Plan): boolean =>
    plan.kind === 'join'
      ? plan.type !== 'inner' && isOneTable(plan.left)
      : !('input' in plan) || isOneTable(plan.input);
  return type === 'single' && !condition && correlated.length === 0 && isOneTable(left);
}

/** Outer join simplification: it need not add the rows whose NULLs a condition above it rejects. */
function narrowedType(
  { type, correlated }: PlanJoin,
  conditions: readonly Bound[],
  left: Ids,
  right: Ids,
): PlanJoin['type'] {
  if ((type !== 'left' && type !== 'right' && type !== 'full') || correlated.length > 0) return type;
  const keepsLeft = type !== 'right' && !conditions.some((condition) => rejectsNulls(condition, right));
  const keepsRight = type !== 'left' && !conditions.some((condition) => rejectsNulls(condition, left));
  if (keepsLeft) return keepsRight ? 'full' : 'left';
  return keepsRight ? 'right' : 'inner';
}

function rejectsNulls(condition: Bound, ids: Ids): boolean {
  if (condition.kind === 'or') return condition.args.every((arg) => rejectsNulls(arg, ids));
  if (condition.kind === 'and') return condition.args.some((arg) => rejectsNulls(arg, ids));
  return followsNulls(
    condition.kind === 'invoke' && condition.name === 'isnotnull' ? condition.args[0] : condition,
    ids,
  );
}

/** Whether an expression is NULL when all these columns are. */
function followsNulls(node: Bound, ids: Ids): boolean {
  if (node.kind === 'reference') return ids.has(node.id);
  return node.kind === 'invoke' && node.args.some((arg, index) => !node.takesNull?.[index] && followsNulls(arg, ids));
}

/** From `a = b` and `a > 5` follows `b > 5`. */
function carriedOver(conditions: readonly Bound[], between: readonly Bound[], from: Ids, to: Ids): Bound[] {
  return between.flatMap((equality) => {
    const key = conditions.length > 0 ? keyOf(equality, from, to) : undefined;
    if (key?.left.kind !== 'reference' || key.right.kind !== 'reference') return [];
    if (!isPlainKey(key.left) || !sameType(key.left.type, key.right.type)) return [];
    const partner = new Map([[key.left.id, key.right]]);
    const isOnKey = (condition: Bound): boolean => usesAny(condition, partner) && referencesOf([condition]).size === 1;
    return conditions
      .filter((condition) => isOnKey(condition) && cannotFail(condition))
      .map((condition) => substitute(condition, partner));
  });
}

/** From `(a AND x) OR (b AND y)`, where `a` and `b` are of one side, follows `a OR b` for that side. */
function impliedBy(conditions: readonly Bound[], ofSide: (condition: Bound) => boolean): Bound[] {
  return conditions.flatMap((condition) => {
    if (condition.kind !== 'or') return [];
    const parts = condition.args.map((branch) => conjuncts(branch).filter((part) => ofSide(part) && cannotFail(part)));
    return parts.every((part) => part.length > 0) ? [anyOf(parts)] : [];
  });
}

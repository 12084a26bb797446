import { resultAggregated } from '../../errors/grouping.js';
import { aggregateInWhere, filterNotBoolean, invalidQuery } from '../../errors/queries.js';
import { containsKind, findIn, referencesOf } from '../../plan/bound-tree.js';
import type { Bound } from '../../plan/bound.js';
import { where } from '../../plan/plan-nodes.js';
import { outputIds } from '../../plan/plan-tree.js';
import type { Plan } from '../../plan/plan.js';
import type { Filter } from '../../plan/relation.js';
import { type Context, resolve } from '../context.js';
import { checkRowWise } from '../lowering/placement.js';
import { joinSubqueries } from '../lowering/subqueries.js';
import { namesReachingBack } from '../namespace.js';
import { type Scope, noSuchColumn } from '../scope.js';

/** After a grouping, restates an expression over the groups. A column that the grouping lost is then unknown. */
export function afterGrouping(expression: Bound, { aggregation, fields, plan }: Scope): Bound {
  if (!aggregation) return expression;
  findIn(expression, (node) => {
    if (node.kind !== 'aggregate') return false;
    const late = [...referencesOf([node]).values()].find(({ id }) => !aggregation.takes(id) && outputIds(plan).has(id));
    if (late) throw resultAggregated(node.text, late.text);
    return false;
  });
  return aggregation.lift(expression, (name) => noSuchColumn([name], fields));
}

export function applyCondition(written: Bound, scope: Scope, clause: 'WHERE' | 'HAVING'): Plan {
  if (containsKind(written, 'over')) {
    throw invalidQuery(`${clause} cannot use a window function. Make that a column first.`);
  }
  const draft = { plan: scope.plan };
  const condition = joinSubqueries(afterGrouping(written, scope), draft);
  const aggregate = findIn(condition, ({ kind }) => kind === 'aggregate');
  if (aggregate) throw aggregateInWhere(aggregate.text);
  checkRowWise(condition, clause);
  if (condition.type.kind !== 'boolean') throw filterNotBoolean(condition);
  return where(draft.plan, [condition]);
}

export function resolveFilter({ condition, sealed }: Filter, given: Scope, context: Context): Scope {
  const input = sealed ? { ...given, earlier: undefined, aggregation: undefined } : given;
  return { ...input, plan: applyCondition(resolve(condition, namesReachingBack(input, context)), input, 'WHERE') };
}

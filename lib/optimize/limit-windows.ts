// Top-k per partition: under a condition such as `row_number() <= 3`, a window needs only the first rows of each partition.
import { conjuncts, isVolatile, substitute } from '../plan/bound-tree.js';
import type { Bound } from '../plan/bound.js';
import { comparisonBetween } from '../plan/comparisons.js';
import { expressionsOf, transformUp } from '../plan/plan-tree.js';
import type { Plan, Where, Windows } from '../plan/plan.js';
import { numberIn } from '../plan/value-estimates.js';
import { isIntegral } from '../types/predicates.js';

export function limitWindows(plan: Plan): Plan {
  return transformUp(plan, (node) => (node.kind === 'filter' ? limit(node) : node));
}

function limit(filter: Where): Plan {
  /** @param conditions What the rows must meet, in terms of this node's columns. */
  function limited(plan: Plan, conditions: readonly Bound[]): Plan {
    if (expressionsOf(plan).some(isVolatile)) return plan;
    if (plan.kind === 'window') return withLimit(plan, conditions);
    if (plan.kind !== 'extend' && plan.kind !== 'filter') return plan;
    const names = plan.kind === 'extend' ? plan.columns.filter(({ value }) => value.kind === 'reference') : [];
    const values = new Map(names.map(({ column, value }) => [column.id, value]));
    return {
      ...plan,
      input: limited(
        plan.input,
        conditions.map((condition) => substitute(condition, values)),
      ),
    };
  }
  let source = filter.input;
  while (source.kind === 'extend' || source.kind === 'filter') source = source.input;
  return source.kind === 'window' ? limited(filter, conjuncts(filter.condition)) : filter;
}

/** A row's rank depends only on the rows before it, which is not so for other functions. */
function withLimit(plan: Windows, conditions: readonly Bound[]): Windows {
  const ranks = plan.functions.map(({ value }) => (value.kind === 'windowFunction' ? value.ranks : undefined));
  if (plan.limit || ranks.includes(undefined)) return plan;
  for (const [index, { column }] of plan.functions.entries()) {
    const count = Math.min(...conditions.map((condition) => greatestAllowed(column.id, condition)));
    if (count < Infinity) return { ...plan, limit: { count: Math.max(1, count), dense: ranks[index] === 'densely' } };
  }
  return plan;
}

function greatestAllowed(id: number, condition: Bound): number {
  const isRank = (operand: Bound): boolean =>
    operand.kind === 'invoke' && operand.name === 'cast' && operand.cannotFail && isIntegral(operand.type)
      ? isRank(operand.args[0])
      : operand.kind === 'reference' && operand.id === id;
  const comparison = comparisonBetween(condition, isRank, ({ kind }) => kind === 'constant');
  const bound = comparison && !comparison.operator.startsWith('>') ? numberIn(comparison.right) : undefined;
  if (bound === undefined) return Infinity;
  return comparison?.operator === '<' ? bound - 1 : bound;
}

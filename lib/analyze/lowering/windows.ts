// Moves window functions out of expressions and into plan nodes, one for each way of partitioning and sorting.
import { newColumn } from '../../plan/bound-nodes.js';
import { childrenOf, containsKind, mapChildren } from '../../plan/bound-tree.js';
import type { Bound, BoundOver } from '../../plan/bound.js';
import { sameExpression, sameExpressions } from '../../plan/fingerprint.js';
import type { Windows } from '../../plan/plan.js';
import type { Draft } from './subqueries.js';

function sortsAlike(node: Windows, { partitionBy, orderBy }: BoundOver): boolean {
  return (
    sameExpressions(node.partitionBy, partitionBy) &&
    node.orderBy.length === orderBy.length &&
    node.orderBy.every(
      (order, index) =>
        order.ascending === orderBy[index].ascending &&
        order.nullsFirst === orderBy[index].nullsFirst &&
        sameExpression(order.key, orderBy[index].key),
    )
  );
}

export function addWindows(expressions: readonly Bound[], draft: Draft): Bound[] {
  let nodes: Windows[] = [];
  const flush = (): void => {
    for (const node of nodes) draft.plan = { ...node, input: draft.plan };
    nodes = [];
  };
  const hoist = (expression: Bound): Bound => {
    if (expression.kind !== 'over') return mapChildren(expression, hoist);
    const nested = childrenOf(expression).some((child) => containsKind(child, 'over'));
    const over = mapChildren(expression, hoist);
    if (nested) flush();
    const { partitionBy, orderBy } = over;
    const added = { column: newColumn(over), value: over.call, frame: over.frame };
    const at = nodes.findIndex((node) => sortsAlike(node, over));
    if (at >= 0) nodes[at] = { ...nodes[at], functions: [...nodes[at].functions, added] };
    else nodes.push({ kind: 'window', input: draft.plan, partitionBy, orderBy, functions: [added] });
    return added.column;
  };
  const hoisted = expressions.map(hoist);
  flush();
  return hoisted;
}

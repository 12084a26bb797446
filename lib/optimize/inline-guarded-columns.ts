// Computes a column inside the one branch that uses it, so that it can fail only on the rows that take that branch.
import { hasMoreNodes, isVolatile, mapChildren, replaceIn } from '../plan/bound-tree.js';
import type { Bound } from '../plan/bound.js';
import { expressionsOf, transformUp } from '../plan/plan-tree.js';
import type { Extend, Plan, Query } from '../plan/plan.js';
import { isLazy } from './failures.js';

/** Keeps a long chain of steps from becoming one deep expression. */
const MOST_NODES_INLINED = 64;

export function inlineGuardedColumns(plan: Plan, outputs: Query['columns']): Plan {
  let uses: Map<number, number> | undefined;
  const isUsedOnce = (id: number): boolean => (uses ??= countUses(plan, outputs)).get(id) === 1;
  return transformUp(plan, (node) => (node.kind === 'extend' ? inline(node, isUsedOnce) : node));
}

function countUses(plan: Plan, outputs: Query['columns']): Map<number, number> {
  const uses = new Map<number, number>();
  const count = (expression: Bound): void =>
    void replaceIn(
      expression,
      (node) => void (node.kind === 'reference' && uses.set(node.id, (uses.get(node.id) ?? 0) + 1)),
    );
  outputs.forEach(count);
  transformUp(plan, (node) => {
    expressionsOf(node).forEach(count);
    if (node.kind === 'join') node.correlated.forEach(count);
    if (node.kind === 'share') for (const { column } of node.columns) count(column);
    if (node.kind === 'union') for (const branch of node.branches) branch.columns.forEach(count);
    return node;
  });
  return uses;
}

function inline(plan: Extend, isUsedOnce: (id: number) => boolean): Extend {
  const values = new Map(plan.columns.map(({ column, value }) => [column.id, value]));
  const columns = plan.columns.toReversed().flatMap(({ column, value }) => {
    if (!values.delete(column.id)) return [];
    let room = MOST_NODES_INLINED;
    const visit = (node: Bound, guarded: boolean): Bound => {
      if (node.kind === 'lambda') return node;
      if (node.kind !== 'reference') {
        room -= Number(guarded);
        let position = 0;
        return mapChildren(node, (child) => visit(child, guarded || (isLazy(node) && position++ > 0)));
      }
      const own = guarded ? values.get(node.id) : undefined;
      if (!own || hasMoreNodes(own, room) || isVolatile(own) || !isUsedOnce(node.id)) return node;
      values.delete(node.id);
      return visit(own, guarded);
    };
    return [{ column, value: visit(value, false) }];
  });
  return { ...plan, columns: columns.reverse() };
}

// Computes the functions of windows that are partitioned and sorted alike with one sort, though other steps lie between.
import { isVolatile } from '../plan/bound-tree.js';
import type { Bound } from '../plan/bound.js';
import { sameExpressions } from '../plan/fingerprint.js';
import { extend } from '../plan/plan-nodes.js';
import { expressionsOf, transformUp } from '../plan/plan-tree.js';
import type { Assignment, Extend, Plan, Windows } from '../plan/plan.js';
import { split, usesAny } from './conditions.js';

export function mergeWindows(plan: Plan): Plan {
  return transformUp(plan, (node) => (node.kind === 'window' ? (merge(node) ?? node) : node));
}

function sortAlike(one: Windows, other: Windows): boolean {
  const keysOf = ({ orderBy }: Windows): Bound[] => orderBy.map(({ key }) => key);
  return (
    sameExpressions(one.partitionBy, other.partitionBy) &&
    sameExpressions(keysOf(one), keysOf(other)) &&
    one.orderBy.every(({ ascending, nullsFirst }, at) => {
      return ascending === other.orderBy[at].ascending && nullsFirst === other.orderBy[at].nullsFirst;
    })
  );
}

const isFree = (plan: Extend | Windows): boolean =>
  !(plan.kind === 'window' && plan.limit) && !expressionsOf(plan).some(isVolatile);

/** The lower window moves up, so the rows still come out in the upper one's order. What uses its results moves with it. */
function merge(upper: Windows): Plan | undefined {
  if (!isFree(upper)) return undefined;
  const between: (Extend | Windows)[] = [];
  let lower = upper.input;
  for (; ; lower = lower.input) {
    if ((lower.kind !== 'extend' && lower.kind !== 'window') || !isFree(lower)) return undefined;
    if (lower.kind === 'window' && sortAlike(lower, upper)) break;
    between.unshift(lower);
  }
  const moved = new Set(lower.functions.map(({ column }) => column.id));
  const needsMoved = (plan: Windows): boolean => expressionsOf(plan).some((expression) => usesAny(expression, moved));
  const postponed: Assignment[] = [];
  let { input } = lower;
  for (const step of between) {
    if (step.kind === 'window') {
      if (needsMoved(step)) return undefined;
      input = { ...step, input };
    } else {
      for (const { column, value } of step.columns) if (usesAny(value, moved)) moved.add(column.id);
      const [later, now] = split(step.columns, ({ column }) => moved.has(column.id));
      postponed.push(...later);
      input = extend(input, now);
    }
  }
  if (needsMoved(upper)) return undefined;
  return extend({ ...upper, input, functions: [...lower.functions, ...upper.functions] }, postponed);
}

// Taking a list of computed columns apart. Each may use those before it.
import { hasMoreNodes, isVolatile, referencesOf, substitute } from '../plan/bound-tree.js';
import type { Bound } from '../plan/bound.js';
import type { Assignment } from '../plan/plan.js';
import { split, usesAny } from './conditions.js';

export function splitByNeed(
  assignments: readonly Assignment[],
  users: readonly Bound[],
): [needed: Assignment[], others: Assignment[]] {
  const needed = referencesOf(users);
  for (const { column, value } of assignments.toReversed()) if (needed.has(column.id)) referencesOf([value], needed);
  return split(assignments, ({ column }) => needed.has(column.id));
}

/** The columns that an expression over the input of at most `largest` nodes gives, with that expression, if it may be repeated. */
export function smallValues(assignments: readonly Assignment[], largest: number): Map<number, Bound> {
  const values = new Map<number, Bound>();
  const large = new Set<number>();
  for (const { column, value } of assignments) {
    const whole = substitute(value, values);
    if (hasMoreNodes(whole, largest) || isVolatile(whole) || usesAny(whole, large)) large.add(column.id);
    else values.set(column.id, whole);
  }
  return values;
}

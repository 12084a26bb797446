// `window()` and `session_window()`: each row is repeated for every window that it falls in.
import { invalidQuery } from '../../errors/queries.js';
import { constant, invoke, newColumn } from '../../plan/bound-nodes.js';
import { findIn, replaceIn } from '../../plan/bound-tree.js';
import type { Bound, Invoke, Reference } from '../../plan/bound.js';
import { type Expression, type FrameBoundary, analyzed, literalOf, sortOrderOf } from '../../plan/expression.js';
import { sameExpression } from '../../plan/fingerprint.js';
import { fixedOperation } from '../../plan/operation.js';
import { extend, generateRows } from '../../plan/plan-nodes.js';
import { INT } from '../../types/data-type.js';
import type { Value } from '../../values/value.js';
import type { Context } from '../context.js';
import { builtIn } from '../expressions/calls.js';
import { structField } from '../expressions/extract.js';
import { type Scope, fieldOf } from '../scope.js';
import { isTimeWindow } from './placement.js';
import { type Item, addColumns } from './select-list.js';
import type { Draft } from './subqueries.js';

const SESSION = fixedOperation('session', (...edges: Value[]) => edges);

export interface TimeWindow {
  readonly call: Invoke;
  readonly column: Reference;
}

export function findTimeWindow(expressions: readonly Bound[]): TimeWindow | undefined {
  for (const expression of expressions) {
    const call = findIn(expression, isTimeWindow) as Invoke | undefined;
    if (call) return { call, column: newColumn(call) };
  }
  return undefined;
}

/** The scope in which the window is a column, named `window` or `session_window`. */
export function scopeWithWindow(scope: Scope, { call, column }: TimeWindow): Scope {
  const plan = generateRows(scope.plan, column, call.args[0]);
  return { ...scope, plan, hidden: [...scope.hidden, fieldOf(call.name, column)] };
}

export function useTimeWindow(expression: Bound, { call, column }: TimeWindow): Bound {
  return replaceIn(expression, (node) => {
    if (!isTimeWindow(node)) return undefined;
    if (!sameExpression(node, call)) throw invalidQuery('One step of a query can have only one time window.');
    return column;
  });
}

export function useTimeWindowIn(items: readonly Item[], window: TimeWindow): Item[] {
  return items.map((item) => ({ ...item, value: useTimeWindow(item.value, window) }));
}

/** Gives `session` the session of each row: the union of the overlapping windows that share the other keys. */
export function mergeSessions(
  own: Reference,
  session: Reference,
  keys: readonly Bound[],
  draft: Draft,
  context: Context,
): void {
  const [start, end] = [structField(own, 0), structField(own, 1)];
  const call = (name: string, ...args: (Bound | Expression)[]): Expression => builtIn(name, args, context);
  const over = (child: Expression, partition: readonly Bound[], upper: FrameBoundary): Expression => ({
    kind: 'over',
    child,
    window: {
      partitionBy: partition.map(analyzed),
      orderBy: [sortOrderOf(analyzed(start))],
      frame: { unit: 'rows', lower: 'unboundedPreceding', upper },
    },
  });
  const [reach] = addColumns([over(call('max', end), keys, literalOf(INT, -1))], draft, context);
  const opens = call('when', call('<=', start, reach), constant(INT, 0), constant(INT, 1));
  const [number] = addColumns([over(call('sum', opens), keys, 'currentRow')], draft, context);
  const whole = (child: Expression): Expression => over(child, [...keys, number], 'unboundedFollowing');
  const edges = addColumns([whole(call('min', start)), whole(call('max', end))], draft, context);
  const value = invoke('session', session.type, edges, SESSION);
  draft.plan = extend(draft.plan, [{ column: session, value }]);
}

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
import { type Field, type Scope, fieldOf } from '../scope.js';
import { isTimeWindow } from './placement.js';
import { type Item, addColumns } from './select-list.js';
import type { Draft } from './subqueries.js';

const SESSION = fixedOperation('session', (...edges: Value[]) => edges);

/** Spark's mark on a column of session windows. Grouping by such a column, at any later step, merges those that overlap. */
const IS_SESSION = 'spark.sessionWindow';

export interface TimeWindow {
  readonly call: Invoke;
  readonly column: Reference;
  readonly metadata?: Field['metadata'];
}

export function findTimeWindow(expressions: readonly Bound[]): TimeWindow | undefined {
  for (const expression of expressions) {
    const call = findIn(expression, isTimeWindow) as Invoke | undefined;
    if (call)
      return {
        call,
        column: newColumn(call),
        ...(call.name === 'session_window' && { metadata: { [IS_SESSION]: true } }),
      };
  }
  return undefined;
}

/** The scope in which the window is a column, named `window` or `session_window`. */
export function scopeWithWindow(scope: Scope, { call, column, metadata }: TimeWindow): Scope {
  const plan = generateRows(scope.plan, column, call.args[0]);
  return { ...scope, plan, hidden: [...scope.hidden, fieldOf(call.name, column, { metadata })] };
}

export function useTimeWindow(expression: Bound, { call, column }: TimeWindow): Bound {
  return replaceIn(expression, (node) => {
    if (!isTimeWindow(node)) return undefined;
    if (!sameExpression(node, call)) throw invalidQuery('One step of a query can have only one time window.');
    return column;
  });
}

export function useTimeWindowIn(items: readonly Item[], window: TimeWindow): Item[] {
  const { metadata } = window;
  return items.map((item) => ({
    ...item,
    value: useTimeWindow(item.value, window),
    field: metadata && isTimeWindow(item.value) ? { ...item.field, metadata } : item.field,
  }));
}

/** What each of the keys of a grouping groups by: itself, or for a session window the whole session. */
export function withSessionsMerged(
  keys: readonly Bound[],
  scope: Scope,
  draft: Draft,
  context: Context,
): readonly Bound[] {
  const sessions = [...scope.fields, ...scope.hidden].filter(({ metadata }) => metadata?.[IS_SESSION] === true);
  const own = keys.find((key) => key.kind === 'reference' && sessions.some(({ column }) => column.id === key.id));
  if (!own) return keys;
  const session = sessionOf(
    own,
    keys.filter((key) => key !== own),
    draft,
    context,
  );
  return keys.map((key) => (key === own ? session : key));
}

/** The session of each row: the union of the overlapping windows that share the other keys. */
function sessionOf(own: Bound, keys: readonly Bound[], draft: Draft, context: Context): Reference {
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
  const session = newColumn(own);
  const value = invoke('session', session.type, edges, SESSION);
  draft.plan = extend(draft.plan, [{ column: session, value }]);
  return session;
}

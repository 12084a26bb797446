import { positionOutOfRange } from '../../errors/queries.js';
import { nullOnError } from '../../errors/spark-error.js';
import type { BoundOrder } from '../../plan/bound.js';
import type { Expression, SortOrder } from '../../plan/expression.js';
import type { Sort } from '../../plan/relation.js';
import type { Context, Lookup, Namespace } from '../context.js';
import { orderBy, resolveOrder } from '../expressions/orders.js';
import { checkRowWise } from '../lowering/placement.js';
import { joinSubqueries } from '../lowering/subqueries.js';
import { addWindows } from '../lowering/windows.js';
import { namesReachingBack } from '../namespace.js';
import { type Scope, matchIn } from '../scope.js';
import { afterGrouping } from './filter.js';

/** The position that an integer literal stands for in ORDER BY and GROUP BY. */
export function positionOf(key: Expression): number | undefined {
  return key.kind === 'literal' && key.type.kind === 'int' && key.value !== null ? (key.value as number) : undefined;
}

/** Whether a key is the keyword ALL, which a column of that name hides. */
export function isAll(key: Expression, scope: Scope, { settings }: Context): boolean {
  const spelt = key.kind === 'attribute' && key.parts.length === 1 && key.parts[0].toLowerCase() === 'all';
  return spelt && !matchIn(scope, key.parts, settings);
}

/** A name that several selected columns have means the column from before the selection. */
function sortNames(input: Scope, context: Context): Namespace {
  const names = namesReachingBack(input, context);
  const [selected, earlier] = names.lookups;
  const either: Lookup = (attribute) => nullOnError(selected)(attribute) ?? earlier(attribute) ?? selected(attribute);
  return { ...names, lookups: [either] };
}

function resolveKey(order: SortOrder, input: Scope, context: Context): BoundOrder {
  const position = context.settings.flag('spark.sql.orderByOrdinal') ? positionOf(order.child) : undefined;
  if (position === undefined) return resolveOrder(order, sortNames(input, context));
  if (position < 1 || position > input.fields.length) throw positionOutOfRange('ORDER', position, input.fields.length);
  return orderBy(input.fields[position - 1].column, order);
}

export function resolveSort({ orders }: Sort, input: Scope, context: Context): Scope {
  if (orders.length === 0) return input;
  const resolved =
    orders.length === 1 && isAll(orders[0].child, input, context)
      ? input.fields.map(({ column }) => orderBy(column, orders[0]))
      : orders.map((order) => resolveKey(order, input, context));
  const draft = { plan: input.plan };
  const keys = addWindows(
    resolved.map(({ key }) => joinSubqueries(afterGrouping(key, input), draft)),
    draft,
  );
  for (const key of keys) checkRowWise(key, 'ORDER BY');
  const sorted = resolved.map((order, index) => ({ ...order, key: keys[index] }));
  return { ...input, plan: { kind: 'sort', input: draft.plan, orders: sorted } };
}

import { notOrderable } from '../../errors/arguments.js';
import type { Bound, BoundOrder } from '../../plan/bound.js';
import type { SortOrder } from '../../plan/expression.js';
import { isOrderable } from '../../types/predicates.js';
import { type Namespace, resolve } from '../context.js';
import { unwrapSql } from './labels.js';

export function orderBy(key: Bound, { ascending, nullsFirst }: Omit<BoundOrder, 'key'>): BoundOrder {
  if (!isOrderable(key.type)) throw notOrderable('ORDER BY', key.type);
  return { key, ascending, nullsFirst };
}

export function resolveOrder(order: SortOrder, names: Namespace): BoundOrder {
  const child = unwrapSql(order.child, names.context.settings);
  return child.kind === 'sortOrder' ? resolveOrder(child, names) : orderBy(resolve(child, names), order);
}

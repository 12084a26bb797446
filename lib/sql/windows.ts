// Sort keys and window definitions.
import {
  type FrameBoundary,
  type SortOrder,
  type WindowDefinition,
  type WindowFrame,
  callOf,
} from '../plan/expression.js';
import type { Cursor } from './cursor.js';

export function sortOrders(cursor: Cursor): SortOrder[] {
  return cursor.list(() => {
    const child = cursor.expression();
    const ascending = cursor.acceptAny('ASC', 'DESC') !== 'DESC';
    const nullsFirst = cursor.accept('NULLS') ? cursor.expectAny('FIRST', 'LAST') === 'FIRST' : ascending;
    return { kind: 'sortOrder', child, ascending, nullsFirst };
  });
}

function boundary(cursor: Cursor): FrameBoundary {
  if (cursor.accept('CURRENT', 'ROW')) return 'currentRow';
  const offset = cursor.accept('UNBOUNDED') ? undefined : cursor.value();
  const preceding = cursor.expectAny('PRECEDING', 'FOLLOWING') === 'PRECEDING';
  if (!offset) return preceding ? 'unboundedPreceding' : 'unboundedFollowing';
  return preceding ? callOf('negative', offset) : offset;
}

function frame(cursor: Cursor): WindowFrame | undefined {
  const keyword = cursor.acceptAny('ROWS', 'RANGE');
  if (!keyword) return undefined;
  const unit = keyword === 'ROWS' ? 'rows' : 'range';
  if (!cursor.accept('BETWEEN')) return { unit, lower: boundary(cursor), upper: 'currentRow' };
  const lower = boundary(cursor);
  cursor.expect('AND');
  return { unit, lower, upper: boundary(cursor) };
}

/** What follows OVER, or AS in a WINDOW clause: a name or a definition. */
export function windowReference(cursor: Cursor): WindowDefinition | string {
  if (!cursor.sees('(')) return cursor.declaredName();
  return cursor.parenthesized(() => {
    if (cursor.seesName() && cursor.peek(1).key === ')') return cursor.name();
    const partitioned = ['PARTITION', 'DISTRIBUTE', 'CLUSTER'].some((keyword) => cursor.accept(keyword, 'BY'));
    const partitionBy = partitioned ? cursor.expressions() : [];
    const orderBy = cursor.accept('ORDER', 'BY') || cursor.accept('SORT', 'BY') ? sortOrders(cursor) : [];
    return { partitionBy, orderBy, frame: frame(cursor) };
  });
}

export function windowClause(cursor: Cursor): (readonly [string, WindowDefinition | string])[] {
  if (!cursor.accept('WINDOW')) return [];
  return cursor.list(() => [cursor.declaredName(), (cursor.expect('AS'), windowReference(cursor))] as const);
}

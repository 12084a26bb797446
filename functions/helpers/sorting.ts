import { Column } from '../column.js';
import type { NamesIn, RuleOf } from '../typing/operands.js';
import { col } from './columns.js';

type SortKey = <const Key extends string | Column>(column: Key) => Column<string, NamesIn<Key>, RuleOf<Key>>;

function sortKey(order: keyof Column & `${'asc' | 'desc'}${string}`): SortKey {
  return (key) => (key instanceof Column ? key : col(key))[order]() as never;
}

/**
 * Sorts by `column` upward, with NULLs first.
 * @example range(3).selectExpr('nullif(id, 0) AS n').orderBy(F.asc('n')) // NULL; 1; 2
 */
export const asc = sortKey('asc');

/**
 * Sorts by `column` upward, with NULLs first.
 * @example range(3).selectExpr('nullif(id, 0) AS n').orderBy(F.asc_nulls_first('n')) // NULL; 1; 2
 */
export const asc_nulls_first = sortKey('asc_nulls_first');

/**
 * Sorts by `column` upward, with NULLs last.
 * @example range(3).selectExpr('nullif(id, 0) AS n').orderBy(F.asc_nulls_last('n')) // 1; 2; NULL
 */
export const asc_nulls_last = sortKey('asc_nulls_last');

/**
 * Sorts by `column` downward, with NULLs last.
 * @example range(3).selectExpr('nullif(id, 0) AS n').orderBy(F.desc('n')) // 2; 1; NULL
 */
export const desc = sortKey('desc');

/**
 * Sorts by `column` downward, with NULLs first.
 * @example range(3).selectExpr('nullif(id, 0) AS n').orderBy(F.desc_nulls_first('n')) // NULL; 2; 1
 */
export const desc_nulls_first = sortKey('desc_nulls_first');

/**
 * Sorts by `column` downward, with NULLs last.
 * @example range(3).selectExpr('nullif(id, 0) AS n').orderBy(F.desc_nulls_last('n')) // 2; 1; NULL
 */
export const desc_nulls_last = sortKey('desc_nulls_last');

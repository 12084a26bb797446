import { Column } from '../column.js';
import type { NamesIn, RuleOf } from '../typing/operands.js';
import { col } from './columns.js';

type SortKey = <const Key extends string | Column>(column: Key) => Column<string, NamesIn<Key>, RuleOf<Key>>;

function sortKey(order: keyof Column & `${'asc' | 'desc'}${string}`): SortKey {
  return (key) => (key instanceof Column ? key : col(key))[order]() as never;
}

/**
 * Sorts by `column` upward, with NULLs first.
 * @param column The sort key.
 * @returns A sort order, for `orderBy`.
 * @sql column ASC
 * @example fromColumns({ n: [2, null, 1] }).orderBy(F.asc('n')) // NULL; 1; 2
 * @example sql`SELECT n FROM VALUES (2), (NULL), (1) AS t(n) ORDER BY n ASC` // NULL; 1; 2
 */
export const asc = sortKey('asc');

/**
 * Sorts by `column` upward, with NULLs first.
 * @param column The sort key.
 * @returns A sort order, for `orderBy`.
 * @sql column ASC NULLS FIRST
 * @example fromColumns({ n: [2, null, 1] }).orderBy(F.asc_nulls_first('n')) // NULL; 1; 2
 * @example sql`SELECT n FROM VALUES (2), (NULL), (1) AS t(n) ORDER BY n ASC NULLS FIRST` // NULL; 1; 2
 */
export const asc_nulls_first = sortKey('asc_nulls_first');

/**
 * Sorts by `column` upward, with NULLs last.
 * @param column The sort key.
 * @returns A sort order, for `orderBy`.
 * @sql column ASC NULLS LAST
 * @example fromColumns({ n: [2, null, 1] }).orderBy(F.asc_nulls_last('n')) // 1; 2; NULL
 * @example sql`SELECT n FROM VALUES (2), (NULL), (1) AS t(n) ORDER BY n ASC NULLS LAST` // 1; 2; NULL
 */
export const asc_nulls_last = sortKey('asc_nulls_last');

/**
 * Sorts by `column` downward, with NULLs last.
 * @param column The sort key.
 * @returns A sort order, for `orderBy`.
 * @sql column DESC
 * @example fromColumns({ n: [2, null, 1] }).orderBy(F.desc('n')) // 2; 1; NULL
 * @example sql`SELECT n FROM VALUES (2), (NULL), (1) AS t(n) ORDER BY n DESC` // 2; 1; NULL
 */
export const desc = sortKey('desc');

/**
 * Sorts by `column` downward, with NULLs first.
 * @param column The sort key.
 * @returns A sort order, for `orderBy`.
 * @sql column DESC NULLS FIRST
 * @example fromColumns({ n: [2, null, 1] }).orderBy(F.desc_nulls_first('n')) // NULL; 2; 1
 * @example sql`SELECT n FROM VALUES (2), (NULL), (1) AS t(n) ORDER BY n DESC NULLS FIRST` // NULL; 2; 1
 */
export const desc_nulls_first = sortKey('desc_nulls_first');

/**
 * Sorts by `column` downward, with NULLs last.
 * @param column The sort key.
 * @returns A sort order, for `orderBy`.
 * @sql column DESC NULLS LAST
 * @example fromColumns({ n: [2, null, 1] }).orderBy(F.desc_nulls_last('n')) // 2; 1; NULL
 * @example sql`SELECT n FROM VALUES (2), (NULL), (1) AS t(n) ORDER BY n DESC NULLS LAST` // 2; 1; NULL
 */
export const desc_nulls_last = sortKey('desc_nulls_last');

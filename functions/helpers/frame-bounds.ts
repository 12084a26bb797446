import { Column } from '../column.js';
import { NAMED_BOUNDS } from '../window-spec.js';

/**
 * `Window.unboundedPreceding` as a Column, for a frame's start.
 * @returns A bound for `rowsBetween` or `rangeBetween`.
 * @sql UNBOUNDED PRECEDING
 * @example range(3).select(F.sum('id').over(Window.orderBy('id').rangeBetween(F.unboundedPreceding(), 0))) // ours: 0; 1; 3
 * @example sql`SELECT sum(id) OVER (ORDER BY id RANGE UNBOUNDED PRECEDING) FROM range(3)` // 0; 1; 3
 */
export function unboundedPreceding(): Column<string, never> {
  return new Column(NAMED_BOUNDS.unboundedPreceding);
}

/**
 * `Window.currentRow` as a Column, for either end of a frame.
 * @returns A bound for `rowsBetween` or `rangeBetween`.
 * @sql CURRENT ROW
 * @example range(3).select(F.sum('id').over(Window.orderBy('id').rangeBetween(-1, F.currentRow()))) // ours: 0; 1; 3
 * @example sql`SELECT sum(id) OVER (ORDER BY id RANGE BETWEEN 1 PRECEDING AND CURRENT ROW) FROM range(3)` // 0; 1; 3
 */
export function currentRow(): Column<string, never> {
  return new Column(NAMED_BOUNDS.currentRow);
}

/**
 * `Window.unboundedFollowing` as a Column, for a frame's end.
 * @returns A bound for `rowsBetween` or `rangeBetween`.
 * @sql UNBOUNDED FOLLOWING
 * @example range(3).select(F.sum('id').over(Window.orderBy('id').rangeBetween(0, F.unboundedFollowing()))) // ours: 3; 3; 2
 * @example sql`SELECT sum(id) OVER (ORDER BY id RANGE BETWEEN 0 PRECEDING AND UNBOUNDED FOLLOWING) FROM range(2)` // 1; 1
 */
export function unboundedFollowing(): Column<string, never> {
  return new Column(NAMED_BOUNDS.unboundedFollowing);
}

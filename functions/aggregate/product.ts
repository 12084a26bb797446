import { DOUBLE, aggregateFunction, folding } from '../define/index.js';

const times = (state: number | null, value: number | null): number | null =>
  value === null ? state : (state ?? 1) * value;

/**
 * The product of the group's values.
 * @param value The numbers to multiply.
 * @sql reduce(collect_list(value), 1D, (product, x) -> product * x)
 * @see sum
 * @example fromColumns({ factor: [1.5, 2, 4] }).agg(F.product('factor')) // 12.0
 * @example sql`SELECT reduce(collect_list(id), 1D, (product, x) -> product * x) FROM range(1, 6)` // 120.0
 */
export const product = aggregateFunction({
  args: [DOUBLE],
  returns: DOUBLE,
  prepare: () => folding<number | null>({ start: () => null, add: times, merge: times, finish: (state) => state }),
});

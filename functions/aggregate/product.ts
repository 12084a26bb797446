import { DOUBLE, aggregateFunction, folding } from '../define/index.js';

const times = (state: number | null, value: number | null): number | null =>
  value === null ? state : (state ?? 1) * value;

/**
 * The product of the group's values, as a DOUBLE.
 * @example range(1, 6).agg(F.product('id')) // 120.0
 */
export const product = aggregateFunction({
  args: [DOUBLE],
  returns: DOUBLE,
  prepare: () => folding<number | null>({ start: () => null, add: times, merge: times, finish: (state) => state }),
});

import { BOOLEAN, aggregateFunction, folding } from '../define/index.js';

const either = (state: boolean | null, value: boolean | null): boolean | null => state || (value ?? state);

/**
 * Whether any value of the group is true.
 * @example sql`SELECT bool_or(v) FROM VALUES (false), (NULL), (true) AS t(v)` // true
 */
export const bool_or = aggregateFunction({
  args: [BOOLEAN],
  returns: BOOLEAN,
  prepare: () => folding<boolean | null>({ start: () => null, add: either, merge: either, finish: (state) => state }),
});

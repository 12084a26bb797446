// The aggregates that pick the value of one row.
import { notOrderable } from '../../lib/errors/arguments.js';
import type { Accumulator } from '../../lib/plan/function.js';
import { isOrderable } from '../../lib/types/predicates.js';
import { comparatorFor } from '../../lib/values/ordering.js';
import {
  ANY,
  BOOLEAN,
  type Call,
  type Value,
  aggregateFunction,
  constant,
  exactly,
  folding,
  optional,
  orNull,
  sameAs,
  synonym,
} from '../define/index.js';

/** `undefined` is the state of a group that has had no row. */
function byPosition(call: Call, keep: 'first' | 'last'): () => Accumulator {
  const skipNulls = call.ignoreNulls === true || call.constant(1) === true;
  const add = (state: Value | undefined, value: Value | undefined): Value | undefined =>
    value === undefined || (value === null && skipNulls) || (keep === 'first' && state !== undefined) ? state : value;
  return folding<Value | undefined>({ start: () => undefined, add, merge: add, finish: (state) => state ?? null });
}

const positional = {
  args: [orNull(ANY), optional(constant(exactly(BOOLEAN)))],
  clauses: ['ignoreNulls'],
  returns: sameAs(0),
  display: ([value]: readonly string[], { name, distinct }: Call) => `${name}(${distinct ? 'DISTINCT ' : ''}${value})`,
} as const;

/**
 * `value` in the group's first row, or with `ignoreNulls` in the first where it is not NULL.
 * @example sql`SELECT first(v, true) FROM VALUES (NULL), (4), (7) AS t(v)` // 4
 */
export const first = aggregateFunction({ ...positional, prepare: (call) => byPosition(call, 'first') });

/**
 * `value` in the group's last row, or with `ignoreNulls` in the last where it is not NULL.
 * @example sql`SELECT last(v, true) FROM VALUES (4), (7), (NULL) AS t(v)` // 7
 */
export const last = aggregateFunction({ ...positional, prepare: (call) => byPosition(call, 'last') });

/**
 * Another name for {@link first}.
 * @example sql`SELECT first_value(v) OVER (ORDER BY v DESC) FROM VALUES (4), (7) AS t(v)` // 7; 7
 */
export const first_value = synonym(first);

/**
 * Another name for {@link last}.
 * @example sql`SELECT last_value(v) IGNORE NULLS OVER (ORDER BY k) FROM VALUES (1, 'a'), (2, NULL) AS t(k, v)` // a; a
 */
export const last_value = synonym(last);

/**
 * `value` in some row of the group, or with `ignoreNulls` in some row where it is not NULL.
 * @example sql`SELECT any_value(v, true) FROM VALUES (NULL), (4) AS t(v)` // 4
 */
export const any_value = synonym(first);

interface Leader {
  readonly value: Value;
  readonly rank: Value;
}

/** Among equal ranks the later row wins, as in Spark. */
function byRank({ name, types }: Call, sign: 1 | -1): () => Accumulator {
  if (!isOrderable(types[1])) throw notOrderable(name, types[1]);
  const compare = comparatorFor(types[1]);
  const add = (leader: Leader | null, value: Value, rank: Value): Leader | null =>
    leader && sign * compare(leader.rank, rank) > 0 ? leader : { value, rank };
  return folding<Leader | null>({
    start: () => null,
    add,
    merge: (leader, later) => (later ? add(leader, later.value, later.rank) : leader),
    finish: (leader) => leader && leader.value,
  });
}

/**
 * `value` in the row with the greatest `rank`.
 * @example sql`SELECT max_by(item, price) FROM VALUES ('tea', 3), ('rice', 8) AS t(item, price)` // rice
 */
export const max_by = aggregateFunction({
  args: [orNull(ANY), ANY],
  returns: sameAs(0),
  prepare: (call) => byRank(call, 1),
});

/**
 * `value` in the row with the least `rank`.
 * @example sql`SELECT min_by(item, price) FROM VALUES ('tea', 3), ('rice', 8) AS t(item, price)` // tea
 */
export const min_by = aggregateFunction({
  args: [orNull(ANY), ANY],
  returns: sameAs(0),
  prepare: (call) => byRank(call, -1),
});

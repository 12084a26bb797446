// The aggregates that pick the value of one row.
import { notOrderable, typeMismatch } from '../../lib/errors/arguments.js';
import type { Accumulator } from '../../lib/plan/function.js';
import { isOrderable } from '../../lib/types/predicates.js';
import { type Comparator, comparatorFor } from '../../lib/values/ordering.js';
import type { Fold } from '../define/aggregate.js';
import {
  ANY,
  type Argument,
  type ArrayOf,
  ArrayType,
  BOOLEAN,
  type Call,
  INT,
  type IfGiven,
  type OrNull,
  type Value,
  aggregateFunction,
  computed,
  constant,
  exactly,
  folding,
  optional,
  orNull,
  sameAs,
  synonym,
} from '../define/index.js';
import { PickedValues } from './state/picked-values.js';
import { TopRows } from './state/top-rows.js';

/** Accumulators that count the values which their fold picks. */
function picking<State>(foldOf: (picked: PickedValues) => Fold<State>): () => Accumulator {
  return () => {
    const picked = new PickedValues();
    return Object.assign(folding(foldOf(picked))(), { picked });
  };
}

/** `undefined` is the state of a group that has had no row. */
function byPosition(call: Call, keep: 'first' | 'last'): () => Accumulator {
  const skipNulls = call.ignoreNulls === true || call.constant(1) === true;
  return picking<Value | undefined>((picked) => {
    const add = (state: Value | undefined, value: Value | undefined): Value | undefined =>
      value === undefined || (value === null && skipNulls) || (keep === 'first' && state !== undefined)
        ? state
        : picked.replace(state, value);
    return { start: () => undefined, add, merge: add, finish: (state) => state ?? null };
  });
}

const positional = {
  args: [orNull(ANY), optional(constant(exactly(BOOLEAN)))],
  clauses: ['ignoreNulls'],
  returns: sameAs(0),
  display: ([value]: readonly string[], { name, distinct }: Call) => `${name}(${distinct ? 'DISTINCT ' : ''}${value})`,
} as const;

/**
 * `value` in the group's first row. Rows have a sure order only in a sorted window.
 * @param value The values to pick from.
 * @param [ignoreNulls] If true, rows where `value` is NULL are passed over.
 * @returns The type of `value`.
 * @nulls A NULL is picked like any other value, unless `ignoreNulls` is true.
 * @see nth_value
 * @example fromColumns({ reading: [null, 4, 7, null] }).agg(F.first('reading', true)) // 4
 * @example sql`SELECT first(v, true) FROM VALUES (NULL), (4), (7) AS t(v)` // 4
 */
export const first = aggregateFunction({ ...positional, prepare: (call) => byPosition(call, 'first') });

/**
 * `value` in the group's last row. Rows have a sure order only in a sorted window.
 * @param value The values to pick from.
 * @param [ignoreNulls] If true, rows where `value` is NULL are passed over.
 * @returns The type of `value`.
 * @nulls A NULL is picked like any other value, unless `ignoreNulls` is true.
 * @see nth_value
 * @example fromColumns({ reading: [null, 4, 7, null] }).agg(F.last('reading', true)) // 7
 * @example sql`SELECT last(v, true) FROM VALUES (4), (7), (NULL) AS t(v)` // 7
 */
export const last = aggregateFunction({ ...positional, prepare: (call) => byPosition(call, 'last') });

/**
 * Another name for {@link first}.
 * @example fromColumns({ reading: [null, 4, 7, null] }).agg(F.first_value('reading', true)) // 4
 * @example sql`SELECT first_value(v) OVER (ORDER BY v DESC) FROM VALUES (4), (7) AS t(v)` // 7; 7
 */
export const first_value = synonym(first);

/**
 * Another name for {@link last}.
 * @example fromColumns({ reading: [null, 4, 7, null] }).agg(F.last_value('reading', true)) // 7
 * @example sql`SELECT last_value(v) IGNORE NULLS OVER (ORDER BY k) FROM VALUES (1, 'a'), (2, NULL) AS t(k, v)` // a; a
 */
export const last_value = synonym(last);

/**
 * `value` in some row of the group.
 * @param value The values to pick from.
 * @param [ignoreNulls] If true, rows where `value` is NULL are passed over.
 * @returns The type of `value`.
 * @nulls A NULL is picked like any other value, unless `ignoreNulls` is true.
 * @example fromColumns({ reading: [null, 4] }).agg(F.any_value('reading', true)) // 4
 * @example sql`SELECT any_value(v, true) FROM VALUES (NULL), (4) AS t(v)` // 4
 */
export const any_value = synonym(first);

interface Leader {
  readonly value: Value;
  readonly rank: Value;
}

/** Among equal ranks the later row wins, as in Spark. */
function byRank(call: Call, sign: 1 | -1): () => Accumulator {
  const { name, types } = call;
  if (!isOrderable(types[1])) throw notOrderable(name, types[1]);
  const compare = comparatorFor(types[1]);
  if (types.length > 2)
    return topByRank(call.constant(2) as number | null, (left, right) => sign * compare(left, right));
  return picking<Leader | null>((picked) => {
    const add = (leader: Leader | null, value: Value, rank: Value): Leader | null =>
      leader && sign * compare(leader.rank, rank) > 0
        ? leader
        : { value: picked.replace(leader?.value, value), rank: picked.replace(leader?.rank, rank) };
    return {
      start: () => null,
      add,
      merge: (leader, later) => (later ? add(leader, later.value, later.rank) : leader),
      finish: (leader) => leader && leader.value,
    };
  });
}

const MOST_PICKED = 100_000;

function topByRank(count: number | null, compare: Comparator): () => Accumulator {
  if (count === null || count < 1 || count > MOST_PICKED)
    throw typeMismatch('VALUE_OUT_OF_RANGE', `The number of values to give must be from 1 to ${MOST_PICKED}.`);
  return folding<TopRows>({
    start: () => new TopRows(count, compare),
    add: (top, value: Value, rank: Value) => top.add(value, rank),
    merge: (top, later) => later.heap.reduce((whole, { value, rank }) => whole.add(value, rank), top),
    finish: (top) => (top.heap.length === 0 ? null : top.values()),
    sizeOf: (top) => top.heap.length,
  });
}

const ranked = {
  args: [orNull(ANY), ANY, optional(constant(INT))],
  returns: computed<OrNull<IfGiven<2, ArrayOf<Argument<0>>, Argument<0>>>>(({ types }) =>
    types.length > 2 ? new ArrayType(types[0]) : types[0],
  ),
} as const;

/**
 * `value` in the row with the greatest `rank`.
 * @param value What to give.
 * @param rank What to compare the rows by. Among equals, any row may win.
 * @param [k] A constant from 1 to 100,000, for an array of that many winners, the best first. Since Spark 4.2.
 * @returns The type of `value`, or with `k` an array of it.
 * @nulls Rows whose `rank` is NULL are skipped. The winner's `value` may be NULL.
 * @example fromColumns({ item: ['tea', 'rice', 'salt'], price: [3, 8, 1] }).agg(F.max_by('item', 'price')) // rice
 * @example sql`SELECT max_by(item, price) FROM VALUES ('tea', 3), ('rice', 8) AS t(item, price)` // rice
 */
export const max_by = aggregateFunction({
  ...ranked,
  prepare: (call) => byRank(call, 1),
});

/**
 * `value` in the row with the least `rank`.
 * @param value What to give.
 * @param rank What to compare the rows by. Among equals, any row may win.
 * @param [k] A constant from 1 to 100,000, for an array of that many winners, the best first. Since Spark 4.2.
 * @returns The type of `value`, or with `k` an array of it.
 * @nulls Rows whose `rank` is NULL are skipped. The winner's `value` may be NULL.
 * @example fromColumns({ item: ['tea', 'rice', 'salt'], price: [3, 8, 1] }).agg(F.min_by('item', 'price')) // salt
 * @example sql`SELECT min_by(item, price) FROM VALUES ('tea', 3), ('rice', 8) AS t(item, price)` // tea
 */
export const min_by = aggregateFunction({
  ...ranked,
  prepare: (call) => byRank(call, -1),
});

import { notOrderable } from '../../lib/errors/arguments.js';
import { invalidWithinGroup } from '../../lib/errors/aggregates.js';
import type { BoundOrder } from '../../lib/plan/bound.js';
import { isOrderable } from '../../lib/types/predicates.js';
import { type Key, comparatorFor, keyFor } from '../../lib/values/ordering.js';
import {
  ANY,
  type Argument,
  BOOLEAN,
  type Call,
  type OrNull,
  type Value,
  aggregateFunction,
  computed,
  constant,
  exactly,
  folding,
  optional,
} from '../define/index.js';

type Tally = Map<Key, { readonly value: Value; count: number }>;

/** What is counted, and whether the least or the greatest wins a tie, if either. */
function subjectOf(call: Call): Pick<BoundOrder, 'key'> & { readonly ascending?: boolean } {
  const { args, withinGroup, distinct } = call;
  if (!withinGroup) {
    if (args.length === 0)
      throw invalidWithinGroup('WITHIN_GROUP_MISSING', '`mode` needs an argument or WITHIN GROUP.');
    return { key: args[0], ascending: call.constant(1) === true || undefined };
  }
  if (args.length > 0 || withinGroup.length > 1)
    throw invalidWithinGroup('WRONG_NUM_ORDERINGS', '`mode` takes either one argument or one sort key.');
  if (distinct) throw invalidWithinGroup('DISTINCT_UNSUPPORTED', '`mode` cannot have both DISTINCT and WITHIN GROUP.');
  return withinGroup[0];
}

/**
 * The most frequent value of the group.
 * @param [value] The values to count. Only SQL's `WITHIN GROUP` form leaves it out.
 * @param [deterministic] If true, a tie goes to the least value. Otherwise it goes to any.
 * @returns The type of `value`.
 * @sql mode(value[, deterministic])
 * @sql mode() WITHIN GROUP (ORDER BY value)
 * @see median, avg
 * @example fromColumns({ size: [40, 38, 40, 42] }).agg(F.mode('size')) // 40
 * @example sql`SELECT mode(v, true) FROM VALUES (9), (4), (9), (4), (1) AS t(v)` // 4
 */
export const mode = aggregateFunction({
  args: [optional(ANY), optional(constant(exactly(BOOLEAN)))],
  clauses: ['withinGroup'],
  returns: computed<OrNull<Argument<0>>>((call) => subjectOf(call).key.type),
  display(_, call) {
    const { key, ascending } = subjectOf(call);
    // Spark's name for the column shows the opposite direction.
    if (ascending !== undefined) return `mode() WITHIN GROUP (ORDER BY ${key.text}${ascending ? ' DESC' : ''})`;
    return `mode(${call.distinct ? 'DISTINCT ' : ''}${key.text})`;
  },
  prepare(call, type) {
    const { ascending } = subjectOf(call);
    if (type.kind === 'variant' || (ascending !== undefined && !isOrderable(type))) throw notOrderable('mode', type);
    const keyOf = keyFor(type);
    const compare = ascending === undefined ? () => 0 : comparatorFor(type);
    const add = (tally: Tally, value: Value, count: number): Tally => {
      const key = keyOf(value);
      const entry = tally.get(key);
      if (entry) entry.count += count;
      else if (value !== null) tally.set(key, { value, count });
      return tally;
    };
    return folding<Tally>({
      start: () => new Map(),
      add: (tally, value: Value) => add(tally, value, 1),
      merge: (tally, later) => [...later.values()].reduce((sum, { value, count }) => add(sum, value, count), tally),
      sizeOf: (tally) => tally.size,
      finish(tally) {
        let best = { value: null as Value, count: 0 };
        for (const entry of tally.values()) {
          const lead = entry.count - best.count || compare(entry.value, best.value) * (ascending ? -1 : 1);
          if (lead > 0) best = entry;
        }
        return best.value;
      },
    });
  },
});

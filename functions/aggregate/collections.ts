// The aggregates that keep their values: as an array, or joined.
import { typeMismatch } from '../../lib/errors/arguments.js';
import { invalidWithinGroup } from '../../lib/errors/aggregates.js';
import { joinBytes } from '../../lib/bytes.js';
import { quoteName } from '../../lib/errors/text.js';
import { checkValueSize } from '../../lib/limits.js';
import { orderText } from '../../lib/plan/bound-nodes.js';
import { sameExpression } from '../../lib/plan/fingerprint.js';
import type { Accumulator } from '../../lib/plan/function.js';
import { containsType } from '../../lib/types/predicates.js';
import { type Key, comparatorFor, keyFor } from '../../lib/values/ordering.js';
import {
  ANY,
  ARRAY,
  type AnyArrayType,
  type Argument,
  type ArrayOf,
  ArrayType,
  BINARY,
  type Call,
  type DataType,
  type ElementOf,
  type Fixed,
  type NotNull,
  STRING,
  VOID,
  type Value,
  aggregateFunction,
  computed,
  constant,
  folding,
  literal,
  oneOf,
  orNull,
  synonym,
  withDefault,
} from '../define/index.js';

function listing<Item>(
  itemOf: (...args: never[]) => Item,
  finish: (items: readonly Item[]) => Value,
): () => Accumulator {
  return folding<Item[]>({
    start: () => [],
    add: (items, ...args) => (items.push(itemOf(...args)), items),
    merge(items, later) {
      for (const item of later) items.push(item);
      return items;
    },
    finish,
    sizeOf: (items) => items.length,
  });
}

const collected = {
  args: [ANY],
  returns: computed<ArrayOf<NotNull<Argument<0>>>>(({ types }) => new ArrayType(types[0], false)),
  nullable: false,
} as const;

/**
 * The group's values as an array, in the order of their rows.
 * @param value The values to gather.
 * @returns An ARRAY of the type of `value`.
 * @nulls NULLs are left out, and a group with nothing else gives an empty array.
 * @see explode, array_distinct
 * @example fromColumns({ size: [40, null, 38, 40] }).agg(F.collect_list('size')) // [40, 38, 40]
 * @example sql`SELECT collect_list(v) FROM VALUES (3), (NULL), (1), (3) AS t(v)` // [3, 1, 3]
 */
export const collect_list = aggregateFunction({
  ...collected,
  display: 'collect_list',
  prepare: () =>
    listing(
      (value: Value) => value,
      (values) => [...values],
    ),
});

/**
 * Another name for {@link collect_list}.
 * @example fromColumns({ size: [40, null, 38, 40] }).agg(F.array_agg('size')) // [40, 38, 40]
 * @example sql`SELECT array_agg(v) FROM VALUES ('b'), ('a') AS t(v)` // [b, a]
 */
export const array_agg = synonym(collect_list);

/** @param valuesOf The values that one row adds. */
function distinctValues(
  { name }: Call,
  type: DataType,
  valuesOf: (given: never) => readonly Value[],
): () => Accumulator {
  const isIncomparable = (inner: DataType): boolean =>
    inner.kind === 'map' ||
    inner.kind === 'variant' ||
    (inner.kind === 'string' && inner.collation !== STRING.collation);
  if (containsType(type, isIncomparable))
    throw typeMismatch('UNSUPPORTED_INPUT_TYPE', `${quoteName(name)} takes no MAP, VARIANT or collated STRING.`);
  const keyOf = keyFor(type);
  return folding<Map<Key, Value>>({
    start: () => new Map(),
    add(values, given) {
      for (const value of valuesOf(given)) values.set(value === null ? null : keyOf(value), value);
      return values;
    },
    merge(values, later) {
      for (const [key, value] of later) values.set(key, value);
      return values;
    },
    finish: (values) => [...values.values()],
    sizeOf: (values) => values.size,
  });
}

/**
 * The group's distinct values as an array, in no promised order.
 * @param value The values to gather.
 * @returns An ARRAY of the type of `value`.
 * @nulls NULLs are left out, and a group with nothing else gives an empty array.
 * @see explode, array_distinct
 * @example fromColumns({ size: [40, 38, 40] }).agg(F.sort_array(F.collect_set('size'))) // [38, 40]
 * @example sql`SELECT sort_array(collect_set(v)) FROM VALUES (3), (1), (3) AS t(v)` // [1, 3]
 */
export const collect_set = aggregateFunction({
  ...collected,
  prepare: (call) => distinctValues(call, call.types[0], (value: Value) => [value]),
});

/**
 * The distinct elements of the group's arrays, in no fixed order. Since Spark 4.3.
 * @param array An array.
 * @returns The type of `array`.
 * @nulls NULL elements are skipped too, unless SQL says `RESPECT NULLS` after the call.
 * @example fromColumns({ tags: [['hot', 'new'], ['new', 'old']] }).agg(F.sort_array(F.collect_union('tags'))) // [hot, new, old]
 * @example sql`SELECT sort_array(collect_union(v)) FROM VALUES (array(2, NULL)), (array(1, 2)) AS t(v)` // [1, 2]
 */
export const collect_union = aggregateFunction({
  since: '4.3',
  args: [ARRAY],
  clauses: ['ignoreNulls'],
  returns: computed<ArrayOf<NotNull<ElementOf<Argument<0>>>>>(
    ({ types, ignoreNulls }) => new ArrayType((types[0] as AnyArrayType).elementType, ignoreNulls === false),
  ),
  nullable: false,
  prepare(call, result) {
    const { elementType, containsNull } = result as AnyArrayType;
    return distinctValues(call, elementType, (items: Value[]) =>
      containsNull ? items : items.filter((item) => item !== null),
    );
  },
});

/** Orders rows of the value, the separator and then the sort keys. */
function rowOrder({ withinGroup = [] }: Call): (left: readonly Value[], right: readonly Value[]) => number {
  const comparators = withinGroup.map(({ key }) => comparatorFor(key.type));
  return (left, right) => {
    for (const [index, { ascending, nullsFirst }] of withinGroup.entries()) {
      const [a, b] = [left[index + 2], right[index + 2]];
      const order =
        a === null || b === null
          ? (Number(b === null) - Number(a === null)) * (nullsFirst ? 1 : -1)
          : comparators[index](a, b) * (ascending ? 1 : -1);
      if (order !== 0) return order;
    }
    return 0;
  };
}

/**
 * The group's strings or bytes, joined end to end. In SQL, `WITHIN GROUP (ORDER BY …)` orders them.
 * @param value The strings or binary values to join.
 * @param [separator] What stands between two values: by default nothing.
 * @returns The type of `value`.
 * @nulls NULL values are left out, and a NULL separator counts as none.
 * @sql listagg(value[, separator]) [WITHIN GROUP (ORDER BY key)]
 * @see listagg_distinct, concat_ws, array_join
 * @example fromColumns({ stop: ['Oslo', null, 'Voss', 'Bergen'] })
 *   .agg(F.listagg('stop', ' - ')) // Oslo - Voss - Bergen
 * @example sql`SELECT listagg(v, '/') WITHIN GROUP (ORDER BY v) FROM VALUES ('b'), (NULL), ('a') AS t(v)` // a/b
 */
export const listagg = aggregateFunction({
  args: [oneOf(STRING, BINARY), withDefault(orNull(constant(literal(oneOf(STRING, BINARY, VOID)))), null, VOID)],
  clauses: ['withinGroup'],
  returns: computed<Fixed<string | Uint8Array | null>>(({ types }) => types[0]),
  display(args, { name, distinct, withinGroup }) {
    const list = `(${distinct ? 'DISTINCT ' : ''}${args.join(', ')})`;
    return withinGroup
      ? `listagg${list} WITHIN GROUP (ORDER BY ${withinGroup.map(orderText).join(', ')})`
      : name + list;
  },
  check({ args, types, distinct, withinGroup }) {
    if (types[1].kind !== 'void' && types[1].kind !== types[0].kind) {
      throw typeMismatch('DATA_DIFF_TYPES', 'The values and the separator must both be STRING, or both BINARY.');
    }
    if (distinct && withinGroup && (withinGroup.length > 1 || !sameExpression(withinGroup[0].key, args[0]))) {
      throw invalidWithinGroup(
        'MISMATCH_WITH_DISTINCT_INPUT',
        'With DISTINCT, the values can be ordered only by themselves.',
      );
    }
  },
  prepare(call, { kind }) {
    const separator = call.constant(1);
    const gap = (separator as string | Uint8Array | null)?.length ?? 0;
    const order = rowOrder(call);
    return listing(
      (...row: Value[]) => row,
      (rows) => {
        if (rows.length === 0) return null;
        const parts = (call.withinGroup ? rows.toSorted(order) : rows).map(([value]) => value);
        const size = (parts as string[]).reduce((sum, part) => sum + gap + part.length, -gap);
        checkValueSize(size, call.settings, 'the result of listagg');
        if (kind === 'string') return parts.join((separator as string | null) ?? '');
        return joinBytes(
          (parts as Uint8Array[]).flatMap((part, index) =>
            index > 0 && separator ? [separator as Uint8Array, part] : [part],
          ),
        );
      },
    );
  },
});

/**
 * Another name for {@link listagg}.
 * @example fromColumns({ stop: ['Oslo', null, 'Voss', 'Bergen'] })
 *   .agg(F.string_agg('stop', ' - ')) // Oslo - Voss - Bergen
 * @example sql`SELECT string_agg(v, ' & ') FROM VALUES ('salt'), ('pepper') AS t(v)` // salt & pepper
 */
export const string_agg = synonym(listagg);

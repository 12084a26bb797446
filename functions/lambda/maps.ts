import { typesDisagree } from '../../lib/errors/collection.js';
import { mapMaker } from '../../lib/values/map.js';
import { keyFor } from '../../lib/values/ordering.js';
import { likeFirst, mapAt, widerType } from '../collection/parameters.js';
import {
  type Argument,
  BOOLEAN,
  type Call,
  type DataType,
  type ElementOf,
  type KeyOf,
  MAP,
  type MapOf,
  MapType,
  type MapValue,
  type OrNull,
  type Value,
  computed,
  lambda,
  sameAs,
  scalar,
} from '../define/index.js';
import type { Element, Variable } from './parameters.js';

type Lambda = (...values: Value[]) => Value;
type Key = KeyOf<Argument<0>>;

function keyAndValue(call: Call): Variable[] {
  const { keyType, valueType, valueContainsNull } = mapAt(call);
  return [
    { type: keyType, nullable: false },
    { type: valueType, nullable: valueContainsNull },
  ];
}

const withValuesOf = <const Index extends number>(
  index: Index,
): ReturnType<typeof computed<OrNull<MapOf<Key, Argument<Index>>>>> =>
  computed((call) => new MapType(mapAt(call).keyType, call.types[index], call.args[index].nullable));

/**
 * The entries of a map that pass a test.
 * @param map The map.
 * @param keep Gives a condition from a key and its value.
 * @returns The type of `map`.
 * @example fromColumns({ stock: [new Map([['tea', 3], ['rice', 0]])] })
 *   .select(F.map_filter('stock', (item, count) => count.gt(0))) // {tea -> 3}
 * @example sql`SELECT map_filter(map('tea', 3, 'rice', 0), (item, stock) -> stock > 0)` // {tea -> 3}
 */
export const map_filter = scalar({
  args: [MAP, lambda<[Key, Element]>(keyAndValue, BOOLEAN)],
  returns: sameAs(0),
  nullable: likeFirst,
  kernel: ({ keys, values }, keep) => {
    const kept = keys.map((key, index) => keep(key, values[index]));
    return { keys: keys.filter((_, index) => kept[index]), values: values.filter((_, index) => kept[index]) };
  },
});

/**
 * A map with a function applied to each key.
 * @param map The map.
 * @param change Gives the new key from a key and its value. The new keys must be distinct, and not NULL.
 * @returns A MAP from the type that `change` gives.
 * @example fromColumns({ stock: [new Map([['tea', 3]])] })
 *   .select(F.transform_keys('stock', (item, count) => F.upper(item))) // {TEA -> 3}
 * @example sql`SELECT transform_keys(map('tea', 3), (item, stock) -> upper(item))` // {TEA -> 3}
 */
export const transform_keys = scalar({
  args: [MAP, lambda<[Key, Element]>(keyAndValue)],
  returns: computed<OrNull<MapOf<Argument<1>, Element>>>(
    (call) => new MapType(call.types[1], mapAt(call).valueType, mapAt(call).valueContainsNull),
  ),
  nullable: likeFirst,
  prepare: ({ types, settings }) => {
    const makeMap = mapMaker(types[1], settings);
    return ({ keys, values }: MapValue, change: Lambda) =>
      makeMap(
        keys.map((key, index) => change(key, values[index])),
        values,
      );
  },
});

/**
 * A map with a function applied to each value.
 * @param map The map.
 * @param change Gives the new value from a key and its value.
 * @returns A MAP to the type that `change` gives.
 * @example fromColumns({ stock: [new Map([['tea', 3]])] })
 *   .select(F.transform_values('stock', (item, count) => count.plus(10))) // {tea -> 13}
 * @example sql`SELECT transform_values(map('tea', 3), (item, stock) -> stock * 2)` // {tea -> 6}
 */
export const transform_values = scalar({
  args: [MAP, lambda<[Key, Element]>(keyAndValue)],
  returns: withValuesOf(1),
  nullable: likeFirst,
  kernel: ({ keys, values }, change) => ({ keys, values: keys.map((key, index) => change(key, values[index])) }),
});

function toOneKeyType({ name, types: [left, right] }: Call): DataType[] {
  if (left.kind !== 'map' || right.kind !== 'map') return [];
  const key = widerType(left.keyType, right.keyType);
  if (!key) throw typesDisagree('MAP_ZIP_WITH_DIFF_TYPES', name, [left, right]);
  return [left, right].map(({ valueType, valueContainsNull }) => new MapType(key, valueType, valueContainsNull));
}

/**
 * Combines two maps, key by key. The result has the keys of both.
 * @param left One map.
 * @param right The other.
 * @param combine Gives the new value from a key and its value in each map.
 * @returns A MAP to the type that `combine` gives.
 * @nulls `combine` gets NULL for the value in a map that lacks the key.
 * @example fromColumns({ shop: [new Map([['tea', 3]])], store: [new Map([['tea', 9]])] })
 *   .select(F.map_zip_with('shop', 'store', (item, a, b) => a.plus(b))) // {tea -> 12}
 * @example sql`SELECT map_zip_with(map('tea', 3), map('tea', 1, 'rice', 2), (item, a, b) -> nvl(a, 0) + b)` // {tea -> 4, rice -> 2}
 */
export const map_zip_with = scalar({
  args: [
    MAP,
    MAP,
    lambda<[Key, OrNull<Element>, OrNull<ElementOf<Argument<1>>>]>((call) => [
      keyAndValue(call)[0],
      ...[0, 1].map((index) => ({ type: mapAt(call, index).valueType, nullable: true })),
    ]),
  ],
  coerce: toOneKeyType,
  keepsCollations: true,
  returns: withValuesOf(2),
  nullable: ({ args }) => args[0].nullable || args[1].nullable,
  prepare: (call) => {
    const keyOf = keyFor(mapAt(call).keyType);
    return (left: MapValue, right: MapValue, combine: Lambda) => {
      const merged = new Map<Value, Value[]>();
      left.keys.forEach((key, index) => merged.set(keyOf(key), [key, left.values[index], null]));
      right.keys.forEach((key, index) => {
        const entry = merged.get(keyOf(key)) ?? [key, null, null];
        entry[2] = right.values[index];
        merged.set(keyOf(key), entry);
      });
      const entries = [...merged.values()];
      return { keys: entries.map(([key]) => key), values: entries.map((entry) => combine(...entry)) };
    };
  },
});

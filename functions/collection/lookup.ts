// Questions about one array or map.
import { unexpectedInputType } from '../../lib/errors/arguments.js';
import { invalidArrayPosition, positionZero } from '../../lib/errors/collection.js';
import { kernels } from '../../lib/expression/vector-kernels.js';
import type { Kernel } from '../../lib/plan/function.js';
import { comparatorFor, isOwnKey } from '../../lib/values/ordering.js';
import type { VectorKernel } from '../../lib/vector/vector-kernel.js';
import {
  ANY,
  ARRAY,
  type Argument,
  BIGINT,
  BOOLEAN,
  type Call,
  type DataType,
  type ElementOf,
  INT,
  INTEGRAL,
  MAP,
  type MapValue,
  type OrNull,
  type Value,
  computed,
  elementOf,
  exactly,
  literal,
  oneOf,
  orNull,
  scalar,
  synonym,
} from '../define/index.js';
import {
  ARRAY_OR_NULL,
  SMALL_INDEX,
  arrayAndElement,
  arrayAt,
  checkOrderable,
  mapAndKey,
  mapAt,
  refuseUntypedNull,
  widerType,
} from './parameters.js';

/** Gives the index of a value that is not NULL in a list, or -1. */
function finderFor(type: DataType): (items: readonly Value[], wanted: Value) => number {
  if (isOwnKey(type) && type.kind !== 'double' && type.kind !== 'float')
    return (items, wanted) => items.indexOf(wanted);
  const compare = comparatorFor(type);
  return (items, wanted) => items.findIndex((item) => item !== null && compare(item, wanted) === 0);
}

const sizeOfNull = ({ settings }: Call): number | null =>
  !settings.ansi && settings.flag('spark.sql.legacy.sizeOfNull') ? -1 : null;

/**
 * How many elements an array has, or how many entries a map has.
 * @param collection The array or map.
 * @ansi NULL gives NULL. With ANSI mode off it gives -1.
 * @see length
 * @example fromColumns({ tags: [['hot', 'new'], [], null] }).select(F.size('tags')) // 2; 0; NULL
 * @example sql`SELECT size(map('x', 1, 'y', 2))` // 2
 */
export const size = scalar({
  args: [orNull(exactly(oneOf(ARRAY, MAP)))],
  coerce: ({ types }) => [types[0].kind === 'void' ? ARRAY_OR_NULL.preferred : undefined],
  returns: INT,
  nullable: (call) => sizeOfNull(call) === null && call.args[0].nullable,
  prepare: (call) => {
    const [{ types }, ofNull] = [call, sizeOfNull(call)];
    if (types[0].kind === 'map') return (map: MapValue | null) => (map ? map.keys.length : ofNull);
    return (items: readonly Value[] | null) => (items ? items.length : ofNull);
  },
  vectorized: (call) => kernels().vectorSize(sizeOfNull(call)),
});

/**
 * Another name for {@link size}.
 * @example fromColumns({ tags: [['hot', 'new'], [], null] }).select(F.cardinality('tags')) // 2; 0; NULL
 * @example sql`SELECT cardinality(array('a', NULL))` // 2
 */
export const cardinality = synonym(size);

/**
 * How many elements an array has.
 * @param array The array.
 * @nulls Unlike in {@link size}, NULL gives NULL whatever the settings.
 * @example fromColumns({ tags: [['hot', 'new'], [], null] }).select(F.array_size('tags')) // 2; 0; NULL
 * @example sql`SELECT array_size(array(5, 5, 5))` // 3
 */
export const array_size = scalar({
  args: [ARRAY_OR_NULL],
  returns: INT,
  kernel: (items) => items.length,
  vectorized: () => kernels().vectorSize(null),
});

/**
 * Whether an array holds a value.
 * @param array The array to search.
 * @param element The value to look for.
 * @nulls The result is NULL too if the value is not found and the array holds a NULL.
 * @see exists, arrays_overlap, in
 * @example fromColumns({ tags: [['hot', 'new'], ['old'], ['old', null]] })
 *   .select(F.array_contains('tags', 'new')) // true; false; NULL
 * @example sql`SELECT array_contains(array('red', 'blue'), 'blue')` // true
 */
export const array_contains = scalar({
  args: [ARRAY, literal(ANY)],
  coerce: (call) => (refuseUntypedNull(call), arrayAndElement(1, widerType)(call)),
  check: checkOrderable,
  returns: BOOLEAN,
  nullable: (call) => call.args.some((arg) => arg.nullable) || arrayAt(call).containsNull,
  prepare: ({ types }) => {
    const find = finderFor(types[1]);
    return (items: readonly Value[], element: Value) =>
      find(items, element) >= 0 || (items.includes(null) ? null : false);
  },
  vectorized: ({ types }) => kernels().vectorContains(types[1]),
});

/**
 * Where a value first is in an array, counted from 1, or 0 if it is not there.
 * @param array The array to search.
 * @param element The value to look for.
 * @example fromColumns({ tags: [['hot', 'new'], ['old']] }).select(F.array_position('tags', 'new')) // 2; 0
 * @example sql`SELECT array_position(array('red', 'blue'), 'blue')` // 2
 */
export const array_position = scalar({
  args: [ARRAY, literal(ANY)],
  coerce: (call) => (refuseUntypedNull(call), arrayAndElement(1)(call)),
  check: checkOrderable,
  returns: BIGINT,
  prepare: ({ types }) => {
    const find = finderFor(types[1]);
    return (items: readonly Value[], element: Value) => find(items, element) + 1;
  },
});

/**
 * Whether `map` has `key`.
 * @param map The map to search.
 * @param key The key to look for.
 * @example fromColumns({ stock: [new Map([['tea', 3]]), new Map([['rice', 2]])] })
 *   .select(F.map_contains_key('stock', 'tea')) // true; false
 * @example sql`SELECT map_contains_key(map('x', NULL), 'x')` // true
 */
export const map_contains_key = scalar({
  args: [MAP, literal(ANY)],
  coerce: (call) => (refuseUntypedNull(call), mapAndKey(call, widerType)),
  returns: BOOLEAN,
  prepare: ({ types }) => {
    const find = finderFor(types[1]);
    return ({ keys }: MapValue, key: Value) => find(keys, key) >= 0;
  },
  vectorized: ({ types }) => kernels().vectorContains(types[1]),
});

/**
 * An array's element, or NULL if there is none at that index.
 * @param array The array.
 * @param index Which element, from 0.
 * @returns The type of the elements.
 * @example fromColumns({ sizes: [[38, 40], [42]] }).select(F.get('sizes', 1)) // 40; NULL
 * @example sql`SELECT get(array('a', 'b'), 2)` // NULL
 */
export const get = scalar({
  args: [ARRAY, exactly(INTEGRAL)],
  returns: elementOf(0),
  nullable: true,
  kernel: (items, index) => items[Number(index)] ?? null,
  vectorized: () => kernels().vectorElement(0, false),
});

const member = {
  keepsCollations: true,
  coerce: (call: Call): DataType[] => {
    const { name, args, types } = call;
    if (types[0].kind === 'map') return mapAndKey(call);
    if (types[0].kind !== 'array') throw unexpectedInputType(name, 0, 'an ARRAY or a MAP', args[0]);
    if (!SMALL_INDEX.accepts(types[1])) throw unexpectedInputType(name, 1, SMALL_INDEX.name, args[1]);
    return [];
  },
  returns: computed<OrNull<ElementOf<Argument<0>>>>((call) =>
    call.types[0].kind === 'map' ? mapAt(call).valueType : arrayAt(call).elementType,
  ),
  nullable: true,
} as const;

function vectorMember({ types }: Call, failsOutside: boolean): VectorKernel | undefined {
  return types[0].kind === 'map' ? kernels().vectorMapValue(types[1]) : kernels().vectorElement(1, failsOutside);
}

function memberKernel({ types }: Call, failsOutside: boolean): Kernel {
  if (types[0].kind === 'map') {
    const find = finderFor(types[1]);
    return ({ keys, values }: MapValue, key: Value) => {
      const index = find(keys, key);
      return index < 0 ? null : values[index];
    };
  }
  return (items: readonly Value[], position: number) => {
    if (position === 0) throw positionZero();
    if (Math.abs(position) <= items.length) return items[position > 0 ? position - 1 : items.length + position];
    if (failsOutside) throw invalidArrayPosition(position, items.length);
    return null;
  };
}

/**
 * An array's element, or a map's value.
 * @param collection The array or map.
 * @param key A map's key, or a position in an array, where the first is 1 and the last -1. Position 0 fails.
 * @returns The type of the elements or values.
 * @nulls A key that the map lacks gives NULL.
 * @ansi A position outside the array fails. With ANSI mode off it gives NULL.
 * @example fromColumns({ sizes: [[38, 40], [42]] }).select(F.element_at('sizes', -1)) // 40; 42
 * @example sql`SELECT element_at(array('a', 'b', 'c'), -1)` // c
 */
export const element_at = scalar({
  ...member,
  args: [ANY, literal(ANY)],
  prepare: (call) => memberKernel(call, call.settings.ansi),
  vectorized: (call) => vectorMember(call, call.settings.ansi),
});

/**
 * Like {@link element_at}, but a position outside the array always gives NULL.
 * @example fromColumns({ sizes: [[38, 40], [42]] }).select(F.try_element_at('sizes', 2)) // 40; NULL
 * @example sql`SELECT try_element_at(array('a', 'b', 'c'), 4)` // NULL
 */
export const try_element_at = scalar({
  ...member,
  args: [ANY, ANY],
  prepare: (call) => memberKernel(call, false),
  vectorized: (call) => vectorMember(call, false),
});

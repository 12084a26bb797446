// Making maps, and taking them apart.
import { unexpectedInputType, wrongArgumentCount } from '../../lib/errors/arguments.js';
import { typesDisagree } from '../../lib/errors/collection.js';
import { invalidArgument } from '../../lib/errors/general.js';
import { widestType } from '../../lib/types/coercion.js';
import { mapMaker } from '../../lib/values/map.js';
import { type JavaRegex, compileJavaRegex } from '../../lib/values/regex/java-regex.js';
import { splitOn } from '../../lib/values/text/search.js';
import { TEXT, shareCollation } from '../define/collations.js';
import {
  ANY,
  ARRAY,
  type AnyMapType,
  type Argument,
  type ArrayOf,
  ArrayType,
  type Call,
  DEFAULT_COLLATION,
  type DataType,
  type ElementOf,
  type Fixed,
  type KeyOf,
  MAP,
  type MapOf,
  MapType,
  type MapValue,
  type OrNull,
  STRING,
  type StructField,
  StructType,
  type Unknown,
  type Value,
  commonType,
  compiled,
  computed,
  exactly,
  field,
  fluentName,
  orNull,
  scalar,
  withDefault,
} from '../define/index.js';
import { collationAt, searchOf, searchedCollation } from '../string/parameters.js';
import {
  ARRAY_OR_NULL,
  MAP_OR_NULL,
  arrayAt,
  emptyElementType,
  everyOther,
  joinArrays,
  lengthCheck,
  mapAt,
} from './parameters.js';

const makerOf = ({ settings }: Call, result: DataType): ReturnType<typeof mapMaker> =>
  mapMaker((result as AnyMapType).keyType, settings);

function alternatingTypes(call: Call): DataType[] {
  const { name, args, settings } = call;
  if (args.length % 2 === 1) throw wrongArgumentCount(name, 'an even number of', args.length);
  if (args.length === 0) return [];
  const common = ['KEY', 'VALUE'].map((part, parity) => {
    const types = shareCollation(everyOther(args, parity), call).map((arg) => arg.type);
    const type = widestType(types, settings.ansi);
    if (!type) throw typesDisagree(`CREATE_MAP_${part}_DIFF_TYPES`, name, types);
    return type;
  });
  return args.map((_, index) => common[index % 2]);
}

/**
 * A map of its arguments. A repeated key fails, unless `spark.sql.mapKeyDedupPolicy` is LAST_WIN.
 * @param ...keysAndValues A key, its value, the next key, and so on.
 * @returns A MAP from the keys' common type to the values'.
 * @nulls A NULL key fails. A value may be NULL.
 * @see named_struct, element_at
 * @example fromColumns({ item: ['tea', 'rice'], stock: [3, null] })
 *   .select(F.map('item', 'stock')) // {tea -> 3}; {rice -> null}
 * @example sql`SELECT map('tea', 3, 'rice', 2)` // {tea -> 3, rice -> 2}
 */
export const map = scalar({
  args: [],
  rest: orNull(ANY),
  coerce: alternatingTypes,
  keepsCollations: true,
  returns: computed<MapOf<Argument<0>, OrNull<Argument<1>>>>(
    (call) =>
      new MapType(
        call.types[0] ?? emptyElementType(call),
        call.types[1] ?? emptyElementType(call),
        call.args.some((arg, index) => index % 2 === 1 && arg.nullable),
      ),
  ),
  nullable: false,
  prepare: (call, result) => {
    const makeMap = makerOf(call, result);
    return (...items: Value[]) => makeMap(everyOther(items, 0), everyOther(items, 1));
  },
});

/**
 * PySpark's name for {@link map}.
 * @example fromColumns({ item: ['tea', 'rice'], stock: [3, null] })
 *   .select(F.create_map('item', 'stock')) // {tea -> 3}; {rice -> null}
 * @example sql`SELECT map('tea', 3)` // {tea -> 3}
 */
export const create_map = fluentName(map);

/**
 * A map from each of `keys` to the element of `values` in the same position.
 * @param keys An array of distinct keys.
 * @param values An array of as many values.
 * @returns A MAP from the type of the keys to that of the values.
 * @nulls A NULL among the keys fails.
 * @example fromColumns({ items: [['tea', 'rice']], counts: [[3, 2]] })
 *   .select(F.map_from_arrays('items', 'counts')) // {tea -> 3, rice -> 2}
 * @example sql`SELECT map_from_arrays(array('tea', 'rice'), array(3, 2))` // {tea -> 3, rice -> 2}
 */
export const map_from_arrays = scalar({
  args: [ARRAY_OR_NULL, ARRAY_OR_NULL],
  returns: computed<OrNull<MapOf<ElementOf<Argument<0>>, ElementOf<Argument<1>>>>>(
    (call) => new MapType(arrayAt(call).elementType, arrayAt(call, 1).elementType, arrayAt(call, 1).containsNull),
  ),
  prepare: (call, result) => {
    const makeMap = makerOf(call, result);
    return (keys: readonly Value[], values: readonly Value[]) => {
      if (keys.length === values.length) return makeMap(keys, values);
      throw invalidArgument(`\`map_from_arrays\` was given ${keys.length} keys and ${values.length} values.`);
    };
  },
});

function entryFields(call: Call): readonly StructField[] {
  const { elementType } = arrayAt(call);
  if (elementType.kind === 'struct' && elementType.fields.length === 2) return elementType.fields;
  throw unexpectedInputType(call.name, 0, 'an ARRAY of structs of two fields', call.args[0]);
}

/**
 * A map of an array's entries.
 * @param entries An array of structs that each hold a key and a value.
 * @returns A MAP from the type of the first field to that of the second.
 * @nulls A NULL entry makes the result NULL, and a NULL key fails.
 * @example fromColumns({ lines: [[{ item: 'tea', count: 3 }]] }).select(F.map_from_entries('lines')) // {tea -> 3}
 * @example sql`SELECT map_from_entries(array(('tea', 3), ('rice', 2)))` // {tea -> 3, rice -> 2}
 */
export const map_from_entries = scalar({
  args: [ARRAY],
  returns: computed<OrNull<MapOf<Unknown, Unknown>>>((call) => {
    const [key, value] = entryFields(call);
    return new MapType(key.dataType, value.dataType, value.nullable);
  }),
  nullable: (call) => call.args[0].nullable || arrayAt(call).containsNull,
  prepare: (call, result) => {
    const makeMap = makerOf(call, result);
    return (entries: readonly Value[]) => {
      if (entries.includes(null)) return null;
      const pairs = entries as readonly Value[][];
      return makeMap(
        pairs.map(([key]) => key),
        pairs.map(([, value]) => value),
      );
    };
  },
});

/**
 * A map with the entries of several. A repeated key fails, unless `spark.sql.mapKeyDedupPolicy` is LAST_WIN.
 * @param ...maps The maps to merge.
 * @returns The common type of the maps.
 * @see map_zip_with
 * @example fromColumns({ shop: [new Map([['tea', 3]])], store: [new Map([['rice', 2]])] })
 *   .select(F.map_concat('shop', 'store')) // {tea -> 3, rice -> 2}
 * @example sql`SELECT map_concat(map('tea', 3), map('rice', 2))` // {tea -> 3, rice -> 2}
 */
export const map_concat = scalar({
  args: [],
  rest: MAP,
  coerce: (call) => {
    const { types } = call;
    if (types.some(({ kind }) => kind !== 'map')) throw typesDisagree('MAP_CONCAT_DIFF_TYPES', call.name, types);
    return types.length === 0 ? [] : new Array<DataType>(types.length).fill(commonType(call, types));
  },
  returns: computed<OrNull<Argument<number>>>((call) => {
    if (call.args.length === 0) return new MapType(STRING, STRING);
    const { keyType, valueType } = mapAt(call);
    return new MapType(
      keyType,
      valueType,
      call.args.some((_, index) => mapAt(call, index).valueContainsNull),
    );
  }),
  prepare: (call, result) => {
    const makeMap = makerOf(call, result);
    const checkLength = lengthCheck(call);
    return (...maps: MapValue[]) =>
      makeMap(
        joinArrays(
          maps.map(({ keys }) => keys),
          checkLength,
        ),
        joinArrays(
          maps.map(({ values }) => values),
          checkLength,
        ),
      );
  },
});

type Splitter = Pick<JavaRegex, 'split'>;

/** A regular expression, except under a collation, where it is plain text. */
const DELIMITER = compiled(exactly(TEXT), (delimiter, call): Splitter => {
  if (collationAt(call).name === DEFAULT_COLLATION) return compileJavaRegex(delimiter, false);
  const search = searchOf(call);
  return { split: (text, limit) => splitOn(search, text, delimiter, limit) };
});

/**
 * A map read from text.
 * @param text The entries.
 * @param [between] A regular expression that parts the entries: by default a comma.
 * @param [within] A regular expression that parts a key from its value: by default a colon.
 * @returns MAP<STRING, STRING>.
 * @see split
 * @example fromColumns({ style: ['top:0,left:4px'] }).select(F.str_to_map('style')) // {top -> 0, left -> 4px}
 * @example sql`SELECT str_to_map('w=4;h=3;d', ';', '=')` // {w -> 4, h -> 3, d -> null}
 */
export const str_to_map = scalar({
  args: [exactly(TEXT), withDefault(DELIMITER, ','), withDefault(DELIMITER, ':')],
  check: (call) => void searchedCollation(call),
  returns: computed<Fixed<Map<string, string | null> | null>>(({ types }) => new MapType(types[0], types[0])),
  prepare: (call, result) => {
    const makeMap = makerOf(call, result);
    return (text: string, between: Splitter, within: Splitter) => {
      const pairs = between.split(text).map((entry) => within.split(entry, 2));
      return makeMap(
        pairs.map(([key]) => key),
        pairs.map((pair) => pair.at(1) ?? null),
      );
    };
  },
});

/**
 * The keys of `map`, as an array.
 * @param map The map.
 * @returns An ARRAY of the keys' type.
 * @example fromColumns({ stock: [new Map([['tea', 3], ['rice', 2]])] }).select(F.map_keys('stock')) // [tea, rice]
 * @example sql`SELECT map_keys(map('tea', 3, 'rice', 2))` // [tea, rice]
 */
export const map_keys = scalar({
  args: [MAP_OR_NULL],
  returns: computed<OrNull<ArrayOf<KeyOf<Argument<0>>>>>((call) => new ArrayType(mapAt(call).keyType)),
  kernel: ({ keys }) => keys,
});

/**
 * The values of `map`, as an array.
 * @param map The map.
 * @returns An ARRAY of the values' type.
 * @example fromColumns({ stock: [new Map([['tea', 3], ['rice', 2]])] }).select(F.map_values('stock')) // [3, 2]
 * @example sql`SELECT map_values(map('tea', 3, 'rice', 2))` // [3, 2]
 */
export const map_values = scalar({
  args: [MAP_OR_NULL],
  returns: computed<OrNull<ArrayOf<ElementOf<Argument<0>>>>>((call) => new ArrayType(mapAt(call).valueType)),
  kernel: ({ values }) => values,
});

/**
 * The entries of `map`, as an array.
 * @param map The map.
 * @returns An ARRAY of structs with the fields `key` and `value`.
 * @see explode
 * @example fromColumns({ stock: [new Map([['tea', 3], ['rice', 2]])] })
 *   .select(F.map_entries('stock')) // [{tea, 3}, {rice, 2}]
 * @example sql`SELECT map_entries(map('tea', 3, 'rice', 2))` // [{tea, 3}, {rice, 2}]
 */
export const map_entries = scalar({
  args: [MAP_OR_NULL],
  returns: computed<Fixed<{ key: unknown; value: unknown }[] | null>>((call) => {
    const { keyType, valueType, valueContainsNull } = mapAt(call);
    const entry = new StructType([field('key', keyType, false), field('value', valueType, valueContainsNull)]);
    return new ArrayType(entry, false);
  }),
  kernel: ({ keys, values }) => keys.map((key, index) => [key, values[index]]),
});

import { limitExceeded } from '../../lib/errors/general.js';
import { nullOnError } from '../../lib/errors/spark-error.js';
import { invalidEditPath } from '../../lib/errors/variant.js';
import { withAppended, withInserted, withSet, without, withoutNulls } from '../../lib/values/variant/edit.js';
import { type VariantPath, parseVariantPath } from '../../lib/values/variant/path.js';
import type { Variant } from '../../lib/values/variant/variant.js';
import {
  BOOLEAN,
  type Call,
  STRING,
  VARIANT,
  compiled,
  constant,
  exactly,
  literal,
  orNull,
  scalar,
  sizeCheck,
  withDefault,
} from '../define/index.js';

const NESTING = 'flintframe.limit.nesting';

function pathOf(text: string, { name }: Call, mayBeRoot = false): VariantPath {
  const path = parseVariantPath(text);
  if (!path || (path.length === 0 && !mayBeRoot)) throw invalidEditPath(text, name);
  return path;
}

/** What is missing along the path is made, so a short path could ask for a value of any size. */
function creatingPathOf(text: string, call: Call): VariantPath {
  const [path, deepest] = [pathOf(text, call), call.settings.count(NESTING)];
  if (path.length > deepest) throw limitExceeded('The length of a path', deepest, NESTING);
  sizeCheck(call)(path.reduce((size: number, step) => size + (typeof step === 'number' ? step : 1), 0));
  return path;
}

const A_VARIANT = exactly(VARIANT);
const PATH_TEXT = literal(exactly(STRING));
const CREATING_PATH = compiled(PATH_TEXT, creatingPathOf);
const edit = { since: '4.3', returns: VARIANT } as const;
const withValue = { ...edit, coerce: () => [undefined, undefined, VARIANT] } as const;

const setting = {
  ...withValue,
  args: [A_VARIANT, CREATING_PATH, VARIANT, withDefault(constant(exactly(BOOLEAN)), true)],
  names: ['v', 'path', 'val', 'create_if_missing'],
} as const;
const inserting = { ...withValue, args: [A_VARIANT, CREATING_PATH, VARIANT] } as const;
const appending = {
  ...withValue,
  args: [A_VARIANT, compiled(PATH_TEXT, (text, call) => pathOf(text, call, true)), VARIANT],
} as const;

/**
 * A variant with a value at a path, in place of any that was there. It fails if a step meets a value of another kind.
 * Since Spark 4.3.
 * @param v The variant.
 * @param path `$` and then at least one step: `.key`, `['key']` or `[0]`.
 * @param val Anything that can be cast to VARIANT.
 * @param [create_if_missing] By default, what is missing is made, and an array is filled up with nulls. If false,
 *   the variant then stays as it is.
 * @example fromColumns({ json: ['{"tea": 2}'] })
 *   .select(F.variant_set(F.parse_json('json'), '$.bun.price', lit(3))) // {"bun":{"price":3},"tea":2}
 * @example sql`SELECT variant_set(parse_json('[1]'), '$[2]', 'x')` // [1,null,"x"]
 */
export const variant_set = scalar({ ...setting, kernel: withSet });

/**
 * As {@link variant_set}, but gives NULL where the path does not fit the variant. Since Spark 4.3.
 * @example fromColumns({ json: ['{"tea": 2}', '[]'] })
 *   .select(F.try_variant_set(F.parse_json('json'), '$.tea', lit(3))) // {"tea":3}; NULL
 * @example sql`SELECT try_variant_set(parse_json('1'), '$.a', 2)` // NULL
 */
export const try_variant_set = scalar({ ...setting, nullable: true, kernel: nullOnError(withSet) });

/**
 * A variant with a new key, or with a new element before the one at an index. What is missing on the way is made. It
 * fails if the key is there, or if a step meets a value of another kind. Since Spark 4.3.
 * @param variant The variant.
 * @param path `$` and then at least one step: `.key`, `['key']` or `[0]`.
 * @param value Anything that can be cast to VARIANT.
 * @example fromColumns({ json: ['{"tea": 2}'] })
 *   .select(F.variant_insert(F.parse_json('json'), '$.bun', lit(3))) // {"bun":3,"tea":2}
 * @example sql`SELECT variant_insert(parse_json('[1, 3]'), '$[1]', 2)` // [1,2,3]
 */
export const variant_insert = scalar({ ...inserting, kernel: withInserted });

/**
 * As {@link variant_insert}, but gives NULL where the path does not fit the variant. Since Spark 4.3.
 * @example fromColumns({ json: ['{}', '{"tea": 2}'] })
 *   .select(F.try_variant_insert(F.parse_json('json'), '$.tea', lit(3))) // {"tea":3}; NULL
 * @example sql`SELECT try_variant_insert(parse_json('[]'), '$.a', 2)` // NULL
 */
export const try_variant_insert = scalar({ ...inserting, nullable: true, kernel: nullOnError(withInserted) });

/**
 * A variant with one more element at the end of the array at a path. If nothing is there, it stays as it is. It fails
 * if something else is. Since Spark 4.3.
 * @param variant The variant.
 * @param path `$` and then any steps: `.key`, `['key']` or `[0]`.
 * @param value Anything that can be cast to VARIANT.
 * @example fromColumns({ json: ['{"tags": ["hot"]}'] })
 *   .select(F.variant_array_append(F.parse_json('json'), '$.tags', lit('new'))) // {"tags":["hot","new"]}
 * @example sql`SELECT variant_array_append(parse_json('[1]'), '$', 2)` // [1,2]
 */
export const variant_array_append = scalar({ ...appending, kernel: withAppended });

/**
 * As {@link variant_array_append}, but gives NULL where the path does not fit the variant. Since Spark 4.3.
 * @example fromColumns({ json: ['[1]', '1'] })
 *   .select(F.try_variant_array_append(F.parse_json('json'), '$', lit(2))) // [1,2]; NULL
 * @example sql`SELECT try_variant_array_append(parse_json('{}'), '$', 2)` // NULL
 */
export const try_variant_array_append = scalar({ ...appending, nullable: true, kernel: nullOnError(withAppended) });

const DELETED_PATH = orNull(compiled(PATH_TEXT, (text, call) => pathOf(text, call)));

/**
 * A variant without what the paths lead to, one after another. Since Spark 4.3.
 * @param variant The variant.
 * @param path `$` and then at least one step: `.key`, `['key']` or `[0]`. One that leads nowhere changes nothing.
 * @param ...more Further paths.
 * @nulls A NULL path is skipped.
 * @example fromColumns({ json: ['{"tea": 2, "bun": [1, 2]}'] })
 *   .select(F.variant_delete(F.parse_json('json'), '$.tea', '$.bun[0]')) // {"bun":[2]}
 * @example sql`SELECT variant_delete(parse_json('[1, 2]'), '$[1]')` // [1]
 */
export const variant_delete = scalar({
  ...edit,
  args: [A_VARIANT, DELETED_PATH],
  rest: DELETED_PATH,
  nullable: ({ args }) => args[0].nullable,
  kernel: (variant, ...paths) => paths.reduce((left: Variant, path) => (path ? without(left, path) : left), variant),
});

/**
 * A variant without its nulls, at any depth. Since Spark 4.3.
 * @param v The variant.
 * @param [include_arrays] If false, the nulls of arrays stay.
 * @example fromColumns({ json: ['{"tea": null, "bun": [1, null]}'] })
 *   .select(F.variant_strip_nulls(F.parse_json('json'))) // {"bun":[1]}
 * @example sql`SELECT variant_strip_nulls(parse_json('[null, {"a": null}]'), false)` // [null,{}]
 */
export const variant_strip_nulls = scalar({
  ...edit,
  args: [A_VARIANT, withDefault(constant(exactly(BOOLEAN)), true)],
  names: ['v', 'include_arrays'],
  kernel: withoutNulls,
});

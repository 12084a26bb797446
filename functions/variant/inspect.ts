import { invalidVariantPath } from '../../lib/errors/variant.js';
import type { CastMode } from '../../lib/types/casts.js';
import { castKernel } from '../../lib/values/cast/cast.js';
import { mergeSchemas, schemaOf, schemaText } from '../../lib/values/variant/schema.js';
import { type Variant, isVariantNull, memberOf } from '../../lib/values/variant/variant.js';
import { SCHEMA } from '../define/common-parameters.js';
import { schemaArgument } from '../define/format-arguments.js';
import {
  BOOLEAN,
  type Call,
  type DataType,
  type GeneratorKernel,
  INT,
  STRING,
  type StructField,
  VARIANT,
  VOID,
  type Value,
  aggregateFunction,
  compiled,
  computed,
  exactly,
  field,
  folding,
  generator,
  literal,
  optional,
  orNull,
  scalar,
} from '../define/index.js';

const A_VARIANT = exactly(VARIANT);

type Path = readonly (string | number)[];

function parsePath(text: string, { name }: Call): Path {
  if (!text.startsWith('$')) throw invalidVariantPath(text, name);
  const step = /\.([^.[]+)|\['([^']*)'\]|\["([^"]*)"\]|\[(\d+)\]/y;
  const path: (string | number)[] = [];
  for (step.lastIndex = 1; step.lastIndex < text.length;) {
    const match: readonly (string | undefined)[] | null = step.exec(text);
    if (!match) throw invalidVariantPath(text, name);
    path.push(match[1] ?? match[2] ?? match[3] ?? Number(match[4]));
  }
  return path;
}

const getting = {
  args: [A_VARIANT, literal(compiled(exactly(STRING), parsePath)), optional(SCHEMA)],
  returns: computed((call) => (call.args.length > 2 ? schemaArgument(call, 2) : VARIANT)),
  nullable: true,
  display: (args: readonly string[], { name }: Call) => `${name}(${args[0]}, ${args[1]})`,
} as const;

function getter(mode: CastMode): (call: Call, result: DataType) => (variant: Variant, path: Path) => Value {
  return ({ settings }, result) => {
    const cast = castKernel(VARIANT, result, mode, settings.zone);
    return (variant, path) => {
      let found: Variant | undefined = variant;
      for (const step of path) found &&= memberOf(found, step);
      return found ? cast(found) : null;
    };
  };
}

/**
 * The part of `variant` that `path` leads to, cast to `type` if one is given, or NULL if there is no such part.
 * A path is `$` and then steps: `.key`, `['key']` and `[0]`.
 * @example sql`SELECT variant_get(parse_json('{"sizes": [38, "40"]}'), '$.sizes[1]', 'int')` // 40
 */
export const variant_get = scalar({ ...getting, prepare: getter('ansi') });

/**
 * Like {@link variant_get}, but gives NULL where the cast fails.
 * @example sql`SELECT try_variant_get(parse_json('{"size": "large"}'), '$.size', 'int')` // NULL
 */
export const try_variant_get = scalar({ ...getting, prepare: getter('try') });

/**
 * Whether `variant` is JSON's `null`. SQL's NULL is not.
 * @example sql`SELECT is_variant_null(parse_json('null'))` // true
 */
export const is_variant_null = scalar({
  args: [orNull(A_VARIANT)],
  returns: BOOLEAN,
  nullable: false,
  kernel: (variant) => variant !== null && isVariantNull(variant),
});

/**
 * The type of what `variant` holds, as text.
 * @example sql`SELECT schema_of_variant(parse_json('{"tea": 2.5, "tags": ["hot"]}'))` // OBJECT<tags: ARRAY<STRING>, tea: DECIMAL(2,1)>
 */
export const schema_of_variant = scalar({
  args: [A_VARIANT],
  returns: STRING,
  kernel: (variant) => schemaText(schemaOf(variant)),
});

/**
 * The type that covers what every `variant` of a group holds, as text.
 * @example sql`SELECT schema_of_variant_agg(parse_json(j)) FROM VALUES ('{"tea": 2}'), ('{"hot": true}') AS t(j)` // OBJECT<hot: BOOLEAN, tea: BIGINT>
 */
export const schema_of_variant_agg = aggregateFunction({
  args: [A_VARIANT],
  returns: STRING,
  nullable: false,
  prepare: () =>
    folding<DataType>({
      start: () => VOID,
      add: (schema, variant: Variant) => mergeSchemas(schema, schemaOf(variant)),
      merge: mergeSchemas,
      finish: schemaText,
    }),
});

function members(): { fields: StructField[]; kernel: GeneratorKernel } {
  return {
    fields: [field('pos', INT, false), field('key', STRING), field('value', VARIANT, false)],
    kernel({ content }: Variant) {
      if (content.kind === 'scalar') return null;
      const { values } = content;
      return [
        values.map((_, index) => index),
        content.kind === 'object' ? content.keys : values.map(() => null),
        values,
      ];
    },
  };
}

/**
 * One row of `pos`, `key` and `value` for each member of `input`, a variant object or array. Others give no row.
 * @example sql`SELECT * FROM variant_explode(parse_json('{"tea": 2, "bun": 1}'))` // (0, bun, 1); (1, tea, 2)
 */
export const variant_explode = generator({ args: [A_VARIANT], names: ['input'], prepare: members });

/**
 * Like {@link variant_explode}, but a variant with no members gives one row of NULLs.
 * @example sql`SELECT * FROM variant_explode_outer(parse_json('[]'))` // (NULL, NULL, NULL)
 */
export const variant_explode_outer = generator({ args: [A_VARIANT], names: ['input'], outer: true, prepare: members });

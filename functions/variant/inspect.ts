import { invalidVariantPath } from '../../lib/errors/variant.js';
import type { CastMode } from '../../lib/types/casts.js';
import { castKernel } from '../../lib/values/cast/cast.js';
import { type VariantPath, parseVariantPath } from '../../lib/values/variant/path.js';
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

function parsePath(text: string, { name }: Call): VariantPath {
  const path = parseVariantPath(text);
  if (!path) throw invalidVariantPath(text, name);
  return path;
}

const getting = {
  args: [A_VARIANT, literal(compiled(exactly(STRING), parsePath)), optional(SCHEMA)],
  returns: computed((call) => (call.args.length > 2 ? schemaArgument(call, 2) : VARIANT)),
  nullable: true,
  display: (args: readonly string[], { name }: Call) => `${name}(${args[0]}, ${args[1]})`,
} as const;

function getter(mode: CastMode): (call: Call, result: DataType) => (variant: Variant, path: VariantPath) => Value {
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
 * The part of a VARIANT that a path leads to.
 * @param variant The value to look into.
 * @param path A JSON path: `$` and then steps such as `.key`, `['key']` and `[0]`.
 * @param [type] The type to cast the part to, as DDL text or a data type. A part that does not fit it fails.
 * @returns `type`, or VARIANT without one.
 * @nulls The result is NULL too if there is no such part.
 * @see parse_json, get_json_object
 * @example fromColumns({ body: ['{"size": 38}', '{"size": "40"}', '{}'] })
 *   .select(F.variant_get(F.parse_json('body'), '$.size', 'int')) // 38; 40; NULL
 * @example sql`SELECT variant_get(parse_json('{"sizes": [38, "40"]}'), '$.sizes[1]', 'int')` // 40
 */
export const variant_get = scalar({ ...getting, prepare: getter('ansi') });

/**
 * Like {@link variant_get}, but gives NULL where the cast fails.
 * @example fromColumns({ body: ['{"size": 38}', '{"size": "large"}'] })
 *   .select(F.try_variant_get(F.parse_json('body'), '$.size', 'int')) // 38; NULL
 * @example sql`SELECT try_variant_get(parse_json('{"size": "large"}'), '$.size', 'int')` // NULL
 */
export const try_variant_get = scalar({ ...getting, prepare: getter('try') });

/**
 * Whether a VARIANT holds JSON's `null`.
 * @param variant The value to test.
 * @nulls SQL's NULL gives false.
 * @example fromColumns({ body: ['null', '0', null] })
 *   .select(F.is_variant_null(F.parse_json('body'))) // true; false; false
 * @example sql`SELECT is_variant_null(parse_json('null'))` // true
 */
export const is_variant_null = scalar({
  args: [orNull(A_VARIANT)],
  returns: BOOLEAN,
  nullable: false,
  kernel: (variant) => variant !== null && isVariantNull(variant),
});

/**
 * Whether a variant is well formed. In-process every one is, since damaged bytes fail as they are read. Since Spark 4.2.
 * @param variant The variant.
 * @example fromColumns({ json: ['[1]', null] }).select(F.is_valid_variant(F.parse_json('json'))) // true; NULL
 * @example sql`SELECT is_valid_variant(parse_json('null'))` // true
 */
export const is_valid_variant = scalar({ since: '4.2', args: [A_VARIANT], returns: BOOLEAN, kernel: () => true });

/**
 * The type of what `variant` holds, as text.
 * @param variant The value to describe.
 * @example fromColumns({ body: ['{"size": 38}', '[true]'] })
 *   .select(F.schema_of_variant(F.parse_json('body'))) // OBJECT<size: BIGINT>; ARRAY<BOOLEAN>
 * @example sql`SELECT schema_of_variant(parse_json('{"tea": 2.5, "tags": ["hot"]}'))` // OBJECT<tags: ARRAY<STRING>, tea: DECIMAL(2,1)>
 */
export const schema_of_variant = scalar({
  args: [A_VARIANT],
  returns: STRING,
  kernel: (variant) => schemaText(schemaOf(variant)),
});

/**
 * The type that covers what every `variant` of a group holds, as text.
 * @param variant The values to describe.
 * @nulls NULLs are skipped, and a group with nothing else gives `VOID`.
 * @example fromColumns({ body: ['{"size": 38}', '{"hot": true}'] })
 *   .agg(F.schema_of_variant_agg(F.parse_json('body'))) // OBJECT<hot: BOOLEAN, size: BIGINT>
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
 * One row for each member of a VARIANT object or array.
 * @param input The variant.
 * @returns The columns `pos`, `key`, which is NULL for an array, and `value`, a VARIANT.
 * @nulls NULL, and a variant that is no object or array, give no row.
 * @see explode
 * @example fromColumns({ body: ['{"tea": 2}', '[]'] })
 *   .select(F.variant_explode(F.parse_json('body'))) // ours: (0, tea, 2)
 * @example sql`SELECT * FROM variant_explode(parse_json('{"tea": 2, "bun": 1}'))` // (0, bun, 1); (1, tea, 2)
 */
export const variant_explode = generator({ args: [A_VARIANT], names: ['input'], prepare: members });

/**
 * Like {@link variant_explode}, but it keeps the rows that `variant_explode` drops.
 * @nulls NULL, or a variant with no members, gives one row of NULLs.
 * @example fromColumns({ body: ['{"tea": 2}', '[]'] })
 *   .select(F.variant_explode_outer(F.parse_json('body'))) // ours: (0, tea, 2); (NULL, NULL, NULL)
 * @example sql`SELECT * FROM variant_explode_outer(parse_json('[]'))` // (NULL, NULL, NULL)
 */
export const variant_explode_outer = generator({ args: [A_VARIANT], names: ['input'], outer: true, prepare: members });

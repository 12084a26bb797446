import { typeMismatch } from '../../lib/errors/arguments.js';
import { excerpt } from '../../lib/errors/text.js';
import { JsonParser } from '../../lib/values/json/parse.js';
import { sqlName } from '../../lib/types/type-text.js';
import { fitsVariant, toVariantKernel } from '../../lib/values/variant/cast.js';
import { parseVariant, variantOfJson } from '../../lib/values/variant/json.js';
import { ANY, type Call, STRING, VARIANT, exactly, scalar } from '../define/index.js';

const strictParser = ({ settings }: Call): JsonParser => new JsonParser({}, settings.count('flintframe.limit.nesting'));

/**
 * Reads JSON text as a VARIANT, which needs no schema. Malformed JSON and repeated keys are errors.
 * @param json The text.
 * @see variant_get, from_json
 * @example fromColumns({ body: ['{"tea": 2.50}', '[1, "two"]'] })
 *   .select(F.parse_json('body')) // {"tea":2.5}; [1,"two"]
 * @example sql`SELECT parse_json('{"tea": 2.50, "bun": null}')` // {"bun":null,"tea":2.5}
 */
export const parse_json = scalar({
  args: [exactly(STRING)],
  returns: VARIANT,
  prepare(call) {
    const parser = strictParser(call);
    return (text: string) => parseVariant(text, parser);
  },
});

/**
 * Like {@link parse_json}, but gives NULL for what it cannot read.
 * @example fromColumns({ body: ['{"tea": 2.50}', '{"tea": '] }).select(F.try_parse_json('body')) // {"tea":2.5}; NULL
 * @example sql`SELECT try_parse_json('{"tea": ')` // NULL
 */
export const try_parse_json = scalar({
  args: [exactly(STRING)],
  returns: VARIANT,
  nullable: true,
  prepare(call) {
    const parser = strictParser(call);
    return (text: string) => {
      const json = parser.parse(text);
      return json === undefined ? null : (variantOfJson(json) ?? null);
    };
  },
});

/**
 * Turns a nested value into a VARIANT. Structs and maps become objects.
 * @param value A struct, a map with text keys or an array.
 * @example fromColumns({ ship: [{ town: 'Oslo', zip: 150 }] })
 *   .select(F.to_variant_object('ship')) // {"town":"Oslo","zip":150}
 * @example sql`SELECT to_variant_object(named_struct('tea', 2, 'bun', array(1)))` // {"bun":[1],"tea":2}
 */
export const to_variant_object = scalar({
  args: [ANY],
  returns: VARIANT,
  prepare({ types: [type] }) {
    if (['struct', 'map', 'array'].includes(type.kind) && fitsVariant(type)) return toVariantKernel(type);
    throw typeMismatch(
      'CAST_WITHOUT_SUGGESTION',
      `\`to_variant_object\` takes a struct, map or array of what a variant can hold, not ${excerpt(sqlName(type))}.`,
    );
  },
});

import { typeMismatch } from '../../lib/errors/arguments.js';
import { damagedRecord } from '../../lib/errors/files.js';
import { notJson } from '../../lib/errors/json.js';
import { excerpt, quoteName } from '../../lib/errors/text.js';
import { JsonConversion, type Misfit, hasOnlyTextKeys } from '../../lib/formats/json/convert.js';
import { misfitFlaw, syntaxFlaw } from '../../lib/formats/json/flaws.js';
import { jsonGenerator } from '../../lib/formats/json/generate.js';
import { JsonInference } from '../../lib/formats/json/infer.js';
import { jsonOptions } from '../../lib/formats/json/options.js';
import { jsonKernels } from '../../lib/formats/json/vector-kernels.js';
import type { JsonParsing } from '../../lib/formats/json/vector-parse.js';
import { Kind } from '../../lib/values/json/tokens.js';
import { type Json, JsonArray, JsonObject } from '../../lib/values/json/tree.js';
import { corruptColumnIndex, functionParseMode } from '../../lib/formats/parse-mode.js';
import { sqlName } from '../../lib/types/type-text.js';
import { OPTIONS, SCHEMA } from '../define/common-parameters.js';
import { ofSample, optionsArgument, schemaArgument, withFirstArgument } from '../define/format-arguments.js';
import {
  ANY,
  ArrayType,
  type Call,
  type DataType,
  STRING,
  StructType,
  type Value,
  computed,
  exactly,
  optional,
  scalar,
} from '../define/index.js';
import type { Parsed } from '../typing/rules.js';

function checkRoot(type: DataType, { name }: Call): void {
  if (['struct', 'array', 'map', 'variant', 'void'].includes(type.kind)) return;
  const problem = `${quoteName(name)} works on a struct, an array, a map or a variant, not ${excerpt(sqlName(type))}.`;
  throw typeMismatch('INVALID_JSON_SCHEMA', problem);
}

function parsedType(call: Call): DataType {
  const type = schemaArgument(call, 1);
  checkRoot(type, call);
  if (hasOnlyTextKeys(type)) return type;
  throw typeMismatch('INVALID_JSON_MAP_KEY_TYPE', 'The keys of a map that is read from JSON must be STRING.');
}

function parsingOf(call: Call, type: DataType): JsonParsing {
  const given = optionsArgument(call, 2);
  return {
    failsFast: functionParseMode(call.name, given) === 'FAILFAST',
    corrupt: type.kind === 'struct' ? corruptColumnIndex(type, given, call.settings) : -1,
    conversion: new JsonConversion(jsonOptions(given, call.settings), false),
  };
}

function rootConverter(type: DataType, conversion: JsonConversion): (json: Json) => Value | undefined {
  if (type.kind === 'struct') {
    const fill = conversion.rowFiller(type);
    return (json) => {
      const row = type.fields.map((): Value => null);
      fill(json, row);
      return row;
    };
  }
  const convert = conversion.converter(type);
  const wraps = type.kind === 'array' && type.elementType.kind === 'struct';
  return (json) =>
    convert(wraps && json instanceof JsonObject ? new JsonArray([json], json.source) : json) ?? undefined;
}

/**
 * Reads JSON text as a struct, an array or a map. What does not fit is NULL, or with the mode FAILFAST an error.
 * @param json The text.
 * @param schema The type to read it as: DDL text or a data type.
 * @param [options] Options of the JSON reader.
 * @returns The type that `schema` says.
 * @see get_json_object, parse_json
 * @example fromColumns({ body: ['{"id": 7, "tags": ["new"]}', '{"id": "x"}'] })
 *   .select(F.from_json('body', 'id INT, tags ARRAY<STRING>')) // {7, [new]}; {null, null}
 * @example sql`SELECT from_json('{"town": "Bath", "zip": 4530}', 'zip INT, town STRING')` // {4530, Bath}
 */
export const from_json = scalar({
  args: [exactly(STRING), SCHEMA, optional(OPTIONS)],
  returns: computed<Parsed<1>>(parsedType),
  nullable: true,
  display: (args, call) => (parsedType(call).kind === 'map' ? 'entries' : withFirstArgument(args, call)),
  prepare(call, type) {
    const { conversion, corrupt, failsFast } = parsingOf(call, type);
    const { parser } = conversion.options;
    const convert = rootConverter(type, conversion);
    const hasFields = type.kind === 'struct' && conversion.options.singleVariantColumn === undefined;
    const parse = hasFields ? parser.parserOfKeys(type.fields.map(({ name }) => name)) : parser.parse.bind(parser);
    return (text: string) => {
      const json = parse(text);
      if (json === undefined && parser.isBlank) return null;
      const value = json === undefined ? undefined : convert(json);
      const misfit: Misfit | undefined =
        conversion.takeMisfit() ?? (value === undefined ? { json: json ?? null, type } : undefined);
      if (corrupt >= 0 && value) (value as Value[])[corrupt] = null;
      if (!misfit) return value ?? null;
      if (failsFast) {
        throw damagedRecord({
          ...(json === undefined ? syntaxFlaw(parser) : misfitFlaw(misfit)),
          record: text,
        });
      }
      if (type.kind !== 'struct') return value ?? null;
      const row = (value as Value[] | undefined) ?? type.fields.map((): Value => null);
      if (corrupt >= 0) row[corrupt] = text;
      return row;
    };
  },
  vectorized: (call, type) => jsonKernels.ifLoaded()?.vectorParse(type, parsingOf(call, type)),
});

/**
 * Writes a value as JSON text.
 * @param value A struct, an array, a map or a variant.
 * @param [options] Options of the JSON writer.
 * @nulls A struct's NULL fields are left out, unless the option `ignoreNullFields` is false.
 * @example fromColumns({ town: ['Bath', 'Voss'], zip: [4530, null] })
 *   .select(F.to_json(F.struct('town', 'zip'))) // {"town":"Bath","zip":4530}; {"town":"Voss"}
 * @example sql`SELECT to_json(named_struct('town', 'Bath', 'zips', array(4530, 4531)))` // {"town":"Bath","zips":[4530,4531]}
 */
export const to_json = scalar({
  args: [ANY, optional(OPTIONS)],
  returns: STRING,
  nullable: true,
  display: withFirstArgument,
  prepare(call) {
    checkRoot(call.types[0], call);
    return jsonGenerator(call.types[0], jsonOptions(optionsArgument(call, 1), call.settings));
  },
});

/**
 * The type, in DDL, that the JSON reader would infer from a sample.
 * @param json The sample's text.
 * @param [options] Options of the JSON reader.
 * @nulls A NULL sample is an error.
 * @example range(1).select(F.schema_of_json('{"id": 7, "tags": ["new"]}')) // STRUCT<id: BIGINT, tags: ARRAY<STRING>>
 * @example sql`SELECT schema_of_json('[{"zip": 4530}, {"zip": 45.3, "town": "Bath"}]')` // ARRAY<STRUCT<town: STRING, zip: DOUBLE>>
 */
export const schema_of_json = scalar({
  ...ofSample,
  prepare(call) {
    const options = jsonOptions(optionsArgument(call, 1), call.settings);
    const { parser } = options;
    return (text: string) => {
      const inference = new JsonInference(options);
      if (!parser.readText(text, inference.guide())) {
        if (parser.isBlank) return sqlName(STRING);
        throw notJson(text, parser.fault.problem);
      }
      inference.add(0, parser.size);
      const [kind, empty] = [parser.tape[0], new StructType([])];
      const dropped = kind === Kind.Array ? new ArrayType(empty) : kind === Kind.Object ? empty : STRING;
      return sqlName(inference.type() ?? dropped);
    };
  },
});

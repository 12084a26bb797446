import { typeMismatch } from '../../lib/errors/arguments.js';
import type { Segment } from '../../lib/formats/json/path-syntax.js';
import { jsonKernels } from '../../lib/formats/json/vector-kernels.js';
import { lazyLibrary } from '../../lib/platform/lazy-library.js';
import { JsonParser } from '../../lib/values/json/parse.js';
import { JsonPath, extractedText, isExtractable } from '../../lib/formats/json/path.js';
import { Guide, SPAN } from '../../lib/values/json/guide.js';
import { Cell, Kind } from '../../lib/values/json/tokens.js';
import {
  ANY,
  ArrayType,
  type Call,
  INT,
  STRING,
  compiled,
  exactly,
  field,
  generator,
  literal,
  orNull,
  scalar,
  sizeCheck,
} from '../define/index.js';

const jsonPath = lazyLibrary('./flintframe-json-path.js', () => import('../../lib/formats/json/query.js'));

const JSON_TEXT = exactly(STRING);

/** A token for each element of an array, and two for each member of an object. */
const TOP_LEVEL = new Guide(Kind.Any, { element: () => SPAN, wantsKeys: true });

/** The tokens of the keys of the object `text`, if it is one. Each is followed by that of its value. */
function keyTokens(parser: JsonParser, text: string): number[] | undefined {
  if (!parser.readText(text, TOP_LEVEL) || parser.tape[0] !== Kind.Object) return undefined;
  const tokens: number[] = [];
  for (let token = Cell.Count; token < parser.size; token += 2 * Cell.Count) tokens.push(token);
  return tokens;
}

function parserFor({ settings }: Call): JsonParser {
  const syntax = { allowSingleQuotes: true, allowUnquotedControlChars: true };
  const parser = new JsonParser(syntax, settings.count('flintframe.limit.nesting'));
  parser.keepsHalves = true;
  return parser;
}

/**
 * The part of JSON text that a path leads to, as text.
 * @param json The text.
 * @param path A JSON path: `$` and then steps such as `.key`, `['key']`, `[0]`, and `[*]` for every element.
 * @nulls The result is NULL too if there is no such part, or the JSON or the path is malformed.
 * @see from_json, variant_get
 * @example fromColumns({ body: ['{"pets": [{"name": "Rex"}]}', '{}'] })
 *   .select(F.get_json_object('body', '$.pets[0].name')) // Rex; NULL
 * @example sql`SELECT get_json_object('{"pets": [{"name": "Rex"}]}', '$.pets[0].name')` // Rex
 */
export const get_json_object = scalar({
  args: [JSON_TEXT, literal(compiled(exactly(STRING), (text) => new JsonPath(text)))],
  returns: STRING,
  nullable: true,
  prepare(call) {
    const parser = parserFor(call);
    return (text: string, path: JsonPath) => path.extract(parser, text);
  },
  vectorized(call) {
    const path = call.constant(1);
    return typeof path === 'string'
      ? jsonKernels.ifLoaded()?.vectorExtraction(parserFor(call), new JsonPath(path))
      : undefined;
  },
});

/**
 * Every match of a JSONPath query of RFC 9535, as a JSON array. Spark has no such function.
 * @param json The text to search.
 * @param path A JSON path, which may have recursive descent, wildcards, slices and unions, but no filter.
 * @nulls The result is NULL too if the JSON is malformed.
 * @example fromColumns({ body: ['{"sizes": [38, 40, 42]}'] })
 *   .select(F.json_path('body', '$.sizes[1:]')) // ours: [40,42]
 * @example sql`SELECT json_path('{"a": {"id": 1}, "b": [{"id": 2.50}]}', '$..id')` // ours: [1,2.50]
 */
export const json_path = scalar({
  args: [JSON_TEXT, literal(compiled(exactly(STRING), (path: string) => jsonPath().parseSegments(path)))],
  returns: STRING,
  nullable: true,
  prepare(call) {
    const [parser, query] = [parserFor(call), jsonPath().jsonPathQuery(sizeCheck(call))];
    return (text: string, path: readonly Segment[]) => {
      const json = parser.parse(text);
      return json === undefined ? null : query(json, path);
    };
  },
});

/**
 * One row with several members of a JSON object, as text.
 * @param json The object's text.
 * @param ...keys One or more keys at its top level.
 * @returns A STRING column for each key: `c0`, `c1` and so on.
 * @nulls A missing key gives NULL. NULL or malformed JSON gives a row of NULLs.
 * @example fromColumns({ body: ['{"town": "Bath", "zip": 4530}', 'no'] })
 *   .select(F.json_tuple('body', 'zip', 'town')) // (4530, Bath); (NULL, NULL)
 * @example sql`SELECT json_tuple('{"town": "Bath", "zip": 4530}', 'zip', 'town')` // (4530, Bath)
 */
export const json_tuple = generator({
  args: [orNull(ANY), literal(orNull(ANY))],
  rest: literal(orNull(ANY)),
  prepare(call) {
    if (call.types.some(({ kind }) => kind !== 'string')) {
      throw typeMismatch('NON_STRING_TYPE', 'Every argument of `json_tuple` must be a STRING.');
    }
    const parser = parserFor(call);
    return {
      fields: call.types.slice(1).map((_, index) => field(`c${index}`, call.types[0])),
      kernel(text: string | null, ...keys: (string | null)[]) {
        const values = new Array<[string | null]>(keys.length).fill([null]);
        for (const token of (text !== null && keyTokens(parser, text)) || []) {
          if (parser.tape[token + Cell.Count] === Kind.Null) continue;
          const key = parser.stringAt(token);
          if (keys.includes(key) && !isExtractable(parser, token + Cell.Count)) return values.fill([null]);
          for (let index = keys.indexOf(key); index >= 0; index = keys.indexOf(key, index + 1))
            values[index] = [extractedText(parser.treeAt(token + Cell.Count))];
        }
        return values;
      },
    };
  },
});

/**
 * The number of elements of the array `json`, or NULL if it is anything else.
 * @param json The text of a JSON array.
 * @example fromColumns({ body: ['[4, 5]', '{}'] }).select(F.json_array_length('body')) // 2; NULL
 * @example sql`SELECT json_array_length('[4, [5, 6], null]')` // 3
 */
export const json_array_length = scalar({
  args: [JSON_TEXT],
  returns: INT,
  nullable: true,
  prepare(call) {
    const parser = parserFor(call);
    return (text: string) => {
      const isArray = parser.readText(text, TOP_LEVEL) && parser.tape[0] === Kind.Array;
      return isArray ? parser.size / Cell.Count - 1 : null;
    };
  },
});

/**
 * The keys of the object `json`, in order, or NULL if it is anything else.
 * @param json The text of a JSON object.
 * @example fromColumns({ body: ['{"w": 4, "h": 3}', '[]'] }).select(F.json_object_keys('body')) // [w, h]; NULL
 * @example sql`SELECT json_object_keys('{"town": "Bath", "at": {"x": 1}}')` // [town, at]
 */
export const json_object_keys = scalar({
  args: [JSON_TEXT],
  returns: new ArrayType(STRING),
  nullable: true,
  prepare(call) {
    const parser = parserFor(call);
    return (text: string) => keyTokens(parser, text)?.map((token) => parser.stringAt(token)) ?? null;
  },
});

// Each vector kernel gives what its plain kernel gives, and is what runs on columns of bytes.
import test from 'ava';
import fc from 'fast-check';
import { oneOf, sample } from '../safety/fuzz.js';
import { importSource } from '../support/source.js';

const engine = await importSource(
  'dataframe/index.ts',
  'lib/values/text/utf8.ts',
  'lib/vector/int64.ts',
  'lib/vector/table.ts',
  'lib/vector/take.ts',
  'lib/vector/text.ts',
  'lib/vector/vector.ts',
);
const { DataFrame, Session, asInt64, asUtf8, boxed, decodeUtf8, memoryTable, take, vectorOf } = engine;

const SCHEMA = `s STRING, t STRING, n INT, big BIGINT, other BIGINT, number STRING, json STRING, list ARRAY<STRING>,
  map MAP<STRING, BIGINT>, pair STRUCT<x: STRING, y: BIGINT>, pairs ARRAY<STRUCT<x: STRING, y: BIGINT>>`;
const schema = await new Session().createDataFrame([], SCHEMA).schema();

const orNull = (arbitrary) => fc.option(arbitrary, { freq: 8 });
const joined = (pieces, maxLength) =>
  fc
    .array(oneOf(pieces), { maxLength })
    .map((parts) => decodeUtf8(Buffer.concat(parts.map((part) => Buffer.from(part)))));
const ASCII = ['a', 'b', 'ab', 'A', 'Z', '@', '[', ' ', ',', '.', '1', '42', '%', '_', '\n', '\r\n', 'abcdefgh'];
const WIDE = ['é', 'É', 'ß', 'Σ', 'İ', 'я', '外', '\u2028', '\uffff', '\ufffd', '😀', '𐐀'];
const INVALID = [[0xff], [0xc3], [0xa9], [0xe5, 0xa4], [0xf0, 0x9f, 0x98], [0xed, 0xa0, 0x80]];
const LONGS = [
  0,
  1,
  -1,
  2 ** 31,
  -(2 ** 31),
  2 ** 32,
  2 ** 32 - 1,
  2n ** 53n,
  2n ** 63n - 1n,
  -(2n ** 63n),
  2n ** 62n + 1n,
];
const NUMBERS =
  `0 -0 7 -128 128 32768 2147483647 -2147483648 2147483648 9007199254740993 1.5 -.5 5. 1e3 12.345 - +1 0.1234567890123456789
  2024-02-29 2023-02-29 2024-2-9 2024-03-31T02:30:00 2024-10-27T02:30:00.25Z 9999-12-31T23:59:59.999999 x`.split(/\s+/);
const LEAVES = [
  '1',
  '-0',
  '0',
  '2.50',
  '1e400',
  '9223372036854775808',
  'true',
  'null',
  '""',
  '"é😀"',
  '"\\\\ud83d\\ud83d\\ude00\\t"',
  '"\\u00e9\\n\\ud83d"',
  "'q'",
  '}',
];

const { json } = fc.letrec((tie) => {
  const items = (item) => fc.array(item, { maxLength: 3 });
  const member = fc
    .tuple(oneOf(['"a"', '"b"', '"\\u0061"']), oneOf([':', ' : ']), tie('json'))
    .map((parts) => parts.join(''));
  return {
    json: fc.oneof(
      { maxDepth: 3 },
      oneOf(LEAVES),
      items(tie('json')).map((values) => `[${values}]`),
      items(member).map((members) => `{${members}}`),
      items(member).map((members) => `{${members}}`),
    ),
  };
});

function rowsOf(text, number) {
  const long = orNull(oneOf(LONGS));
  const few = (item) => fc.array(item, { maxLength: 3 });
  const short = orNull(oneOf(['a', 'b', '', 'é']));
  const pair = orNull(fc.tuple(orNull(text), long));
  const map = fc
    .uniqueArray(fc.tuple(oneOf(['a', 'b', '']), long), { selector: ([key]) => key, maxLength: 3 })
    .map((entries) => ({ keys: entries.map(([key]) => key), values: entries.map(([, value]) => value) }));
  const count = fc.oneof(fc.integer({ min: -4, max: 6 }), oneOf([2 ** 31 - 1, -(2 ** 31), 1, 2]));
  const columns = [text, fc.oneof(text, short), count, long, long, number, fc.oneof(json, json, oneOf(['', ' ']))];
  return sample(fc.tuple(...[...columns, few(short), map, pair, few(pair)].map(orNull)), 240);
}

/** The values in the layouts that readers of files give. */
function packed(type, values) {
  if (type.kind === 'string') return asUtf8(boxed(values));
  if (type.kind === 'bigint') return asInt64(boxed(values));
  if (!['array', 'map', 'struct'].includes(type.kind)) return vectorOf(type, values);
  const nulls = Uint8Array.from(values, (value) => Number(value === null));
  const present = values.filter((value) => value !== null);
  const [starts, ends] = [new Int32Array(values.length), new Int32Array(values.length)];
  let count = 0;
  values.forEach((value, row) => {
    if (value === null) return;
    starts[row] = count;
    ends[row] = count += type.kind === 'struct' ? 1 : (type.kind === 'map' ? value.keys : value).length;
  });
  if (type.kind === 'struct') {
    const children = type.fields.map(({ dataType }, at) =>
      packed(
        dataType,
        present.map((fields) => fields[at]),
      ),
    );
    return { layout: 'struct', values: starts, nulls, children };
  }
  const children =
    type.kind === 'array'
      ? [packed(type.elementType, present.flat())]
      : [
          packed(
            type.keyType,
            present.flatMap(({ keys }) => keys),
          ),
          packed(
            type.valueType,
            present.flatMap((map) => map.values),
          ),
        ];
  return { layout: type.kind === 'map' ? 'map' : 'list', values: starts, ends, nulls, children };
}

function frameOf(rows, makeVector, conf) {
  // Taken backwards, so that no row's bytes begin where those of the one before end.
  const order = Int32Array.from(rows, (_, row) => rows.length - 1 - row);
  const columns = schema.fields.map(({ dataType }, at) =>
    take(
      makeVector(
        dataType,
        rows.map((row) => row[at]),
      ),
      order,
    ),
  );
  const session = new Session({
    conf: {
      'spark.sql.session.timeZone': 'Europe/Paris',
      'flintframe.batchSize': 150,
      'flintframe.codegen.minRows': 1,
      ...conf,
    },
  });
  return new DataFrame(session, { kind: 'local', table: memoryTable(schema, [{ length: rows.length, columns }]) });
}

const each = (values, template) => values.flatMap(template);
const PATTERNS =
  String.raw`a ^a.b (a|ab)(b*)$ ([^,]+),(.*?)1 (\d+)\.?(\w{1,3})? (?i)([éz]+?)\z (\p{L}+)\s ((a)|(b)){2,3} (.)(.)$
  (?s)^(.*)\n ([^a]{2})😀 (a?)(\W*?)b (?:ab){0,2}?(1) (\w+)1 (.*)b$ (a{2,}?)b [ab]*(,) ()`
    .split(/\s+/)
    .map((pattern) => `r'${pattern.includes('(') ? pattern : `(${pattern})`}'`);

const VECTORIZED = [
  ...['count(s)', 'count(big, list, pair.x)', "sum(length(s)) FILTER (WHERE t = 'a')"],
  ...each(['=', '<', '<=', '>', '>=', '<=>', '!='], (op) => [
    `s ${op} t`,
    `'é' ${op} s`,
    `big ${op} other`,
    `big ${op} 4294967296`,
  ]),
  "s IN ('a', '', 'é', 'abcdefgh')",
  "t IN ('a', NULL)",
  'big IN (-1, 9223372036854775807, 4294967295)',
  'big NOT IN (0, NULL)',
  ...each(['s', 'big', 'list', 'pair', 'pair.x'], (column) => [`${column} IS NULL`, `${column} IS NOT NULL`]),
  ...each(["''", "'a'", "'ab'", "'é'", "'cde'", "'😀'"], (part) => [
    `contains(s, ${part})`,
    `startswith(s, ${part})`,
    `endswith(s, ${part})`,
    `instr(s, ${part})`,
    `locate(${part}, s, coalesce(n, 1))`,
  ]),
  ...each(
    ['', '%', 'a%', '%a', '%ab%', '_', '%__', '_%b_%1', '%a%%é%', 'a%a', '%\\\\%%', '%_a_'],
    (like) => `s LIKE '${like}'`,
  ),
  "s ILIKE '%É%a_'",
  ...each(['length', 'octet_length', 'upper', 'lower', 'trim', 'ltrim', 'rtrim', 'btrim'], (name) => `${name}(s)`),
  ...[
    'substring(s, n)',
    'substring(s, n, 2)',
    'substring(s, -3, n)',
    'substring(s, 2, n)',
    'left(s, n)',
    'right(s, n)',
  ],
  ...each(["','", "'ab'", "'é'"], (mark) => [
    `split_part(s, ${mark}, nullif(n, 0))`,
    `substring_index(s, ${mark}, n)`,
    `replace(s, ${mark}, '外外')`,
    `replace(s, ${mark})`,
    `length(replace(s, ${mark}))`,
    `octet_length(regexp_replace(s, ${mark}, ''))`,
  ]),
  ...["split(s, ',')", "split(s, ', ')", "split(s, '\\\\.')", "get(split(s, ' '), 1)", "size(split(s, ','))"],
  ...[
    "s || '-' || t",
    'concat(s, n)',
    "concat_ws(t, s, 'x', number)",
    'length(concat(s, t))',
    "length(concat_ws('', s, t))",
  ],
  ...[
    'coalesce(s, t)',
    "coalesce(s, upper(t), 'none')",
    "nullif(s, 'a')",
    'if(n > 2, s, t)',
    'if(n > 2, s, left(s, 1))',
  ],
  "CASE WHEN s LIKE 'a%' THEN lower(t) WHEN big > 1 THEN 'big' END",
  "upper(substring(trim(s), instr(s, 'a') + 1)) < 'B' OR t = 'a'",
  ...each(PATTERNS, (pattern) => [
    `s RLIKE ${pattern}`,
    `regexp_extract(s, ${pattern}, 0)`,
    `regexp_extract(s, ${pattern}, 1)`,
  ]),
  ...each(PATTERNS.slice(0, -1), (pattern) => `regexp_replace(s, ${pattern}, '<$1é>')`),
  "regexp_extract(s, '(a)|(b)', 2)",
  ...each(
    'TINYINT SMALLINT INT BIGINT DOUBLE DECIMAL(4,2) DATE TIMESTAMP TIMESTAMP_NTZ'.split(' '),
    (type) => `try_cast(number AS ${type})`,
  ),
  `concat_ws('|', ${['$.a.b', '$', '$.a', '$[1]', '$[0].b', '$.b[0].a', '$.b.a'].map((path) => `get_json_object(json, '${path}')`)})`,
  ...each(['$', '$.a', '$.a.b', '$[1]', '$.b[0].a'], (path) => `get_json_object(json, '${path}')`),
  ...each(
    [
      'a STRING, b BIGINT',
      'a STRUCT<b: DOUBLE>, b ARRAY<STRING>, _corrupt_record STRING',
      'ARRAY<STRUCT<a: BOOLEAN>>',
      'MAP<STRING, INT>',
    ],
    (type) => `from_json(json, '${type}')`,
  ),
  ...['pair.x', 'pair.y', 'pairs.y', 'get(pairs, 0).x', 'size(list)', 'size(map)', 'array_size(list)', 'get(list, n)'],
  ...["map['a']", 'map[t]', "try_element_at(map, '')", 'try_element_at(list, nullif(n, 0))'],
  ...["array_contains(list, 'a')", 'array_contains(list, t)', "map_contains_key(map, 'b')"],
];

/** These fail on some rows, or are for the plain kernels. */
const OTHERS = [
  ...['CAST(number AS INT)', 'list[n]', 'element_at(list, n)', "split_part(s, ',', n)", "locate('a', s, n)"],
  "CASE WHEN number RLIKE '^\\\\d{1,9}$' THEN CAST(number AS INT) END",
  'CASE WHEN size(list) > 1 THEN list[1] END',
  'CAST(NULL AS INT) + n + CAST(number AS INT)',
  "from_json(json, 'a INT', map('mode', 'FAILFAST'))",
  ...[
    "s RLIKE '('",
    "regexp_extract(s, 'a', 3)",
    "regexp_replace(s, 'a', '$2')",
    "regexp_replace(s, 'b*', '-')",
    "s RLIKE '\\\\bab'",
  ],
  "contains(s, CAST(X'A9' AS STRING))",
  "s = CAST(X'C3' AS STRING)",
  ...each(['UTF8_LCASE', 'UNICODE_CI', 'UTF8_BINARY_RTRIM'], (name) =>
    each(["= 'a'", "< 'b'", "IN ('a', 'é')"], (rest) => `s COLLATE ${name} ${rest}`).concat(
      `contains(s COLLATE ${name}, 'a ')`,
    ),
  ),
];

async function answerOf(frame, expression) {
  try {
    return (await frame.selectExpr(`hex(CAST((${expression}) AS STRING)) AS result`).collect()).map(
      ({ result }) => result,
    );
  } catch (error) {
    return error.condition ?? error.stack;
  }
}

test.serial('no loop reads a row of a costly layout', async (t) => {
  const frame = frameOf(rowsOf(joined(ASCII, 6), oneOf(NUMBERS)), packed);
  const readers = [];
  const Original = Function;
  t.teardown(() => (globalThis.Function = Original));
  globalThis.Function = new Proxy(Original, {
    construct(_, args) {
      if (/\b(utf8|int64|list|map|struct)_\d/.test(args.at(-1))) readers.push(args.at(-1));
      return new Original(...args);
    },
  });
  for (const expression of VECTORIZED) {
    await frame.selectExpr(expression).collect();
    t.is(readers.splice(0).length, 0, expression);
  }
  await frame.selectExpr('reverse(s)').collect();
  t.is(readers.length, 1);
});

const rows = rowsOf(joined([...ASCII, ...ASCII, ...WIDE, ...INVALID], 7), oneOf([...NUMBERS, '', ' 1']));

for (const [mode, conf] of Object.entries({
  'ANSI mode': {},
  'the legacy mode, without generated code': { 'spark.sql.ansi.enabled': false, 'flintframe.codegen.enabled': false },
})) {
  test.serial(`answers do not depend on the layout in ${mode}`, async (t) => {
    const [plain, inBytes] = [frameOf(rows, vectorOf, conf), frameOf(rows, packed, conf)];
    for (const expression of [...VECTORIZED, ...OTHERS]) {
      const [actual, expected] = [await answerOf(inBytes, expression), await answerOf(plain, expression)];
      t.true(Array.isArray(expected) || OTHERS.includes(expression), `${expression}: ${expected}`);
      const row = Array.isArray(expected) ? expected.findIndex((value, at) => value !== actual[at]) : -1;
      if (row < 0) t.deepEqual(actual, expected, expression);
      else t.is(actual[row], expected[row], `${expression} of ${JSON.stringify(rows.at(-1 - row).map(String))}`);
    }
  });
}

test.serial('filters, projections and aggregates mix vector kernels with loops', async (t) => {
  const query = (frame) =>
    frame
      .where("n > 0 AND s LIKE '%a%' AND length(t) - 3 < n")
      .selectExpr('upper(s) AS u', 'reverse(t) AS r', 'big', 'number')
      .where("u > r AND big != 1 AND number RLIKE '^\\\\d{1,5}$'")
      .selectExpr('count(*)', 'sum(CAST(number AS INT))', "sum(length(u || r)) FILTER (WHERE contains(u, 'B'))")
      .collect();
  t.deepEqual(await query(frameOf(rows, packed)), await query(frameOf(rows, vectorOf)));
});

test.serial('vector kernels keep the limit on the size of a value', async (t) => {
  const frame = frameOf(rows, packed, { 'flintframe.limit.valueSize': 20 });
  for (const expression of [
    'concat(s, s, s)',
    "replace(s, 'a', 'abcdefghijklmnopqrst')",
    "regexp_replace(s, '.', '$0$0$0$0')",
  ])
    t.is(await answerOf(frame, expression), 'LIMIT_EXCEEDED');
});

import test from 'ava';
import fc from 'fast-check';
import { col, functions, lit } from 'flintframe';
import { faultsOf, fuzzSession, mutatedText, oneOf, recordedStatements, sample } from './fuzz.js';

const NUMBERS = [
  '0',
  '1',
  '-1',
  '2',
  '64',
  '-40',
  '400',
  '127Y',
  '-32768S',
  '2147483647',
  '-2147483648',
  '9007199254740993',
  '9223372036854775807',
  '-9223372036854775808',
  '0.5',
  '-0.0D',
  '1e308',
  '4.9e-324',
  '1.5F',
  "double('NaN')",
  "double('-Infinity')",
  '9'.repeat(38),
  `0.${'9'.repeat(38)}`,
  'int(NULL)',
];
const TEXTS = [
  "''",
  "' '",
  "'a'",
  "'é😀'",
  "'\\\\'",
  "'%'",
  "'$'",
  "'('",
  "'__proto__'",
  "'constructor'",
  "'1'",
  "'2024-02-29'",
  '\'{"a":[1]}\'',
  "'<a>1</a>'",
  "string(X'FF')",
  "'a' COLLATE UNICODE_CI",
  "'İ' COLLATE UTF8_LCASE",
  'string(NULL)',
];
const TIMES = [
  "DATE'2024-02-29'",
  "DATE'-5877641-06-23'",
  "DATE'+5881580-07-11'",
  "TIMESTAMP'1970-01-01'",
  'timestamp_micros(9223372036854775807)',
  'timestamp_micros(-9223372036854775808)',
  "TIMESTAMP_NTZ'0001-01-01'",
  "INTERVAL '0' SECOND",
  "INTERVAL '-106751991' DAY",
  "INTERVAL '178956970' YEAR",
  'make_interval(1, 2, 3, 4)',
];
const OTHERS = [
  'NULL',
  'true',
  "X''",
  "X'00FF80'",
  'array()',
  'array(NULL)',
  'array(1, NULL)',
  "array('a', NULL)",
  'array(array(1), NULL)',
  'array(0.5D)',
  'array(struct(1, 2), NULL)',
  'map()',
  "map('a', NULL)",
  "map('a', 'b')",
  'map(1, array(2))',
  'struct()',
  "named_struct('a', 1)",
  'parse_json(\'{"a":[1]}\')',
  "parse_json('null')",
  'x -> x',
  '(x, y) -> y',
  '*',
  'id',
  'string(id)',
];
const ANY = [...NUMBERS, ...TEXTS, ...TIMES, ...OTHERS];
const LITERAL =
  /((?:DATE|TIMESTAMP\w*) ?'[^']*'|INTERVAL '[^']*' \w+(?: TO \w+)?|X?'(?:[^'\\]|\\.)*'|\bNULL\b|-?\b\d[\w.]*)/;

const sessions = [true, false].map((ansi) =>
  fuzzSession({
    'flintframe.codegen.minRows': ansi ? 1 : 256,
    'spark.sql.ansi.enabled': ansi,
    'spark.sql.session.timeZone': ansi ? 'UTC' : 'Europe/Oslo',
  }),
);
const run = ([text, ansi]) => sessions[ansi ? 0 : 1].sql(text).take(50);

function replacementFor(literal) {
  if (/^-?\d/.test(literal)) return oneOf(NUMBERS);
  if (literal.startsWith("X'"))
    return fc.tuple(fc.nat(literal.length), oneOf(['', '00', '7F', '80', 'FF'])).map(
      ([at, byte]) =>
        `X'${
          literal
            .slice(2, -1)
            .match(/../g)
            ?.toSpliced(at >> 1, 1, byte)
            .join('') ?? ''
        }'`,
    );
  if (!literal.startsWith("'")) return oneOf(literal === 'NULL' ? ANY : TIMES);
  return fc.oneof(
    oneOf(TEXTS),
    mutatedText([literal.slice(1, -1)]).map((text) => `'${text}'`),
  );
}

test('a recorded call with one argument changed gives a result or a SparkError', async (t) => {
  const calls = recordedStatements('functions', 'edges')
    .filter((text) => /^SELECT (?!.*\brange\()/.test(text))
    .map((text) => text.split(LITERAL))
    .filter((parts) => parts.length > 1);
  const changed = fc.tuple(oneOf(calls), fc.nat()).chain(([parts, choice]) => {
    const at = 2 * (choice % (parts.length >> 1)) + 1;
    const argument = fc.oneof(
      { arbitrary: replacementFor(parts[at]), weight: 4 },
      { arbitrary: oneOf(ANY), weight: 1 },
    );
    return argument.map((text) => parts.with(at, text).join(''));
  });
  t.deepEqual(await faultsOf(sample(fc.tuple(changed, fc.boolean()), 5000), run), []);
});

test('every function answers random arguments with a result or a SparkError', async (t) => {
  const names = sessions[0]
    .sql('SHOW FUNCTIONS')
    .collectSync()
    .map((row) => row.function);
  t.true(names.length > 400);
  const perName = sample(
    fc.tuple(
      fc.oneof(...[1, 1, 2, 2, 3, 4].map((most) => fc.array(oneOf(ANY), { minLength: most - 1, maxLength: most }))),
      oneOf(['', '', '', ' OVER (ORDER BY id)']),
      fc.boolean(),
    ),
    12 * names.length,
  );
  const calls = perName.map(([args, over, ansi], index) => [
    `SELECT \`${names[index % names.length]}\`(${args.join(', ')})${over} FROM range(2)`,
    ansi,
  ]);
  t.deepEqual(await faultsOf(calls, run), []);
});

test('every fluent function answers random JS values with a result or a SparkError', async (t) => {
  const values = [
    undefined,
    null,
    0,
    -1,
    1.5,
    NaN,
    2 ** 53,
    2n ** 70n,
    '',
    'id',
    true,
    [],
    [1],
    {},
    { a: 1 },
    new Map(),
    new Date(NaN),
    new Uint8Array(1),
    Symbol.iterator,
    () => undefined,
    (x) => x,
    col('id'),
    lit('a'),
    Object.create(null),
  ];
  const names = Object.keys(functions);
  const calls = sample(fc.array(fc.nat(values.length - 1), { maxLength: 3 }), 6 * names.length).map((args, index) => [
    names[index % names.length],
    args,
  ]);
  const attempt = ([name, args]) =>
    sessions[0]
      .range(2)
      .select(functions[name](...args.map((index) => values[index])))
      .take(50);
  t.deepEqual(await faultsOf(calls, attempt), []);
});

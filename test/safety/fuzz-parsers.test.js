// Mutated input gives a result or a SparkError, and never an internal one.
import test from 'ava';
import fc from 'fast-check';
import {
  faultsOf,
  fuzzSession,
  mutated,
  mutatedText,
  oneOf,
  recordedStatements,
  sample,
  tableStatements,
} from './fuzz.js';

const session = fuzzSession();

const survives = test.macro(async (t, arbitrary, attempt, count = 400) => {
  t.deepEqual(await faultsOf(sample(arbitrary, count), attempt), []);
});

const selecting =
  (...expressions) =>
  async (text) => {
    const outcomes = await Promise.allSettled(
      expressions.map(async (expression) => session.sql(`SELECT ${expression}`, { text }).collect()),
    );
    const failures = outcomes.flatMap(({ reason }) => reason ?? []);
    if (failures.length > 0)
      throw failures.find(({ condition }) => !condition || condition === 'INTERNAL_ERROR') ?? failures[0];
  };

test('SQL', async (t) => {
  const withTables = fuzzSession();
  for (const statement of tableStatements()) withTables.sql(statement);
  const statements = recordedStatements('sql').map((text) => text.match(/'[^']*'|\w+\s*|\S\s*/g));
  const extras = [...new Set(statements.flat().filter((token) => /^([A-Z_]+|\W)\s*$/.test(token)))].map(
    (token) => ` ${token} `,
  );
  const texts = mutated(statements, extras).map((tokens) => tokens.join(''));
  t.deepEqual(await faultsOf(sample(texts, 4000), (text) => withTables.sql(text).take(50)), []);
});

test(
  'DDL',
  survives,
  mutatedText([
    "a INT NOT NULL COMMENT 'x', `b c` ARRAY<STRUCT<d: DECIMAL(10,2)>>",
    'map<string collate unicode_ci, interval day to second>',
    'a varchar(3), b interval year',
    '{"type":"struct","fields":[{"name":"a","type":{"type":"map","keyType":"string","valueType":"decimal(3,1)","valueContainsNull":true},"nullable":true,"metadata":{}}]}',
  ]),
  selecting('from_json(\'{"a":1}\', :text)', "from_csv('1,2', :text)"),
);

test(
  'JSON',
  survives,
  mutatedText([
    '{"a":[1,-2.5e10,null,true],"b":{"c":"\\u00e9\\n"},"d":12345678901234567890.5}',
    '[{"a":"2024-01-01"},{"a":[]}]',
  ]),
  selecting(
    'to_json(parse_json(:text))',
    'schema_of_json(:text)',
    "from_json(:text, 'a array<double>, b map<string,string>, d decimal(30,2)')",
    "get_json_object(:text, '$.a[*]')",
  ),
);

test(
  'JSON paths',
  survives,
  mutatedText(["$.a[0]['b'].*", '$.a[*].b', '$..b[0:2]']),
  selecting('get_json_object(\'{"a":[{"b":1}]}\', :text)', 'variant_get(parse_json(\'{"a":[1]}\'), :text)'),
);

test(
  'XML',
  survives,
  mutatedText(['<?xml version="1.0"?><r x="1"><a>1&amp;&#x41;</a><!-- c --><a><![CDATA[2]]></a><b/></r>']),
  selecting('schema_of_xml(:text)', "from_xml(:text, 'a array<string>, _x int')", "xpath(:text, '//a/text()')"),
);

test(
  'XPath',
  survives,
  mutatedText(['//a[@x="1" and position() < 2]/text()', 'sum(r/a) div count(r/*)']),
  selecting('xpath_string(\'<r><a x="1">2</a></r>\', :text)', "xpath('<r><a>2</a></r>', :text)"),
);

test(
  'date patterns',
  survives,
  mutatedText(["yyyy-MM-dd'T'HH:mm:ss[.SSSSSS][XXX]", 'EEEE, d MMMM y G h a VV', 'D Q z O x']),
  selecting("date_format(TIMESTAMP'2024-02-29 01:02:03', :text)", "to_timestamp('2024-02-29T01:02:03', :text)"),
);

test(
  'dates and intervals',
  survives,
  mutatedText([
    '2024-02-29 01:02:03.456 Europe/Oslo',
    '+12345-1-1T1:1+01:00',
    "INTERVAL '1 02:03:04.5' DAY TO SECOND",
    '-1-2',
    '1 year 2.5 seconds',
  ]),
  selecting(
    'timestamp(:text)',
    'date(:text)',
    'CAST(:text AS INTERVAL DAY TO SECOND)',
    'CAST(:text AS INTERVAL YEAR TO MONTH)',
    'CAST(:text AS INTERVAL)',
  ),
);

test(
  'number patterns',
  survives,
  mutatedText(['S$999,099.99', '9G999D00PR', "#,##0.00;(#)'x'%", '0.0E00', '%1$-8.2f %<,(e %2$tY %%']),
  selecting(
    'to_char(-1234.5, :text)',
    "to_number('-$1,234.50', :text)",
    'format_number(-1234.5, :text)',
    "format_string(:text, 1.5D, TIMESTAMP'2024-01-01')",
  ),
);

test(
  'regular expressions',
  survives,
  mutatedText([
    '(?i)(?<n>a|b)+?\\k<n>\\1$',
    '[a-z&&[^b]]{1,3}+\\p{Lu}\\Q.\\E',
    '(?<=a)(?>\\x{41}|\\u0041|\\07)\\b\\R',
    '(?x) a # b',
    '$1${n}\\$',
  ]),
  selecting(
    "regexp_extract_all('aAb', :text, 0)",
    "split('aAb', :text)",
    "regexp_replace('ab', '(?<n>a)', :text)",
    "'ab' LIKE :text",
  ),
  1000,
);

const MODES = ['PERMISSIVE', 'DROPMALFORMED', 'FAILFAST'];

for (const [format, text, options] of [
  ['csv', 'a,b,c\r\n1,"x ""y""\nz",2024-01-01\n2.5,,2024-01-02 03:04:05\n', {}],
  ['json', '{"a":1,"b":[{"c":"x"}]}\n{"a":2.5,"b":null,"d":"2024-01-01"}\n', {}],
  ['xml', '<r><row id="1"><a>1</a><b><c>x</c></b></row><row><a>2</a><a/></row></r>', { rowTag: 'row' }],
])
  test(`${format} files`, survives, fc.tuple(mutatedText([text]), oneOf(MODES)), ([damaged, mode]) =>
    session.read[format](new TextEncoder().encode(damaged), { ...options, mode }).collect(),
  );

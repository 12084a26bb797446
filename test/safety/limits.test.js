// Absurd input is refused by a SparkError that names the setting, and the Session goes on.
import test from 'ava';
import { underSmallHeap } from './capped.js';

const refusedUnder = (megabytes) =>
  test.macro(async (t, setting, scenario, input) => {
    const { condition, message, stillWorks } = await underSmallHeap(scenario, input, megabytes);
    t.regex(`${condition}`, /LIMIT_EXCEEDED/, message);
    t.regex(message, new RegExp(`flintframe\\.(${setting})`));
    t.true(stillWorks);
  });

const refused = refusedUnder(512);
/** For what grows until the memory is full, which takes as long as the heap is large. */
const refusedEarly = refusedUnder(160);

const query = ({ session, input }) =>
  session
    .sql(input)
    .collect()
    .then((rows) => rows.length);
const nested = ({ session, input: [lead, open, core, close, tail = ''] }) =>
  session.sql(`${lead}${open.repeat(100_000)}${core}${close.repeat(100_000)}${tail}`).collect();

for (const parts of [
  ['SELECT ', '(', '1', ')'],
  ['SELECT ', 'abs(', '1', ')'],
  ['SELECT ', '- ', '1', ''],
  ['SELECT ', 'NOT ', 'true', ''],
  ['SELECT ', 'CASE WHEN true THEN ', '1', ' END'],
  ['SELECT ', '1 + ', '1', ''],
  ['SELECT 1', '', '', '::int'],
  ['SELECT a', '', '', '[0]'],
  ['', '(', 'SELECT 1', ')'],
  ['', 'SELECT * FROM (', 'SELECT 1', ')'],
  ['', 'WITH t AS (', 'SELECT 1', ') SELECT 1'],
  ['SELECT CAST(NULL AS ', 'array<', 'int', '>', ')'],
  ["SELECT from_json('1', '", 'struct<a:', 'int', '>', "')"],
  ["SELECT from_json('1', '", '{"type":"array","containsNull":true,"elementType":', '"integer"', '}', "')"],
  ["SELECT parse_json('", '[', '1', ']', "')"],
  ["SELECT schema_of_json('", '{"a":', '1', '}', "')"],
  ["SELECT schema_of_xml('", '<a>', '1', '</a>', "')"],
  ["SELECT xpath_string('", '<a>', '1', '</a>', "', 'a')"],
])
  test.serial(`nesting: ${parts.join('…')}`, refused, 'limit.nesting', nested, parts);

test.serial('nesting: a JS value', refused, 'limit.nesting', ({ session }) => {
  let value = 1;
  for (let depth = 0; depth < 100_000; depth++) value = [value];
  return session.createDataFrame([{ value }]).count();
});

test.serial('nesting: a column', refused, 'limit.nesting', ({ session, F, col }) => {
  let column = col('id');
  for (let depth = 0; depth < 100_000; depth++) column = F.abs(column);
  return session.range(1).select(column).collect();
});

test.serial('nesting: a type', refused, 'limit.nesting', ({ session, types }) => {
  let type = types.IntegerType();
  for (let depth = 0; depth < 100_000; depth++) type = types.ArrayType(type);
  return session.createDataFrame([], type).collect();
});

const doubled = (start, step) => `aggregate(sequence(1, 40), ${start}, (x, n) -> ${step})`;
const MILLION = "repeat('x', 1000000)";

for (const value of [
  "repeat('ab', 2000000000)",
  "lpad('a', 2000000000, 'b')",
  "rpad(X'61', 2000000000, X'62')",
  'space(2000000000)',
  'randstr(2000000000)',
  'sequence(1, 2000000000)',
  "sequence(TIMESTAMP'0001-01-01', TIMESTAMP'9999-01-01', INTERVAL 1 SECOND)",
  'array_repeat(1, 2000000000)',
  'array_insert(array(1), 2000000000, 1)',
  "format_string('%2000000000d', 1)",
  "format_string('%.2000000000f', 1D)",
  'array_repeat(array_repeat(array_repeat(1, 10000), 10000), 10000)',
  'flatten(array_repeat(sequence(1, 100000), 100000))',
  'transform(sequence(1, 100000), n -> sequence(1, 100000))',
  `transform(sequence(1, 100000), n -> upper(concat(${MILLION}, n)))`,
  `replace(${MILLION}, 'x', ${MILLION})`,
  `regexp_replace(${MILLION}, 'x', ${MILLION})`,
  `array_join(array_repeat('a', 1000000), ${MILLION})`,
  `concat_ws(${MILLION}, array_repeat('a', 1000000))`,
  "reverse(repeat('ab', 15000000))",
  "mask(repeat('ab', 15000000))",
  doubled("'ab'", 'concat(x, x)'),
  doubled("X'61'", 'concat(x, x)'),
  doubled('array(1)', 'concat(x, x)'),
  doubled("'ab'", 'hex(x)'),
  doubled("'ab'", 'overlay(x, x, 1, 0)'),
  doubled("'ab'", 'to_json(array(x, x))'),
  doubled("'ab'", 'string(array(x, x))'),
])
  test.serial(`one value: ${value}`, refused, 'limit.valueSize|memory.limit', query, `SELECT ${value}`);

const ENDLESS = 'range(10000000000)';
const TEXTS = `(SELECT id, upper(repeat(string(id), 50)) AS text FROM ${ENDLESS})`;

for (const statement of [
  `SELECT * FROM ${ENDLESS}`,
  `SELECT * FROM ${TEXTS}`,
  `SELECT sequence(id, id + 100) FROM ${ENDLESS}`,
  `SELECT sequence(id, id + 1000000) FROM ${ENDLESS}`,
  `SELECT upper(concat(${MILLION}, id)) FROM ${ENDLESS}`,
  `SELECT * FROM ${TEXTS} ORDER BY text`,
  `SELECT count(DISTINCT text) FROM ${TEXTS}`,
  `SELECT id, max(text) FROM ${TEXTS} GROUP BY id`,
  `SELECT count(*) FROM ${TEXTS} JOIN ${TEXTS} USING (text)`,
  `SELECT lag(text) OVER (ORDER BY id) FROM ${TEXTS}`,
  `SELECT size(collect_list(id)) FROM ${ENDLESS}`,
  `SELECT size(collect_list(text)) FROM ${TEXTS}`,
  `SELECT size(collect_set(text)) FROM ${TEXTS}`,
  `SELECT length(listagg(text)) FROM ${TEXTS}`,
  `SELECT length(listagg('a', ${MILLION})) FROM range(400)`,
  `SELECT mode(text) FROM ${TEXTS}`,
  'SELECT collect_list(id) OVER (ORDER BY id) FROM range(100000)',
])
  test.serial(`memory: ${statement}`, refusedEarly, 'limit.valueSize|memory.limit', query, statement);

for (const action of ['toColumns', 'toArrow', 'localCheckpoint'])
  test.serial(
    `memory: ${action}`,
    refusedEarly,
    'memory.limit',
    ({ session, input }) => session.sql(input.text)[input.action](),
    {
      action,
      text: `FROM ${TEXTS}`,
    },
  );

test.serial(
  'memory: a cache',
  refusedEarly,
  'memory.limit',
  ({ session, input }) => session.sql(input).cache().count(),
  `FROM ${TEXTS}`,
);

const endlessRecord = async ({ session, input: [format, start] }) => {
  const bytes = Buffer.alloc(2 ** 27, 'x');
  bytes.write(start);
  return session.read[format](bytes, format === 'xml' ? { rowTag: 'a' } : {}).count();
};

for (const input of [
  ['csv', 'a,b\n1,"'],
  ['csv', 'a,b\n1,'],
  ['json', '{"a":"'],
  ['xml', '<r><a>'],
  ['text', ''],
])
  test.serial(`one endless record: ${input.join(' ')}`, refused, 'limit.recordSize', endlessRecord, input);

test.serial('a gzip bomb', refused, 'limit.compressionRatio', async ({ session }) => {
  const member = (await import('node:zlib')).gzipSync(Buffer.alloc(2 ** 24, '1\n'));
  return session.read.text(Buffer.concat(Array(500).fill(member))).count();
});

test.serial('a value that is large but not absurd is made', async (t) => {
  const outcome = await underSmallHeap(({ session }) =>
    session.sql("SELECT length(upper(repeat('ab', 10000000))) AS text, size(sequence(1, 5000000)) AS list").first(),
  );
  t.deepEqual(outcome, { value: { text: 2e7, list: 5e6 }, stillWorks: true });
});

test.serial('rows stream through a heap that could not hold them', async (t) => {
  const outcome = await underSmallHeap(({ session }) =>
    session.sql('SELECT sum(length(upper(repeat(string(id % 10), 1000)))) AS n FROM range(1000000)').first(),
  );
  t.deepEqual(outcome, { value: { n: 1e9 }, stillWorks: true });
});

test.serial('common tables that double at each step', refused, 'limit.subqueryUses|memory.limit', ({ session }) => {
  const steps = Array.from({ length: 40 }, (_, n) => `t${n + 1} AS (FROM t${n} UNION ALL FROM t${n})`);
  return session.sql(`WITH t0 AS (SELECT 1), ${steps} FROM t40`).count();
});

for (const operator of ['plus', 'or'])
  test.serial(
    `a column that doubles at each ${operator}`,
    refusedEarly,
    'memory.limit',
    ({ session, lit, input }) => {
      let column = lit(null);
      for (let step = 0; step < 40; step++) column = column[input](column);
      return session.range(1).select(column).count();
    },
    operator,
  );

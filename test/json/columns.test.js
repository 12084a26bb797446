// The reader builds columns from tokens, and the writer goes from columns to bytes. Both agree with the functions on text.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { Session } from 'flintframe';
import { oneOf, sample } from '../safety/fuzz.js';

const bytes = (text) => new TextEncoder().encode(text);
const conf = { 'spark.sql.session.timeZone': 'Asia/Kolkata' };

const LEAVES = String.raw`1 -0 -0.0 200 -2147483649 9007199254740993 9223372036854775807 -9223372036854775808
  9223372036854775808 2.50 1e-7 NaN true null "" "é😀" "\u00e9\n\"\ud83d\ude00\u001f/" 'x"y' "YWJj" "2024-02-29"
  "1900-02-28T10:11:12Z" "2024-02-29T10:11:12.5" "9999-01-01T00:00:00.000001"`.split(/\s+/);
const TYPES =
  'STRING BIGINT INT TINYINT DOUBLE FLOAT DECIMAL(5,2) DECIMAL(30,9) BOOLEAN DATE TIMESTAMP TIMESTAMP_NTZ BINARY VARIANT';

const { record } = fc.letrec((tie) => {
  const key = oneOf(['"a":', '"a":', '"b": ', "'b' :", '"\\u0061":', '"unused":']);
  const few = (item) => fc.array(item, { maxLength: 4 });
  return {
    value: fc.oneof(
      { maxDepth: 2 },
      oneOf(LEAVES),
      oneOf(LEAVES),
      few(tie('value')).map((items) => `[${items}]`),
      tie('record'),
    ),
    record: few(fc.tuple(key, tie('value'))).map((members) => `{${members.map((member) => member.join(''))}}`),
  };
});
const lines = [
  ...sample(record, 200),
  ...LEAVES.map((leaf) => `{"a":${leaf},"b":[${leaf}]}`),
  '{"a":1,"unused":[1,}',
  '{"a":1',
];
const file = bytes(lines.join('\n'));
const schemas = TYPES.split(' ').flatMap((type) => [
  `a ${type}, b ARRAY<${type}>`,
  `a STRUCT<a: ${type}>, b MAP<STRING, ${type}>`,
]);
const asText = (frame) => frame.selectExpr('CAST(a AS STRING)', 'CAST(b AS STRING)', '_corrupt_record').collect();

test('the columns of a file are what from_json makes of each line', async (t) => {
  const session = new Session({ conf });
  const texts = session.createDataFrame(lines.map((line) => ({ line })));
  // A file's STRING keeps other JSON as it was written, and from_json compacts it.
  for (const fields of schemas.filter((text) => !text.startsWith('a STRING') && !text.includes('a: STRING'))) {
    const schema = `${fields}, _corrupt_record STRING`;
    const expected = await asText(texts.selectExpr(`from_json(line, '${schema}') AS row`).select('row.*'));
    const actual = await asText(session.read.json(file, { schema, mode: 'PERMISSIVE', multiLine: false }));
    t.is(JSON.stringify(actual, null, 1), JSON.stringify(expected, null, 1), schema);
  }
});

test('a file is written as to_json writes each row', async (t) => {
  const pattern = "yyyy-MM-dd'T'HH:mm:ss.SSSSSS";
  const patterns = `map('timestampFormat', "${pattern}XXXXX", 'timestampNTZFormat', "${pattern}", 'ignoreNullFields'`;
  for (const [index, schema] of schemas.entries()) {
    const ignoreNullFields = index % 3 > 0;
    const frame = new Session({ conf }).read.json(file, { schema, mode: 'PERMISSIVE', multiLine: false });
    const rows = await frame.selectExpr(`to_json(struct(*), ${patterns}, '${ignoreNullFields}')) AS line`).collect();
    const written = await frame.write.format('json').options({ ignoreNullFields }).toBytes();
    t.is(new TextDecoder().decode(written), rows.map(({ line }) => `${line}\n`).join(''), schema);
  }
});

test('damage in a field that the query does not use is still found', async (t) => {
  const frame = new Session().read.json(bytes('{"a":1,"b":"x"}\n'.repeat(9) + '{"a":1,"b":"\\x"}\n'), {
    schema: 'a INT',
  });
  t.regex((await t.throwsAsync(frame.collect())).message, /line 10.*column 14.*unknown escape/);
});

test('a column in a message counts characters, not bytes', async (t) => {
  const { message } = await t.throwsAsync(new Session().read.json(bytes('{"a":1}\n{"é😀":x}\n{}\n')).collect());
  t.regex(message, /line 2.*column 8/);
});

test('a record does not run on into the next line', async (t) => {
  const text = '{"a":1}\n{"a":\n2}\n{"a":3}\n';
  t.deepEqual(await new Session().read.json(bytes(text), { mode: 'DROPMALFORMED' }).collect(), [{ a: 1 }, { a: 3 }]);
});

test('records whose keys never repeat are read', async (t) => {
  const records = Array.from({ length: 5000 }, (_, id) => `{"k${id}":0,"more":{"k${id}":1},"id":${id}}`);
  const frame = new Session().read.json(bytes(records.join('\n')), { schema: 'id INT' });
  t.deepEqual(await frame.selectExpr('sum(id) AS total').collect(), [{ total: (5000 * 4999) / 2 }]);
});

test('a file that is surveyed and read in pieces has the schema and the rows of the whole', async (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  const late = '{"id":1.5,"wide":123456789012345678901,"new":[{"x":true}],"mixed":{}}';
  const usual = Array.from({ length: 700 }, (_, id) => `{"id":${id},"wide":${id},"mixed":[],"none":null}`);
  for (const [name, odd] of Object.entries({ late, repeated: '{"id":1,"id":2}', several: '{"id":1}{"id":2}' })) {
    const text = [...usual, odd, ...usual].join('\r\n');
    writeFileSync(join(folder, name), text);
    const whole = new Session().read.json(bytes(text));
    const pieces = new Session({ conf: { 'flintframe.files.pieceSize': 8192 } }).read.json(join(folder, name));
    t.deepEqual(await pieces.dtypes(), await whole.dtypes());
    t.is(JSON.stringify(await pieces.collect()), JSON.stringify(await whole.collect()));
    const ids = (await whole.collect()).map(({ id }) => ({ id }));
    t.is(JSON.stringify(await pieces.select('id').collect()), JSON.stringify(ids));
  }
});

test('lines of text end at LF, CRLF or CR, wherever the chunks of the file do', async (t) => {
  const first = 'x'.repeat(2 ** 18 - 1);
  const read = async (text, options) =>
    (await new Session().read.text(bytes(text), options).collect()).map(({ value }) => value.replace(first, 'first'));
  t.deepEqual(await read(`${first}\r\né\r\rb\n\nc\r`), ['first', 'é', '', 'b', '', 'c']);
  t.deepEqual(await read(`${first}<>a\n<><>b`, { lineSep: '<>' }), ['first', 'a\n', '', 'b']);
  t.deepEqual(await read(`${first}\na\n`, { wholetext: true }), ['first\na\n']);
});

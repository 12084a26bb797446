import test from 'ava';
import { Session } from 'flintframe';

const bytes = (text) => new TextEncoder().encode(text);
const readJson = (text, options, conf) => new Session({ conf }).read.json(bytes(text), options).collect();
const readXml = (text, options) => new Session().read.xml(bytes(text), { rowTag: 'n', ...options }).collect();

const rows = Array.from({ length: 12_000 }, (_, id) => ({
  id,
  note: `é"\\]},\n${'x'.repeat(id % 61)}`,
  tags: [id, null],
}));
const layouts = {
  lines: rows.map((row) => JSON.stringify(row)).join('\n'),
  'lines with CRLF': rows.map((row) => `${JSON.stringify(row)}\r\n`).join(''),
  'one array on one line': JSON.stringify(rows),
  'an indented array': JSON.stringify(rows, null, 2),
  'indented objects in a row': rows.map((row) => JSON.stringify(row, null, 2)).join('\n'),
};

for (const [layout, text] of Object.entries(layouts)) {
  test(`JSON of many pieces is read whole: ${layout}`, async (t) => {
    t.is(JSON.stringify(await readJson(text)), JSON.stringify(rows));
  });
  test(`JSON that is cut short is refused: ${layout}`, async (t) => {
    const error = await t.throwsAsync(readJson(text.slice(0, -4)));
    t.is(error.condition, 'FAILED_READ_FILE.NO_HINT');
  });
}

test('a damaged line is named, with the option that accepts it', async (t) => {
  const { message } = await t.throwsAsync(readJson('{"a":1}\n\n{"a":007}\n'));
  t.regex(message, /line 3.*column \d+.*allowNumericLeadingZeros/);
});

test('a value that does not fit the schema is named', async (t) => {
  const { message } = await t.throwsAsync(readJson('[\n{"a":1},\n{"a":"two"}\n]', { schema: 'a INT' }));
  t.regex(message, /line 3.*"two" of `a` is no INT/);
});

test('no value of a line is dropped, and an empty string stays one', async (t) => {
  t.deepEqual(await readJson('{"a":1}{"a":""}\n{"a":3}\n'), [{ a: '1' }, { a: '' }, { a: '3' }]);
});

test('long integers and odd keys survive', async (t) => {
  const [row] = await readJson('{"__proto__":9007199254740993}');
  t.deepEqual(Object.entries(row), [['__proto__', 9007199254740993n]]);
});

test('deep nesting is refused', async (t) => {
  const json = await t.throwsAsync(readJson('{"a":'.repeat(50_000)));
  const xml = await t.throwsAsync(readXml(`<n>${'<a>'.repeat(50_000)}</n>`));
  t.deepEqual([json.condition, xml.condition], ['LIMIT_EXCEEDED', 'LIMIT_EXCEEDED']);
});

test('XML of many pieces is read whole, and rows in comments are not', async (t) => {
  const elements = rows.map(({ id }) => `<n k="a>b"><id>${id}</id><!-- <n/> --><t><![CDATA[</n>]]></t></n>`);
  const read = await readXml(`<all><!-- <n><id>1</id></n> -->${elements.join('\n')}</all>`);
  t.is(JSON.stringify(read), JSON.stringify(rows.map(({ id }) => ({ _k: 'a>b', id, t: '</n>' }))));
});

test('XML that is cut short between rows is refused', async (t) => {
  const error = await t.throwsAsync(readXml('<all><n><id>1</id></n>'));
  t.is(error.condition, 'FAILED_READ_FILE.NO_HINT');
});

test('XML entities are not expanded', async (t) => {
  const { message } = await t.throwsAsync(readXml('<!DOCTYPE all [<!ENTITY e "x">]><all><n><t>&e;</t></n></all>'));
  t.regex(message, /&e;/);
});

test('XML codes stay text, and any name is a name', async (t) => {
  const [row] = await readXml('<n><__proto__>007</__proto__><constructor>+4712</constructor></n>');
  t.deepEqual(Object.entries(row), [
    ['__proto__', '007'],
    ['constructor', '+4712'],
  ]);
});

for (const format of ['json', 'xml']) {
  test(`${format} that is written reads back the same`, async (t) => {
    const session = new Session();
    const frame = session.sql(`SELECT 9007199254740993L AS big, TIMESTAMP '2024-03-10 09:30:15.123456' AS at,
      1.50 AS price, array('<&>', '"é😀') AS texts, named_struct('day', DATE '2024-02-29') AS nested`);
    const schema = 'big BIGINT, at TIMESTAMP, price DECIMAL(3,2), texts ARRAY<STRING>, nested STRUCT<day: DATE>';
    const written = await frame.write.format(format).option('rowTag', 'n').toBytes();
    const read = session.read[format](written, { schema, rowTag: 'n' });
    t.deepEqual(await read.collect({ dates: 'string' }), await frame.collect({ dates: 'string' }));
  });
}

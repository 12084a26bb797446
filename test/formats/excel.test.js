// The workbooks come from other tools, through workbooks/make.py, which also has the values that they hold.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { Session, createDataFrame, read, sql } from 'flintframe';
import { cells, folderWith } from '../files/folder.js';
import { adviceOf, withWarnings } from '../files/warnings.js';
import { faultsOf, mutatedText, sample } from '../safety/fuzz.js';

const pathOf = (name) => fileURLToPath(new URL(`workbooks/${name}.xlsx`, import.meta.url));
const SHEET = 'xl/worksheets/sheet1.xml';

function outcome(source, options, reader = read) {
  const { result, warnings } = withWarnings(() => {
    const df = reader.excel(source, options);
    const texts = df.toDF(...df.schemaSync().fields.map((_, at) => `c${at}`));
    const rows = cells(texts.selectExpr(...texts.schemaSync().fields.map(({ name }) => `string(${name}) ${name}`)));
    return { types: df.schemaSync().simpleString().slice('struct<'.length, -1), rows };
  });
  return { ...result, warning: warnings.join('\n') };
}

/** XlsxWriter's workbook with other rows. Its styles 1 and 2 are a number's and a date's. */
function withRows(xml, change = (text) => text) {
  const parts = unzipSync(readFileSync(pathOf('xlsxwriter')));
  return zipSync({ ...parts, [SHEET]: strToU8(change(`<worksheet><sheetData>${xml}</sheetData></worksheet>`)) });
}

const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
const number = (value, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
const rows = (...lines) => lines.map((line) => `<row>${line}</row>`).join('');

for (const name of [
  'openpyxl',
  'openpyxl-1904',
  'openpyxl-iso',
  'xlsxwriter',
  'xlsxwriter-inline-1904',
  'libreoffice',
]) {
  test(`reads every kind of cell from ${name}`, (t) => {
    const hours = (span) => `INTERVAL '${span}' DAY TO SECOND`;
    t.deepEqual(outcome(pathOf(name)), {
      types:
        'id:int,text:string,kg:double,ok:boolean,day:date,at:timestamp,clock:string,took:interval day to second,big:bigint',
      rows: [
        [
          '1',
          'Zoë <&> 🦩',
          '1.5',
          'true',
          '2024-02-29',
          '2024-02-29 13:05:07.25',
          '09:30:00',
          hours('1 06:00:00'),
          '1099511627776',
        ],
        ['2', ' 007\n_x ', '-2.0', 'false', '1904-01-02', '1999-12-31 00:00:00', '23:59:59', hours('0 00:01:00'), '-1'],
        ['3', '=1+1', null, null, null, null, null, null, null],
      ],
      warning: '',
    });
  });
}

test('a report says which sheet was read, what was skipped and what stayed text, and its advice works', (t) => {
  const { types, rows: found, warning } = outcome(pathOf('report-libreoffice'));
  t.is(types, 'plot:string,kg:int,beds:string,each:int,note:string');
  t.deepEqual(found.slice(1), [
    ['South', '9', '0', null, 'South!'],
    ['East', '6', 'N/A', null, 'East!'],
    ['Total', '27', null, null, null],
  ]);
  t.regex(warning, /'Sales '24' was read.*`sheet`.*errors in `each`, such as '#DIV\/0!' in E5/);
  const advice = adviceOf(warning, ['skipLines', 'skipFooter', 'nullValue']);
  const nullValue = [advice.nullValue, '#DIV/0!', '#VALUE!'];
  const settled = outcome(pathOf('report-libreoffice'), { ...advice, nullValue, sheet: "sales '24" });
  t.like(settled, { types: 'plot:string,kg:int,beds:int,each:int,note:string', warning: '' });
  t.is(settled.rows.length, 3);
});

test('formulas with no stored value are NULL, and said to be', (t) => {
  const { rows: found, warning } = outcome(pathOf('report-openpyxl'));
  t.deepEqual(found[0], ['North', '12', '4', null, null]);
  t.regex(warning, /Formulas in .*no stored value/);
});

test('sheets and ranges', (t) => {
  const path = pathOf('report-libreoffice');
  const harvest = {
    types: 'plot:string,kg:int',
    rows: [
      ['North', '12'],
      ['South', '9'],
      ['East', '6'],
    ],
    warning: '',
  };
  for (const options of [{ range: 'harvest' }, { range: "'Sales ''24'!B3:C6" }, { sheet: 1, range: '$B$3:C6' }])
    t.deepEqual(outcome(path, options), harvest);
  t.deepEqual(outcome(path, { sheet: 1, range: 'B:C', skipFooter: 1 }).rows, harvest.rows);
  t.deepEqual(outcome(path, { sheet: 1, range: 'B4:C6' }), { ...harvest, types: '_c0:string,_c1:int' });
  t.deepEqual(outcome(path, { sheet: 2023 }).rows, [['2023']]);
  t.deepEqual(outcome(path, { sheet: 'Lookup' }), { types: 'hidden:string', rows: [], warning: '' });
  for (const options of [{ sheet: 'None' }, { sheet: 3 }, { range: 'C3:B9' }, { sheet: 0, range: 'Harvest' }])
    t.is(t.throws(() => outcome(path, options)).condition, 'INVALID_OPTION_VALUE');
});

test('a schema picks columns by name, converts cells, and names one that does not fit', (t) => {
  const bytes = withRows(rows(text('a') + text('b') + text('c'), text('12') + number(45351) + number(0.25), text('x')));
  const schema = 'c DECIMAL(3,2), b DATE, a INT';
  t.throws(() => outcome(bytes, { schema }), { message: /'x' in the cell A3 .*`a`.*PERMISSIVE/ });
  t.deepEqual(outcome(bytes, { schema, mode: 'DROPMALFORMED' }).rows, [['0.25', '2024-02-29', '12']]);
  t.deepEqual(outcome(bytes, { schema, mode: 'PERMISSIVE' }).rows[1], [null, null, null]);
  t.deepEqual(outcome(bytes, { inferSchema: false }).rows[0], ['12', '45351', '0.25']);
  t.throws(() => outcome(bytes, { schema: 'p INT, q INT' }), { message: /`range`/ });
});

test('prefixes, missing addresses, phonetic guides, escapes, empty rows and the first days of 1900', (t) => {
  const phonetic = '<c t="inlineStr"><is><r><t>東</t></r><r><t>京</t></r><rPh><t>とう</t></rPh></is></c>';
  const xml = `${rows(text('a') + text('b'), phonetic + number(59, 2))}<row r="4">${text('&#x1F9A9;_x000D__x005F_x0041_')}${number(61, 2)}</row>`;
  t.deepEqual(outcome(withRows(xml, (all) => all.replace(/<(\/?)/g, '<$1x:'))).rows, [
    ['東京', '1900-02-28'],
    ['🦩\r_x0041_', '1900-03-01'],
  ]);
});

test('numbers stored as text stay text, with a warning unless they are codes', (t) => {
  const bytes = withRows(rows(text('n') + text('code'), text('12.5') + text('007')));
  const { types, warning } = outcome(bytes);
  t.is(types, 'n:string,code:string');
  t.regex(warning, /: `n` stayed text.*'12.5' in A2.*`schema`/);
  t.like(outcome(bytes, { schema: 'n DOUBLE' }), { rows: [['12.5']], warning: '' });
});

test('a folder of workbooks is one table', async (t) => {
  const path = folderWith(t, { 'in/~$open.xlsx': 'lock' });
  await sql("SELECT 1 AS n, 'a' AS s").write.excel(path('in/one.xlsx'));
  await sql("SELECT 'b' AS s, 2.5 AS n").write.save(path('in/two.xlsx'));
  t.deepEqual(outcome(path('in')).rows, [
    ['1.0', 'a'],
    ['2.5', 'b'],
  ]);
  t.deepEqual(await sql(`SELECT n FROM excel.\`${path('in/one.xlsx')}\``).collect(), [{ n: 1 }]);
  await t.throwsAsync(sql('SELECT 1 AS n').write.mode('append').excel(path('in/one.xlsx')), { name: 'SparkError' });
});

test('other files are refused by what they are', (t) => {
  const compound = Buffer.from('d0cf11e0a1b11ae1'.padEnd(1024, '0'), 'hex');
  t.throws(() => outcome(compound), { message: /\.xls workbook, or is encrypted/ });
  t.throws(() => outcome(Buffer.from('a,b\n1,2\n')), { message: /read it as CSV/ });
  t.throws(() => outcome(zipSync({ 'META-INF/manifest.xml': strToU8('') })), { message: /OpenDocument/ });
  t.throws(() => outcome(readFileSync(pathOf('openpyxl')).subarray(0, 3000)), { message: /cut short/ });
  t.throws(() => outcome(withRows(rows(number(1)), (xml) => xml.slice(0, -12))), { message: /damaged/ });
  t.throws(() => read.csv(pathOf('openpyxl')).countSync(), { message: /`excel`/ });
});

test('the limits hold', (t) => {
  const { read: limited } = new Session({ conf: { 'flintframe.limit.recordSize': 300_000 } });
  t.throws(() => outcome(withRows(rows(text('x'.repeat(1e6)))), {}, limited), { message: /recordSize/ });
  t.throws(() => outcome(withRows('<a>'.repeat(600))), { message: /flintframe.limit.nesting/ });
  const entity = (xml) => `<!DOCTYPE x [<!ENTITY e "expanded">]>${xml}`;
  t.deepEqual(outcome(withRows(rows(text('a'), text('&e;')), entity)).rows, [['&e;']]);
});

test('a damaged sheet gives rows or a SparkError', async (t) => {
  const parts = unzipSync(readFileSync(pathOf('xlsxwriter')));
  const arbitrary = fc
    .constantFrom(
      SHEET,
      SHEET,
      SHEET,
      'xl/workbook.xml',
      'xl/styles.xml',
      'xl/sharedStrings.xml',
      'xl/_rels/workbook.xml.rels',
    )
    .chain((name) => mutatedText([strFromU8(parts[name])]).map((xml) => [name, xml]));
  const attempt = async ([name, xml]) => outcome(zipSync({ ...parts, [name]: strToU8(xml) }, { level: 0 }));
  t.deepEqual(await faultsOf(sample(arbitrary, 200), attempt), []);
});

test('what is written reads back, and text stays text', async (t) => {
  const strings = fc.string({
    unit: fc.constantFrom(...'a1=+@ <&"\r\n\t\0é🦩', '_x0041_', '_x0041', '\ufffe'),
    minLength: 1,
  });
  const dates = fc.date({ min: new Date('1900-03-01'), max: new Date('9999-12-31'), noInvalidDate: true });
  const row = fc.tuple(
    ...[strings, fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0), dates, fc.boolean()].map(
      (cell) => fc.option(cell),
    ),
  );
  const property = fc.asyncProperty(fc.array(row), async (some) => {
    const df = createDataFrame(
      [['=a', 0.5, new Date(1), true], ...some, [null, null, null, null]],
      's STRING, `2023` DOUBLE, t TIMESTAMP, b BOOLEAN',
    );
    const bytes = await df.write.toBytes({ format: 'excel', sheet: "Ada's <1>" });
    t.deepEqual(withWarnings(() => read.excel(bytes).collectSync()).result, df.collectSync());
    t.notRegex(strFromU8(unzipSync(bytes)[SHEET]), /<f[ >]/);
  });
  await fc.assert(property, { numRuns: 25, seed: 1 });
});

test("what a spreadsheet's numbers cannot hold is written as text, and a schema reads it", async (t) => {
  const df = sql(`SELECT * FROM VALUES (9007199254740993L, 0.12345678901234567, double('NaN'), DATE '1899-01-01'),
    (999999999999999L, 0.5, 1D, DATE '2024-01-01') t(id, exact, x, day)`);
  const bytes = await df.write.toBytes({ format: 'excel' });
  t.deepEqual(outcome(bytes).rows[0], ['9007199254740993', '0.12345678901234567', 'NaN', '1899-01-01']);
  t.deepEqual(read.schema(df.schemaSync()).excel(bytes).collectSync(), df.collectSync());
});

test('what a sheet cannot hold is refused', async (t) => {
  const written = (query, options) => sql(query).write.toBytes({ format: 'excel', ...options });
  await t.throwsAsync(written('SELECT array(1) AS a'), { message: /UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE/ });
  await t.throwsAsync(written("SELECT repeat('x', 32768) AS a"), { message: /`a`.*32767/ });
  await t.throwsAsync(written('SELECT 1 AS a', { sheet: 'a/b' }), { message: /`sheet`/ });
});

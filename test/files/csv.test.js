import test from 'ava';
import fc from 'fast-check';
import { Session, createDataFrame, read } from 'flintframe';
import { cells } from './folder.js';

const csv = (text, options) => read.csv(Buffer.from(text), options);

const DETECTED = [
  [
    'decimal commas',
    'a;b\nx;1.234,5\ny;-2\n',
    'a:string,b:double',
    [
      ['x', 1234.5],
      ['y', -2],
    ],
  ],
  ['one column of decimal commas', 'a\n1,5\n22,25\n', 'a:double', [[1.5], [22.25]]],
  [
    'spaces for thousands',
    'a;b\nx;1 234\ny;5\n',
    'a:string,b:int',
    [
      ['x', 1234],
      ['y', 5],
    ],
  ],
  ['a separator that another column proves', 'a;b\n1.234;1,5\n', 'a:int,b:double', [[1234, 1.5]]],
  [
    'codes',
    'a,b,c,d\n007,+44,12E3,NA\n1,+1,5,2\n',
    'a:string,b:string,c:string,d:string',
    [
      ['007', '+44', '12E3', 'NA'],
      ['1', '+1', '5', '2'],
    ],
  ],
  [
    'the bounds of INT',
    'a,b\n2147483647,2147483648\n-2147483648,1\n',
    'a:int,b:bigint',
    [
      [2147483647, 2147483648],
      [-2147483648, 1],
    ],
  ],
  ['month names', 'a|b\n5 Jan 2024|March 7, 2023\n', 'a:date,b:date', [['2024-01-05', '2023-03-07']]],
  [
    "a bank's preamble",
    'Account;123\nFrom;May\n\nday;text;sum\n13.05.2024;tea;-2,50\n14.05.2024;pay;9,00\n',
    'day:date,text:string,sum:double',
    [
      ['2024-05-13', 'tea', -2.5],
      ['2024-05-14', 'pay', 9],
    ],
  ],
  [
    'years as names',
    'land,2019,2020\nA,1,2\nB,3,4\n',
    'land:string,2019:int,2020:int',
    [
      ['A', 1, 2],
      ['B', 3, 4],
    ],
  ],
  [
    'an unnamed index',
    ',n\n0,5\n1,6\n',
    '_c0:int,n:int',
    [
      [0, 5],
      [1, 6],
    ],
  ],
  ['backslash escapes', 'a,b\n1,"say \\"hi\\", ok"\n', 'a:int,b:string', [[1, 'say "hi", ok']]],
  ['single quotes', "'a','b'\n1,'x, y'\n", 'a:int,b:string', [[1, 'x, y']]],
  [
    'spaces after separators',
    'a, b\n1, "x, y"\n2, z\n',
    'a:int,b:string',
    [
      [1, 'x, y'],
      [2, 'z'],
    ],
  ],
];

for (const [title, text, fields, rows] of DETECTED) {
  test(`detects ${title}`, (t) => {
    t.is(csv(text).schemaSync().simpleString(), `struct<${fields}>`);
    t.deepEqual(cells(csv(text)), rows);
  });
}

test.serial('what a file cannot settle stays text, with one warning that names the options', async (t) => {
  const warnings = [];
  const listen = ({ message }) => warnings.push(message);
  process.on('warning', listen);
  t.teardown(() => process.off('warning', listen));
  const text = 'day;n\n01/02/2024;1.234\n';
  const df = csv(text);
  t.deepEqual(cells(df), [['01/02/2024', '1.234']]);
  t.is(df.countSync(), 1);
  t.deepEqual(cells(csv(text, { dateFormat: 'dd/MM/yyyy', decimalSeparator: ',' })), [['2024-02-01', 1234]]);
  await new Promise(setImmediate);
  t.is(warnings.length, 1);
  t.regex(warnings[0], /decimalSeparator.*dateFormat/);
});

test('a schema does not turn a decimal comma into thousands', (t) => {
  t.is(String(cells(csv('a;b\nx;12,5\n', { schema: 'a STRING, b DECIMAL(5,1)' }))), 'x,12.5');
});

test('a damaged row names its line, column and value', (t) => {
  const text = 'a,b\n"x\ny",1\nz,heavy\n';
  const schema = 'a STRING, b INT';
  t.throws(() => cells(csv(text, { schema })), { message: /line 4.*'heavy'.*`b`.*PERMISSIVE/ });
  t.is(csv(text, { schema, mode: 'DROPMALFORMED' }).countSync(), 1);
});

test('an open quote does not swallow later rows', (t) => {
  const text = 'a,b\n1,"open\n2,"x"\n3,y\n';
  t.throws(() => cells(csv(text)), { message: /line 2/ });
  t.deepEqual(cells(csv(text, { mode: 'DROPMALFORMED' })), [
    [2, 'x'],
    [3, 'y'],
  ]);
});

test('text in an unknown code page is refused until it is named', (t) => {
  const bytes = Buffer.from('a,b\n1,\xcc\xee\xf1\xea\xe2\xe0\n', 'latin1');
  t.throws(() => cells(csv(bytes)), { message: /`encoding`/ });
  t.deepEqual(cells(csv(bytes, { encoding: 'windows-1251' })), [[1, 'Москва']]);
});

test('an endless cell is refused', (t) => {
  const session = new Session({ conf: { 'flintframe.limit.recordSize': 500_000 } });
  const df = session.read.csv(Buffer.from(`a,b\n1,2\n3,"${'x'.repeat(2e6)}`));
  t.throws(() => df.countSync(), { message: /flintframe.limit.recordSize/ });
});

test('doubles are read to the last bit', (t) => {
  const random = fc.sample(fc.tuple(fc.bigInt(1n, 10n ** 19n), fc.integer({ min: 1, max: 19 })), {
    numRuns: 20_000,
    unbiased: true,
    seed: 1,
  });
  const texts = random.map(([digits, at]) => `${String(digits).slice(0, -at) || 0}.${String(digits).slice(-at)}`);
  t.deepEqual(cells(csv(`x\n${texts.join('\n')}`)).flat(), texts.map(Number));
});

test('rows survive a round trip wherever a chunk ends', async (t) => {
  const CHUNK = 2 ** 18;
  const text = fc.string({ unit: fc.constantFrom(...'a,;"\\\r\n é雪🦩'), minLength: 1 });
  const rows = fc.array(fc.tuple(fc.option(text), fc.option(fc.integer()), fc.option(fc.double())), { minLength: 1 });
  const schema = 's STRING, n INT, x DOUBLE';
  const property = fc.asyncProperty(rows, fc.nat(120), fc.constantFrom(',', '\t', '||'), async (some, cut, sep) => {
    const all = [['first', 0, 0], ['p'.repeat(CHUNK - 25 - cut), 0, 0], ...some];
    const df = createDataFrame(
      all.map(([s, n, x]) => ({ s, n, x })),
      schema,
    );
    const bytes = await df.write.toBytes({ format: 'csv', sep });
    t.deepEqual(cells(read.csv(bytes, { schema, sep })), all);
  });
  await fc.assert(property, { numRuns: 60, seed: 1 });
});

test('any bytes give rows or a SparkError', (t) => {
  const pieces = fc.constantFrom(...'a1,;"\'\\\r\n .-/\0\xff\xe9', '2024-01-05', '13/2/2024', 'sep=;\n');
  const property = fc.property(
    fc.array(pieces, { maxLength: 30 }),
    fc.constantFrom(undefined, 'PERMISSIVE'),
    (parts, mode) => {
      try {
        t.true(Array.isArray(cells(csv(Buffer.from(parts.join(''), 'latin1'), { mode }))));
      } catch (error) {
        if (error.name !== 'SparkError' || error.condition === 'INTERNAL_ERROR') throw error;
      }
    },
  );
  fc.assert(property, { numRuns: 500, seed: 1 });
});

// What the CSV reader takes a file for, what it says of that, and that its advice works.
import test from 'ava';
import fc from 'fast-check';
import { Session, createDataFrame, read } from 'flintframe';
import { cells, folderWith } from './folder.js';
import { adviceOf, withWarnings } from './warnings.js';

/** The table as `name:type,…|cell,…|…`, and the warnings. */
function outcome(source, options, session = { read }) {
  const { result, warnings } = withWarnings(() => {
    const df = session.read.csv(
      source instanceof Buffer || source.startsWith('/') ? source : Buffer.from(source),
      options,
    );
    const rows = cells(df).map((row) => row.map((cell) => cell ?? '∅').join());
    return [df.schemaSync().simpleString().slice('struct<'.length, -1), ...rows].join(' ¦ ');
  });
  return { table: result, warnings };
}

const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');

/** With no warning. */
const PLAIN = [
  [
    'a note in an unnamed column, below an empty row',
    'name,city,\nAda,Oslo,\n,,\nBo,Lima,call back\nCy,Graz,\n',
    'name:string,city:string,_c2:string ¦ Ada,Oslo,∅ ¦ ∅,∅,∅ ¦ Bo,Lima,call back ¦ Cy,Graz,∅',
  ],
  [
    'a note in an unnamed column, below a blank line',
    'team;lead;\nNorth;Ada;\n\nWest;Di;on leave\nQuay;Ed;\n',
    'team:string,lead:string,_c2:string ¦ North,Ada,∅ ¦ West,Di,on leave ¦ Quay,Ed,∅',
  ],
  [
    'a word and a note in one row',
    'name,age,\nAda,3,\nBo,unknown,call\nCy,5,\n',
    'name:string,age:string,_c2:string ¦ Ada,3,∅ ¦ Bo,unknown,call ¦ Cy,5,∅',
  ],
  ['a blank line after every line', 't,v\r\r\ns,V\r\r\nx,y\r\r\n', 't:string,v:string ¦ s,V ¦ x,y'],
  ['one column with some pipes', 'tags\na|b\nc\nd|e|f\n', 'tags:string ¦ a|b ¦ c ¦ d|e|f'],
  ['pipes in the last column', 'a,b\nx,p|q|r\ny,1|2|3\n', 'a:string,b:string ¦ x,p|q|r ¦ y,1|2|3'],
  ['a year among names', 'Country,Code,2023\nPeru,PE,34\n', 'Country:string,Code:string,2023:int ¦ Peru,PE,34'],
  ["pandas' numbered columns", ',0,1\n0,5,3\n1,6,2\n', '_c0:int,0:int,1:int ¦ 0,5,3 ¦ 1,6,2'],
  ["pandas' series", ',0\n0,10.5\n1,20.5\n', '_c0:int,0:double ¦ 0,10.5 ¦ 1,20.5'],
  ['months by number', 'product,1,2,3\ntea,9,4,7\n', 'product:string,1:int,2:int,3:int ¦ tea,9,4,7'],
  ['quoted numbers above bare ones', '"10","20"\n1,2\n', '10:int,20:int ¦ 1,2'],
  ['rows of numbers that count on', '1,2,3\n4,5,6\n', '_c0:int,_c1:int,_c2:int ¦ 1,2,3 ¦ 4,5,6'],
  ['rows with years', 'Ada,1990\nBo,1985\n', '_c0:string,_c1:int ¦ Ada,1990 ¦ Bo,1985'],
  ['rows of text that repeats', 'a,red\nb,red\na,blue\n', '_c0:string,_c1:string ¦ a,red ¦ b,red ¦ a,blue'],
  [
    'IP addresses',
    'ip\tload\n192.168.100.120\t1.250\n10.200.100.200\t2.500\n',
    'ip:string,load:double ¦ 192.168.100.120,1.25 ¦ 10.200.100.200,2.5',
  ],
  ['IP addresses among zeros', 'ip,n\n192.168.100.120,1\n0,2\n', 'ip:string,n:int ¦ 192.168.100.120,1 ¦ 0,2'],
  [
    'amounts that look like addresses, among others',
    'a;b\nx;1.200.100.100\ny;7.900.000\nz;123.456.789\n',
    'a:string,b:bigint ¦ x,1200100100 ¦ y,7900000 ¦ z,123456789',
  ],
  ["R's exponents", 'a;b\n1e+05;NaN\n-250;-1\n', 'a:double,b:double ¦ 100000,NaN ¦ -250,-1'],
  ['exponents beside three decimals', 'a,b\n1e-04,x\n1.250,y\n', 'a:double,b:string ¦ 0.0001,x ¦ 1.25,y'],
  ['indented lines in a cell', 'id\tcode\n1\t"if x:\n\treturn"\n', 'id:int,code:string ¦ 1,if x:\n\treturn'],
  ['NA among text', 'code,n\nNA,1\nNO,2\n', 'code:string,n:int ¦ NA,1 ¦ NO,2'],
  ['two currencies', 'a,b\n$5,1\n€6,2\n', 'a:string,b:int ¦ $5,1 ¦ €6,2'],
  [
    'a total for each year',
    'sex,n\nMen,1\nTotal,1\nMen,2\nTotal,2\n',
    'sex:string,n:int ¦ Men,1 ¦ Total,1 ¦ Men,2 ¦ Total,2',
  ],
  [
    'a film called Total',
    'film,n\nUp,7\nJaws,9\nTotal Recall,8\n',
    'film:string,n:int ¦ Up,7 ¦ Jaws,9 ¦ Total Recall,8',
  ],
];

for (const [title, text, table] of PLAIN)
  test(`reads ${title}`, (t) => t.deepEqual(outcome(text), { table, warnings: [] }));

/** The table, the options that the warning offers, and the table under them if it is another. */
const WARNED = [
  ['a recent year above amounts', 'Firm,2024\nAcme,5200\n', 'Firm:string,2024:int ¦ Acme,5200', ['header']],
  ['two numbered columns', '0,1\n1.5,2.5\n', '0:double,1:double ¦ 1.5,2.5', ['header']],
  [
    'stray quotes in two columns',
    'a\tb\tc\n1\t"x\tp\n2\ty\tq"\n',
    'a:int,b:string,c:string ¦ 1,"x,p ¦ 2,y,q"',
    ['quote'],
  ],
  [
    'a closing balance',
    'id,t,n\n1,x,5\n2,y,-1\n\nBalance,,4\n',
    'id:string,t:string,n:int ¦ 1,x,5 ¦ 2,y,-1 ¦ Balance,∅,4',
    ['skipFooter'],
    'id:int,t:string,n:int ¦ 1,x,5 ¦ 2,y,-1',
  ],
  ['a title', 'Harvest\n\nplot,kg\n1,2\n', 'plot:int,kg:int ¦ 1,2', ['skipLines']],
  [
    'a padded title',
    'Staff,,\nname,town,role\nAda,Oslo,cook\n',
    'name:string,town:string,role:string ¦ Ada,Oslo,cook',
    ['skipLines'],
  ],
  ['a title above semicolons', 'Harvest\nplot;kg\n1;2,5\n', 'plot:int,kg:double ¦ 1,2.5', ['skipLines']],
  ['a title above years', 'Births\n\nland,2019,2020\nA,1,2\n', 'land:string,2019:int,2020:int ¦ A,1,2', ['skipLines']],
  ['comments', '# made by x, y\n# on Monday\na,b\n1,2\n', 'a:int,b:int ¦ 1,2', ['skipLines']],
  [
    'more lines about the account than rows',
    'Account:;Main;\n\nFrom:;01.01.2024;\nTo:;31.01.2024;\nBalance:;123,45;\n\nDate;Text;Sum;\n15.01.2024;Seeds;-12,50;\n',
    'Date:date,Text:string,Sum:double,_c3:string ¦ 2024-01-15,Seeds,-12.5,∅',
    ['skipLines'],
  ],
  [
    'a preamble as wide as the table',
    'Device,X2\nOwner,Ada\nSite,Oslo\n\ntime,volts\n0.5,1.5\n',
    'time:double,volts:double ¦ 0.5,1.5',
    ['skipLines'],
  ],
  [
    'three hundred lines of preamble',
    `${lines(300, (index) => `key${index} = on`)}t;a;b\n1;2;3\n`,
    't:int,a:int,b:int ¦ 1,2,3',
    ['skipLines'],
  ],
  [
    'sixty pairs above the table',
    `Export\n${lines(60, (index) => `key${index},${index % 2 ? index : 'on'}`)}t,a,b\n1,2,3\n`,
    't:int,a:int,b:int ¦ 1,2,3',
    ['skipLines'],
  ],
  [
    'a preamble that may be rows',
    'Station,Oslo\nLat,59.9\n\nmonth,temp\nJan,3\nFeb,4\nMar,6\n',
    'Station:string,Oslo:string ¦ Lat,59.9 ¦ month,temp ¦ Jan,3 ¦ Feb,4 ¦ Mar,6',
    ['skipLines'],
    'month:string,temp:int ¦ Jan,3 ¦ Feb,4 ¦ Mar,6',
  ],
  ...[';', '|', '\t'].map((mark) => [
    `one column of lists with ${JSON.stringify(mark)}`,
    'genres\na|b|c\nd|e|f\n'.replaceAll('|', mark),
    'genres:string ¦ a|b|c ¦ d|e|f'.replaceAll('|', mark),
    ['sep'],
  ]),
  [
    'one column that is a title and a table',
    'Staff\nname;town\nAda;Oslo\n',
    'Staff:string ¦ name;town ¦ Ada;Oslo',
    ['skipLines'],
    'name:string,town:string ¦ Ada,Oslo',
  ],
  ['a lone year above other numbers', 'Land,2023\nA,5\nB,70\n', 'Land:string,2023:int ¦ A,5 ¦ B,70', ['header']],
  ['a year that may be an amount', 'Ada,1950\nBo,3400\n', '_c0:string,_c1:int ¦ Ada,1950 ¦ Bo,3400', ['header']],
  ['numbered columns with no index', '0,1,2\n5,3,8\n', '0:int,1:int,2:int ¦ 5,3,8', ['header']],
  [
    'groups of three digits',
    'a;b\nx;912.345.678\n',
    'a:string,b:string ¦ x,912.345.678',
    ['decimalSeparator'],
    'a:string,b:int ¦ x,912345678',
  ],
  [
    'two stray quotes',
    'id\tt\tn\n1\t"Open\t3\n2\tplain\t4\n3\t12"\t5\n',
    'id:int,t:string,n:int ¦ 1,"Open,3 ¦ 2,plain,4 ¦ 3,12",5',
    ['quote'],
  ],
  [
    'two stray quotes between commas',
    'id,t\n1,"Open\n2,12"\n',
    'id:int,t:string ¦ 1,Open\n2,12',
    ['quote'],
    'id:int,t:string ¦ 1,"Open ¦ 2,12"',
  ],
  [
    'NA',
    'a,b\n9,x\nNA,y\n10,z\n',
    'a:string,b:string ¦ 9,x ¦ NA,y ¦ 10,z',
    ['nullValue'],
    'a:int,b:string ¦ 9,x ¦ ∅,y ¦ 10,z',
  ],
  [
    'several words for NULL',
    'a,b\nN/A,2024-01-05\n\\N,NULL\n1.5,2024-01-06\n',
    'a:string,b:string ¦ N/A,2024-01-05 ¦ \\N,NULL ¦ 1.5,2024-01-06',
    ['nullValue'],
    'a:double,b:date ¦ ∅,2024-01-05 ¦ ∅,∅ ¦ 1.5,2024-01-06',
  ],
  [
    "Python's infinities",
    'a\n1.5\ninf\n-inf\n',
    'a:string ¦ 1.5 ¦ inf ¦ -inf',
    ['positiveInf', 'negativeInf'],
    'a:double ¦ 1.5 ¦ Infinity ¦ -Infinity',
  ],
  [
    'money, shares and debts',
    'a,b,c\n"$1,200.50",12.5%,(123.45)\n-$3,7 %,8\n($4),NA,9-\n',
    'a:string,b:string,c:string ¦ $1,200.50,12.5%,(123.45) ¦ -$3,7 %,8 ¦ ($4),NA,9-',
    ['formattedNumbers', 'nullValue'],
    'a:double,b:double,c:double ¦ 1200.5,0.125,-123.45 ¦ -3,0.07,8 ¦ -4,∅,-9',
  ],
  [
    'euros',
    'a;b\nx;1.200,50 €\ny;3 €\n',
    'a:string,b:string ¦ x,1.200,50 € ¦ y,3 €',
    ['formattedNumbers'],
    'a:string,b:double ¦ x,1200.5 ¦ y,3',
  ],
  [
    'a total',
    'a,n\nx,1\ny,2\nTotal,3',
    'a:string,n:int ¦ x,1 ¦ y,2 ¦ Total,3',
    ['skipFooter'],
    'a:string,n:int ¦ x,1 ¦ y,2',
  ],
  [
    'a total with no label',
    'a,n\nx,1\ny,2\n,3\n',
    'a:string,n:int ¦ x,1 ¦ y,2 ¦ ∅,3',
    ['skipFooter'],
    'a:string,n:int ¦ x,1 ¦ y,2',
  ],
  [
    'a total and notes',
    'id,n\r\n1,5\r\n2,6\r\nSumme:,11\r\n\r\nSource: survey,\r\n,\r\n\r\n',
    'id:string,n:int ¦ 1,5 ¦ 2,6 ¦ Summe:,11 ¦ Source: survey,∅ ¦ ∅,∅',
    ['skipFooter'],
    'id:int,n:int ¦ 1,5 ¦ 2,6',
  ],
];

for (const [title, text, table, options, advised = table] of WARNED) {
  test(`warns once of ${title}, with advice that settles it`, (t) => {
    const { table: found, warnings } = outcome(text);
    t.is(found, table);
    t.is(warnings.length, 1);
    t.deepEqual(outcome(text, adviceOf(warnings[0], options)), { table: advised, warnings: [] });
  });
}

/** What the error names, the options that follow it, and the table under them. */
const REFUSED = [
  [
    'stray quotes in two columns',
    'a,b,c\n1,"x,p\n2,y,q"\n',
    /quote: ''/,
    { quote: '' },
    'a:int,b:string,c:string ¦ 1,"x,p ¦ 2,y,q"',
  ],
  ['a footer', 'a,n\nx,1\n(1 row)\n', /`skipFooter`/, { skipFooter: 1 }, 'a:string,n:int ¦ x,1'],
  [
    'a wide row below a blank line',
    'a,b\nx,y\n\nz,w,v\np,q,r\n',
    /`skipLines`/,
    { skipLines: 3 },
    'z:string,w:string,v:string ¦ p,q,r',
  ],
  [
    'two tables',
    'a,b,c\nx,1,2\ny,3,4\n\nd,e,f,g\nz,5,6,7\n',
    /`skipFooter`/,
    { skipFooter: 2 },
    'a:string,b:int,c:int ¦ x,1,2 ¦ y,3,4',
  ],
  [
    'bare commas in one column',
    'name\nLee, Ada\nKim, Bo\n',
    /`sep`/,
    { sep: '\t' },
    'name:string ¦ Lee, Ada ¦ Kim, Bo',
  ],
  ['an open quote', 'a\tb\n1\t"x\n2\ty\n', /quote: ''/, { quote: '' }, 'a:int,b:string ¦ 1,"x ¦ 2,y'],
  ['a stray quote', 'a\tb\n1\t"x\n2\t3" nail\n', /quote: ''/, { quote: '' }, 'a:int,b:string ¦ 1,"x ¦ 2,3" nail'],
];

for (const [title, text, message, options, table] of REFUSED) {
  test(`refuses ${title}, with advice that works`, (t) => {
    t.throws(() => outcome(text), { message });
    t.deepEqual(outcome(text, options), { table, warnings: [] });
  });
}

test('the advice for a cell that does not fit a schema works', (t) => {
  const schema = 'a STRING, b DECIMAL(6,3)';
  for (const [cell, options, row] of [
    ['NA', { nullValue: ['NULL', 'NA'] }, 'x,∅'],
    ['12.5%', { formattedNumbers: true }, 'x,0.125'],
    ['end', { skipFooter: 1 }, undefined],
  ]) {
    const text = `a,b\nw,1\nx,${cell}\n`;
    t.throws(() => outcome(text, { schema }), { message: new RegExp(Object.keys(options)[0]) });
    t.is(outcome(text, { schema, ...options }).table.split(' ¦ ')[2], row);
  }
});

test('header: true keeps a first line that can be the header', (t) => {
  t.is(outcome('genres\n\na|b\nc|d\n', { header: true }).table, 'genres:string ¦ a|b ¦ c|d');
  t.is(outcome('a,,\nb,c,d\ne,f,g\n', { header: true }).table, 'a:string,_c1:string,_c2:string ¦ b,c,d ¦ e,f,g');
});

test("Spark's inference warns of NA too", (t) => {
  const { table, warnings } = outcome('a\n007\nNA\n', { header: true, inferSchema: true });
  t.is(table, 'a:string ¦ 007 ¦ NA');
  t.regex(warnings[0], /`a`.*nullValue: 'NA'/);
});

test('what comes late in a large file is found, whole or in pieces', (t) => {
  const rows = (from) => lines(40_000, (index) => `${from + index}\ttext\t1`);
  const path = folderWith(t, {
    'late.tsv': `id\tt\tn\n${rows(0)}7\t"open\t1\n8\t12"\t1\n${rows(0)}`,
    'total.tsv': `t\tu\tn\n${rows(0)}9\ttext\tNA\n${rows(0)}Total\t\t80000\n`,
  });
  for (const conf of [{}, { 'flintframe.files.pieceSize': 100_000, 'flintframe.threads': 1 }]) {
    const { read } = new Session({ conf });
    const counted = (name, options) => withWarnings(() => read.csv(path(name), options).countSync());
    t.is(counted('late.tsv').result, 80_002);
    t.throws(() => counted('late.tsv', { schema: 'id INT, t STRING, n INT' }), { message: /line 40002.*quote: ''/ });
    const advice = adviceOf(counted('total.tsv').warnings[0], ['skipFooter', 'nullValue']);
    t.deepEqual(counted('total.tsv', advice), { result: 80_001, warnings: [] });
  }
});

/** The text in a code page, found by decoding every byte or pair of bytes. */
function encoded(text, encoding) {
  const decoder = new TextDecoder(encoding);
  const codes = new Map();
  for (let code = encoding === 'shift_jis' ? 0x9fff : 0xff; code >= 0; code--) {
    const bytes = code > 0xff ? [code >> 8, code & 0xff] : [code];
    codes.set(decoder.decode(Uint8Array.from(bytes)), bytes);
  }
  return Buffer.from([...text].flatMap((character) => codes.get(character)));
}

test('text that may be in another code page names `encoding`, and Western text does not', (t) => {
  const said = (bytes) => {
    try {
      return outcome(bytes).warnings.join();
    } catch (error) {
      return error.message;
    }
  };
  const OTHERS = {
    shift_jis: '東京 テスト 山 佐藤 名前 大阪',
    'windows-1250':
      'Łódź Gdańsk Wrocław Michał Częstochowa Dvořák Plzeň České Budějovice Přerov Győr Petrović Bucureşti',
    'iso-8859-2': 'Śląsk Košice Žilina Poznań',
  };
  for (const [encoding, words] of Object.entries(OTHERS)) {
    for (const word of words.split(' ')) {
      const bytes = encoded(`n,town\n1,${word}\n`, encoding);
      t.regex(said(bytes), /`encoding`/, word);
      t.deepEqual(outcome(bytes, { encoding }), { table: `n:int,town:string ¦ 1,${word}`, warnings: [] });
    }
  }
  const WESTERN =
    'Zürich Straße Besançon crème où forêt São informações você España ¿qué? Tromsø København Forlì però caffè 5m³ nº1';
  for (const word of WESTERN.split(' ')) t.is(said(Buffer.from(`n,town\n1,${word}\n`, 'latin1')), '', word);
  for (const word of ['it\x92s', '\x93so\x94', 'c\x9cur', 'l\x92\xe9t\xe9', 'in \x80', 'a \x96 b'])
    t.is(said(Buffer.from(`n,town\n1,${word}\n`, 'latin1')), '', word);
});

test('an unknown option warns with the nearest name, in any format', (t) => {
  t.regex(outcome('a\n1\n', { delimeter: ';' }).warnings[0], /`delimeter`.*`delimiter`/);
  t.regex(outcome('a\n1\n', { na_values: 'NA' }).warnings[0], /`nullValue`/);
  const json = (options) => withWarnings(() => read.json(Buffer.from('{"a":1}'), options).countSync()).warnings;
  t.regex(json({ multilines: true })[0], /`multiLine`/);
  t.deepEqual(json({ MULTILINE: true, samplingRatio: 1, 'fs.s3a.x': 1 }), []);
});

test.serial('an unknown option of a write warns too', async (t) => {
  const warned = new Promise((resolve) => process.once('warning', resolve));
  await createDataFrame([{ a: 1 }]).write.toBytes({ format: 'parquet', compresion: 'gzip' });
  t.regex((await warned).message, /`compresion`.*`compression`/);
});

test('a list of texts for NULL serves XML too', (t) => {
  const xml = Buffer.from('<r><row><a>NA</a></row><row><a>-</a></row><row><a>1</a></row></r>');
  t.deepEqual(cells(read.xml(xml, { rowTag: 'row', nullValue: ['NA', '-'], schema: 'a INT' })), [[null], [null], [1]]);
});

test('any table that we write reads back with the same rows and columns, with no options', async (t) => {
  const words = [
    'a',
    'b',
    'name',
    'Total',
    'NA',
    '#',
    '# x',
    'x:',
    '0',
    '1',
    '2',
    '2023',
    '2024',
    'true',
    '2024-01-05',
  ];
  const marks = fc.string({ unit: fc.constantFrom(...'ab1,;|\t"\'\\\r\n #é<{'), maxLength: 5 });
  const lists = fc.tuple(
    fc.array(fc.constantFrom(...words), { minLength: 2, maxLength: 3 }),
    fc.constantFrom(...',;|\t'),
  );
  const text = fc.oneof(
    fc.constantFrom(...words),
    marks,
    lists.map(([items, mark]) => items.join(mark)),
  );
  // Names are read without their padding, and one such as `1,2` has quotes whether it is a name or a value.
  const name = text.filter((name) => name !== '' && name === name.trim() && !/^[\d,']*,[\d,']*$/.test(name));
  const column = fc.record({ name, type: fc.constantFrom('STRING', 'STRING', 'INT') });
  const table = fc
    .uniqueArray(column, { minLength: 1, maxLength: 4, selector: ({ name }) => name.toLowerCase() })
    .chain((columns) => {
      const cell = ({ type }) => fc.option(type === 'INT' ? fc.integer({ min: 0, max: 2030 }) : text, { freq: 4 });
      return fc.tuple(fc.constant(columns), fc.array(fc.tuple(...columns.map(cell)), { maxLength: 6 }));
    });
  const property = fc.asyncProperty(table, async ([columns, rows]) => {
    const names = columns.map(({ name }) => name);
    const df = createDataFrame(rows, columns.map(({ type }, index) => `c${index} ${type}`).join()).toDF(...names);
    const bytes = await df.write.toBytes({ format: 'csv' });
    const { result: back } = withWarnings(() => {
      const frame = read.csv(bytes);
      return { fields: frame.schemaSync().fields, rows: cells(frame) };
    });
    const sameNames = back.fields.map(({ name }) => name).join('\0') === names.join('\0');
    // Text that spells a value comes back as that value.
    const isKept = (row, at) =>
      row.every(
        (cell, index) =>
          back.fields[index].dataType.kind !== 'string' ||
          back.rows[at][index] === (cell === null || cell === '' ? null : String(cell)),
      );
    return sameNames && back.rows.length === rows.length && rows.every(isKept);
  });
  await t.notThrowsAsync(fc.assert(property, { numRuns: 1000, seed: 1 }));
});

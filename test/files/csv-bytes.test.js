// Each path that works on bytes is taken, and gives what the path through strings gives.
import { readFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { importSource } from '../support/source.js';
import { folderWith } from './folder.js';

const source = await importSource(
  'dataframe/index.ts',
  'lib/vector/vector.ts',
  'lib/vector/text.ts',
  'lib/vector/int64.ts',
  'lib/task.ts',
  'lib/storage/source.ts',
  'lib/storage/list.ts',
  'lib/formats/context.ts',
  ...[
    'open',
    'tokenizer',
    'dialect',
    'columns',
    'cell-parsers',
    'survey',
    'evidence',
    'common-forms',
    'encoder',
    'record-writer',
  ].map((name) => `lib/formats/csv/${name}.ts`),
);
const { Session, Tokenizer, cellText, valuesOf } = source;

const RUNS = { numRuns: 300, seed: 1 };
const contextOf = (options = {}, conf = {}) =>
  source.formatContext(Object.entries(options), new Session({ conf }).backend.settings);
const typeOf = (name) => new Session().createDataFrame([], `a ${name}`).schemaSync().fields[0].dataType;

function blockOf(text, width, options, change = () => {}) {
  const tokenizer = new Tokenizer(source.dialectOf(contextOf(options).options, false), width, 4096);
  change(tokenizer);
  tokenizer.add(Buffer.from(text));
  tokenizer.next(true);
  return tokenizer;
}

const columnOf = (texts) => blockOf(texts.map((text) => `${text}\t\n`).join(''), 2, { sep: '\t' });

test('the quick loop finds the cells that the general parser finds', (t) => {
  const inner = fc.string({ unit: fc.constantFrom(...'abé, \t\r\n\\', '""', '""', '\\"'), maxLength: 12 });
  const cell = fc.oneof(
    inner.map((text) => `"${text}"`),
    fc.string({ unit: fc.constantFrom(...'aaaa1é "\\\t#'), maxLength: 6 }),
  );
  const line = fc.tuple(fc.array(cell, { minLength: 2, maxLength: 3 }), fc.constantFrom('\n', '\r\n', '\r'));
  const options = fc.record(
    {
      escape: fc.constantFrom('\\', ''),
      multiLine: fc.constant('false'),
      ignoreLeadingWhiteSpace: fc.constant('true'),
      nullValue: fc.constant('NA'),
      comment: fc.constant('#'),
    },
    { requiredKeys: [] },
  );
  const found = (block) => ({
    cells: Array.from({ length: 2 * block.rows }, (_, cell) => cellText(block, cell >> 1, cell & 1)),
    places: [...block.places.subarray(0, 3 * block.rows)],
    irregular: block.irregular,
    spanning: block.spanning,
  });
  const property = fc.property(fc.array(line, { maxLength: 8 }), options, (lines, given) => {
    const text = lines.map(([cells, ending]) => cells.join() + ending).join('');
    t.deepEqual(found(blockOf(text, 2, given)), found(blockOf(text, 2, given, (slow) => (slow.isPlain = false))));
  });
  fc.assert(property, { ...RUNS, numRuns: 1500 });

  let slowRecords = 0;
  const counted = (tokenizer) => {
    const { anyRecord } = tokenizer;
    tokenizer.anyRecord = (isLast) => ++slowRecords && anyRecord.call(tokenizer, isLast);
  };
  t.is(blockOf('"a ""b""",1\n"x\ny",\n"",2\nlast,3\n', 2, { nullValue: 'NA' }, counted).rows, 4);
  t.is(slowRecords, 1);
});

test('in a file of regular lines, the cells after the last that is used are not looked for', (t) => {
  const text = fc.string({ unit: fc.constantFrom(...'aaaé,\t\v\b\x0e"'), maxLength: 20 });
  const line = fc.tuple(
    fc.array(text, { minLength: 3, maxLength: 3 }),
    fc.constantFrom('\n', '\r\n', '\r', '\n\n', '\n \n'),
  );
  const property = fc.property(fc.array(line), fc.integer({ min: 1, max: 2 }), (lines, reach) => {
    const file = lines.map(([cells, ending]) => cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join() + ending);
    const block = blockOf(file.join(''), 3, {}, (tokenizer) => (tokenizer.reach = reach));
    const columnAt = (column) => Array.from({ length: block.rows }, (_, row) => cellText(block, row, column) ?? '');
    t.deepEqual(
      columnAt(reach - 1),
      lines.map(([cells]) => cells[reach - 1]),
    );
    t.is(columnAt(2).slice(0, -1).join(''), '');
  });
  fc.assert(property, RUNS);
  const { read } = new Session();
  for (const second of ['"x\n3,y"', 'x'])
    t.deepEqual(
      read
        .csv(Buffer.from(`a,b\n1,${second}\n2,z\n`), { quote: '"' })
        .select('a')
        .collectSync(),
      [{ a: 1 }, { a: 2 }],
    );
});

const digits = (minLength, maxLength) => fc.string({ unit: fc.constantFrom(...'00123456789'), minLength, maxLength });
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (Array.isArray(part) ? fc.constantFrom(...part) : part)))
    .map((texts) => texts.join(''));
const upTo = (max) =>
  fc.tuple(fc.nat(max), fc.nat(3)).map(([number, pads]) => String(number).padStart(pads ? 2 : 1, '0'));
const maybe = (part) => fc.oneof(fc.constant(''), part);
const EDGES = [31n, 53n, 63n].flatMap((bits) => [-1n, 0n, 1n].map((step) => String(2n ** bits + step)));
const NUMBERS = fc.oneof(
  joined(['', '-'], fc.oneof(digits(1, 21), fc.constantFrom(...EDGES))),
  joined(['', '-'], digits(0, 7), ['.', ','], digits(0, 20), ['', '', 'e5', 'E-07', 'e+300', 'e']),
);
const YEARS = ['2024', '1900', '0001', '0000', '9999', '24'];
const MOMENTS = joined(
  fc
    .constantFrom('-', '-', '/', '.')
    .chain((mark) =>
      fc.oneof(joined(YEARS, [mark], upTo(13), [mark], upTo(32)), joined(upTo(31), [mark], upTo(15), [mark], YEARS)),
    ),
  maybe(
    joined([' ', 'T'], upTo(24), [':'], upTo(60), maybe(joined([':'], upTo(60), maybe(joined(['.'], digits(0, 10))))), [
      '',
      '',
      'Z',
      ' UTC',
      'UTC',
      ' AM',
      'PM',
      ' ',
      '+01',
      '-0530',
      '+05:45',
      ' -08:00',
      '+18:30',
      '+1',
    ]),
  ),
);

test('a cell is judged from its bytes as from its text', (t) => {
  for (const bySpark of [false, true]) {
    const surveyor = source.surveyorOf(contextOf(), bySpark);
    const { KINDS, Seen } = source;
    const heeded = bySpark ? KINDS | Seen.LONG | Seen.HUGE | Seen.POINT_FRACTION : ~Seen.ZONED;
    const texts = fc.sample(fc.oneof(NUMBERS, MOMENTS), { numRuns: 4000, seed: 1, unbiased: true });
    const block = columnOf(texts);
    let taken = 0;
    const wrong = texts.filter((text, row) => {
      const [quick, slow] = [source.noEvidence(), source.noEvidence()];
      if (source.addCommonForms(quick, { ...block, rows: row + 1 }, 0, row, { bySpark, takesDates: true }) === row)
        return false;
      taken++;
      surveyor.addText(slow, text);
      return (quick.seen & heeded) !== (slow.seen & heeded);
    });
    t.deepEqual(wrong, []);
    t.true(taken > 600);
  }
});

test('the cells that are passed over in a column of decimals say nothing new of it', (t) => {
  const context = contextOf();
  const surveyor = source.surveyorOf(context, false);
  const texts = fc.sample(fc.string({ unit: fc.constantFrom(...'0011199..,-é'), maxLength: 9 }), {
    numRuns: 1000,
    seed: 3,
  });
  const wrong = texts.filter((text) => {
    const [quick, slow] = [source.noEvidence(), source.noEvidence()];
    for (const evidence of [quick, slow]) surveyor.addText(evidence, '1.5');
    source.surveyorOf(context, false).addColumn(quick, columnOf([text]), 0);
    surveyor.addText(slow, text);
    return quick.seen !== slow.seen;
  });
  t.deepEqual(wrong, []);
});

test('a cell is read from its bytes as from its text', (t) => {
  const context = contextOf({}, { 'spark.sql.session.timeZone': 'Europe/Oslo' });
  const SPELLINGS = [
    undefined,
    { decimalSeparator: '.', dayFirst: false },
    { decimalSeparator: ',', dayFirst: true },
    {},
  ];
  for (const [cells, names] of [
    [NUMBERS, ['INT', 'BIGINT', 'DOUBLE', 'DECIMAL(12,3)']],
    [MOMENTS, ['DATE', 'TIMESTAMP', 'TIMESTAMP_NTZ']],
  ]) {
    const texts = fc.sample(cells, { numRuns: 2000, seed: 2, unbiased: true });
    for (const type of names.map(typeOf)) {
      for (const spelling of SPELLINGS) {
        const values = valuesOf(source.columnReader(type, context, spelling)(columnOf(texts), 0, () => {}));
        const parse = source.cellParser(type, context, spelling);
        t.deepEqual(
          texts.filter((text, row) => !Object.is(values[row], parse(text))),
          [],
          type.kind,
        );
      }
    }
  }
});

test('columns come in the layouts that need no JS values', (t) => {
  const layoutOf = (name, texts) => source.columnReader(typeOf(name), contextOf())(columnOf(texts), 0, () => {}).layout;
  const many = Array.from({ length: 3000 }, (_, row) => `row ${row}`);
  t.is(layoutOf('STRING', many), 'utf8');
  t.is(
    layoutOf(
      'STRING',
      many.map((text) => text.at(-1)),
    ),
    'dictionary',
  );
  t.is(layoutOf('BIGINT', ['-9223372036854775808', '', '+1']), 'int64');
});

test('a batch is written from its layouts as its values are', (t) => {
  const { asInt64, asUtf8, boxed, vectorOf } = source;
  const text = fc.string({ unit: fc.constantFrom(...'aab,;"\\\r\n\t é#\ufeff🦩'), maxLength: 12 });
  const exact = (min, max) =>
    fc.bigInt(min, max).map((value) => (Number.isSafeInteger(Number(value)) ? Number(value) : value));
  const scaled = fc
    .tuple(fc.integer(), fc.nat(12), fc.constantFrom(1, 3, 7))
    .map(([whole, scale, by]) => whole / 10 ** scale / by);
  const micros = fc.oneof(
    exact(-(10n ** 16n), 10n ** 17n),
    fc.integer().map((seconds) => seconds * 1e6),
  );
  const COLUMNS = {
    STRING: fc.oneof(text, fc.constant('a')),
    INT: fc.integer(),
    BIGINT: fc.oneof(exact(-(2n ** 63n), 2n ** 63n - 1n), fc.maxSafeInteger()),
    DOUBLE: fc.oneof(fc.double(), scaled),
    'DECIMAL(18,11)': exact(-(10n ** 17n), 10n ** 17n),
    BOOLEAN: fc.boolean(),
    DATE: fc.integer({ min: -800_000, max: 3_000_000 }),
    TIMESTAMP: micros,
    TIMESTAMP_NTZ: micros,
  };
  const options = fc.record(
    {
      sep: fc.constantFrom(';', '\t', ':', '.'),
      escape: fc.constant('\\'),
      nullValue: fc.constant('N,A'),
      emptyValue: fc.constant('none'),
      comment: fc.constant('#'),
      quoteAll: fc.constantFrom('true', 'false'),
      timeZone: fc.constantFrom('America/St_Johns', '+01:00'),
    },
    { requiredKeys: [] },
  );
  for (const [name, values] of Object.entries(COLUMNS)) {
    const type = typeOf(name);
    const schema = new Session().createDataFrame([], `a ${name}, b ${name}`).schemaSync();
    const property = fc.property(
      fc.array(fc.option(values), { minLength: 1, maxLength: 60, size: 'max' }),
      options,
      (some, given) => {
        const context = contextOf(given);
        const { cell, separator } = source.recordWriter(context);
        const [first, second] = ['a', 'b'].map((own, column) => cell(type, column === 0, (text) => text === own));
        const expected = some.map((value) => `${first(value)}${separator}${second(value)}\n`).join('');
        const isWide = /BIGINT|DECIMAL|TIMESTAMP/.test(name);
        const packed = name === 'STRING' ? asUtf8(boxed(some)) : isWide ? asInt64(boxed(some)) : vectorOf(type, some);
        const bytes = source
          .csvEncoder(schema, context)()
          .write({ length: some.length, columns: [packed, vectorOf(type, some)] });
        t.is(Buffer.from(bytes).toString(), expected);
      },
    );
    fc.assert(property, { ...RUNS, numRuns: 40 });
  }
});

test('doubles are written with the fewest digits that read back', async (t) => {
  const session = new Session();
  const doubles = session.sql('SELECT pow(10, id % 11 - 4) * (1 + 9 * rand(1)) AS x FROM range(30000)');
  const lines = Buffer.from(await doubles.write.toBytes({ format: 'csv', header: false }))
    .toString()
    .trimEnd()
    .split('\n');
  t.deepEqual(
    lines,
    doubles
      .selectExpr('string(x) AS x')
      .collectSync()
      .map(({ x }) => x),
  );
});

test('a quote, an escape and a comment need not be ASCII', async (t) => {
  const session = new Session();
  const options = { quote: 'þ', escape: '§', comment: '¶', sep: '\x14' };
  const rows = ['a\x14b', 'þ§é', '¶ ÿ', 'x\ny'].map((text) => ({ text, n: 1 }));
  const bytes = await session.createDataFrame(rows).write.toBytes({ format: 'csv', ...options });
  t.deepEqual(session.read.csv(Buffer.concat([Buffer.from('¶ note\n'), bytes]), options).collectSync(), rows);
});

test('the survey gives the optimiser statistics, and a schema an estimate of the rows', (t) => {
  const lines = Array.from({ length: 50_000 }, (_, row) => `${row},k${row % 20},${row % 4 ? 'NA' : 1}\n`);
  const bytes = Buffer.from(`id,key,rare\n${lines.join('')}`);
  const file = { name: 'a.csv', size: bytes.length, chunks: () => source.piecesOf(bytes) };
  const open = (schema) =>
    source.runSync(source.openCsv([file], { ...contextOf({ nullValue: 'NA' }), schema, detected() {}, warn() {} }));
  const { rows, statistics, schema } = open();
  const [id, key, rare] = [0, 1, 2].map(statistics);
  t.is(rows, 50_000);
  t.true(id.min < 500 && id.max > 49_500 && id.distinct > 40_000);
  t.is(key.distinct, 20);
  t.true(Math.abs(rare.nullFraction - 0.75) < 0.05);
  t.true(Math.abs(open(schema).rows / rows - 1) < 0.1);
});

test('a large file is cut between records, not inside its quoted cells', (t) => {
  const lines = Array.from({ length: 4000 }, (_, row) => `${row},"a ""b""\nc, d\n\ne, f"\n`);
  const path = folderWith(t, { 'lines.csv': `id,text\n${lines.join('')}` })('lines.csv');
  const session = new Session({ conf: { 'flintframe.files.pieceSize': 5003, 'flintframe.threads': 1 } });
  const context = { ...source.formatContext([], session.backend.settings), detected() {}, warn() {} };
  const selection = { isRecursive: false, isWanted: () => true, isOfFormat: () => true };
  const rights = { allowFileAccess: true, settings: context.settings };
  const [{ source: file }] = source.runSync(source.listFiles([path], selection, rights));
  const extents = source.runSync(source.runSync(source.openCsv([file], context)).cut(file));
  const content = readFileSync(path, 'utf8');
  t.true(extents.length > 10);
  t.deepEqual(
    extents.slice(1).filter(({ start }) => !/^\d+,"/.test(content.slice(start, start + 6))),
    [],
  );
});

import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { PROGRAMS, compile } from './compiler.js';
import { longChain } from './long-chain.js';

const CASES = new URL('../cases/', import.meta.url);

const fluentCases = [
  ...readdirSync(new URL('dataframe', CASES)).map((name) => `dataframe/${name}`),
  'functions/fluent.jsonl',
]
  .flatMap((name) => readFileSync(new URL(name, CASES), 'utf8').trim().split('\n'))
  .map((line) => JSON.parse(line))
  // A list of [text, Column] pairs needs `as const` in TypeScript, or each text might be the Column.
  .filter(({ js, error }) => js && !error && !js.startsWith("[['"));

const compiled = compile({
  'following.ts': undefined,
  'valid.ts': undefined,
  'ordinary.ts': undefined,
  'released.ts': undefined,
  'choices.ts': undefined,
  'helping.ts': undefined,
  'misspelt.ts': undefined,
  'mistakes.ts': undefined,
  'cases.ts': [
    "import { Window, col, expr, functions as F, lit, when } from 'flintframe';",
    "import { dept, docs, edge, emp, events, sales, spark } from './tables.js';",
    ...fluentCases.map(({ js }) => `void (${js});`),
  ].join('\n'),
  'editor.ts': `
    import { col, functions as F, read } from 'flintframe';
    import { orders } from './fixtures.js';
    const [first] = await orders.select('id', F.upper('note').alias('loud')).collect();
    const doubled = orders.select('id').withColumn('twice', col('id').multiply(2));
    orders.select('id', ''); orders.groupBy(''); orders.orderBy(''); orders.drop(''); orders.col('');
    read.json('a', { }); read.csv('a', { }); orders.write.xml('a', { }); read.option(''); read.format('');
    orders.write.mode(''); orders.join(orders, 'id', ''); orders.join(orders, { }); col('id').cast(''); orders.show({ });
    orders.dropna({ }); orders.write.save('a', { mode: '' }); orders.write.partitionBy('');`,
});

test('the declarations compile', (t) => t.deepEqual(compiled.errorsInDeclarations(), []));
test('the row type follows the query', (t) => t.deepEqual(compiled.errors('following.ts'), []));
test('valid programs compile', (t) => t.deepEqual(compiled.errors('valid.ts'), []));
test('programs of the first release compile', (t) => t.deepEqual(compiled.errors('ordinary.ts'), []));
test('a variable takes what it took in the first release', (t) => t.deepEqual(compiled.errors('released.ts'), []));
test('a choice of DataFrames or of methods can be called', (t) => t.deepEqual(compiled.errors('choices.ts'), []));
test('types keep what they know', (t) => t.deepEqual(compiled.errors('helping.ts'), []));
test('the programs that Spark runs compile', (t) => {
  // They are JavaScript, so a helper function among them has no type on its parameter.
  const errors = compiled.errors('cases.ts').filter(({ message }) => !message.includes("implicitly has an 'any' type"));
  t.deepEqual(errors, []);
});
test('a chain of 40 steps on 100 columns compiles within the budget of instantiations', (t) => {
  const chain = compile({ 'chain.ts': longChain(40, 100) });
  t.deepEqual(chain.errors('chain.ts'), []);
  t.true(chain.instantiations() <= 200_000, String(chain.instantiations()));
});

test('the message for a misspelt column names it', (t) => {
  const lines = readFileSync(join(PROGRAMS, 'misspelt.ts'), 'utf8').split('\n');
  const expected = lines.flatMap((text, line) => (/; \/\/ \S+$/.test(text) ? [[line, text.split(' ').at(-1)]] : []));
  const named = ({ line, message }) => [line, /There is no column named '(.*?)'/.exec(message)?.[1] ?? message];
  t.deepEqual(compiled.errors('misspelt.ts').map(named), expected);
});

test('the message for a sure mistake says what it is', (t) => {
  const lines = readFileSync(join(PROGRAMS, 'mistakes.ts'), 'utf8').split('\n');
  const expected = lines.flatMap((text, line) => (text.includes('; // ') ? [[line, text.split('; // ')[1]]] : []));
  const said = ({ line, message }) => expected.find(([at, text]) => at === line && message.includes(text)) ?? message;
  t.deepEqual(compiled.errors('mistakes.ts').map(said), expected);
});

for (const call of ["select('id', '", "groupBy('", "orderBy('", "drop('", "orders.col('"]) {
  test(`editors complete names after ${call}`, (t) => {
    const offered = compiled.completions('editor.ts', call);
    t.deepEqual(offered?.filter(Boolean).sort(), ['at', 'customer', 'id', 'note', 'ship', 'stock', 'tags', 'total']);
  });
}

test('editors complete options, and the words that they take', (t) => {
  for (const [call, word] of Object.entries({
    "read.json('a', {": 'allowComments',
    "read.csv('a', {": 'quote',
    "xml('a', {": 'rootTag',
    "option('": 'multiLine',
    "format('": 'parquet',
    "mode('": 'overwrite',
    "mode: '": 'append',
    "partitionBy('": 'customer',
    "orders, 'id', '": 'left_anti',
    'join(orders, {': 'how',
    "cast('": 'timestamp_ntz',
    'show({': 'truncate',
    'dropna({': 'subset',
  }))
    t.true(compiled.completions('editor.ts', call)?.includes(word), call);
});

test('hovering shows a flat object', (t) => {
  t.is(compiled.hover('editor.ts', 'const [first'), 'const first: { id: number; loud: string | null; }');
  t.regex(compiled.hover('editor.ts', 'const doubled'), /^const doubled: DataFrame<\{ id: number; twice: number; \}, /);
});

import { runInNewContext } from 'node:vm';
import test from 'ava';
import { col, createDataFrame, range } from 'flintframe';

const df = createDataFrame([
  { id: 1, a: 'a text of more than twenty characters', b: null },
  { id: 2, a: null, b: 'x' },
  { id: 2, a: 'x', b: 'x' },
  { id: 4, a: null, b: null },
]);
const other = createDataFrame([{ id: 2, c: true }]);
const names = { variableColumnName: 'k', valueColumnName: 'v' };

/** A method of `df`, its arguments with keywords, and the same by position. */
const CALLS = [
  ['join', [other, { on: 'id', how: 'left' }], [other, 'id', 'left']],
  ['join', [other, ['id'], { how: 'anti' }], [other, 'id', 'anti']],
  ['lateralJoin', [other.drop('id'), { on: col('c').not(), how: 'left' }], [other.drop('id'), col('c').not(), 'left']],
  ['unionByName', [other, { allowMissingColumns: true }], [other, true]],
  ['dropna', [{ subset: ['a'] }], ['any', null, ['a']]],
  ['dropna', [runInNewContext('({ thresh: 2 })')], [null, 2]],
  ['dropna', ['all', { subset: ['a', 'b'] }], ['all', null, ['a', 'b']]],
  ['fillna', ['?', { subset: 'b' }], ['?', 'b']],
  ['replace', ['x', { value: null, subset: ['a'] }], ['x', null, ['a']]],
  ['replace', [{ x: 'y' }, { subset: ['b'] }], [{ x: 'y' }, undefined, ['b']]],
  ['dropDuplicates', [{ subset: ['id'] }], ['id']],
  ['sample', [{ fraction: 3, seed: 7, withReplacement: true }], [true, 3, 7]],
  ['sample', [0.5, { seed: 7 }], [0.5, 7]],
  ['sampleBy', ['id', { 2: 0.5 }, { seed: 3 }], ['id', { 2: 0.5 }, 3]],
  ['unpivot', [{ ids: 'id', values: ['a'], ...names }], ['id', ['a'], 'k', 'v']],
  ['unpivot', ['id', names], ['id', null, 'k', 'v']],
  ['freqItems', [['id'], { support: 0.5 }], [['id'], 0.5]],
  ['toHTML', [{ n: 1, truncate: false }], [1, false]],
  ['toHTML', [2, { truncate: 5 }], [2, 5]],
  ['corr', ['id', 'id', { method: 'pearson' }], ['id', 'id']],
];

test('keywords mean what their positions do', async (t) => {
  const resultOf = (value) => value.collect?.() ?? value;
  for (const [method, named, positional] of CALLS)
    t.deepEqual(await resultOf(df[method](...named)), await resultOf(df[method](...positional)), method);
  const pivoted = (values) => df.groupBy('id').pivot('b', values).count().collect();
  t.deepEqual(await pivoted({ values: ['y'] }), await pivoted(['y']));
  t.deepEqual(await df.randomSplit([1, 1], { seed: 5 })[0].collect(), await df.randomSplit([1, 1], 5)[0].collect());
  t.deepEqual(await df.limit(2).transpose({ indexColumn: 'id' }).columns(), ['key', '1', '2']);
});

test('a Session takes keywords too', async (t) => {
  t.deepEqual(await range({ end: 5, step: 3 }).collect(), [{ id: 0 }, { id: 3 }]);
  t.deepEqual(await createDataFrame([[1]], { schema: 'n INT' }).dtypes(), [['n', 'int']]);
});

test.serial('show takes keywords, those of any action among them', async (t) => {
  const [printed, { log }] = [[], console];
  t.teardown(() => (console.log = log));
  console.log = (text) => printed.push(text);
  await df.show({ n: 1, truncate: false, vertical: true });
  df.showSync(1, false, true);
  t.is(printed[0], printed[1]);
  t.is((await t.throwsAsync(df.show({ signal: AbortSignal.abort() }))).condition, 'OPERATION_CANCELED');
});

test('a keyword that is unknown, or given twice, is an error', (t) => {
  t.throws(() => df.dropna({ subsets: ['a'] }), { message: /'subset', not the string 'subsets'/ });
  t.throws(() => df.join(other, 'id', { on: 'id' }), { message: /`on` twice/ });
});

import test from 'ava';
import { Session, createDataFrame, range, sql } from 'flintframe';
import { assertDataFrameEqual, assertSchemaEqual } from 'flintframe/testing';

const outcome = (...args) =>
  assertDataFrameEqual(...args).then(
    () => 'equal',
    (error) => error.condition,
  );
const select = (list) => sql(`SELECT ${list}`);

test('row order counts only when asked for, and repeats always', async (t) => {
  const [up, down] = [range(3), new Session().range(2, -1, -1)];
  t.is(await outcome(up, down), 'equal');
  t.is(await outcome(up, down, { checkRowOrder: true }), 'DIFFERENT_ROWS');
  t.is(await outcome([[1], [1], [2]], [[1], [2], [2]]), 'DIFFERENT_ROWS');
  t.is(await outcome(up, range(4)), 'DIFFERENT_ROWS');
  t.is(await outcome(range(0), []), 'equal');
});

test('only numbers with fractions have a tolerance', async (t) => {
  for (const [actual, expected, result, options] of [
    ['1.000001D', '1D', 'equal'],
    ['1.001D', '1D', 'DIFFERENT_ROWS'],
    ['1.001D', '1D', 'equal', { rtol: 0.01 }],
    ['1e-9', '0D', 'DIFFERENT_ROWS', { atol: 0 }],
    ['1000001', '1000000', 'DIFFERENT_ROWS'],
    ['9007199254740993L', '9007199254740992L', 'DIFFERENT_ROWS'],
    ["double('NaN')", "double('NaN')", 'equal'],
    ["double('NaN')", 'double(NULL)', 'DIFFERENT_ROWS'],
    ["map('a', array(0.1D + 0.2D), 'b', NULL)", "map('b', NULL, 'a', array(0.3D))", 'equal'],
    ["timestamp'2024-01-01 00:00:00.000001'", "timestamp'2024-01-01 00:00:00'", 'DIFFERENT_ROWS'],
  ])
    t.is(await outcome(select(`${actual} AS v`), select(`${expected} AS v`), options), result, actual);
});

test('near numbers that sort differently still find their rows', async (t) => {
  const frame = (...firsts) => createDataFrame(firsts.map((a, b) => [a, b + 0.5]));
  t.is(await outcome(frame(1.5000001, 1.5, 1.4999999), frame(1.4999999, 1.5, 1.5000001)), 'equal');
});

test('a list of rows stands for a DataFrame', async (t) => {
  const frame = select("1 AS id, 2.50 AS price, DATE '2024-02-29' AS day, string(NULL) AS note");
  const row = { day: new Date('2024-02-29'), id: 1, price: 2.5 };
  t.is(await outcome(frame, [row]), 'equal');
  t.is(await outcome([[1n, 2.5, row.day, null]], frame), 'equal');
  for (const change of [{ id: '1' }, { more: 1 }, { note: '' }, { price: 2.504 }])
    t.is(await outcome(frame, [{ ...row, ...change }]), 'DIFFERENT_ROWS');
});

test('the options say which differences of schema count', async (t) => {
  const frame = select("1 AS a, 'x' AS b");
  for (const [other, option] of [
    ["'x' AS b, 1 AS a", 'ignoreColumnOrder'],
    ["1 AS c, 'x' AS c", 'ignoreColumnName'],
    ["'1' AS a, 'x' AS b", 'ignoreColumnType'],
  ]) {
    t.is(await outcome(frame, select(other)), 'DIFFERENT_SCHEMA');
    t.is(await outcome(frame, select(other), { [option]: true }), 'equal');
  }
  t.is(await outcome(frame, frame, { checkOrder: true }), 'INVALID_ARGUMENT');
});

test('assertSchemaEqual looks inside types', (t) => {
  const [strict, loose] = ['s STRUCT<a: INT NOT NULL>', 's STRUCT<a: INT>'];
  assertSchemaEqual(strict, loose);
  for (const args of [
    [strict, loose, { ignoreNullable: false }],
    [loose, 's STRUCT<A: INT>'],
    ['m MAP<INT, INT>', 'm MAP<INT, STRING>'],
    ['a INT', 'a INT, b INT'],
  ])
    t.is(t.throws(() => assertSchemaEqual(...args)).condition, 'DIFFERENT_SCHEMA', args[1]);
});

test('a failure shows the rows that differ, and no others', async (t) => {
  const { message } = await t.throwsAsync(assertDataFrameEqual(range(1000), range(1, 1001)));
  t.deepEqual(message.split('\n').slice(1), ['  + { id: 0 }', '  - { id: 1000 }']);
});

import test from 'ava';
import { SparkError, col, createDataFrame, functions as F, read, sql } from 'flintframe';

const orders = createDataFrame([{ id: 1, total: 5, tags: ['a'] }]);
const failure = (t, frame) => t.throwsAsync(async () => frame().collect(), { instanceOf: SparkError });

test('a misspelt column is named, with the nearest ones first', async (t) => {
  const { condition, message } = await failure(t, () => orders.select('totl'));
  t.is(condition, 'UNRESOLVED_COLUMN.WITH_SUGGESTION');
  t.regex(message, /`totl`.*Did you mean `total`/);
});

test('a wrong argument is named with its function, position and type', async (t) => {
  const { condition, message } = await failure(t, () => orders.select(F.sqrt('tags')));
  t.is(condition, 'DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE');
  t.regex(message, /Argument 1 of `sqrt`.*tags is ARRAY<STRING>/);
});

test('a missing file is named', async (t) => {
  const { condition, message } = await failure(t, () => read.csv('no-such-file.csv'));
  t.is(condition, 'PATH_NOT_FOUND');
  t.regex(message, /no-such-file\.csv/);
});

test('a division by zero shows its expression, or its place in SQL text', async (t) => {
  const fluent = await failure(t, () => orders.select(col('total').divide(col('id').minus(1))));
  t.is(fluent.condition, 'DIVIDE_BY_ZERO');
  t.regex(fluent.message, /In \(total \/ \(id - 1\)\)/);
  const written = await failure(t, () => sql`SELECT id,\n  total / (id - 1) FROM ${orders}`);
  t.deepEqual(written.position, { line: 2, column: 9 });
});

test('a syntax error shows the line, the column and a caret', async (t) => {
  const { condition, message } = await failure(t, () => sql('SELECT 1\nFROM (SELECT 2 +) t'));
  t.is(condition, 'PARSE_SYNTAX_ERROR');
  t.true(message.endsWith('At line 2, column 17:\nFROM (SELECT 2 +) t\n                ^'));
});

test('stored tables and DML are said to be out of scope', async (t) => {
  for (const text of ['CREATE TABLE t (a INT)', 'INSERT INTO t VALUES (1)', 'DELETE FROM t']) {
    t.is((await failure(t, () => sql(text))).condition, 'UNSUPPORTED_FEATURE.STORED_TABLES');
  }
});

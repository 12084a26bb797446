// What Spark's recorded answers cannot show: DataFrames kept across commands, and what it refuses.
import test from 'ava';
import { Session } from 'flintframe';

function sessionAfter(...commands) {
  const session = new Session();
  for (const command of commands) session.sql(command);
  return session;
}

test('a DataFrame, and a view made from one, keep the views of their moment', async (t) => {
  const session = sessionAfter('CREATE TEMP VIEW a AS SELECT 1 AS x', 'CREATE TEMP VIEW b AS SELECT x FROM a');
  const df = session.table('b');
  df.createTempView('c');
  session.sql('SELECT 2 AS x').createOrReplaceTempView('a');
  const rows = await Promise.all([df, session.table('c'), session.table('b')].map((frame) => frame.first()));
  t.deepEqual(rows, [{ x: 1 }, { x: 1 }, { x: 2 }]);
});

test('a view may read the one that it replaces', async (t) => {
  const session = sessionAfter(
    'CREATE TEMP VIEW other AS SELECT 0',
    'CREATE TEMP VIEW a AS SELECT 1 AS x',
    'CREATE OR REPLACE TEMP VIEW a AS SELECT x + 1 AS x FROM a',
    'CREATE TEMP VIEW b AS SELECT x * 10 AS x FROM a',
    'CREATE OR REPLACE TEMP VIEW a AS SELECT x + 1 AS x FROM b',
    'DROP VIEW other',
  );
  t.deepEqual(await session.table('a').collect(), [{ x: 21 }]);
});

test('a function may call the one that it replaces', async (t) => {
  const session = sessionAfter(
    'CREATE TEMP FUNCTION f(x INT) RETURN x + 1',
    'CREATE OR REPLACE TEMP FUNCTION f(x INT) RETURN f(x) * 10',
  );
  t.deepEqual(await session.sql('SELECT f(1) AS y').first(), { y: 20 });
});

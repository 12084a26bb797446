// A command whose query is long leaves it to an action, where a signal can stop it.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { Session } from 'flintframe';

const ENDLESS = 'SELECT sum(id % 2) FROM range(1000000000000000)';
const soon = () => ({ signal: AbortSignal.timeout(20) });

/** `slow(n)` gives n, and takes longer than `sql()` waits. */
function slowSession() {
  const session = new Session({ conf: { 'flintframe.batchSize': 1 } });
  session.udf.register('nap', (id) => (Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2), id), 'bigint');
  session.sql('CREATE TEMP FUNCTION slow(n BIGINT) RETURN SELECT min(nap(id)) + n FROM range(60)');
  session.sql('DECLARE x BIGINT = 1');
  return session;
}

for (const command of [
  `SET VAR x = (${ENDLESS})`,
  `SET VAR (x) = (${ENDLESS})`,
  `DECLARE OR REPLACE x = (${ENDLESS})`,
  `EXECUTE IMMEDIATE '${ENDLESS}' INTO x`,
  `EXECUTE IMMEDIATE 'SET VAR x = (${ENDLESS})'`,
  `EXECUTE IMMEDIATE 'SELECT ?' INTO x USING ((${ENDLESS}))`,
])
  test.serial(`a signal stops ${command}, and the variable keeps its value`, async (t) => {
    const session = new Session();
    session.sql('DECLARE x BIGINT = 1');
    const result = session.sql(command);
    session.sql('CREATE TEMP VIEW shown AS SELECT x');
    t.deepEqual(await session.sql('SELECT 2 AS y').collect(), [{ y: 2 }]);
    t.is((await t.throwsAsync(result.collect(soon()))).condition, 'OPERATION_CANCELED');
    t.deepEqual(await session.table('shown').collect(), [{ x: 1 }]);
    await t.throwsAsync(result.collect());
  });

test.serial('the signal of a query that reads the variable stops its command too', async (t) => {
  const session = new Session();
  session.sql(`DECLARE x = (${ENDLESS})`);
  t.is((await t.throwsAsync(session.sql('SELECT x').collect(soon()))).condition, 'OPERATION_CANCELED');
  t.regex((await t.throwsAsync(session.sql('SELECT x').collect())).condition, /^UNRESOLVED_COLUMN/);
});

test.serial('pending commands keep their order, and see the views of their moment', async (t) => {
  const session = slowSession();
  session.sql('CREATE TEMP VIEW base AS SELECT 10 AS n');
  const before = session.sql('SELECT x');
  session.sql('SET VAR x = slow(x) + (SELECT n FROM base)');
  const between = session.sql("EXECUTE IMMEDIATE 'SELECT ? AS x' USING x");
  session.sql('CREATE OR REPLACE TEMP VIEW base AS SELECT 0 AS n');
  session.sql('SET VAR x = x * 2');
  t.deepEqual(session.sql('SELECT x').collectSync(), [{ x: 22 }]);
  t.deepEqual(await Promise.all([before.first(), between.first()]), [{ x: 1 }, { x: 11 }]);
});

test.serial('a pending command reads a file before a later write replaces it', async (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  const [session, path] = [slowSession(), join(folder, 'ids.parquet')];
  await session.range(3).write.parquet(path);
  session.sql(`SET VAR x = slow(0) + (SELECT sum(id) FROM parquet.\`${path}\`)`);
  await session.range(100).write.mode('overwrite').parquet(path);
  t.deepEqual(await session.sql('SELECT x').first(), { x: 3 });
});

test.serial('a brief command fails in sql(), and a long one in the action that needs it', async (t) => {
  const session = slowSession();
  t.is(t.throws(() => session.sql('SET VAR x = (SELECT 1 div min(id) FROM range(2))')).condition, 'DIVIDE_BY_ZERO');
  session.sql('SET VAR x = 1 div slow(0)');
  t.is((await t.throwsAsync(session.sql('SELECT x').collect())).condition, 'DIVIDE_BY_ZERO');
  t.deepEqual(await session.sql('SELECT x').first(), { x: 1 });
});

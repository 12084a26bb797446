import test from 'ava';
import { Session } from 'flintframe';
import { printed } from '../support/cases.js';

const ENDLESS = 'WITH RECURSIVE n(i) MAX RECURSION LEVEL 2000000000 AS (SELECT 0L UNION ALL SELECT i + 1 FROM n)';

test.serial('a signal stops a recursion, even one that gives no row', async (t) => {
  const query = new Session({ conf: { 'spark.sql.cteRecursionRowLimit': -1 } }).sql(`${ENDLESS} FROM n |> WHERE i < 0`);
  const error = await t.throwsAsync(query.collect({ signal: AbortSignal.timeout(30) }));
  t.is(error.condition, 'OPERATION_CANCELED');
});

test.serial('levels that double meet the memory limit', async (t) => {
  const session = new Session({ conf: { 'spark.sql.cteRecursionRowLimit': -1, 'flintframe.memory.limit': '2m' } });
  const query = 'WITH RECURSIVE n(i) AS (SELECT 0L UNION ALL SELECT i + id FROM n, range(2)) SELECT max(i) FROM n';
  t.is((await t.throwsAsync(session.sql(query).collect())).condition, 'MEMORY_LIMIT_EXCEEDED');
});

test.serial('a walk down a tree finds each depth, however the work is cut', async (t) => {
  const size = 2 ** 12;
  const query = `WITH RECURSIVE edges AS (SELECT id, id div 2 AS parent, 'n' || id AS name FROM range(2, ${size})),
    walk(id, depth, path) AS (
      SELECT 1L, 0, array('n1')
      UNION ALL
      SELECT e.id, depth + 1, array_append(path, name) FROM edges e JOIN walk w ON e.parent = w.id)
    SELECT depth, count(*) AS nodes, max(size(path)) AS longest
    FROM range(${size}) JOIN walk USING (id) GROUP BY depth ORDER BY depth`;
  const expected = Array.from({ length: 12 }, (_, depth) => ({ depth, nodes: 2 ** depth, longest: depth + 1 }));
  const cut = { 'flintframe.batchSize': 100, 'flintframe.morselRows': 500, 'flintframe.threads': 2 };
  for (const conf of [{}, cut, { 'flintframe.optimizer.enabled': false }]) {
    t.deepEqual(await new Session({ conf }).sql(query).collect(), expected);
  }
});

test.serial('explain() shows both terms', async (t) => {
  const text = await printed(() => new Session().sql(`${ENDLESS} SELECT * FROM n`).explain());
  t.regex(text, /Recursion \[i\] as n\n +:- .*\n(.*\n)* +\+- .*\(i \+ 1\)/);
});

// Lists that lie end to end are exploded as one stretch of their elements, if no other column is wanted.
import test from 'ava';
import { Session } from 'flintframe';
import { importChangedSource } from '../support/source.js';

const CONF = { 'flintframe.batchSize': 50, 'flintframe.threads': 1 };
const bytes = await new Session()
  .sql(
    `SELECT id, if(id % 7 = 0, NULL, slice(array(id, NULL, 3, -id), 1, int(id % 5))) AS list,
      if(id % 4 = 0, map(), map('a', id, 'b', NULL)) AS pairs FROM range(400)`,
  )
  .write.format('parquet')
  .toBytes();

/** The elements alone, and as they are when their rows' ids are carried along. */
async function exploded(session, column, condition) {
  const rows = session.read.parquet(bytes).where(condition);
  const carried = await rows.selectExpr('id', `explode(${column})`).collect();
  for (const row of carried) delete row.id;
  return [await rows.selectExpr(`explode(${column})`).collect(), carried];
}

test('the elements are the same with and without other columns', async (t) => {
  for (const column of ['list', 'pairs'])
    for (const condition of ['true', 'id > 123', 'id % 3 = 1'])
      t.deepEqual(...(await exploded(new Session({ conf: CONF }), column, condition)));
});

test('adjacent lists are not walked', async (t) => {
  const changed = await importChangedSource('dataframe/index.ts', 'lib/execute/generate.ts', (text) =>
    text.replace('start < last;', 'false;'),
  );
  const [alone, carried] = await exploded(new changed.Session({ conf: CONF }), 'list', 'true');
  t.deepEqual(alone, []);
  t.true(carried.length > 0);
});

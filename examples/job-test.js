// Tests the SQL of a Spark job in milliseconds, with no JVM. The text is the one that the cluster runs.
import assert from 'node:assert/strict';
import { Session } from 'flintframe';

const LATEST_STATE = `
  SELECT id, max_by(state, version) AS state
  FROM changes
  GROUP BY id
  HAVING max_by(deleted, version) IS NOT TRUE
  ORDER BY id`;

const spark = new Session({ conf: { 'spark.sql.ansi.enabled': true } });
spark
  .createDataFrame([
    { id: 1, version: 1, state: 'new', deleted: false },
    { id: 1, version: 2, state: 'paid', deleted: null },
    { id: 2, version: 1, state: 'new', deleted: false },
    { id: 2, version: 2, state: 'new', deleted: true },
  ])
  .createOrReplaceTempView('changes');

assert.deepEqual(spark.sql(LATEST_STATE).collectSync(), [{ id: 1, state: 'paid' }]);
console.log('The job keeps the latest state of each row that is not deleted.');

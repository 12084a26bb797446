import test from 'ava';
import { Session } from 'flintframe';
import { importChangedSource } from '../support/source.js';

const spark = new Session({ conf: { 'flintframe.batchSize': '500' } });
const range = (length, at) => Array.from({ length }, (_, index) => at(index));
const table = (keys, type) =>
  spark.createDataFrame(
    keys.map((k, n) => ({ k, n })),
    `k ${type}, n INT`,
  );

for (const [name, type, right, odd] of [
  ['around zero', 'INT', range(200, (n) => n * 17 - 900), [null, 2 ** 31 - 1, -(2 ** 31)]],
  ['repeated, with NULLs', 'BIGINT', range(300, (n) => (n % 9 === 0 ? null : (n % 70) * 31)), [null, 2 ** 32 + 31]],
  ['at the end of 32 bits', 'BIGINT', range(200, (n) => 2 ** 31 - 1 - n), [2 ** 31 - 1, 2 ** 31, -(2 ** 31) - 1]],
  ['whole doubles', 'DOUBLE', range(200, (n) => n * 32), [32.5, -0, NaN, Infinity]],
]) {
  test(`a join in which few rows match finds them all: keys ${name}`, (t) => {
    const left = [...odd, ...range(3000, (n) => n - 1000)];
    const matches = left.map((key) => right.flatMap((other, n) => (key !== null && key === other ? [n] : [])));
    const joined = (how) => table(left, type).join(table(right, type).toDF('k', 'm'), 'k', how).collectSync();
    t.deepEqual(
      joined('left').map(({ n, m }) => [n, m]),
      matches.flatMap((found, n) => (found.length > 0 ? found : [null]).map((m) => [n, m])),
    );
    t.deepEqual(
      joined('anti').map(({ n }) => n),
      matches.flatMap((found, n) => (found.length > 0 ? [] : [n])),
    );
  });
}

test('keys that lie far apart are found by their rank, and close ones are not', async (t) => {
  const changed = await importChangedSource('dataframe/index.ts', 'lib/execute/keys/rank-index.ts', (text) =>
    text.replace('if (nulls) overrideNulls', 'ids.fill(ABSENT); $&'),
  );
  const matches = (step) =>
    new changed.Session()
      .sql(`SELECT l.id FROM range(9000) l JOIN range(200) r ON l.id = r.id * ${step}`)
      .collectSync();
  t.is(matches(17).length, 0);
  t.is(matches(2).length, 200);
});

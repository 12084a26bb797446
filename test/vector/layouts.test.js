import test from 'ava';
import fc from 'fast-check';
import { Session } from 'flintframe';
import { oneOf, sample } from '../safety/fuzz.js';
import { asText } from '../support/cases.js';

const TEXTS = ['', 'a', 'A', 'a ', 'ab', 'a\0', 'é', '～', '😀', 'a😀', 'x'.repeat(40), `${'x'.repeat(40)}y`].map(
  (text) => Buffer.from(text),
);
const BROKEN = ['ff', 'c3', '61a9', 'eda080', 'f09f98'].map((hex) => Buffer.from(hex, 'hex'));
const EDGES = [0n, 1n, 2n ** 31n, 2n ** 32n, 2n ** 53n, 2n ** 53n + 1n, 2n ** 63n - 1n, 0x7ff80001n << 32n];
const LONGS = [...EDGES, ...EDGES.map((value) => -value), -(2n ** 63n)];

const orNull = (arbitrary) => fc.option(arbitrary, { freq: 8 });
const row = fc.record({ bytes: orNull(oneOf([...TEXTS, ...BROKEN])), n: orNull(oneOf(LONGS)), size: fc.nat(3) });
const COLUMNS = [
  'id',
  'string(bytes) AS s',
  'concat(string(bytes), id % 40) AS u',
  'n',
  'slice(array(n, NULL, id), 1, size) AS list',
  "if(size = 0, NULL, named_struct('s', string(bytes), 'n', n)) AS pair",
  'map(size, string(bytes)) AS m',
];

const QUERIES = [
  'SELECT hex(s), count(*), min(n), hex(max(u)), count(u) FROM t GROUP BY s ORDER BY s',
  'SELECT n, hex(u), count(*) FROM t GROUP BY n, u ORDER BY n DESC, u',
  'SELECT id FROM t ORDER BY s DESC NULLS FIRST, n, id',
  'SELECT id FROM t ORDER BY u, id LIMIT 17',
  'SELECT id FROM t ORDER BY s COLLATE UTF8_LCASE, id',
  'SELECT count(DISTINCT s COLLATE UNICODE_CI), count(DISTINCT list), count(DISTINCT pair), count(DISTINCT n) FROM t',
  'SELECT a.id, count(b.id) FROM t a LEFT JOIN boxed b ON a.u = b.u GROUP BY 1 ORDER BY 1',
  'SELECT a.id, count(b.id) FROM boxed a LEFT JOIN t b ON a.n <=> b.n AND a.s = b.s GROUP BY 1 ORDER BY 1',
  'SELECT id, rank() OVER (PARTITION BY n ORDER BY s), hex(lag(u) OVER (PARTITION BY s ORDER BY id)) FROM t ORDER BY id',
  'SELECT id, posexplode_outer(list) FROM t',
  'SELECT id, key, hex(value), pair.n, hex(pair.s) FROM t LATERAL VIEW explode(m) e',
];

async function layoutsOf({ backend, relation }) {
  const task = backend.run(relation, { rows: 0, bytes: 0, totalBytes: 0 });
  let step = task.next();
  for (; !step.done; step = task.next()) await step.value;
  const layouts = [];
  for (const item of step.value.batches) layouts.push(...((await item)?.columns ?? []).map(({ layout }) => layout));
  return layouts;
}

test('no operator answers differently for another layout, or for a mixture', async (t) => {
  const seen = new Set();
  for (const rows of sample(fc.array(row, { minLength: 300, maxLength: 400 }), 2)) {
    const session = new Session({ conf: { 'flintframe.batchSize': 150, 'flintframe.codegen.minRows': 1 } });
    const given = session.createDataFrame(
      rows.map((own, id) => ({ id, ...own })),
      'id INT, bytes BINARY, n BIGINT, size INT',
    );
    const boxed = await given.selectExpr(...COLUMNS).localCheckpoint();
    const stored = await Promise.all(
      ['parquet', 'arrow'].map(async (format) => session.read[format](await boxed.write.toBytes({ format }))),
    );
    const mixed = [boxed, ...stored]
      .map((frame, index) => frame.where(`id div 140 = ${index}`))
      .reduce((all, part) => all.union(part));
    boxed.createOrReplaceTempView('boxed');
    const answers = [];
    for (const frame of [boxed, stored[0], mixed]) {
      for (const layout of await layoutsOf(frame)) seen.add(layout);
      frame.createOrReplaceTempView('t');
      answers.push(await Promise.all(QUERIES.map((query) => asText(session.sql(query)).then((answer) => answer.rows))));
    }
    QUERIES.forEach((query, at) => answers.slice(1).forEach((own) => t.deepEqual(own[at], answers[0][at], query)));
  }
  for (const layout of ['boxed', 'utf8', 'dictionary', 'int64', 'list', 'map', 'struct'])
    t.true(seen.has(layout), layout);
});

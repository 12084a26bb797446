// The operators on inputs large enough to leave their small-input paths, checked against plain JavaScript.
import test from 'ava';
import fc from 'fast-check';
import { Session, SparkError, Window, col, functions as F, lit } from 'flintframe';

const ROWS = 6000;
const session = new Session({ conf: { 'flintframe.batchSize': '500' } });

const KEYS = {
  'small integers': ['INT', fc.integer({ min: -40, max: 40 })],
  'spread integers': ['INT', fc.integer({ min: -30_000, max: 30_000 })],
  'any integers': ['INT', fc.integer()],
  longs: ['BIGINT', fc.bigInt({ min: -(2n ** 54n), max: 2n ** 54n })],
  doubles: ['DOUBLE', fc.double({ noNaN: true }).map((value) => value + 0)],
  strings: ['STRING', fc.string({ unit: fc.constantFrom('a', 'b', '\0', '\uffff', '😀'), maxLength: 9 })],
  'long strings that start alike': [
    'STRING',
    fc
      .tuple(
        fc.constantFrom('', '\0', 'é'.repeat(20), 'b'.repeat(23), 'b'.repeat(40)),
        fc.string({ unit: fc.constantFrom('\0', 'a', 'b') }),
      )
      .map((parts) => `https://${parts.join('')}`),
  ],
  'integers, and a rare fraction': [
    'DOUBLE',
    fc.integer({ min: 0, max: 900 }).map((value) => (value % 300 === 7 ? value + 0.5 : value)),
  ],
};

const compareValues = (a, b) =>
  typeof a === 'string' ? Buffer.compare(Buffer.from(a), Buffer.from(b)) : Number(a > b) - Number(a < b);
const nullsFirst = (a, b) => (a === null || b === null ? Number(b === null) - Number(a === null) : compareValues(a, b));
const idsOf = (rows) => rows.map(({ id }) => id).join();

function groupsOf(rows, keyOf) {
  const groups = new Map();
  for (const row of rows) groups.get(keyOf(row))?.push(row) ?? groups.set(keyOf(row), [row]);
  return groups;
}

for (const [kind, [type, values]] of Object.entries(KEYS)) {
  const pool = fc.sample(fc.option(values, { freq: 50 }), { seed: 1, numRuns: ROWS / 2 });
  const rows = Array.from({ length: ROWS }, (_, id) => ({ id, key: pool[(id * id) % 2999], other: id % 701 }));
  const frame = session.createDataFrame(rows, `id INT, key ${type}, other INT`);

  test(`sorts ${kind} stably`, async (t) => {
    const upward = rows.toSorted((a, b) => nullsFirst(a.key, b.key));
    const downward = rows.toSorted((a, b) => nullsFirst(b.key, a.key) || a.other - b.other);
    t.is(idsOf(await frame.orderBy('key').collect()), idsOf(upward));
    t.is(idsOf(await frame.orderBy(F.desc('key'), 'other').collect()), idsOf(downward));
    t.is(idsOf(await frame.orderBy('key').limit(70).collect()), idsOf(upward.slice(0, 70)));
  });

  test(`groups by ${kind} in the order in which they come`, async (t) => {
    for (const keys of [['key'], ['key', 'other']]) {
      const groups = [...groupsOf(rows, (row) => keys.map((key) => String(row[key])).join()).values()];
      const found = await frame
        .groupBy(...keys)
        .agg(F.min('id').alias('id'), F.count('*').alias('size'))
        .collect();
      t.is(
        found.map(({ id, size }) => [id, size]).join(' '),
        groups.map((group) => [group[0].id, group.length]).join(' '),
      );
    }
  });

  test(`joins on ${kind}`, async (t) => {
    const right = groupsOf(
      rows.filter(({ id, key }) => id < 900 && key !== null),
      ({ key }) => key,
    );
    const expected = rows.flatMap(({ id, key }) => (right.get(key) ?? [{ id: null }]).map((match) => [id, match.id]));
    const some = frame.where('id < 900').select('key', col('id').alias('match'));
    const found = await frame.join(some, 'key', 'left').orderBy('id', 'match').collect();
    t.is(found.map(({ id, match }) => [id, match]).join(' '), expected.join(' '));
  });
}

test('a table that is dealt into piles sorts and ranks as a small one does', async (t) => {
  const rows = Array.from({ length: 140_001 }, (_, id) => {
    const scrambled = (id * 7919) % 10_007;
    const amount = id % 50 === 0 ? null : [0, scrambled / 7, -scrambled, Infinity][Math.min(id % 97, id % 4)];
    return { id, part: id % 31 === 0 ? null : scrambled - 5000, amount, name: `n${(id * id) % 99_991}` };
  });
  const frame = new Session().createDataFrame(rows);
  const sorted = (compare) => idsOf(rows.toSorted(compare));
  t.is(
    idsOf(await frame.orderBy(F.desc('amount')).collect()),
    sorted((a, b) => nullsFirst(b.amount, a.amount)),
  );
  const byPart = (a, b) => nullsFirst(a.part, b.part) || Number(a.name > b.name) - Number(a.name < b.name);
  t.is(idsOf(await frame.orderBy('part', 'name').collect()), sorted(byPart));
  const previous = F.lag('id').over(Window.partitionBy('part').orderBy('name')).alias('id');
  const expected = rows.toSorted(byPart).map(({ part }, at, all) => (all[at - 1]?.part === part ? all[at - 1] : {}));
  t.is(idsOf(await frame.select(previous).collect()), idsOf(expected));
});

test('groups and joins by many keys whose numbers of values keep growing', async (t) => {
  const keys = ['a', 'b', 'c', 'd', 'e', 'f', 'g'];
  const rows = Array.from({ length: ROWS }, (_, id) => {
    const like = id % 3 === 0 ? id >> 2 : id;
    return { id, ...Object.fromEntries(keys.map((key, at) => [key, Math.floor(like / (at + 2))])) };
  });
  const groups = [...groupsOf(rows, (row) => keys.map((key) => row[key]).join()).values()];
  const frame = session.createDataFrame(rows);
  const firsts = frame.groupBy(...keys).agg(F.min('id').alias('id'));
  t.is(idsOf(await firsts.collect()), idsOf(groups.map(([first]) => first)));
  const matched = await frame.join(firsts.where('id < 4000'), keys, 'semi').collect();
  const expected = groups.filter(([first]) => first.id < 4000).flat();
  t.is(idsOf(matched), idsOf(expected.sort((a, b) => a.id - b.id)));
});

for (const limit of ['auto', '24m']) {
  test(`keys that look distinct and then repeat, with the memory limit ${limit}`, async (t) => {
    const [keys, repeats] = [60_000, 20];
    const own = new Session({ conf: { 'flintframe.memory.limit': limit } });
    const rows = own.range(keys * repeats).selectExpr(`id % ${keys} AS n`, 'nullif(n, 50000) AS rarelyNull');
    for (const by of [['n'], ['n / 7'], ["concat('k', n)"], ['n / 7', 'n % 1000']]) {
      const groups = await rows
        .groupBy(...by.map((key) => F.expr(key)))
        .agg(
          F.count('*').alias('rows'),
          F.sum('rarelyNull').alias('whole'),
          F.expr('sum(rarelyNull / 2) AS half'),
          F.min('n').alias('least'),
        )
        .collect();
      const isRight = ({ rows: count, whole, half, least: n }) =>
        count === repeats &&
        (n === 50_000 ? whole === null && half === null : whole === n * repeats && half * 2 === whole);
      t.is(groups.length, keys);
      t.true(groups.every(isRight), by.join());
    }
  });
}

test('strings that are chosen among few group as they read', async (t) => {
  const names = ['ash', 'Ash', null, 'elm'];
  const rows = Array.from({ length: ROWS }, (_, id) => ({ id, name: names[id % 4] }));
  const labelOf = ({ id, name }) => (id % 7 === 0 ? 'ELM' : (name?.toUpperCase() ?? null));
  const label = F.when(col('id').mod(7).equalTo(0), 'ELM').otherwise(F.upper('name')).alias('label');
  t.deepEqual(
    await session.createDataFrame(rows).groupBy(label).count().collect(),
    [...groupsOf(rows, labelOf)].map(([label, group]) => ({ label, count: group.length })),
  );
});

test('a wide sliding frame gives what adding it up afresh gives', async (t) => {
  const values = fc.sample(fc.integer({ min: -99, max: 99 }), { seed: 2, numRuns: 3000 });
  const frame = Window.orderBy('id').rowsBetween(-150, 40);
  const found = await session
    .createDataFrame(values.map((value, id) => ({ id, value })))
    .select(F.sum('value').over(frame).alias('sum'), F.min('value').over(frame).alias('min'))
    .collect();
  const frames = values.map((_, id) => values.slice(Math.max(id - 150, 0), id + 41));
  t.deepEqual(
    found,
    frames.map((some) => ({ sum: some.reduce((a, b) => a + b), min: Math.min(...some) })),
  );
});

test('a limit stops reading its input', async (t) => {
  t.deepEqual(await session.range(1e13).where('id % 1000 = 999').limit(2).collect(), [{ id: 999 }, { id: 1999 }]);
});

test('very large programs run', async (t) => {
  const ids = session.range(3);
  let chained = ids.withColumn('value', col('id'));
  for (let step = 0; step < 1000; step++)
    chained = chained.withColumn('value', F.greatest('value', col('value').plus(1)));
  t.deepEqual((await chained.toColumns()).value, [1000, 1001, 1002]);

  const wide = await ids.select(...Array.from({ length: 2000 }, (_, at) => col('id').plus(at).alias(`c${at}`))).first();
  t.deepEqual(Object.values(wide), [...Array(2000).keys()]);

  const alternatives = Array.from({ length: 5000 }, (_, at) => col('id').equalTo(lit(at + 2)));
  t.is(await ids.where(alternatives.reduce((left, right) => left.or(right))).count(), 1);
  t.is(await ids.where(col('id').isin(Array.from({ length: 100_000 }, (_, at) => at + 1))).count(), 2);
});

test('without spilling, an operator that outgrows the memory limit is named, and the session goes on', async (t) => {
  const small = new Session({ conf: { 'flintframe.memory.limit': '2m', 'flintframe.spill.limit': 0 } });
  const ids = small.range(1e6);
  const hungry = {
    sort: ids.orderBy(F.desc('id')),
    join: ids.join(ids, 'id'),
    aggregate: ids.groupBy('id').count(),
    window: ids.select(F.rank().over(Window.orderBy('id'))),
  };
  for (const [what, frame] of Object.entries(hungry)) {
    const error = await t.throwsAsync(frame.collect(), { instanceOf: SparkError, message: new RegExp(what) });
    t.is(error.condition, 'MEMORY_LIMIT_EXCEEDED');
  }
  t.deepEqual(await ids.orderBy(F.desc('id')).limit(1).collect(), [{ id: 999_999 }]);
});

test('a signal stops a cross product that gives no rows', async (t) => {
  const endless = session.sql('SELECT a.id FROM range(100000) a JOIN range(100000) b ON a.id + b.id < 0');
  const error = await t.throwsAsync(endless.collect({ signal: AbortSignal.timeout(20) }), { instanceOf: SparkError });
  t.is(error.condition, 'OPERATION_CANCELED');
});

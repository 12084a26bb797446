import { once } from 'node:events';
import { existsSync, readFileSync, readdirSync, rmSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { Session, range, read, sql } from 'flintframe';
import { cells } from '../files/folder.js';
import { faultsOf, mutatedText, oneOf, sample } from '../safety/fuzz.js';
import { answerFor, send, serve } from '../storage/server.js';
import { differenceOn } from '../support/cases.js';
import { TABLES, copyOf, logName, metadata, newTable, protocol } from './tables.js';

const ANSWERS = readFileSync(join(TABLES, 'answers.jsonl'), 'utf8').trim().split('\n').map(JSON.parse);
const IDS = metadata([['id', 'long']]);
const idsOf = (df) => cells(df.select('id').orderBy('id')).flat();
const conditionOf = (t, df) => t.throws(() => df.collectSync()).condition;

async function differencesAt(root, query = '', conf = {}) {
  const found = [];
  for (const recorded of ANSWERS) {
    const js = recorded.js.replace(/'data\/delta\/(\w+)'/, (_, table) => JSON.stringify(`${root}/${table}${query}`));
    const difference = await differenceOn(new Session({ conf }), { ...recorded, js });
    if (difference) found.push(`${recorded.id}: ${difference}`);
  }
  return found;
}

test('reads what Delta Lake reads, from a disk and from a server that cannot list', async (t) => {
  t.deepEqual(await differencesAt(TABLES), []);
  const at = await serve(t, (request, response) => {
    const { pathname, search } = new URL(at(request.url));
    const path = join(TABLES, decodeURIComponent(pathname));
    if (search !== '?key=1' || !existsSync(path)) return response.writeHead(search ? 404 : 403).end();
    send(response, answerFor(request, readFileSync(path)));
  });
  t.deepEqual(await differencesAt(at(), '?key=1'), []);
});

test('reads the same in pieces, on several threads', async (t) => {
  t.deepEqual(await differencesAt(TABLES, '', { 'flintframe.files.pieceSize': 50, 'flintframe.threads': 2 }), []);
});

test('SQL names a table by its path, and perhaps a version', (t) => {
  const early = idsOf(read.delta(`${TABLES}/history`, { versionAsOf: 0 }));
  t.deepEqual(idsOf(sql(`SELECT * FROM delta.\`${TABLES}/history@v0\``)), early);
  t.deepEqual(idsOf(sql(`SELECT t.id FROM delta.\`${TABLES}/history\` VERSION AS OF 0 AS t`)), early);
  t.notDeepEqual(idsOf(sql(`SELECT * FROM delta.\`${TABLES}/history\``)), early);
});

test('a DataFrame keeps its snapshot', async (t) => {
  const { path, add, commit } = newTable(t);
  commit(0, protocol(), IDS, await add('a b%.parquet', 'SELECT 1L id'));
  const df = read.delta(path());
  t.deepEqual(idsOf(df), [1]);
  commit(1, { remove: { path: 'a%20b%25.parquet' } }, await add('b.parquet', 'SELECT 2L id'));
  t.deepEqual([idsOf(df), idsOf(read.delta(path()))], [[1], [2]]);
});

test('a query that names a table twice sees one version, though a commit comes between', async (t) => {
  const { path, add, commit } = newTable(t);
  commit(0, protocol(), IDS, await add('a.parquet', 'SELECT 1L id'));
  const later = await add('b.parquet', 'SELECT 2L id');
  async function* committing() {
    commit(1, later);
    yield 'id\n7\n';
  }
  const all = read.delta(path()).union(read.csv(committing())).union(read.delta(path()));
  t.deepEqual(await all.collect(), [{ id: 1 }, { id: 7 }, { id: 1 }]);
});

test('columns that are mapped by id are found by it, whatever their names', (t) => {
  const path = copyOf(t, 'mapped_by_id');
  const wanted = cells(read.delta(path()));
  for (const name of readdirSync(path('_delta_log')).map((own) => path(`_delta_log/${own}`)))
    writeFileSync(name, readFileSync(name, 'utf8').replace(/(?<!"path":")col-/g, 'other-'));
  t.deepEqual(cells(read.delta(path())), wanted);
});

test('old files are read under widened types, at any depth', async (t) => {
  const { path, add, commit } = newTable(t);
  const types = { a: 'double', b: 'decimal(12,2)', c: 'decimal(25,4)', d: 'timestamp_ntz', e: 'double' };
  const nested = {
    type: 'map',
    keyType: 'long',
    valueType: { type: 'array', elementType: 'double', containsNull: true },
    valueContainsNull: true,
  };
  const row = "SELECT 1Y a, 2 b, 3.5BD c, DATE'2024-01-02' d, 0.1F e, map(1S, array(2)) f";
  const bounds = { a: 1, b: 2, c: 3.5, d: '2024-01-02', e: 0.1 };
  const stats = JSON.stringify({ numRecords: 1, minValues: bounds, maxValues: bounds });
  commit(
    0,
    protocol('typeWidening', 'timestampNtz'),
    metadata([...Object.entries(types), ['f', nested]]),
    await add('a.parquet', row, { stats }),
  );
  const df = read.delta(path());
  t.deepEqual(df.collectSync(), sql(row).to(df.schemaSync()).collectSync());
  t.is(df.where("a = 1 AND b = 2 AND c = 3.5 AND d = TIMESTAMP_NTZ'2024-01-02' AND e = double(0.1F)").countSync(), 1);
});

test('a checkpoint serves for the commits before it, and one in parts only if it has them all', async (t) => {
  const path = copyOf(t, 'checkpoint');
  const wanted = idsOf(read.delta(path()));
  const actions = read.parquet(path(logName(2, 'checkpoint.parquet')));
  const parts = [1, 2].map((part) => path(logName(2, `checkpoint.000000000${part}.0000000002.parquet`)));
  for (const [index, filter] of ['add IS NULL', 'add IS NOT NULL'].entries())
    writeFileSync(parts[index], await actions.where(filter).write.toBytes({ format: 'parquet' }));
  rmSync(path(logName(2, 'checkpoint.parquet')));
  const second = readFileSync(parts[1]);
  rmSync(parts[1]);
  t.deepEqual(idsOf(read.delta(path())), wanted);
  for (const version of [0, 1]) rmSync(path(logName(version)));
  t.is(conditionOf(t, read.delta(path())), 'DELTA_VERSIONS_NOT_CONTIGUOUS');
  writeFileSync(parts[1], second);
  t.deepEqual(idsOf(read.delta(path())), wanted);
  t.is(conditionOf(t, read.delta(path(), { versionAsOf: 1 })), 'DELTA_VERSIONS_NOT_CONTIGUOUS');
});

test('what is missing or cut short is refused by name', (t) => {
  const damages = [
    ['history', (path) => rmSync(path(logName(1))), /lacks '0+1.json'/],
    ['history', (path) => truncateSync(path(logName(1)), 500), /0+1.json.*cut short/],
    ['history', (path) => rmSync(path('_delta_log'), { recursive: true }), /is no Delta table/],
    [
      'checkpoint',
      (path) =>
        [2, 3].forEach((version) => rmSync(path(logName(version)))) ?? rmSync(path(logName(2, 'checkpoint.parquet'))),
      /lacks '0+2.json'/,
    ],
    ['checkpoint_v2', (path) => rmSync(path('_delta_log/_sidecars'), { recursive: true }), /_sidecars.*gone/],
    [
      'history',
      (path) => readdirSync(path()).forEach((name) => name.startsWith('part') && rmSync(path(name))),
      /part-.*VACUUM/,
    ],
    [
      'deletion_vectors',
      (path) => readdirSync(path()).forEach((name) => name.endsWith('.bin') && rmSync(path(name))),
      /deletion_vector_.*VACUUM/,
    ],
    [
      'deletion_vectors',
      (path) =>
        readdirSync(path()).forEach(
          (name) => name.endsWith('.bin') && writeFileSync(path(name), readFileSync(path(name)).fill(7, 90, 91)),
        ),
      /checksum/,
    ],
  ];
  for (const [table, damage, message] of damages) {
    const path = copyOf(t, table);
    damage(path);
    t.throws(() => read.delta(path()).countSync(), { message });
  }
});

test('a reader feature or a protocol that we lack is refused by name, from the version that needs it', async (t) => {
  const { path, add, commit } = newTable(t);
  commit(0, protocol('deletionVectors'), IDS, await add('a.parquet', 'SELECT 1L id'));
  commit(1, protocol('deletionVectors', 'catalogManaged'));
  t.throws(() => read.delta(path()).countSync(), { message: /DELTA_UNSUPPORTED_FEATURES_FOR_READ.*catalogManaged/ });
  commit(2, { protocol: { minReaderVersion: 4 } });
  t.throws(() => read.delta(path()).countSync(), { message: /protocol version 4/ });
  t.deepEqual(idsOf(read.delta(path(), { versionAsOf: 0 })), [1]);
});

test("an inline deletion vector removes the rows of the protocol's example", async (t) => {
  const { path, add, commit } = newTable(t);
  const pathOrInlineDv = 'wi5b=000010000siXQKl0rr91000f55c8Xg0@@D72lkbi5=-{L';
  const deletionVector = { storageType: 'i', pathOrInlineDv, sizeInBytes: 40, cardinality: 6 };
  const plain = await add('a.parquet', 'SELECT id FROM range(30)');
  commit(0, protocol('deletionVectors'), IDS, plain);
  commit(1, { add: { ...plain.add, deletionVector } }, { remove: plain.add });
  t.deepEqual(idsOf(range(30).subtract(read.delta(path()))), [3, 4, 7, 11, 18, 29]);
  t.deepEqual(idsOf(read.delta(path()).where('id BETWEEN 10 AND 12')), [10, 12]);
});

test('time travel goes by the times of the files, and by those in the commits once the table has them', async (t) => {
  const { path, add, commit } = newTable(t);
  const day = (number) => new Date(Date.UTC(2024, 0, number));
  const configuration = {
    'delta.enableInCommitTimestamps': 'true',
    'delta.inCommitTimestampEnablementVersion': '2',
    'delta.inCommitTimestampEnablementTimestamp': String(+day(6)),
  };
  const leads = [[protocol(), IDS], [], [metadata([['id', 'long']], { configuration })], []];
  for (const [version, lead] of leads.entries()) {
    const time = day(2 + 2 * version);
    commit(
      version,
      { commitInfo: version < 2 ? {} : { inCommitTimestamp: +time } },
      ...lead,
      await add(`${version}.parquet`, 'SELECT 1L id'),
    );
    if (version < 2) utimesSync(path(logName(version)), time, time);
  }
  const at = (timestampAsOf) => read.delta(path(), { timestampAsOf });
  t.deepEqual(
    [2, 3, 4, 5, 6, 7, 8].map((number) => at(day(number)).countSync()),
    [1, 1, 2, 2, 3, 3, 4],
  );
  t.is(at('2024-01-04 00:30:00+01:00').countSync(), 1);
  t.is(sql(`SELECT * FROM delta.\`${path()}\` FOR TIMESTAMP AS OF '2024-01-05'`).countSync(), 2);
  t.is(conditionOf(t, at(day(1))), 'DELTA_TIMESTAMP_EARLIER_THAN_COMMIT_RETENTION');
  t.is(conditionOf(t, at(day(9))), 'DELTA_TIMESTAMP_GREATER_THAN_COMMIT');
});

test('files are skipped by partition and statistics, and never one that has a wanted row', async (t) => {
  const { path, add, commit } = newTable(t);
  const nested = { type: 'struct', fields: [{ name: 'x', type: 'integer', nullable: true, metadata: {} }] };
  const types = { id: 'long', d: 'double', n: 'decimal(30,2)', s: 'string', t: 'timestamp', r: nested, key: 'integer' };
  const row = `SELECT 9007199254740993L id, double('NaN') d, 1234567890123456789012.35BD n, 'abcdef' s,
    TIMESTAMP'2024-01-01 00:00:00.000900' t, named_struct('x', 5) r`;
  // As writers round and cut them.
  const bounds =
    '{"id":9007199254740993,"d":1,"n":1234567890123456789012.35,"s":"abc","t":"2024-01-01T00:00:00.000Z","r":{"x":5}}';
  const other = '{"id":1,"d":1,"n":1,"s":"z","t":"2020-01-01T00:00:00.000Z","r":{"x":1}}';
  const statsOf = (values) => `{"numRecords":1,"minValues":${values},"maxValues":${values},"nullCount":{"id":0}}`;
  const gone = { path: 'gone.parquet', size: 1, partitionValues: { key: '2' }, stats: statsOf(other) };
  const there = await add('a.parquet', row, { partitionValues: { key: '1' }, stats: statsOf(bounds) });
  commit(0, protocol(), metadata(Object.entries(types), { partitionColumns: ['key'] }), there, { add: gone });
  const df = read.delta(path());
  const filters = [
    'key = 1',
    'id = 9007199254740993',
    'id IN (7, 9007199254740993)',
    'id > 9007199254740992 OR id IS NULL',
  ];
  filters.push(
    'n = 1234567890123456789012.35',
    "s = 'abcdef'",
    "t > TIMESTAMP'2024-01-01 00:00:00.000500'",
    'r.x = 5',
    'key = 1 AND d > 2',
  );
  for (const filter of filters) t.notThrows(() => t.is(df.where(filter).countSync(), 1, filter), filter);
  t.is(conditionOf(t, df.where('id = 1')), 'DELTA_FILE_NOT_FOUND_DETAILED');
});

test.serial('read.parquet warns of a Delta table, and no write goes into one', async (t) => {
  const path = copyOf(t, 'partitioned');
  const before = readdirSync(path(), { recursive: true });
  const warning = once(process, 'warning');
  await read.parquet(path()).count();
  t.regex((await warning)[0].message, /is a Delta table.*read\.delta/);
  for (const target of ['', 'more.parquet', 'name=x/day=y', '_delta_log'])
    for (const mode of ['append', 'overwrite'])
      await t.throwsAsync(range(1).write.parquet(path(target), { mode }), {
        message: /DELTA_INCOMPATIBLE_FORMAT_DETECTED/,
      });
  await t.throwsAsync(range(1).write.format('delta').save(path('new')), { message: /read, but not written/ });
  t.deepEqual(readdirSync(path(), { recursive: true }), before);
});

test('a remote table cannot name a file on the disk', async (t) => {
  const { path, add, commit } = newTable(t);
  commit(0, protocol(), IDS, await add('a.parquet', 'SELECT 1L id', { path: `file://${path('a.parquet')}` }));
  t.deepEqual(idsOf(read.delta(path())), [1]);
  const at = await serve(t, ({ url }, response) =>
    existsSync(path(url)) ? response.end(readFileSync(path(url))) : response.writeHead(404).end(),
  );
  await t.throwsAsync(read.delta(at()).count(), { message: /another kind of storage/ });
});

test.serial('a damaged log gives rows or a SparkError', async (t) => {
  const commits = ['renamed', 'partitioned', 'deletion_vectors'].flatMap((table) => {
    const path = copyOf(t, table);
    return [0, 1]
      .map((version) => path(logName(version)))
      .filter(existsSync)
      .map((file) => ({ root: path(), file, text: readFileSync(file, 'utf8') }));
  });
  const odd = oneOf([null, -1, 1.5, '', 'x', [], [null], {}, true]);
  // Replaces the value at one place of the JSON, which may lie in text that is JSON itself.
  function replaced(text, place, value) {
    const visit = (key, own) =>
      place-- === 0 ? value : key === 'schemaString' ? JSON.stringify(JSON.parse(own), visit) : own;
    return text
      .trim()
      .split('\n')
      .map((line) => JSON.stringify(JSON.parse(line), visit))
      .join('\n');
  }
  const damages = oneOf([...commits.keys()]).chain((index) => {
    const { text } = commits[index];
    return fc.tuple(
      fc.constant(index),
      fc.oneof(
        mutatedText([text]),
        fc.tuple(fc.nat(120), odd).map((edit) => replaced(text, ...edit)),
      ),
    );
  });
  function attempt([index, damaged]) {
    const { root, file, text } = commits[index];
    writeFileSync(file, damaged);
    try {
      read.delta(root).where('id > 7').limit(5).collectSync();
    } finally {
      writeFileSync(file, text);
    }
  }
  t.deepEqual(await faultsOf(sample(damages, 80), attempt), []);
});

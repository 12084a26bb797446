// What remote data costs: the bytes that a selective query moves from a large Parquet file on a loopback server, and the
// time to open a Delta table of many files. With STORAGE_PYTHON naming a Python that has deltalake, that is timed too.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { range, read } from '../dist/index.js';
import { median } from './statistics.js';

const FOLDER = join(tmpdir(), 'flintframe-bench-remote');
const [ROWS, COLUMNS] = [3_600_000, 10];
const [COMMITS, FILES_PER_COMMIT, ROWS_PER_FILE] = [100, 100, 10];

async function parquetFile() {
  const path = join(FOLDER, 'wide.parquet');
  const columns = Array.from({ length: COLUMNS }, (_, seed) => `rand(${seed}) AS c${seed}`);
  await range(ROWS)
    .selectExpr('id', ...columns)
    .write.parquet(path, { mode: 'ignore' });
  return path;
}

async function measureTransfer(path) {
  const { size } = statSync(path);
  let [bytes, requests] = [0, 0];
  const server = createServer(({ headers }, response) => {
    const [start, last] = headers.range.match(/\d+/g).map(Number);
    const end = Math.min(last, size - 1);
    [bytes, requests] = [bytes + end - start + 1, requests + 1];
    response.writeHead(206, {
      etag: '"1"',
      'content-range': `bytes ${start}-${end}/${size}`,
      'content-length': end - start + 1,
    });
    createReadStream(path, { start, end }).pipe(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const queries = {
    'One column of one row group': (df) => df.where('id BETWEEN 2000000 AND 2050000').selectExpr('max(c3)'),
    'One column': (df) => df.selectExpr('max(c3)'),
    'The first row': (df) => df.limit(1),
  };
  for (const [name, query] of Object.entries(queries)) {
    [bytes, requests] = [0, 0];
    const sources = [`http://127.0.0.1:${server.address().port}/wide.parquet`, path];
    const [remote, local] = await Promise.all(sources.map((source) => query(read.parquet(source)).collect()));
    if (JSON.stringify(remote) !== JSON.stringify(local)) throw new Error(`${name}: the answers differ`);
    console.log(
      `${name}: ${((100 * bytes) / size).toFixed(2)}% of ${(size / 1e6).toFixed(0)} MB in ${requests} requests`,
    );
  }
  server.close();
}

/** It has no checkpoint, so all of its log is replayed. */
async function deltaTable() {
  const path = join(FOLDER, 'table');
  const logFile = (version) => join(path, '_delta_log', `${String(version).padStart(20, '0')}.json`);
  if (existsSync(logFile(COMMITS - 1))) return path;
  mkdirSync(join(path, '_delta_log'), { recursive: true });
  const schemaString = JSON.stringify({
    type: 'struct',
    fields: [{ name: 'id', type: 'long', nullable: true, metadata: {} }],
  });
  const metaData = {
    id: 'bench',
    format: { provider: 'parquet', options: {} },
    schemaString,
    partitionColumns: [],
    configuration: {},
  };
  for (let version = 0, first = 0; version < COMMITS; version++) {
    const actions = version === 0 ? [{ protocol: { minReaderVersion: 1, minWriterVersion: 2 } }, { metaData }] : [];
    for (let file = 0; file < FILES_PER_COMMIT; file++, first += ROWS_PER_FILE) {
      const bytes = await range(first, first + ROWS_PER_FILE).write.toBytes({ format: 'parquet' });
      writeFileSync(join(path, `${first}.parquet`), bytes);
      const stats = JSON.stringify({
        numRecords: ROWS_PER_FILE,
        minValues: { id: first },
        maxValues: { id: first + ROWS_PER_FILE - 1 },
      });
      actions.push({
        add: {
          path: `${first}.parquet`,
          size: bytes.length,
          partitionValues: {},
          modificationTime: 0,
          dataChange: true,
          stats,
        },
      });
    }
    writeFileSync(logFile(version), actions.map((action) => `${JSON.stringify(action)}\n`).join(''));
  }
  return path;
}

const DELTA_QUERIES = {
  'Open it and find one row': 'id = 54321',
  'Open it and read every file': 'id % 2 = 0',
};
const PEER = `
import sys, time, pyarrow
from deltalake import DeltaTable, QueryBuilder
for _ in range(3):
    start = time.perf_counter()
    QueryBuilder().register("t", DeltaTable(sys.argv[1])).execute("SELECT sum(id) FROM t WHERE " + sys.argv[2]).read_all()
    print(1000 * (time.perf_counter() - start))`;

async function measureDelta(path) {
  console.log(`A Delta table of ${COMMITS * FILES_PER_COMMIT} files in ${COMMITS} commits, the median of three runs:`);
  for (const [name, filter] of Object.entries(DELTA_QUERIES)) {
    const times = [];
    while (times.length < 3) {
      const start = performance.now();
      await read.delta(path).where(filter).selectExpr('sum(id)').collect();
      times.push(performance.now() - start);
    }
    const python = process.env.STORAGE_PYTHON;
    const peer =
      python &&
      median(
        String(execFileSync(python, ['-c', PEER, path, filter]))
          .trim()
          .split('\n')
          .map(Number),
      );
    const comparison = peer ? `; deltalake takes ${(peer / median(times)).toFixed(2)} times as long` : '';
    console.log(`${name}: ${median(times).toFixed(0)} ms${comparison}`);
  }
}

mkdirSync(FOLDER, { recursive: true });
await measureTransfer(await parquetFile());
await measureDelta(await deltaTable());

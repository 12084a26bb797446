// Seeded tables, each held in memory and in files. Rare values come only in late batches.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { either, forDuckDB, forSpark, listOf, recordOf } from './dialects.js';
import { below, chance, pick, random, some } from './random.js';

export const WORDS = ['a', 'A', 'ab', 'a b', 'é', 'ÿ', 'Ā', '日本', '～', '😀', '😀a', '𝒳', 'x,y', 'say "hi"', 'zz'];
const STEMS = ['', 'é', 'https://example.org/a/long/common/prefix/', 'https://example.org/a/long/common/prefiy/'];
/** Many rows share a value of these, so a join on them needs a grouped side. */
export const SKEWED = ['g', 'd', 'c', 'l'];
/** DuckDB writes the first Parquet file, and flintframe the second. */
export const STORES = ['memory', 'csv', 'parquet', 'written'];
export const SIZES = { big: 140_000, half: 70_000, quarter: 35_000, small: 400 };

const spread = () => below(SIZES.big);
const late = (at, share) => at > 0.75 && chance(share);
const whole = (at, ...edges) =>
  late(at, 0.003) ? pick(1n, -1n) * (pick(...edges) - BigInt(below(20))) : spread() - 99;
const scaled = (units, scale) =>
  `${units}`.replace(/\d+/, (text) => `${text.slice(0, -scale) || 0}.${text.slice(-scale)}`);
const instant = (seconds) => new Date(seconds * 1000).toISOString().slice(0, 19).replace('T', ' ');
const real = (at) => (late(at, 0.002) ? pick(NaN, -0, 0, 1 / 0, -1 / 0) : spread() / (late(at, 0.5) ? -4 : 1));
const time = (at) => `${instant((late(at, 0.01) ? pick(-1e9, 1e10) : 1.6e9) + spread())}.00000${below(2)}`;
const text = (at) => pick(...STEMS) + (late(at, 0.2) ? pick(...WORDS) : '') + below(SIZES.quarter).toString(36);
const day = (at) => instant(((late(at, 0.01) ? -999 : 18_000 + at * 900) + below(30)) * 86_400).slice(0, 10);

/** `valueAt` gives the value at a place in the table, from 0 to 1. `like` names the stored column that values resemble. */
function plain(name, kind, type, valueAt) {
  const literal = () => `CAST('${valueAt(random(), SIZES.big >> below(3))}' AS ${type})`;
  return { name, like: name, kind, type, valueAt, literal };
}

const PLAIN = [
  plain('id', 'int', 'INT', (at, rows) => Math.round(at * rows)),
  plain('k', 'int', 'INT', (at) => Number(whole(at, 2n ** 31n - 1n))),
  plain('b', 'int', 'BIGINT', (at) => whole(at, 2n ** 31n + 9n, 2n ** 32n + 9n, 2n ** 53n + 9n)),
  plain('x', 'double', 'DOUBLE', real),
  plain('m', 'money', 'DECIMAL(18,2)', (at) => scaled(whole(at, 2n ** 53n + 9n, 10n ** 17n), 2)),
  plain('w', 'wide', 'DECIMAL(38,4)', (at) => scaled(whole(at, 2n ** 53n + 9n, 2n ** 64n, 10n ** 38n - 1n), 4)),
  plain('ts', 'time', 'TIMESTAMP', time),
  plain('s', 'text', 'STRING', text),
  plain('g', 'int', 'INT', (at) => Math.floor(random() ** 6 * 60) - (late(at, 0.1) ? 50_000 : 0)),
  plain('d', 'date', 'DATE', day),
  plain('c', 'text', 'STRING', (at) => WORDS[Math.floor(random() ** 2 * (at > 0.5 ? WORDS.length : 5))]),
];

// These have no NULL inside, where the engines sort it differently. CSV cannot hold them, so its view computes them.
const NESTED = [
  {
    name: 'l',
    like: 'l',
    kind: 'list',
    from: `${either('slice', 'list_slice')}(${listOf('coalesce(k % 1000, 0), coalesce(id, 0), 7')}, 1, abs(k % 4))`,
    literal: () => listOf(below(1000)),
  },
  {
    name: 'r',
    like: 'r',
    kind: 'struct',
    from: `CASE WHEN s IS NOT NULL AND c IS NOT NULL THEN ${recordOf('length(s)', 'c, s')} END`,
    literal: () => recordOf(pick(3, 44), `'${pick(...WORDS)}'`),
  },
];

export const STORED = [...PLAIN, ...NESTED];

function cell(value) {
  if (Object.is(value, -0)) return '-0.0';
  return /[,"]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value;
}

/** Gives both engines the views `TABLE_STORE`. */
export async function load(table, { session, duckdb, folder }) {
  const size = SIZES[table];
  const schema = PLAIN.map(({ name, type }) => `${name} ${type}`).join(', ');
  const nested = NESTED.map(({ name, from }) => `${from} AS ${name}`);
  const gaps = PLAIN.map((column) => ({ ...column, from: pick(0, 0, 0.4, 0.9), share: pick(0, 0, 0.01, 0.05, 0.3) }));
  const rowAt = (at) =>
    gaps.map(({ valueAt, from, share }) => (at >= from && chance(share) ? null : valueAt(at, size)));
  const rows = some(size, size, (_, row) => rowAt(row / size));
  const [, csv, parquet, written] = STORES.map((store) => join(folder, `${table}.${store}`));

  writeFileSync(csv, [PLAIN.map(({ name }) => name), ...rows.map((row) => row.map(cell))].join('\n'));
  await duckdb.run(`CREATE OR REPLACE TABLE plain (${schema}); COPY plain FROM '${csv}' (HEADER, AUTO_DETECT false);
    CREATE TABLE ${table} AS SELECT *, ${nested.map(forDuckDB)} FROM plain;
    COPY ${table} TO '${parquet}' (ROW_GROUP_SIZE ${pick(2048, 6144, 20_480)}, PARQUET_VERSION ${pick('V1', 'V2')})`);
  for (const store of STORES) await duckdb.run(`CREATE VIEW ${table}_${store} AS FROM ${table}`);

  const withNested = (frame) => frame.selectExpr('*', ...nested.map(forSpark));
  const memory = withNested(session.createDataFrame(rows, schema)).cache();
  await memory.write.option('maxRecordsPerFile', 20_000).parquet(written);
  const frames = [
    memory,
    withNested(session.read.schema(schema).option('header', true).csv(csv)),
    session.read.schema(`${schema}, l ARRAY<INT>, r STRUCT<n: INT, words: ARRAY<STRING>>`).parquet(parquet),
    session.read.parquet(written),
  ];
  frames.forEach((frame, at) => frame.createOrReplaceTempView(`${table}_${STORES[at]}`));
}

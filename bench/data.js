// Seeded tables, shaped like the group-by table of the H2O db-benchmark.
import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const FEW = 100;
const WORDS = 5000;
const LINES_PER_WRITE = 50_000;

/** A linear congruential generator of numbers from 0 below 1. */
function randomFrom(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

const listOf = (length, make) => Array.from({ length }, (_, index) => make(index));
const labels = (count, digits) => listOf(count, (index) => `id${String(index + 1).padStart(digits, '0')}`);
const manyOf = (rows) => Math.ceil(rows / FEW);

function facts(rows) {
  const random = randomFrom(1);
  const strings = (choices) => listOf(rows, () => choices[Math.floor(random() * choices.length)]);
  const integers = (greatest) => new Int32Array(rows).map(() => 1 + random() * greatest);
  return {
    id1: strings(labels(FEW, 3)),
    id2: strings(labels(FEW, 3)),
    id3: strings(labels(manyOf(rows), 10)),
    id4: integers(FEW),
    id5: integers(FEW),
    id6: integers(manyOf(rows)),
    v1: integers(5),
    v2: integers(15),
    v3: new Float64Array(rows).map(() => Math.round(random() * 1e8) / 1e6),
  };
}

function lookup(rows) {
  const random = randomFrom(2);
  const id6 = new Int32Array(manyOf(rows)).map((_, index) => index + 1);
  return {
    id6,
    region: listOf(id6.length, () => `region${Math.floor(random() * 25)}`),
    weight: Float64Array.from(id6, random),
  };
}

function texts(rows) {
  const random = randomFrom(3);
  const below = (count) => Math.floor(random() * count);
  const words = listOf(WORDS, () => String.fromCharCode(...listOf(3 + below(6), () => 97 + below(26))));
  return { text: listOf(Math.ceil(rows / 4), () => listOf(3 + below(5), () => words[below(WORDS)]).join(' ')) };
}

function objects(rows) {
  const { id1, id4, v1, v3 } = facts(rows);
  return listOf(rows, (row) => ({ id1: id1[row], id4: id4[row], v1: v1[row], v3: v3[row] }));
}

const COLUMNAR = { facts, lookup, texts };
const csvPath = (folder, name) => join(folder, `${name}.csv`);

/** DuckDB loads all its tables from them. */
export const needsCsvFiles = (jobs, engines) => jobs.includes('readCsv') || engines.includes('duckdb');

export function writeCsvFiles(folder, rows) {
  for (const [name, make] of Object.entries(COLUMNAR)) {
    const table = make(rows);
    const columns = Object.values(table);
    const { length } = columns[0];
    writeFileSync(csvPath(folder, name), `${Object.keys(table).join()}\n`);
    for (let start = 0; start < length; start += LINES_PER_WRITE) {
      const line = (index) => `${columns.map((column) => column[start + index]).join()}\n`;
      appendFileSync(csvPath(folder, name), listOf(Math.min(LINES_PER_WRITE, length - start), line).join(''));
    }
  }
}

/** Has an engine take in one of the inputs that jobs read. This is not timed. */
export async function prepareInput(name, engine, { folder, rows }) {
  if (name === 'varied') return engine.loadVaried(await prepareInput('facts', engine, { folder, rows }));
  if (name === 'objects') return objects(rows);
  if (name === 'csv') return csvPath(folder, 'facts');
  return engine.load({ name, columns: () => COLUMNAR[name](rows), path: csvPath(folder, name) });
}

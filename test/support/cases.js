// Runs the programs of test/cases, whose answers were recorded from real Spark.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { compileFunction } from 'node:vm';
import { SparkError, Window, col, expr, functions, lit, when } from 'flintframe';

export const CASES = fileURLToPath(new URL('../cases', import.meta.url));

export const caseFiles = () =>
  readdirSync(CASES, { recursive: true })
    .filter((name) => name.endsWith('.jsonl'))
    .sort();

export const readCases = (file) =>
  readFileSync(join(CASES, file), 'utf8')
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** The statement that makes each of the views that cases may use, by the view's name. */
export const VIEWS = new Map(
  readFileSync(join(CASES, 'tables.sql'), 'utf8')
    .split(/;\n/)
    .filter((statement) => statement.trim())
    .map((statement) => [statement.match(/VIEW (\w+)/)[1], statement]),
);

/** What the action writes to the console. */
export async function printed(action) {
  const { log } = console;
  const lines = [];
  console.log = (line = '') => lines.push(line);
  try {
    await action();
  } finally {
    console.log = log;
  }
  return lines.join('\n').trimEnd();
}

/** A DataFrame's column names, types and rows, with each cell as Spark's text for it. */
export async function asText(frame) {
  const { fields } = await frame.schema();
  const types = fields.map((field) => field.dataType.simpleString());
  const keys = types.map((_, index) => `c${index}`);
  const casts = keys.map((key, index) => `${types[index] === 'binary' ? 'hex' : 'string'}(${key}) AS ${key}`);
  const rows = await frame
    .toDF(...keys)
    .selectExpr(...casts)
    .collect();
  return { names: fields.map((field) => field.name), types, rows: rows.map((row) => keys.map((key) => row[key])) };
}

async function answer(recorded, spark) {
  const { sql, js, conf = {}, setup = [] } = recorded;
  for (const [key, value] of Object.entries(conf)) await spark.conf.set(key, value);
  const words = new Set(`${sql ?? js} ${setup}`.toLowerCase().match(/\w+/g));
  const views = [...VIEWS.keys()].filter((name) => words.has(name));
  for (const statement of [...views.map((name) => VIEWS.get(name)), ...setup]) spark.sql(statement);
  if (sql) return asText(spark.sql(sql));
  const scope = { spark, F: functions, col, lit, expr, when, Window };
  for (const name of views) scope[name] = spark.table(name);
  const program = () => compileFunction(`return ${js}`, Object.keys(scope))(...Object.values(scope));
  if ('prints' in recorded) return { prints: await printed(program) };
  const value = await program();
  return 'value' in recorded || !value?.schema ? { value } : asText(value);
}

const DECIMAL_NUMBER = /-?\d+\.\d+(?:E-?\d+)?/g;

/** Doubles may differ in their last digits, as sums in another order and other maths libraries make them. */
const isClose = (ours, theirs) => Math.abs(ours - theirs) <= Math.max(1e-9 * Math.abs(theirs), 1e-12);

export function sameText(ours, theirs) {
  if (ours === null || theirs === null) return ours === theirs;
  const numbers = (text) => text.match(DECIMAL_NUMBER)?.map(Number) ?? [];
  return (
    ours.replace(DECIMAL_NUMBER, '#') === theirs.replace(DECIMAL_NUMBER, '#') &&
    numbers(ours).every((number, index) => isClose(number, numbers(theirs)[index]))
  );
}

function sameRows(ours, { rows, types, ordered }) {
  const sameCell = (cell, other, index) =>
    cell === other || (/double|float/.test(types[index]) && sameText(cell, other));
  const unmatched = [...rows];
  const takeMatch = (row) => {
    const at = unmatched.findIndex((other) => row.every((cell, index) => sameCell(cell, other[index], index)));
    return (ordered ? at === 0 : at >= 0) && unmatched.splice(at, 1);
  };
  return ours.every(takeMatch) && unmatched.length === 0;
}

function sameValue(ours, theirs) {
  if (typeof theirs === 'number') return typeof ours === 'number' && isClose(ours, theirs);
  if (!Array.isArray(theirs)) return ours === theirs;
  return ours?.length === theirs.length && theirs.every((item, index) => sameValue(ours[index], item));
}

/** How a session's answer differs from the recorded one, or undefined if it does not. */
export async function differenceOn(spark, recorded) {
  let ours;
  try {
    ours = await answer(recorded, spark);
  } catch (error) {
    const family = (condition) => condition?.split('.')[0];
    const expected = recorded.error === '*' || (recorded.error && family(recorded.error) === family(error.condition));
    return error instanceof SparkError && expected ? undefined : `fails with ${error.message}`;
  }
  const agrees = {
    error: false,
    prints: ours.prints === recorded.prints,
    value: sameValue(ours.value, recorded.value),
    types: isDeepStrictEqual(ours.types, recorded.types),
    names: isDeepStrictEqual(ours.names, recorded.names),
    rows: recorded.rows && ours.rows && sameRows(ours.rows, recorded),
  };
  const key = Object.keys(agrees).find((name) => name in recorded && !agrees[name]);
  return key && `${key}: ours ${JSON.stringify(ours[key] ?? ours.rows)}, Spark's ${JSON.stringify(recorded[key])}`;
}

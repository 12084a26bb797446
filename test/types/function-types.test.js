// Runs each fluent case, and has the compiler check that the values which came out fit the function's declared type.
import { readFileSync, readdirSync } from 'node:fs';
import test from 'ava';
import { Decimal } from 'decimal.js';
import * as flintframe from 'flintframe';
import { functionDefinitions } from '../../scripts/reference/definitions.js';
import { compile } from './compiler.js';

const { Session, Window, col, expr, functions: F, lit, when } = flintframe;
const CLASSES = ['YearMonthInterval', 'DayTimeInterval', 'CalendarInterval', 'VariantValue'];

/** The TypeScript type of a value. The docs say that a BIGINT is typed `number` even where it is too large for one. */
function typeText(value) {
  const union = (values) => [...new Set(values.map(typeText))].join(' | ') || 'never';
  if (value === null) return 'null';
  if (typeof value !== 'object') return typeof value === 'bigint' ? 'number' : typeof value;
  if (Array.isArray(value)) return `(${union(value)})[]`;
  if (value instanceof Map) return `Map<${union([...value.keys()])}, ${union([...value.values()])}>`;
  const classes = { Decimal, Date, Uint8Array, ...Object.fromEntries(CLASSES.map((name) => [name, flintframe[name]])) };
  const fields = () => Object.entries(value).map(([name, item]) => `${JSON.stringify(name)}: ${typeText(item)}`);
  return Object.keys(classes).find((name) => value instanceof classes[name]) ?? `{ ${fields().join('; ')} }`;
}

function checkOf({ js, error, conf, types, rows }) {
  const [, source, call] = /^(spark\.sql\("(?:[^"\\]|\\.)*"\))\.(?:select|agg)\((F\..*)\)$/.exec(js) ?? [];
  // No Date holds a time that many years away.
  if (/\d{5}-\d\d-\d\d/.test(js + JSON.stringify(rows))) return [];
  if (!call || error || conf || types.length !== 1) return [];
  const scope = { spark: new Session(), F, Window, col, expr, lit, when };
  const rowsOf = (code) => new Function(...Object.keys(scope), `return ${code}`)(...Object.values(scope)).collectSync();
  const union = (rows) => [...new Set(rows.map(typeText))].join(' | ') || 'never';
  const [input, output] = [rowsOf(source), rowsOf(`${source}.select(${call}.alias('v'))`)];
  return [`fits(of<${union(input)}>().select(${call}.alias('v')))<${union(output)}>();`];
}

test("each function's values fit its type", (t) => {
  const checks = readFileSync(new URL('../cases/functions/fluent.jsonl', import.meta.url), 'utf8')
    .trim()
    .split('\n')
    .flatMap((line) => checkOf(JSON.parse(line)));
  const program = `
    import type { Decimal } from 'decimal.js';
    import { type DataFrame, ${CLASSES.join(', ')}, Window, col, expr, functions as F, lit, when } from 'flintframe';
    declare function of<Row>(): DataFrame<Row>;
    declare function fits<Row>(frame: DataFrame<Row>): <Actual extends Row>() => Actual;
    ${checks.join('\n')}`;
  t.true(checks.length > 700);
  const errors = compile({ 'functions.ts': program }).errors('functions.ts');
  t.deepEqual(
    errors.map(({ code, message }) => `${code} ${message.split('\n')[0]}`),
    [],
  );
});

test('a function that says when it gives NULL is not typed as NULL only for a NULL argument', async (t) => {
  const declarations = readdirSync('dist/types/functions', { recursive: true })
    .filter((name) => name.endsWith('.d.ts'))
    .flatMap((name) => readFileSync(`dist/types/functions/${name}`, 'utf8').split(/^export declare function /m));
  const strict = declarations.filter((text) => /^\w+<[^]*?Strict</.test(text.split('/**')[0]));
  const names = strict.map((text) => /^\w+/.exec(text)[0]);
  const definitions = await functionDefinitions();
  t.true(names.includes('upper'));
  t.deepEqual(
    names.filter((name) => ![undefined, 'byArguments'].includes(definitions.get(name)?.nullable)),
    [],
  );
});

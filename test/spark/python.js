// Rewrites a fluent program as PySpark, by running it on objects that only note what is done to them.
import { compileFunction } from 'node:vm';

const SOURCE = Symbol('source');
const OPERATORS = { plus: 'add', minus: 'sub', multiply: 'mul', divide: 'truediv', mod: 'mod', and: 'and', or: 'or' };
const COMPARISONS = { equalTo: 'eq', eq: 'eq', notEqual: 'ne', neq: 'ne', gt: 'gt', lt: 'lt' };
const SPECIAL = {
  ...OPERATORS,
  ...COMPARISONS,
  geq: 'ge',
  gte: 'ge',
  leq: 'le',
  lte: 'le',
  not: 'invert',
  col: 'getitem',
};

function attribute(owner, name) {
  if (owner === 'F') return `getattr(F, '${name}')`;
  return `${owner}.${Object.hasOwn(SPECIAL, name) ? `__${SPECIAL[name]}__` : name === 'as' ? 'alias' : name}`;
}

function standIn(source) {
  return new Proxy(Function.prototype, {
    get: (_, name) => (name === SOURCE ? source : standIn(attribute(source, name))),
    // What is an action here is a plain attribute there.
    apply: (_, __, args) =>
      standIn(/\.(columns|dtypes)$/.test(source) ? source : `${source}(${args.map(python).join(', ')})`),
  });
}

let lambdas = 0;

function python(value) {
  if (value === null || value === undefined) return 'None';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (Array.isArray(value)) return `[${value.map(python).join(', ')}]`;
  if (typeof value === 'object') return `{${Object.entries(value).map((entry) => entry.map(python).join(': '))}}`;
  if (typeof value !== 'function') return JSON.stringify(value);
  if (value[SOURCE]) return value[SOURCE];
  const parameters = Array.from({ length: value.length }, () => `x${lambdas++}`);
  return `(lambda ${parameters.join(', ')}: ${python(value(...parameters.map(standIn)))})`;
}

function sqlLiteral(value) {
  const list = (items) => items.map(sqlLiteral).join(', ');
  if (typeof value === 'number') return Number.isInteger(value) ? `${value}L` : `double('${value}')`;
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  if (value instanceof Date) return `TIMESTAMP '${value.toISOString()}'`;
  if (Array.isArray(value)) return `array(${list(value)})`;
  return value instanceof Map
    ? `map(${list([...value].flat())})`
    : `named_struct(${list(Object.entries(value).flat())})`;
}

/** A query for the rows that `fromColumns` makes. */
function queryOfColumns(columns) {
  const entries = Object.entries(columns);
  const rows = entries[0][1].map((_, at) => Object.fromEntries(entries.map(([name, values]) => [name, values[at]])));
  return `SELECT inline(${sqlLiteral(rows)})`;
}

export function toPython(program, views) {
  const scope = {
    ...Object.fromEntries(['spark', 'F', 'Window', ...views].map((name) => [name, standIn(name)])),
    ...Object.fromEntries(['col', 'lit', 'expr', 'when'].map((name) => [name, standIn(`F.${name}`)])),
    fromColumns: (columns) => standIn(`spark.sql(${python(queryOfColumns(columns))})`),
    range: standIn('spark.range'),
    sql: (text) => standIn(`spark.sql(${python(String(text))})`),
  };
  return python(compileFunction(`return ${program}`, Object.keys(scope))(...Object.values(scope)));
}

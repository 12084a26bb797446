// Seeded queries in which two calls that differ in one argument meet. The calls are those of the recorded cases.
import fc from 'fast-check';
import { oneOf, recordedStatements, sample } from '../safety/fuzz.js';

const TOKEN = /[rR]'[^']*'|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[^]/gu;

/** A statement that selects one call: its function, its arguments, the clauses after them, and its FROM. */
function parse(statement) {
  const [, name, rest] = /^SELECT (?:id, )?(\w+)\((.*)$/s.exec(statement) ?? [];
  const args = [''];
  let [depth, length] = [0, 0];
  for (const token of rest?.match(TOKEN) ?? []) {
    length += token.length;
    if (depth === 0 && token === ')') {
      const [, clauses, from] = /^(.*?)(?: AS r)?(?:, k)?( FROM .*)?$/s.exec(rest.slice(length));
      const isAlone = clauses === '' || (from && /^ (OVER|IGNORE|RESPECT|WITHIN|FILTER)/.test(clauses));
      return isAlone ? { name, args: args.map((arg) => arg.trim()), clauses, from } : undefined;
    }
    depth += Number('(['.includes(token)) - Number(')]'.includes(token));
    if (depth === 0 && token === ',') args.push('');
    else args[args.length - 1] += token;
  }
  return undefined;
}

/** Their values are not the same from one query to the next. */
const VARYING =
  /rand|uuid|shuffle|uniform|current|now|localtimestamp|unix_timestamp\(\)|monotonic|aes_encrypt|reflect|java_method/;

const families = new Map();
for (const call of recordedStatements('functions').map(parse)) {
  if (!call || VARYING.test(`${call.name}(${call.args})`) || call.args[0] === '') continue;
  const key = `${call.name} ${call.args.length} ${Boolean(call.from)}`;
  families.set(key, [...(families.get(key) ?? []), call]);
}

const textOf = ({ name, clauses }, args) => `CAST(${name}(${args.join(', ')})${clauses} AS STRING)`;

/** Two calls, and a table for them. Where the case had only constants, one that both calls share becomes a column. */
function twinsOf([call, other, third, changed, varied]) {
  const { args, from } = call;
  const at = changed % args.length;
  const twin = args.with(at, other.args[at]);
  if (from) return { calls: [textOf(call, args), textOf({ ...call, clauses: other.clauses }, twin)], from };
  const column = args.length === 1 ? at : (at + 1 + (varied % (args.length - 1))) % args.length;
  const rows = [call, other, third].map((source, id) => `(${id}, ${source.args[column]}, ${other.args[at]})`);
  const second = args.length === 1 ? ['w'] : twin.with(column, 'v');
  return {
    calls: [textOf(call, args.with(column, 'v')), textOf(call, second)],
    from: ` FROM VALUES ${rows}, (3, NULL, NULL) AS t(id, v, w)`,
    isScalar: true,
  };
}

/** `each` pairs for every function and number of arguments. */
export function twins(each) {
  return [...families.values()].flatMap((calls) =>
    sample(fc.tuple(oneOf(calls), oneOf(calls), oneOf(calls), fc.nat(), fc.nat()), each).map(twinsOf),
  );
}

/** Queries of two expressions, which also get the table `t` and some values that they take. */
const SHAPES = [
  (a, b) => `SELECT id FROM t WHERE ${a} = :x OR ${b} = :x OR ${a} = :y OR ${b} = :y`,
  (a, b) => `SELECT id FROM t WHERE ${a} = :x AND ${b} = :x`,
  (a, b) => `SELECT id FROM t WHERE (${a} = :y AND id >= 0) OR (${b} = :y AND id >= 0)`,
  (a, b) => `SELECT id, CASE WHEN ${a} = :y THEN 1 WHEN ${b} = :y THEN 2 END, ${a}, ${b} FROM t`,
  (a, b) => `SELECT ${b}, ${a}, count(*) FROM t GROUP BY ${a}, ${b}`,
  (a, b) => `SELECT max(${a}), max(${b}), count(DISTINCT ${a}), count(DISTINCT ${b}) FROM t`,
  (a, b) => `SELECT id, max(${a}) OVER (ORDER BY id), max(${b}) OVER (ORDER BY id) FROM t`,
  (a, b) => `SELECT id, count(*) OVER (PARTITION BY ${a}), count(*) OVER (PARTITION BY ${b}) FROM t`,
  (a, b) => `SELECT id, k FROM t JOIN VALUES (:x), (:y) AS u(k) ON ${a} = k OR ${b} = k`,
  (a, b) => `SELECT id, k FROM t JOIN VALUES (:x), (:y) AS u(k) ON ${a} = k AND ${b} = k`,
];

const rowsOf = (session, text, parameters) => session.sql(text, parameters).collectSync();
const cellsOf = (frame) => frame.map((row) => JSON.stringify(Object.values(row))).sort();

/** The values of a call when it is the only one in its query, or nothing if it fails. */
function alone(session, call, from) {
  try {
    return rowsOf(session, `SELECT ${call} AS value${from}`).map(({ value }) => value);
  } catch {
    return undefined;
  }
}

function answer(session, text, parameters) {
  const frame = session.sql(text, parameters);
  const names = frame.schemaSync().fields.map((_, index) => `c${index}`);
  return cellsOf(frame.toDF(...names).collectSync()).join();
}

/**
 * The queries that differ, with the optimiser or without it, from the same query over each call's values alone.
 * @param isShapeUsed Picks, for each pair, among the shapes.
 */
export function differences(Session, pairs, isShapeUsed = () => true) {
  const [optimised, plain] = [true, false].map(
    (isOn) =>
      new Session({
        conf: {
          'flintframe.optimizer.enabled': isOn,
          'flintframe.codegen.enabled': false,
          'spark.sql.ansi.enabled': false,
        },
      }),
  );
  const found = [];
  let compared = 0;
  pairs.forEach(({ calls, from, isScalar }, index) => {
    const [first, second] = calls.map((call) => alone(plain, call, from));
    // Text that is not valid UTF-8 does not survive its way through JS.
    if (!first || !second || calls[0] === calls[1] || `${first}${second}`.includes('\ufffd')) return;
    compared++;
    const known = plain.createDataFrame(
      first.map((a, id) => ({ id, a, b: second[id] })),
      'id INT, a STRING, b STRING',
    );
    known.createOrReplaceTempView('known');
    const parameters = { x: first[0] ?? '', y: second[0] ?? '' };
    const shapes = isScalar
      ? SHAPES.filter((_, shape) => isShapeUsed(index, shape))
      : [(a, b) => `SELECT ${a}, ${b} FROM t`];
    for (const shape of shapes) {
      const expected = answer(plain, shape('a', 'b').replace(' FROM t', ' FROM known'), parameters);
      const text = shape('\0', '\u0001')
        .replace(' FROM t', () => from)
        .replaceAll('\0', () => calls[0])
        .replaceAll('\u0001', () => calls[1]);
      if ([optimised, plain].some((session) => answer(session, text, parameters) !== expected)) found.push(text);
    }
  });
  return { found, compared };
}

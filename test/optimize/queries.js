// Random queries of many shapes over the views `TABLES`. They cannot fail, and their rows do not depend on any order.
import { below, chance, freshName, pick, some } from '../differential/random.js';

const NUMBERS = ['id', 'k', 'g', 'v'];
const compare = () => pick('=', '<', '<=', '>', '>=', '<>');

/** A scope lists the aliases in sight. Every relation has the columns id, k, g, v and s. */
const column = (scope) => `${pick(...scope)}.${pick(...NUMBERS)}`;

function value(scope) {
  const [own, other] = [column(scope), column(scope)];
  if (chance(0.7)) return own;
  const guarded = `CASE WHEN ${own} <> 0 THEN int(12 / ${own}) + int(12 / ${own}) ELSE ${other} END`;
  return pick(
    `${own} + ${below(3)}`,
    `${own} % 3`,
    `coalesce(${own}, ${other})`,
    `abs(${own} - 2) * abs(${own} - 2) % 9`,
    guarded,
  );
}

function test(scope) {
  if (chance(0.15)) return `(${test(scope)} ${pick('OR', 'AND')} ${test(scope)})`;
  const subject = value(scope);
  const tests = [`${subject} IS NOT NULL`, `${subject} IN (0, 1, 2, 4)`, `${pick(...scope)}.s ${compare()} 'b'`];
  return chance(0.6)
    ? `${subject} ${pick('<', '<', '>', '<>', '=')} ${below(8)}`
    : pick(...tests, `${subject} IS NULL`);
}

function link(left, right) {
  const name = pick('id', 'id', 'k', 'k', 'g');
  const equality = `${pick(...left)}.${name} = ${right}.${chance(0.8) ? name : pick(...NUMBERS)}`;
  const inequality = `${value(left)} ${compare()} ${value([right])}`;
  const band = `${right}.id BETWEEN ${column(left)} AND ${column(left)} + 2`;
  if (chance(0.6)) return equality;
  const computed = `${value(left)} ${pick('=', '<=>')} ${value([right])}`;
  return pick(
    computed,
    band,
    `${equality} AND ${inequality}`,
    `${equality} AND ${computed}`,
    `${equality} AND ${test([right])}`,
  );
}

const items = (scope) =>
  `${NUMBERS.map((name) => `int(${chance(0.6) ? `${pick(...scope)}.${name}` : value(scope)}) AS ${name}`)}, ${pick(...scope)}.s`;
const total = (scope) => `${pick('sum', 'sum', 'count', 'min', 'max', 'avg')}(${value(scope)})`;
const ordering = (alias) =>
  [...new Set([pick(...NUMBERS), ...NUMBERS, 's'])].map((name) => `${alias}.${name} ${pick('ASC', 'DESC')}`);

/** A relation to select from, as `{ sql, alias }`. It may refer to the aliases `outer`. */
function source(context) {
  const alias = freshName('r');
  const { depth, names } = context;
  const isNested = depth > 0 && chance(0.5);
  return { alias, sql: `${isNested ? `(${relation({ ...context, depth: depth - 1 })})` : pick(...names)} ${alias}` };
}

function conditions(scope, { outer }, more = []) {
  const correlation = () => pick(link(outer, pick(...scope)), `${column(outer)} ${compare()} ${column(scope)}`);
  const all = [...more, ...(outer.length > 0 && chance(0.7) ? [correlation()] : []), ...some(0, 1, () => test(scope))];
  return all.length > 0 ? `WHERE ${all.join(' AND ')}` : '';
}

function filtered(context) {
  const { sql, alias } = source(context);
  return `SELECT ${items([alias, alias, ...context.outer.filter(() => chance(0.2))])} FROM ${sql} ${conditions([alias], context)}`;
}

function withGuardedColumn(context) {
  const columns = `id, k, g, s, v, int(${pick(6, '2 * 3')} / coalesce(nullif(v, 0), 1)) AS ratio`;
  return `SELECT id, k, g, if(v > 0, ratio, 1 + 1) AS v, s FROM (SELECT ${columns} FROM (${filtered(context)}))`;
}

function joined(context) {
  const first = source(context);
  const [scope, postponed] = [[first.alias], []];
  let from = first.sql;
  for (let count = context.outer.length > 0 ? 1 : pick(1, 1, 2, 2, 4); count > 0; count--) {
    const { sql, alias } = source({ ...context, depth: context.depth - below(2) });
    const type = pick('INNER', 'INNER', 'INNER', 'CROSS', 'LEFT', 'LEFT', 'SEMI', 'ANTI', 'RIGHT', 'FULL');
    const on = link(scope, alias);
    const isCross = type === 'CROSS' && postponed.length === 0;
    if (isCross) postponed.push(on);
    from += isCross ? ` CROSS JOIN ${sql}` : ` ${type === 'CROSS' ? 'INNER' : type} JOIN ${sql} ON ${on}`;
    if (type !== 'SEMI' && type !== 'ANTI') scope.push(alias);
  }
  return { scope, from: `${from} ${conditions(scope, context, postponed)}` };
}

function projectedJoin(context) {
  const { scope, from } = joined(context);
  return `SELECT ${items(scope)} FROM ${from}`;
}

function grouped(context) {
  const { sql, alias } = source(context);
  const { scope, from } = chance(0.6)
    ? joined(context)
    : { scope: [alias], from: `${sql} ${conditions([alias], context)}` };
  const measured = chance(0.7) ? [pick(...scope)] : scope;
  const totals = `int(${total(measured)}) % 50 AS id, int(${chance(0.4) ? 'count(*)' : total(measured)}) % 50 AS v`;
  if (chance(0.2)) return `SELECT 1 AS k, 1 + 1 AS g, 'a' AS s, ${totals} FROM ${from}`;
  const [k, g, s] = ['k', 'g', 's'].map((name) => `${pick(...scope)}.${name}`);
  const sets = [
    `ROLLUP (${k}, ${g}, ${s})`,
    `CUBE (${k}, ${g}, ${s})`,
    `GROUPING SETS ((${k}, ${s}), (${g}), (${g}), ())`,
  ];
  if (chance(0.35))
    return `SELECT ${k}, ${g} + int(grouping_id()) AS g, ${s}, ${totals} FROM ${from} GROUP BY ${pick(...sets)}`;
  return `SELECT ${k}, ${g}, ${s}, ${totals} FROM ${from} GROUP BY ${k}, ${g}, ${s}`;
}

function withSubquery(context) {
  const { sql, alias } = source(context);
  const outer = chance(0.85) ? [alias] : [];
  const inner = `(${relation({ ...context, depth: context.depth - 1, outer })}) q`;
  const not = pick('', 'NOT ');
  const scalar = pick(
    `(SELECT ${total(['q'])} FROM ${inner})`,
    `(SELECT q.v FROM ${inner} ORDER BY ${ordering('q')} LIMIT 1)`,
  );
  if (chance(0.2))
    return `SELECT ${alias}.id, ${alias}.k, ${alias}.g, int(${scalar}) % 50 AS v, ${alias}.s FROM ${sql}`;
  if (chance(0.2)) return `SELECT ${items([alias, 'q'])} FROM ${sql} ${pick('', 'LEFT')} JOIN LATERAL ${inner}`;
  const condition = pick(
    `${not}EXISTS (SELECT 1 FROM ${inner})`,
    `${column([alias])} ${not}IN (SELECT ${column(['q'])} FROM ${inner})`,
    `(${alias}.k, ${alias}.v, ${alias}.s) ${not}IN (SELECT q.k, q.v, q.s FROM ${inner})`,
    `${column([alias])} ${compare()} ${scalar}`,
  );
  return `SELECT ${items([alias])} FROM ${sql} ${conditions([alias], context, [chance(0.2) ? `(${condition} OR ${test([alias])})` : condition])}`;
}

function withEarlierRows(context) {
  const [outer, inner] = [source(context), source({ ...context, outer: [] })];
  const [bounded, key] = [column([inner.alias]), pick('g', 'k', 's')];
  const equality = pick('', `AND ${inner.alias}.${key} ${pick('=', '<=>')} ${outer.alias}.${key}`);
  const rows = `FROM ${inner.sql} WHERE ${bounded} ${compare()} ${value([outer.alias])} ${equality}`;
  const nearest = `SELECT ${value([inner.alias])} ${rows} ORDER BY ${bounded} ${pick('ASC', 'DESC')}, ${ordering(inner.alias)} LIMIT 1`;
  const scalar = pick(nearest, `SELECT ${total([inner.alias])} ${rows}`);
  return `SELECT id, k, g, int((${scalar})) % 50 AS v, s FROM ${outer.sql}`;
}

function windowed(context) {
  const { sql, alias } = source(context);
  const window = `PARTITION BY ${pick('g', 's', 'k')} ORDER BY ${pick('v', 'v DESC', 'k DESC NULLS FIRST, v', 's')}`;
  const rank = `${pick('rank', 'dense_rank')}() OVER (${window})`;
  if (chance(0.5))
    return `SELECT id, k, g, n AS v, s FROM (SELECT *, ${rank} AS n FROM ${sql}) WHERE n ${pick('<=', '<', '=')} ${pick(1, 2, 3)}`;
  const first = `SELECT *, ${rank} AS n, id + 1 AS m FROM ${sql} ${conditions([alias], context)}`;
  return `SELECT n AS id, k, g, int(sum(${pick('m', 'm', 'n')}) OVER (${window})) % 50 AS v, s FROM (${first})`;
}

function combined(context) {
  const branch = (tag) => `SELECT id, k, ${tag} AS g, v, s FROM (${filtered(context)})`;
  const operator = pick('UNION ALL', 'UNION ALL', 'UNION', 'EXCEPT', 'INTERSECT ALL');
  return `SELECT * FROM (${branch(1)} ${operator} ${branch(pick(1, 2))}) ${pick('', `WHERE g = ${pick(1, 2)}`)}`;
}

function limited(context) {
  const { sql, alias } = source(context);
  return `SELECT * FROM ${sql} ${conditions([alias], context)} ORDER BY ${ordering(alias)} LIMIT ${pick(1, 5)} ${pick('', 'OFFSET 2')}`;
}

const counted = (context) =>
  `SELECT int(count(*)) AS id, 1 AS k, 2 AS g, 3 AS v, 'a' AS s FROM (${filtered(context)} ORDER BY v)`;

function relation(context) {
  const shapes = [
    filtered,
    projectedJoin,
    projectedJoin,
    grouped,
    grouped,
    windowed,
    combined,
    limited,
    counted,
    withGuardedColumn,
    withEarlierRows,
  ];
  return pick(...shapes, ...(context.depth > 0 ? [withSubquery, withSubquery, withSubquery] : []))(context);
}

export const TABLES = ['t0', 't1', 't2', 'text', 'nested'];
const NAMES = [...TABLES.slice(0, -1), '(SELECT r.id, r.k, r.g, r.v, r.s FROM nested)'];

export function randomQuery() {
  const context = { depth: pick(0, 1, 1, 2), names: NAMES, outer: [] };
  if (chance(0.8)) return relation(context);
  if (chance(0.3)) {
    const uses = `SELECT ${items(['a', 'b'])} FROM c a JOIN c b ON ${link(['a'], 'b')} WHERE a.g = ${below(3)} AND ${test(['b'])}`;
    return `WITH c AS (${grouped({ ...context, depth: 0 })}) ${uses}`;
  }
  const common = pick(grouped, grouped, relation)({ ...context, depth: 0 });
  return `WITH c AS (${common}) ${pick(projectedJoin, relation)({ ...context, depth: 1, names: ['c', 'c', 't0'] })}`;
}

/** A few rows, with a size and statistics that are made up: plans depend on them, and answers must not. */
export function randomTable() {
  const orNull = (given) => (chance(0.12) ? null : given);
  const rows = some(pick(0, 6, 6, 6, 6, 12), 20, (_, id) => [
    id,
    orNull(below(7)),
    below(3),
    orNull(below(9) - 2),
    orNull(pick(...'abc')),
  ]);
  const size = pick(rows.length, 500, 30_000, 1e6, 1e6, 1e8);
  const statistics = some(5, 5, () => {
    const distinct = Math.min(size, pick(3, 40, 5000, size));
    return pick(
      undefined,
      { min: 0, max: distinct },
      { distinct, nullFraction: pick(0, 0.3, 1) },
      { distinct, min: -5, max: distinct },
    );
  });
  return { rows, size, statistics: (index) => statistics[index] };
}

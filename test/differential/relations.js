// Random queries, as `{ sql, columns, isOrdered }`.
import { either } from './dialects.js';
import { aggregate, akin, compare, condition, expression, integer, rough } from './expressions.js';
import { chance, freshName, pick, some } from './random.js';
import { SIZES, SKEWED, STORED, STORES } from './tables.js';

const sqlOf = (items) => items.map(({ sql }) => sql).join(', ');
const ordering = (keys) =>
  [...new Set(keys)].map((key) => `${key} ${pick('ASC', 'DESC')} NULLS ${pick('FIRST', 'LAST')}`);

function select(items, rest) {
  const columns = items.map((item) => ({ ...item, name: freshName('c') }));
  return { sql: `SELECT ${columns.map(({ sql, name }) => `${sql} AS ${name}`).join(', ')} FROM ${rest}`, columns };
}

/** Gives a relation an alias, to select from. */
function from({ sql, columns, table = `(${sql})` }, alias = freshName('t')) {
  const exact = columns.filter(({ kind }) => kind !== 'rough');
  return { sql: `${table} ${alias}`, columns: exact.map((column) => ({ ...column, sql: `${alias}.${column.name}` })) };
}

const stored = (size = pick('big', ...Object.keys(SIZES))) =>
  from({ table: `${size}_${pick('memory', ...STORES)}`, columns: STORED });
const source = (depth) => (depth > 0 && chance(0.6) ? from(relation(depth - 1)) : stored());
const filtered = ({ sql, columns }) => (chance(0.35) ? `${sql} WHERE ${condition(columns)}` : sql);
const project = (input, least, most) =>
  select(
    some(least, most, () => expression(input.columns)),
    filtered(input),
  );
const partner = ({ columns }, key) =>
  (chance(0.8) && columns.find(({ like }) => like === key.like)) || akin(columns, key);

function joined(depth) {
  let { sql, columns } = source(depth);
  for (let count = pick(1, 1, 2, 3, 4); count > 0; count--) {
    const [table, keys] = [stored(), some(1, pick(1, 1, 1, 3), () => pick(...columns))];
    const own = keys.map((key) => partner(table, key));
    const grouping = own.every(({ name }) => SKEWED.includes(name)) || chance(0.3) ? ` GROUP BY ${sqlOf(own)}` : '';
    const others = some(1, 2, () => (grouping ? aggregate : expression)(table.columns));
    const side = from(select([...own, ...others], filtered(table) + grouping));
    const [type, both] = [
      pick('INNER', 'LEFT', 'LEFT', 'RIGHT', 'FULL', 'SEMI', 'ANTI'),
      [...columns, ...side.columns],
    ];
    const on = keys.map(
      (key, at) => `(${key.sql} ${at && chance(0.3) ? 'IS NOT DISTINCT FROM' : '='} ${side.columns[at].sql})`,
    );
    // DuckDB tries every pair of rows if an outer or anti join has a condition on a side that it keeps.
    const [last, isFree] = [side.columns.at(-1), type === 'INNER' || table.sql.startsWith('small')];
    if (isFree && chance(0.6)) on.push(condition(both));
    else if (['LEFT', 'SEMI', 'ANTI'].includes(type) && chance(0.2)) on.push(condition(side.columns));
    else if (akin(columns, last) && chance(0.3)) on.push(`${akin(columns, last).sql} ${compare()} ${last.sql}`);
    sql += ` ${type} JOIN ${side.sql} ON ${on.join(' AND ')}`;
    if (type !== 'SEMI' && type !== 'ANTI') columns = both;
  }
  return project({ sql, columns }, 2, 5);
}

function withSubquery(depth) {
  const [outer, inner] = [source(depth), stored()];
  const [key, member, items] = [
    pick(...outer.columns),
    pick(...outer.columns),
    some(1, 3, () => expression(outer.columns)),
  ];
  const [own, other, total, not] = [
    partner(inner, key),
    partner(inner, member),
    aggregate(inner.columns),
    pick('', 'NOT '),
  ];
  const equal = `FROM ${inner.sql} WHERE ${own.sql} = ${key.sql}`;
  if (chance(0.3)) return select([...items, { ...total, sql: `(SELECT ${total.sql} ${equal})` }], filtered(outer));
  const extra =
    SKEWED.includes(own.name) || chance(0.5) ? condition(inner.columns) : `${other.sql} ${compare()} ${member.sql}`;
  const test = pick(
    `${not}EXISTS (SELECT 1 ${equal} AND ${extra})`,
    `${key.sql} ${not}IN (SELECT ${own.sql} FROM ${filtered(inner)})`,
    `${member.sql} ${not}IN (SELECT ${other.sql} ${equal} AND ${extra})`,
    `${member.sql} ${compare()} (SELECT max(${other.sql}) ${equal})`,
  );
  return select(
    items,
    `${outer.sql} WHERE ${test}${chance(0.4) ? ` ${pick('AND', 'OR')} ${condition(outer.columns)}` : ''}`,
  );
}

function grouped(depth, input = source(depth)) {
  const totals = [integer('count(*)'), ...some(1, 4, () => aggregate(input.columns))];
  if (chance(0.15)) return select(totals, filtered(input));
  const sets = pick('', '', '', '', 'ROLLUP', 'CUBE');
  const keys = [...new Set(some(1, sets ? 2 : pick(1, 2, 5), () => pick(...input.columns)))];
  const having = `HAVING count(*) > ${pick(0, 0, 0, 1)}`; // It also drops the grand total that DuckDB gives for no rows.
  return select(
    [...keys, ...totals],
    `${filtered(input)} GROUP BY ${sets ? `${sets} (${sqlOf(keys)})` : sqlOf(keys)} ${having}`,
  );
}

function windowed(depth) {
  const { sql, columns } = from(project(source(depth), 2, 4));
  const partition = chance(0.75) ? `PARTITION BY ${sqlOf(some(1, 2, () => pick(...columns)))} ` : '';
  const [first, value, count] = [pick(...columns), pick(...columns), pick(1, 2, 13, 500)];
  const key = first.kind === 'int' ? `CAST(${first.sql} AS BIGINT)` : first.sql; // The edge of a RANGE must not overflow.
  // Rows that tie in the total order are equal, so it does not matter which gets which result.
  const [loose, total] = [[key], [key, ...columns.map(({ sql }) => sql)]].map(
    (keys) => `${partition}ORDER BY ${ordering(keys)}`,
  );
  const edge = (at) =>
    (at ? `${Math.abs(at)} ${at < 0 ? 'PRECEDING' : 'FOLLOWING'}` : 'CURRENT ROW').replace('Infinity', 'UNBOUNDED');
  const [low, high] = some(2, 2, () => pick(-3000, -40, -13, -2, 0, 0, 1, 12, 300)).sort((a, b) => a - b);
  const frame = `BETWEEN ${edge(chance(0.2) ? -Infinity : low)} AND ${edge(chance(0.2) ? Infinity : high)}`;
  const over = (call, window) => ({ ...call, sql: `${call.sql} OVER (${window})` });
  const calls = [
    over(pick(integer('rank()'), integer('dense_rank()'), rough('percent_rank()'), rough('cume_dist()')), loose),
    over(pick(integer('row_number()'), integer(`ntile(${count})`)), total),
    over({ ...value, sql: `${pick('lag', 'lead')}(${value.sql}, ${count})` }, total),
    over({ ...value, sql: `${pick('first_value', 'last_value')}(${value.sql})` }, `${total} ROWS ${frame}`),
    over(aggregate(columns, true), `${total} ROWS ${frame}`),
    over(aggregate(columns, true), ['int', 'double'].includes(first.kind) ? `${loose} RANGE ${frame}` : loose),
  ];
  return select([...columns, ...new Set(some(2, 4, () => pick(...calls)))], sql);
}

function combined(depth) {
  const [first, right] = [project(source(depth), 1, 3), stored()];
  const second = select(
    first.columns.map((column) => partner(right, column)),
    filtered(right),
  );
  return { ...first, sql: `${first.sql} ${pick('UNION', 'INTERSECT', 'EXCEPT')}${pick('', ' ALL')} ${second.sql}` };
}

function reused(depth) {
  const shared = { ...relation(depth - 1), table: freshName('w') };
  const [left, inner] = [from(shared), from(shared)];
  const right = from(select([inner.columns[0], aggregate(inner.columns)], `${filtered(inner)} GROUP BY 1`));
  const sql = `${left.sql} ${pick('INNER', 'LEFT', 'FULL')} JOIN ${right.sql} ON ${left.columns[0].sql} = ${right.columns[0].sql}`;
  const body = project({ sql, columns: [...left.columns, ...right.columns] }, 3, 5);
  return { ...body, sql: `WITH ${shared.table} AS (${shared.sql}) ${body.sql}` };
}

function sorted(depth) {
  const { sql, columns } = project(source(depth), 1, 4);
  const limit = chance(0.7) ? ` LIMIT ${pick(1, 17, 1000, 9000, 40_000)}${pick('', '', ' OFFSET 5000')}` : '';
  return { sql: `${sql} ORDER BY ${ordering(columns.map(({ name }) => name))}${limit}`, columns, isOrdered: true };
}

const named = ({ columns }, wanted) => columns.find(({ name }) => name === wanted);
/** A key of which a table has each value only a few times. */
const sparseKey = (table) => named(table, pick('id', 'k', 'b'));
const wide = ({ sql }) => `CAST(${sql} AS BIGINT)`;

function bandJoined() {
  const [left, right] = [stored(), stored()];
  const [point, start] = [wide(sparseKey(left)), wide(sparseKey(right))];
  const band = pick(
    `${point} >= ${start} AND ${point} < ${start} + ${pick(1, 3)}`,
    `${start} BETWEEN ${point} - 1 AND ${point} + 1`,
    `${point} < ${start} + 2 AND ${start} < ${point} + 2`,
    `${named(left, 'ts').sql} > ${named(right, 'ts').sql} AND ${named(left, 'ts').sql} < ${named(right, 'ts').sql} + INTERVAL 2 SECOND`,
  );
  const sql = `${left.sql} ${pick('INNER', 'INNER', 'LEFT')} JOIN ${right.sql} ON ${band}`;
  return project({ sql, columns: [...left.columns, ...right.columns] }, 2, 4);
}

function withDependentSubquery() {
  const [outer, inner, other] = [stored(), stored(), stored()];
  const key = sparseKey(outer);
  const [value, total] = [pick(...inner.columns), aggregate(inner.columns)];
  const earlier = (table) =>
    `FROM ${table.sql} WHERE ${sparseKey(table).sql} = ${key.sql} AND ${named(table, 'x').sql} ${pick('<', '>=')} ${named(outer, 'x').sql}`;
  const both = `SELECT ${named(inner, 'g').sql} AS g ${earlier(inner)} UNION SELECT ${named(other, 'g').sql} ${earlier(other)}`;
  const result = pick(
    { ...total, sql: `(SELECT ${total.sql} ${earlier(inner)})` },
    { ...value, sql: `(SELECT ${value.sql} ${earlier(inner)} ORDER BY ${ordering([value.sql])} LIMIT 1)` },
    integer(`(SELECT count(*) FROM (${both}))`),
  );
  return select([key, result], filtered(outer));
}

function notInSeveral() {
  const [outer, inner] = [stored('quarter'), stored('small')];
  const names = pick(['g', 'c'], ['id', 'g', 'c']);
  const [sought, listed] = [outer, inner].map((table) => names.map((name) => named(table, name)));
  const mayEqual = sought.map(({ sql }, at) => `coalesce(${sql} = ${listed[at].sql}, true)`).join(' AND ');
  const rows = `FROM ${inner.sql} WHERE ${listed[0].sql} IS NOT NULL AND ${condition(inner.columns)}`;
  const test = either(
    `(${sqlOf(sought)}) NOT IN (SELECT ${sqlOf(listed)} ${rows})`,
    `NOT EXISTS (SELECT 1 ${rows} AND ${mayEqual})`,
  );
  return select(sought, `${outer.sql} WHERE ${test}`);
}

/** Many rows for each key meet a few, and are then grouped. */
function star() {
  const [facts, small] = [stored(pick('big', 'half')), stored('small')];
  const narrowed = chance(0.5) ? ` WHERE ${named(small, 'id').sql} < ${pick(5, 40)}` : '';
  const side = from(select([named(small, 'id'), named(small, 'c'), named(small, 'd')], small.sql + narrowed));
  const sql = `${facts.sql} ${pick('INNER', 'LEFT')} JOIN ${side.sql} ON ${named(facts, 'g').sql} = ${side.columns[0].sql}`;
  const keys = side.columns.slice(1);
  const totals = some(1, 3, () => aggregate(facts.columns, true, pick(...facts.columns)));
  if (chance(0.3)) return select(keys, `${sql} GROUP BY ${sqlOf(keys)}`);
  return select([...keys, integer('count(*)'), ...totals], `${sql} GROUP BY ${sqlOf(keys)}`);
}

function topOfPartitions(depth) {
  const input = from(project(source(depth), 2, 4));
  const keys = input.columns.map(({ sql }) => sql);
  const [call, order] = pick(['row_number', keys], ['rank', keys.slice(-1)], ['dense_rank', keys.slice(-1)]);
  const rank = integer(`${call}() OVER (PARTITION BY ${keys[0]} ORDER BY ${ordering(order.toReversed())})`);
  const ranked = from(select([...input.columns, rank], input.sql));
  return select(ranked.columns, `${ranked.sql} WHERE ${ranked.columns.at(-1).sql} ${pick('= 1', '<= 3', '< 50')}`);
}

function windowedTwice() {
  const table = stored();
  const window = `OVER (PARTITION BY g ORDER BY ${ordering([pick('x', 's', 'ts')])})`;
  const first = `(SELECT *, rank() ${window} AS place FROM ${table.sql})`;
  const total = aggregate(
    STORED.map((column) => ({ ...column, sql: column.name })),
    true,
  );
  return select([integer('place'), { ...total, sql: `${total.sql} ${window}` }], first);
}

function tagged() {
  const [first, second] = [stored(), stored()];
  const key = sparseKey(first);
  const branches = [first, second].map((table, tag) =>
    select([integer(`${tag}`), named(table, key.name)], filtered(table)),
  );
  const both = from({ ...branches[0], sql: branches.map(({ sql }) => sql).join(' UNION ALL ') });
  return select(both.columns, `${both.sql} WHERE ${both.columns[0].sql} = ${pick(0, 1)}`);
}

function comparedGroups() {
  const [table, name] = [stored('big'), freshName('w')];
  const totals = select([named(table, 'g'), named(table, 'c'), aggregate(table.columns)], `${table.sql} GROUP BY 1, 2`);
  const [left, right] = [from({ ...totals, table: name }), from({ ...totals, table: name })];
  const filters = [left, right].map(({ columns }) => `${columns[0].sql} ${pick('=', '<=')} ${pick(0, 1, 2)}`);
  const rows = `${left.sql} JOIN ${right.sql} ON ${left.columns[1].sql} = ${right.columns[1].sql} WHERE ${filters.join(' AND ')}`;
  const body = select([...left.columns, ...right.columns], rows);
  return { ...body, sql: `WITH ${name} AS (${totals.sql}) ${body.sql}` };
}

function topRows() {
  const table = from({ table: `big_${pick('parquet', 'written')}`, columns: STORED });
  const { sql, columns } = select(
    [pick(sparseKey(table), named(table, 'ts')), ...table.columns.slice(3, 11)],
    table.sql,
  );
  return {
    sql: `${sql} ORDER BY ${ordering(columns.map(({ name }) => name))} LIMIT ${pick(1, 50)}`,
    columns,
    isOrdered: true,
  };
}

const COMMON = [joined, joined, withSubquery, grouped, grouped, windowed, combined, reused, sorted];
/** Each of these is there for one rule of the optimiser or one kind of join. */
const SPECIAL = [
  bandJoined,
  withDependentSubquery,
  notInSeveral,
  star,
  star,
  topOfPartitions,
  windowedTwice,
  tagged,
  comparedGroups,
  topRows,
];

export const relation = (depth) => pick(...(chance(0.3) ? SPECIAL : COMMON))(depth);

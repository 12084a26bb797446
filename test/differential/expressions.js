// Random expressions, as `{ sql, kind, like }`. The kind `rough` is for results that depend on the order of rounding, and
// nothing is computed from those.
import { either } from './dialects.js';
import { chance, pick, some } from './random.js';
import { STORED, WORDS } from './tables.js';

export const integer = (sql) => ({ sql, kind: 'int', like: 'g' });
export const rough = (sql) => ({ sql, kind: 'rough' });
const word = (sql) => ({ sql, kind: 'text', like: 'c' });
const date = (sql) => ({ sql: `CAST(${sql} AS DATE)`, kind: 'date', like: 'd' });

export const akin = (columns, { kind }) => pick(...columns.filter((column) => column.kind === kind));
export const compare = () => pick('=', '<>', '<>', '<', '<=', '<=', '>', '>=', '>=');
const literal = ({ like }) => STORED.find(({ name }) => name === like).literal();
const fragment = () => pick(...WORDS, '1', 'a1', 'prefix/', 'https', 'Z');
const formatted = (sql, spark, duckdb) => either(`date_format(${sql}, '${spark}')`, `strftime(${sql}, '${duckdb}')`);

/** What can be computed from each kind of value. `same` makes an expression of that kind, and `other` is another one. */
const CALLS = {
  int: (sql, same) => [integer(`${sql} % ${pick(2, 7, 1000)}`), same(`(CAST(${sql} AS BIGINT) - ${pick(1, 2 ** 31)})`)],
  double: (sql, same) => [same(`${sql} * -2`), same(`abs(${sql})`)],
  text: (sql, same, other) => [
    same(`substr(${sql}, ${pick(1, 2, 41)}, ${pick(1, 3, 50)})`),
    same(`(${sql} || ${other})`),
    same(`${pick('upper', 'lower', 'trim', 'reverse')}(${sql})`),
    same(`replace(${sql}, '${fragment()}', '${pick('', '日')}')`),
    same(`split_part(${sql}, '/', ${pick(1, 3, -1)})`),
    integer(`length(${sql})`),
    integer(`instr(${sql}, '${fragment()}')`),
  ],
  date: (sql, same, other) => [
    integer(`${pick('year', 'quarter', 'month', 'day', 'dayofyear', 'weekofyear')}(${sql})`),
    integer(`(dayofweek(${sql})${either('', ' + 1')})`),
    integer(either(`datediff(${sql}, ${other})`, `(${sql} - ${other})`)),
    date(`${sql} + INTERVAL ${pick('1 DAY', '45 DAY', '1 MONTH', '1 YEAR')}`),
    date(`date_trunc('${pick('week', 'month', 'quarter', 'year')}', ${sql})`),
    same(`last_day(${sql})`),
    word(formatted(sql, ...pick(['yyyy-MM', '%Y-%m'], ['EEE dd', '%a %d']))),
  ],
  time: (sql, same) => [
    date(sql),
    integer(`${pick('year', 'hour', 'minute')}(${sql})`),
    same(`(${sql} - INTERVAL ${pick('90 MINUTE', '1 SECOND')})`),
    word(formatted(sql, 'dd HH', '%d %H')),
  ],
  list: (sql, same) => [
    integer(`${either('cardinality', 'len')}(${sql})`),
    integer(`${either('try_element_at', 'list_extract')}(${sql}, ${pick(1, 3, -1)})`),
    integer(`${either('array_max', 'list_max')}(${sql})`),
    same(`${either('array_sort', 'list_sort')}(${sql})`),
    same(either(`filter(${sql}, item -> item % 2 = 0)`, `list_filter(${sql}, lambda item: item % 2 = 0)`)),
  ],
  struct: (sql) => [
    integer(`(${sql}).n`),
    word(`${either('try_element_at', 'list_extract')}((${sql}).words, ${pick(1, 2)})`),
    word(`${either('array_join', 'array_to_string')}((${sql}).words, '+')`),
  ],
};

const TESTS = {
  text: (sql) => [
    `${sql} ${pick('LIKE', 'NOT LIKE', 'ILIKE')} '${pick('', '%', '%', '_')}${fragment()}${pick('', '%', '%', '_%a')}'`,
    `${pick('contains', either('startswith', 'starts_with'), either('endswith', 'ends_with'))}(${sql}, '${fragment()}')`,
    `${either('regexp_like', 'regexp_matches')}(${sql}, '${pick('^[a-m]', '[0-9]{2}$', 'a.b|é', 'x/.[a-c]')}')`,
  ],
  list: (sql) => [`${either('array_contains', 'list_contains')}(${sql}, ${pick(7, 1, 502)})`],
};

export function expression(columns, column = pick(...columns)) {
  if (chance(0.65)) return column;
  const { sql, kind } = column;
  const same = (text) => ({ ...column, sql: text });
  const other = chance(0.5) ? akin(columns, column).sql : literal(column);
  if (CALLS[kind] && chance(0.7)) return pick(...CALLS[kind](sql, same, other));
  if (chance(0.5)) return same(`${pick('coalesce', 'greatest', 'least')}(${sql}, ${other})`);
  return same(`CASE WHEN ${condition(columns)} THEN ${sql} ELSE ${pick(other, 'NULL')} END`);
}

export function condition(columns, value = expression(columns)) {
  if (chance(0.2)) {
    // Two tests of one value differ in little, which tempts an optimiser to take them for one.
    const [first, second] = [condition(columns, value), condition(columns, chance(0.4) ? value : undefined)];
    return `${pick('', '', '', 'NOT ')}(${first} ${pick('AND', 'OR', 'OR')} ${second})`;
  }
  const { sql, kind } = value;
  if (TESTS[kind] && chance(0.6)) return pick(...TESTS[kind](sql));
  const isNested = kind === 'list' || kind === 'struct';
  if (!isNested && chance(0.1)) return `${sql} BETWEEN ${literal(value)} AND ${literal(value)}`;
  if (chance(0.75)) return `${sql} ${compare()} ${(chance(0.2) && akin(columns, value)?.sql) || literal(value)}`;
  return `${sql} ${pick('IS NULL', 'IS NOT NULL', 'IS NOT NULL', `NOT IN (${some(1, pick(2, 12), () => literal(value))})`)}`;
}

export function aggregate(columns, isWindow = false, value = expression(columns)) {
  const distinct = !isWindow && chance(0.25) ? 'DISTINCT ' : '';
  const filter = !isWindow && chance(0.15) ? ` FILTER (WHERE ${condition(columns)})` : '';
  const call = (name, sql = value.sql) => `${name}(${distinct}${sql})${filter}`;
  const calls = [integer(call('count')), { ...value, sql: call(pick('min', 'max')) }];
  if (value.kind === 'double' || value.kind === 'money') calls.push({ ...value, sql: call('sum') });
  if (value.kind === 'int') {
    calls.push({ ...value, sql: call('sum', `${value.sql} % 4294967311`) });
    calls.push(rough(call(pick('avg', 'stddev_samp', 'var_pop'), `${value.sql} % 1000`)));
  }
  return pick(...calls);
}

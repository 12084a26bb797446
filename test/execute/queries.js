// Random tables, and random queries over them that cannot fail and whose answers do not depend on the order of rows.
import fc from 'fast-check';

export const SCHEMA = 'id INT, small INT, wide BIGINT, real DOUBLE, word STRING, flag BOOLEAN';

const orNull = (values) => fc.option(values, { freq: 6 });
const row = fc.record(
  {
    small: orNull(fc.integer({ min: -3, max: 6 })),
    wide: orNull(fc.constantFrom(0, 1, -7, 300, 2 ** 31, -(2 ** 40), 2n ** 53n + 1n, -(2n ** 55n))),
    real: orNull(fc.constantFrom(0, 0.5, -1.25, 3, 1024, NaN, Infinity)),
    word: orNull(fc.constantFrom('', 'a', 'A', 'ab', 'ab\0', 'b', '\uffff', '😀')),
    flag: orNull(fc.boolean()),
  },
  { noNullPrototype: true },
);

export const table = fc
  .array(row, { maxLength: 60, size: 'max' })
  .map((rows) => rows.map((values, id) => ({ id, ...values })));

const pick = fc.constantFrom;

/** A template whose holes are arbitraries. */
const text = (parts, ...holes) => fc.tuple(...holes).map((values) => String.raw({ raw: parts }, ...values));

/** Expressions of each type over the tables with these aliases. */
function expressionsOver(...aliases) {
  const column = (name) => pick(...aliases.map((alias) => `${alias}.${name}`));
  const either = (...choices) => fc.oneof({ maxDepth: 3, depthIdentifier: 'expression' }, ...choices);
  return fc.letrec((tie) => ({
    integer: either(
      fc.oneof(column('small'), column('small'), pick('0', '2', 'CAST(NULL AS INT)')),
      text`(${tie('integer')} ${pick('+', '-', '*')} ${tie('integer')})`,
      text`length(${tie('string')})`,
      text`coalesce(${tie('integer')}, ${tie('integer')})`,
      text`CASE WHEN ${tie('condition')} THEN ${tie('integer')} WHEN ${tie('condition')} THEN ${tie('integer')} END`,
      text`size(filter(array(${tie('integer')}, 1), item -> item > ${tie('integer')}))`,
    ),
    string: either(
      column('word'),
      text`upper(${tie('string')})`,
      text`concat(${tie('string')}, ${tie('string')})`,
      text`if(${tie('condition')}, ${tie('string')}, 'b')`,
      text`coalesce(${tie('string')}, 'a')`,
    ),
    condition: either(
      fc.oneof(column('flag'), text`${column('real')} > 0`, text`${column('wide')} < 300`),
      text`(${tie('integer')} ${pick('=', '<', '>=', '<=>')} ${tie('integer')})`,
      text`(${tie('string')} ${pick('=', '<')} ${tie('string')})`,
      text`(${tie('condition')} ${pick('AND', 'OR')} ${tie('condition')})`,
      text`(NOT ${tie('condition')})`,
      text`(${tie('value')} IS NULL)`,
    ),
    value: either(
      fc.oneof(column('wide'), column('real'), column('word'), text`(${column('wide')} + 1)`),
      tie('integer'),
      tie('string'),
      tie('condition'),
    ),
  }));
}

const [l, r, both] = [expressionsOver('l'), expressionsOver('r'), expressionsOver('l', 'r')];
const name = pick('small', 'wide', 'real', 'word', 'flag');
const equality = fc.tuple(name, pick('=', '=', '<=>')).map(([key, operator]) => `l.${key} ${operator} r.${key}`);
const link = fc.oneof(
  equality,
  text`${equality} AND ${equality}`,
  text`${equality} AND ${both.condition}`,
  both.condition,
);
const order = text`${l.value} ${pick('ASC', 'DESC', 'ASC NULLS LAST', 'DESC NULLS FIRST')}`.filter((key) =>
  /l\./.test(key),
);
const aggregate = fc.oneof(
  text`${pick('count', 'min', 'max')}(${l.value})`,
  text`${pick('sum', 'avg', 'median')}(${l.integer})`,
  pick('sum(l.wide)', 'sum(l.real)', 'count(*)'),
);
const frame = fc.oneof(
  text`, l.id ROWS BETWEEN ${pick('UNBOUNDED', '1', '20')} PRECEDING AND ${pick('CURRENT ROW', '2 FOLLOWING', 'UNBOUNDED FOLLOWING')}`,
  pick('', ' RANGE BETWEEN 2 PRECEDING AND 1 FOLLOWING'),
);

/** Queries over the views `l` and `r`. */
export const query = fc.oneof(
  text`SELECT ${l.value} AS a, ${l.value} AS b FROM l WHERE ${l.condition}`,
  text`SELECT DISTINCT ${l.value} AS a, ${l.value} AS b FROM l`,
  text`SELECT ${aggregate} AS a, count(DISTINCT ${l.value}) FILTER (WHERE ${l.condition}) AS b FROM l WHERE ${l.condition}`,
  text`SELECT ${l.value} AS a, ${l.value} AS b, ${aggregate} AS c, sum(DISTINCT l.small) AS d FROM l GROUP BY a, b`,
  text`SELECT l.id FROM l ORDER BY ${order}, ${order}, l.id LIMIT ${pick(1, 4, 30)} OFFSET ${pick(0, 3)}`,
  text`SELECT l.id AS a, r.id AS b, r.word FROM l ${pick('INNER', 'LEFT', 'RIGHT', 'FULL')} JOIN r ON ${link} WHERE ${both.condition} OR l.id % 2 = 0`,
  text`SELECT l.id AS a, r.id AS b FROM l ${pick('INNER', 'LEFT', 'RIGHT', 'FULL')} JOIN r ON ${link} WHERE ${l.condition} AND ${r.condition}`,
  text`SELECT l.id FROM l ${pick('SEMI', 'ANTI')} JOIN r ON ${link}`,
  text`SELECT l.id FROM l WHERE ${pick('', 'NOT')} EXISTS (SELECT 1 FROM r WHERE ${link})`,
  text`SELECT l.id, ${l.integer} IN (SELECT ${r.integer} FROM r WHERE ${fc.oneof(link, r.condition)}) AS a FROM l`,
  text`SELECT l.id FROM l WHERE (l.small, l.word) NOT IN (SELECT r.small, r.word FROM r WHERE ${r.condition})`,
  text`SELECT l.id, (SELECT ${pick('count', 'max')}(${r.value}) FROM r WHERE ${equality}) AS a FROM l`,
  text`SELECT l.id, ${aggregate.filter((call) => !call.startsWith('median'))} OVER (PARTITION BY ${pick('l.flag', 'l.id < 50')} ORDER BY l.small ${pick('ASC', 'DESC')}${frame}) AS a FROM l`,
  text`SELECT l.id, ${pick('rank', 'dense_rank')}() OVER (PARTITION BY l.${name} ORDER BY ${order}) AS a FROM l`,
  text`SELECT l.id, ${pick('explode', 'explode_outer')}(array_repeat(${l.value}, l.small)) AS a FROM l`,
  text`SELECT ${l.string} AS a FROM l ${pick('UNION', 'UNION ALL', 'EXCEPT', 'INTERSECT ALL')} SELECT ${r.string} FROM r`,
);

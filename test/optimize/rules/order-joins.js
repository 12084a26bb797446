import { ROWS, bench, source, ruleTests } from '../support.js';

const { rewrites, test, stage } = ruleTests('orderJoins');

/** The tables of each join of a query, lowest first. */
function joinsOf(t, sql) {
  const tablesOf = (plan) =>
    source.nodesOf(plan).flatMap(({ kind, table }) => (kind === 'scan' ? [table.description] : []));
  const joins = source.nodesOf(stage(t, sql).plan).filter(({ kind }) => kind === 'join');
  return joins.map((join) => tablesOf(join).sort().join(' ')).reverse();
}

rewrites(
  'conditions in WHERE become keys, with no cross product',
  'SELECT 1 FROM users u, shops p, facts f WHERE f.k = u.id AND f.v = p.id',
  {
    lacks: /NestedLoopJoin/,
  },
);
rewrites(
  'what all branches of an OR ask for becomes a key',
  'SELECT 1 FROM users u, events e WHERE (u.id = e.k AND u.v = 1) OR (u.id = e.k AND e.v = 2)',
  { has: /HashJoin inner on \S*id = \S*k AND/ },
);
rewrites(
  'a key may come from two tables',
  'SELECT 1 FROM users u, events e, facts f WHERE coalesce(u.v, f.k) = e.id AND u.id = f.id',
  {
    lacks: /NestedLoopJoin/,
  },
);

for (const [title, sql, first] of [
  [
    'the join that removes most comes first',
    `FROM facts f JOIN events e ON f.k = e.id JOIN shops p ON f.v = p.id WHERE p.v = 2`,
    'facts shops',
  ],
  [
    'a column of few values does not bring two tables together',
    'FROM events e JOIN users u ON e.k = u.id JOIN shops p ON p.g = u.g AND e.v = p.id',
    /events/,
  ],
  [
    'nor does one of which nothing is known',
    'FROM facts f JOIN unknown a ON f.k = a.id JOIN unknown b ON a.g = b.g AND f.id = b.id',
    'facts unknown',
  ],
  [
    'two tables may meet through a third’s key',
    'FROM users u JOIN facts f ON f.v = u.v JOIN kinds n ON n.id = f.v WHERE n.id = 2',
    /kinds/,
  ],
  [
    'a left join waits for an inner one that removes rows',
    'FROM facts f LEFT JOIN events e ON f.k = e.id JOIN shops p ON f.v = p.id WHERE p.v = 2',
    'facts shops',
  ],
  [
    'a semi join goes below one that makes more rows',
    'FROM facts f JOIN users u ON f.k = u.id WHERE u.k IN (SELECT id FROM kinds)',
    'kinds users',
  ],
  [
    'a scalar subquery goes to the table that it filters',
    'FROM facts f JOIN users u ON f.k = u.id WHERE u.k = (SELECT min(v) + 10 FROM kinds)',
    'kinds users',
  ],
  [
    'small tables stay as they were written',
    'FROM shops a JOIN shops b ON a.id = b.id JOIN kinds n ON n.id = b.g',
    'shops shops',
  ],
  [
    'a division stays above the join that guards it',
    'FROM facts f JOIN (SELECT * FROM events WHERE abs(id) > 0) e ON f.k = e.id JOIN kinds n ON n.id = 4 / f.k',
    'events facts',
  ],
]) {
  test(title, (t) =>
    t.regex(joinsOf(t, `SELECT count(*) ${sql}`)[0], typeof first === 'string' ? new RegExp(`^${first}$`) : first),
  );
}

for (const count of [14, 40]) {
  test(`${count} tables are joined by keys`, (t) => {
    const names = Array.from({ length: count }, (_, at) => `t${at}`);
    const from = names.map((name, at) => `${['facts', 'users', 'shops'][at % 3]} ${name}`);
    const sql = `SELECT count(*) FROM ${from} WHERE ${names
      .slice(1)
      .map((name, at) => `${name}.id = t${at >> 1}.id`)
      .join(' AND ')}`;
    t.notRegex(bench.stages(sql).orderJoins.after, /NestedLoopJoin/);
    t.deepEqual(bench.answer(sql, true), [String(ROWS.length)]);
  });
}

import { ruleTests } from '../support.js';

const { rewrites, leaves } = ruleTests('fetchTopRowsLate');
const top = (rest) => `SELECT *, v + 1 FROM ${rest}`;

for (const order of ['k DESC, id', 'v NULLS FIRST, id']) {
  rewrites(
    `the best keys are found first, by ${order}`,
    top(`facts WHERE NOT ${order[0]} <=> 3 ORDER BY ${order} LIMIT 6 OFFSET 1`),
    {
      has: /HashJoin semi[^]*Top 7[^]*Scan \[id, .\] of facts/,
    },
  );
}

rewrites('the key may have another name', 'SELECT id AS n, s, k FROM facts ORDER BY n LIMIT 3', {
  has: /HashJoin semi/,
});
rewrites('a key of few values takes the next with it', top('facts ORDER BY g, id LIMIT 5'), {
  has: /HashJoin semi on g <=> g AND id <=> id/,
});
leaves('a key of few values alone picks out too many rows', top('facts ORDER BY g LIMIT 5'));
leaves('narrow rows are read once', 'SELECT id, k FROM facts ORDER BY id LIMIT 5');

import { ruleTests } from '../support.js';

const { rewrites, leaves } = ruleTests('chooseBuildSides');

rewrites('the smaller side is held', 'SELECT * FROM shops p JOIN facts f ON f.v = p.id', { has: /facts[^]*shops/ });
rewrites('a left join becomes a right join', 'SELECT * FROM shops p LEFT JOIN facts f ON f.v = p.id', {
  has: /HashJoin right/,
});
rewrites(
  'a filter can make a large table the smaller',
  'SELECT * FROM facts f JOIN users u ON f.k = u.id WHERE f.id < 30',
  { has: /users[^]*facts/ },
);
leaves('small tables keep the order of their rows', 'SELECT * FROM kinds n JOIN shops p ON p.g = n.id');

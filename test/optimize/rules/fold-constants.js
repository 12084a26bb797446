import { ruleTests } from '../support.js';

const { rewrites, gives } = ruleTests('foldConstants');

rewrites('a constant is computed once', 'SELECT 2 + 3 AS five FROM shops', { has: /\[5 AS five/ });
rewrites('a branch that decides an OR is all of it', 'SELECT id FROM shops WHERE v > 1 OR 1 < 2', {
  has: /Filter true/,
});
gives('an error waits for a row that reaches it', 'SELECT if(id < 0, 1 / 0, 0) AS x FROM shops', /1 \/ 0/);

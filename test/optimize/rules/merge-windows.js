import { ruleTests } from '../support.js';

const { rewrites, leaves } = ruleTests('mergeWindows');
const BY_TIME = 'OVER (PARTITION BY g ORDER BY id)';
const LAGGED = `SELECT *, id + 1 AS next, v - lag(v) ${BY_TIME} AS change FROM events`;

rewrites('two steps sort once', `SELECT *, sum(next) ${BY_TIME} FROM (${LAGGED})`, { lacks: /Window[^]*Window/ });
rewrites(
  'another window may lie between',
  `SELECT *, max(v) ${BY_TIME} FROM (SELECT *, count(*) OVER (PARTITION BY k) AS n FROM (${LAGGED}))`,
  { lacks: /Window[^]*Window[^]*Window/ },
);
leaves('a function of the other’s result comes after it', `SELECT *, sum(change) ${BY_TIME} FROM (${LAGGED})`);
leaves('another direction is another sort', `SELECT *, sum(v) OVER (PARTITION BY g ORDER BY id DESC) FROM (${LAGGED})`);

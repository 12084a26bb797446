import { ruleTests } from '../support.js';

const { rewrites, leaves } = ruleTests('removeEmptyBranches');
const TAGGED = `(SELECT 'u' AS tag, g, count(*) AS n FROM users GROUP BY g UNION ALL SELECT 'e', g, max(v) FROM events GROUP BY g)`;

rewrites('a branch with another tag goes', `SELECT * FROM ${TAGGED} WHERE tag = 'e'`, { lacks: /Union|users/ });
leaves('a count of no rows is a row', 'SELECT count(*) FROM users WHERE false UNION ALL SELECT id FROM events');

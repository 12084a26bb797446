import { source, ruleTests } from '../support.js';

const { test, stage } = ruleTests('eliminateCommonSubexpressions');

/** How many times a query's last plan computes `upper`. */
function timesComputed(t, sql) {
  const count = (node) =>
    Number(node.name === 'upper') + source.childrenOf(node).reduce((sum, arg) => sum + count(arg), 0);
  const nodes = source.nodesOf(stage(t, sql).plan).filter(({ kind }) => kind !== 'scan');
  return nodes.flatMap(source.expressionsOf).reduce((sum, expression) => sum + count(expression), 0);
}

for (const [where, sql, times] of [
  ['two columns', `SELECT upper(s) || 'a', length(upper(s)) FROM users`, 1],
  ['a filter and a column', `SELECT upper(s) FROM users WHERE id > 1 AND upper(s) <> 'A' AND upper(s) <> 'B'`, 1],
  ['the branches of a CASE', `SELECT CASE WHEN upper(s) = 'A' THEN 1 WHEN upper(s) = 'B' THEN 2 END FROM users`, 1],
  ['aggregates', 'SELECT g, min(upper(s)), max(upper(s)) FROM users GROUP BY g', 1],
  ['guarded places only', 'SELECT if(id > 0, upper(1 / id), NULL), if(id > 1, upper(1 / id), NULL) FROM users', 2],
  [
    'arguments after a NULL',
    `SELECT nullif(id, 0) + length(upper(1 / id)), nullif(id, 0) - length(upper(1 / id)) FROM users`,
    2,
  ],
  [
    'aggregates with a FILTER',
    'SELECT min(upper(1 / id)) FILTER (WHERE id > 0), max(upper(1 / id)) FILTER (WHERE id > 1) FROM users',
    2,
  ],
  ['random calls', 'SELECT length(upper(uuid())), length(upper(uuid())) FROM users', 2],
]) {
  test(`a call in ${where} is computed ${times === 1 ? 'once' : 'in each'}`, (t) => t.is(timesComputed(t, sql), times));
}

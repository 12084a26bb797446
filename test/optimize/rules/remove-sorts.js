import { ruleTests } from '../support.js';

const { rewrites, leaves } = ruleTests('removeSorts');

rewrites('rows that are only counted are not sorted', 'SELECT count(*) FROM (SELECT * FROM users ORDER BY v)', {
  lacks: /Sort/,
});
leaves('the first row depends on the order', 'SELECT first(id) FROM (SELECT * FROM users ORDER BY id DESC)');

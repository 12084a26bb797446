import { ruleTests } from '../support.js';

const { rewrites, leaves } = ruleTests('pushDownFields');

rewrites('only the fields in use are read', 'SELECT r.id FROM nested WHERE r.v > 1', {
  has: /Scan \[r\.\w+, r\.\w+\]/,
});
leaves('a struct that is also used whole is read whole', 'SELECT r.id, string(r) FROM nested');

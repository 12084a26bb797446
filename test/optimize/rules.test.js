// Each rule's tests are in a file of its name. They run together, so that the source is bundled once.
import { readdirSync } from 'node:fs';
import test from 'ava';
import './rules/choose-build-sides.js';
import './rules/eliminate-common-subexpressions.js';
import './rules/fetch-top-rows-late.js';
import './rules/fold-constants.js';
import './rules/infer-predicates.js';
import './rules/inline-guarded-columns.js';
import './rules/join-domains.js';
import './rules/limit-windows.js';
import './rules/merge-windows.js';
import './rules/order-joins.js';
import './rules/prune-columns.js';
import './rules/pull-up-correlations.js';
import './rules/push-down-aggregates.js';
import './rules/push-down-fields.js';
import './rules/push-down-filters.js';
import './rules/push-down-limits.js';
import './rules/reduce-build-sides.js';
import './rules/remove-empty-branches.js';
import './rules/remove-sorts.js';
import './rules/roll-up-groups.js';
import './rules/share-filtered-groups.js';
import './rules/share-subplans.js';
import { RULES } from './bench.js';

test('every rule has tests', (t) => {
  const fileOf = ([rule]) => `${rule.name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}.js`;
  t.deepEqual(readdirSync(new URL('rules', import.meta.url)).sort(), RULES.map(fileOf).sort());
});

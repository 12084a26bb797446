// Rules that load with the first query that has many rows, a window or a correlated subquery.
export { eliminateCommonSubexpressions } from './eliminate-common-subexpressions.js';
export { fetchTopRowsLate } from './fetch-top-rows-late.js';
export { inferPredicates } from './infer-predicates.js';
export { limitWindows } from './limit-windows.js';
export { mergeWindows } from './merge-windows.js';
export { reduceBuildSides } from './joins/reduce-build-sides.js';
export { pushDownAggregates } from './push-down-aggregates.js';
export { rollUpGroups } from './roll-up-groups.js';
export { shareFilteredGroups } from './share-filtered-groups.js';
export { shareSubplans } from './share-subplans.js';
export { joinDomains } from './subqueries/join-domains.js';

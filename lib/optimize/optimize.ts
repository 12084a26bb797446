import { mapTerms, nodesOf, transformUp } from '../plan/plan-tree.js';
import type { Plan, Query } from '../plan/plan.js';
import type { Settings } from '../settings.js';
import { eliminateCommonSubexpressions } from './eliminate-common-subexpressions.js';
import { fetchTopRowsLate } from './fetch-top-rows-late.js';
import { foldConstants } from './fold-constants.js';
import { inferPredicates } from './infer-predicates.js';
import { inlineGuardedColumns } from './inline-guarded-columns.js';
import { chooseBuildSides } from './joins/choose-build-sides.js';
import { orderJoins } from './joins/order-joins.js';
import { reduceBuildSides } from './joins/reduce-build-sides.js';
import { limitWindows } from './limit-windows.js';
import { mergeWindows } from './merge-windows.js';
import { pruneColumns } from './prune-columns.js';
import { pushDownFields } from './push-down-fields.js';
import { pushDownAggregates } from './push-down-aggregates.js';
import { pushDownFilters } from './push-down-filters.js';
import { pushDownLimits } from './push-down-limits.js';
import { removeEmptyBranches } from './remove-empty-branches.js';
import { removeSorts } from './remove-sorts.js';
import { rollUpGroups } from './roll-up-groups.js';
import { shareFilteredGroups } from './share-filtered-groups.js';
import { shareSubplans } from './share-subplans.js';
import { joinDomains } from './subqueries/join-domains.js';
import { pullUpCorrelations } from './subqueries/pull-up-correlations.js';

/** `outputs` are the columns of the query's result. */
type Rule = (plan: Plan, outputs: Query['columns']) => Plan;

/** A kind of node, or rows enough that saving work on them can repay the planning. */
type Need = Plan['kind'] | 'many rows';

const MANY_ROWS = 1000;

/** Each rule, with what a query must have for it to apply. */
export const RULES: readonly (readonly [Rule, ...Need[]])[] = [
  [foldConstants],
  [pullUpCorrelations, 'join'],
  [removeSorts, 'sort'],
  [shareFilteredGroups, 'aggregate', 'many rows'],
  [pushDownFilters],
  [joinDomains, 'join'],
  [removeEmptyBranches, 'union'],
  [inferPredicates, 'join', 'many rows'],
  [limitWindows, 'window'],
  [mergeWindows, 'window'],
  [orderJoins, 'join'],
  [rollUpGroups, 'generate', 'many rows'],
  [pushDownAggregates, 'join', 'many rows'],
  [chooseBuildSides, 'join'],
  [pushDownLimits, 'limit'],
  [shareSubplans, 'many rows'],
  [reduceBuildSides, 'join', 'many rows'],
  [pruneColumns],
  [pushDownFields],
  [fetchTopRowsLate, 'sort', 'many rows'],
  [inlineGuardedColumns],
  [eliminateCommonSubexpressions, 'many rows'],
];

function needsMetBy(plan: Plan): Set<Need> {
  const nodes = nodesOf(plan);
  const met = new Set<Need>(nodes.map(({ kind }) => kind));
  const scanned = nodes.reduce((rows, node) => rows + (node.kind === 'scan' ? node.table.estimatedRows : 0), 0);
  return scanned >= MANY_ROWS || met.has('generate') || met.has('recursion') ? met.add('many rows') : met;
}

/** Gives a plan with the same rows that costs less. Each rule runs once. */
export function optimize(query: Query, settings: Settings): Query {
  if (!settings.flag('flintframe.optimizer.enabled')) return query;
  const kinds = needsMetBy(query.plan);
  const rules = RULES.filter(([, ...needs]) => needs.every((need) => kinds.has(need)));
  const withTermsOptimized = (node: Plan): Plan =>
    node.kind === 'recursion' ? mapTerms(node, (term) => optimize({ ...query, ...term }, settings).plan) : node;
  const first = kinds.has('recursion') ? transformUp(query.plan, withTermsOptimized) : query.plan;
  return { ...query, plan: rules.reduce((plan, [rule]) => rule(plan, query.columns), first) };
}

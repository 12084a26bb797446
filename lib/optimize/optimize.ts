import { mapTerms, nodesOf, transformUp } from '../plan/plan-tree.js';
import type { Plan, Query } from '../plan/plan.js';
import { lazyLibrary } from '../platform/lazy-library.js';
import type { Settings } from '../settings.js';
import type { Task } from '../task.js';
import { foldConstants } from './fold-constants.js';
import { inlineGuardedColumns } from './inline-guarded-columns.js';
import { chooseBuildSides } from './joins/choose-build-sides.js';
import { orderJoins } from './joins/order-joins.js';
import { pruneColumns } from './prune-columns.js';
import { pushDownFields } from './push-down-fields.js';
import { pushDownFilters } from './push-down-filters.js';
import { pushDownLimits } from './push-down-limits.js';
import { removeEmptyBranches } from './remove-empty-branches.js';
import { removeSorts } from './remove-sorts.js';
import { pullUpCorrelations } from './subqueries/pull-up-correlations.js';

/** `outputs` are the columns of the query's result. */
type Rule = (plan: Plan, outputs: Query['columns']) => Plan;

/** A kind of node, a correlated subquery, or rows enough that saving work on them can repay the planning. */
type Need = Plan['kind'] | 'correlation' | 'many rows';

const MANY_ROWS = 1000;

const library = lazyLibrary('./flintframe-optimizer.js', () => import('./library.js'));
/** Each of the library's rules has one of these. */
const LAZY_NEEDS: readonly Need[] = ['many rows', 'correlation', 'window'];

/** Each rule, with what a query must have for it to apply. */
export const rulesWith = (lazy?: ReturnType<typeof library>): (readonly [Rule | undefined, ...Need[]])[] => [
  [foldConstants],
  [pullUpCorrelations, 'join'],
  [removeSorts, 'sort'],
  [lazy?.shareFilteredGroups, 'aggregate', 'many rows'],
  [pushDownFilters],
  [lazy?.joinDomains, 'correlation'],
  [removeEmptyBranches, 'union'],
  [lazy?.inferPredicates, 'join', 'many rows'],
  [lazy?.limitWindows, 'window'],
  [lazy?.mergeWindows, 'window'],
  [orderJoins, 'join'],
  [lazy?.rollUpGroups, 'generate', 'many rows'],
  [lazy?.pushDownAggregates, 'join', 'many rows'],
  [chooseBuildSides, 'join'],
  [pushDownLimits, 'limit'],
  [lazy?.shareSubplans, 'many rows'],
  [lazy?.reduceBuildSides, 'join', 'many rows'],
  [pruneColumns],
  [pushDownFields],
  [lazy?.fetchTopRowsLate, 'sort', 'many rows'],
  [inlineGuardedColumns],
  [lazy?.eliminateCommonSubexpressions, 'many rows'],
];

function needsMetBy(plan: Plan): Set<Need> {
  const nodes = nodesOf(plan);
  const met = new Set<Need>(nodes.map(({ kind }) => kind));
  if (nodes.some((node) => node.kind === 'join' && node.correlated.length > 0)) met.add('correlation');
  const scanned = nodes.reduce((rows, node) => rows + (node.kind === 'scan' ? node.table.estimatedRows : 0), 0);
  return scanned >= MANY_ROWS || met.has('generate') || met.has('recursion') ? met.add('many rows') : met;
}

/** Gives a plan with the same rows that costs less. Each rule runs once. */
export function* optimize(query: Query, settings: Settings): Task<Query> {
  if (!settings.flag('flintframe.optimizer.enabled')) return query;
  const needs = needsMetBy(query.plan);
  const rules = rulesWith(LAZY_NEEDS.some((need) => needs.has(need)) ? yield* library.ifAvailable() : undefined);
  function optimized({ plan, columns }: Pick<Query, 'plan' | 'columns'>, met = needsMetBy(plan)): Plan {
    const withTermsOptimized = (node: Plan): Plan =>
      node.kind === 'recursion' ? mapTerms(node, (term) => optimized(term)) : node;
    let current = met.has('recursion') ? transformUp(plan, withTermsOptimized) : plan;
    for (const entry of rules) {
      const rule = entry[0];
      if (rule && entry.every((need, at) => at === 0 || met.has(need as Need))) current = rule(current, columns);
    }
    return current;
  }
  return { ...query, plan: optimized(query, needs) };
}

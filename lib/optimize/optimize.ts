import type { Plan, Query } from '../plan/plan.js';
import type { Settings } from '../settings.js';
import { decorrelateJoins } from './decorrelate-joins.js';
import { foldConstants } from './fold-constants.js';
import { inlineGuardedColumns } from './inline-guarded-columns.js';
import { orderJoins } from './order-joins.js';
import { pruneColumns } from './prune-columns.js';
import { pushDownFilters } from './push-down-filters.js';
import { pushDownLimits } from './push-down-limits.js';
import { pushDownSemiJoins } from './push-down-semi-joins.js';
import { removeSorts } from './remove-sorts.js';
import { shareJoinKeys } from './share-join-keys.js';

/** `outputs` are the columns of the query's result. */
type Rule = (plan: Plan, outputs: Query['columns']) => Plan;

const RULES: readonly Rule[] = [
  foldConstants,
  decorrelateJoins,
  removeSorts,
  pushDownFilters,
  orderJoins,
  pushDownLimits,
  pruneColumns,
  pushDownSemiJoins,
  inlineGuardedColumns,
  shareJoinKeys,
];

/** Gives a plan with the same rows that costs less. Each rule runs once. */
export function optimize(query: Query, settings: Settings): Query {
  if (!settings.flag('flintframe.optimizer.enabled')) return query;
  return { ...query, plan: RULES.reduce((plan, rule) => rule(plan, query.columns), query.plan) };
}

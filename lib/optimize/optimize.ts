import type { Plan, Query } from '../plan/plan.js';
import type { Settings } from '../settings.js';
import { decorrelateJoins } from './decorrelate-joins.js';
import { foldConstants } from './fold-constants.js';
import { orderJoins } from './order-joins.js';
import { pruneColumns } from './prune-columns.js';
import { pushDownFilters } from './push-down-filters.js';
import { pushDownLimits } from './push-down-limits.js';

const RULES: readonly ((plan: Plan) => Plan)[] = [
  foldConstants,
  decorrelateJoins,
  pushDownFilters,
  orderJoins,
  pushDownLimits,
];

/** Gives a plan with the same rows that costs less. Each rule runs once. */
export function optimize(query: Query, settings: Settings): Query {
  if (!settings.flag('flintframe.optimizer.enabled')) return query;
  const plan = RULES.reduce((current, rule) => rule(current), query.plan);
  return { ...query, plan: pruneColumns(plan, query.columns) };
}

import { explainPlan } from '../physical/explain.js';
import type { QueryMetrics } from '../physical/metrics.js';
import type { PhysicalPlan } from '../physical/physical-plan.js';
import { suitedSettings } from '../physical/row-cost.js';
import type { Plan, Query } from '../plan/plan.js';
import type { SpillRights } from '../storage/spill-files.js';
import type { Task } from '../task.js';
import { stopIdleWorkers } from '../threads/pool.js';
import { type Stream, consume } from '../vector/stream.js';
import { noProgress } from '../vector/table.js';
import { QueryRun } from './schedule/query-run.js';

const suited = (plan: Plan, { settings, allowFileAccess }: SpillRights): SpillRights => ({
  settings: suitedSettings(plan, settings),
  allowFileAccess,
});

/**
 * Runs a query as its batches are asked for. None is empty.
 * @param isLent Each batch is then valid only until the next, which spares a copy.
 */
export function* execute(
  { plan, columns }: Query,
  rights: SpillRights,
  progress = noProgress(),
  isLent = false,
): Stream {
  const query = new QueryRun(suited(plan, rights), progress);
  yield* runToEnd(query, query.plan(plan, columns), isLent);
}

/** @param isAnalyzed Runs the query, and adds what each operator did. */
export function* explain({ plan, columns, schema }: Query, rights: SpillRights, isAnalyzed: boolean): Task<string> {
  const metrics: QueryMetrics | undefined = isAnalyzed ? new Map() : undefined;
  const query = new QueryRun(suited(plan, rights), noProgress(), metrics);
  const physical = query.plan(plan, columns);
  if (isAnalyzed) yield* consume(runToEnd(query, physical), () => undefined);
  return explainPlan(physical, schema, metrics);
}

function* runToEnd(query: QueryRun, plan: PhysicalPlan, isLent = false): Stream {
  let isFinished = false;
  try {
    yield* query.runPlan(plan, isLent);
    isFinished = true;
  } finally {
    if (!isFinished) stopIdleWorkers();
    query.budget.close();
  }
}

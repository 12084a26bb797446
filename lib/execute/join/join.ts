import { referencesOf } from '../../plan/bound-tree.js';
import type { Reference } from '../../plan/bound.js';
import { expressionsOf, outputIds } from '../../plan/plan-tree.js';
import type { PlanJoin } from '../../plan/plan.js';
import type { Task } from '../../task.js';
import { type Stream, flatMapBatches } from '../../vector/stream.js';
import { type Execution, materialize, withHolding } from '../execution.js';
import { correlatedJoin } from './correlated.js';
import { type Joining, type Prober, buildProber } from './probe.js';

/** Holds the right side, and streams the left past it in order. */
export function join(plan: PlanJoin, columns: readonly Reference[], execution: Execution): Stream {
  const joining = joiningOf(plan, columns);
  if (plan.correlated.length > 0) return correlatedJoin(plan, joining, execution);
  return withHolding(execution, 'the right side of a join', function* (holding) {
    let prober: Prober | undefined;
    // The right side is read only once it is needed, so a subquery that no row reaches cannot fail.
    function* built(): Task<Prober> {
      if (prober) return prober;
      const right = yield* materialize(execution.open(plan.right, joining.right), joining.right.length, holding);
      return (prober = yield* buildProber(joining, right, execution, holding));
    }
    yield* flatMapBatches(execution.open(plan.left, joining.left), function* (left) {
      yield* (yield* built()).probe(left);
    });
    if (plan.type === 'right' || plan.type === 'full') yield* (yield* built()).finish?.() ?? [];
  });
}

function joiningOf(plan: PlanJoin, columns: readonly Reference[]): Joining {
  const used = referencesOf([...columns, ...plan.correlated, ...expressionsOf(plan)]);
  if (plan.mark) used.delete(plan.mark.id);
  const leftIds = outputIds(plan.left);
  const left = [...used.values()].filter(({ id }) => leftIds.has(id));
  const right = [...used.values()].filter(({ id }) => !leftIds.has(id));
  return { ...plan, left, right, columns };
}

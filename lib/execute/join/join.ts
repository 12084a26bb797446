// The hash join. It holds the build side, which is the right, and streams the probe side past it in order.
import { referencesOf } from '../../plan/bound-tree.js';
import type { Reference } from '../../plan/bound.js';
import { expressionsOf, outputIds } from '../../plan/plan-tree.js';
import type { PlanJoin } from '../../plan/plan.js';
import type { Task } from '../../task.js';
import { concatBatches } from '../../vector/concat.js';
import { type Stream, flatMapBatches, whenAny } from '../../vector/stream.js';
import type { Batch } from '../../vector/vector.js';
import { type Execution, materialize } from '../execution.js';
import { DEEPEST_LEVEL, holdOrSpill } from '../spill.js';
import { correlatedJoin } from './correlated.js';
import { blockNestedJoin, canPartition, graceJoin } from './external-join.js';
import { BUILD_SIDE, INDEX_BYTES_PER_ROW, type Joining, type Prober, buildProber } from './probe.js';

export function join(plan: PlanJoin, columns: readonly Reference[], execution: Execution): Stream {
  const kept = execution.keep<{ joining: Joining; prober?: Prober }>(plan, 'state', () => ({
    joining: joiningOf(plan, columns),
  }));
  const { joining } = kept;
  if (plan.correlated.length > 0) return correlatedJoin(plan, joining, execution);
  const left = execution.open(plan.left, joining.left);
  const openRight = (): Stream => execution.open(plan.right, joining.right);
  if (!execution.isBroadcast(plan.right)) return hashJoin(joining, left, openRight, execution, 0);
  function* firstProbe(batch: Batch): Stream {
    kept.prober = yield* execution.forAllTasks(broadcastProber(joining, openRight(), execution));
    yield* kept.prober.probe(batch);
  }
  return flatMapBatches(left, (batch) => kept.prober?.probe(batch) ?? firstProbe(batch));
}

function* broadcastProber(joining: Joining, rows: Stream, execution: Execution): Task<Prober> {
  // The scheduler has seen that it fits.
  const reservation = execution.reserve(BUILD_SIDE, true);
  const right = yield* materialize(rows, joining.right.length, reservation);
  return yield* buildProber(joining, right, execution, reservation);
}

/** The right side is read only once it is needed, so a subquery that no row reaches cannot fail. */
function hashJoin(
  joining: Joining,
  left: Stream,
  openRight: () => Stream,
  execution: Execution,
  level: number,
): Stream {
  function run(probes: Stream): Stream {
    const reservation = execution.reserve(BUILD_SIDE, true);
    return holdOrSpill(openRight(), reservation, {
      bytesPerRow: INDEX_BYTES_PER_ROW,
      *inMemory(batches) {
        const right = yield* concatBatches(batches.splice(0), joining.right.length);
        const prober = yield* buildProber(joining, right, execution, reservation);
        yield* flatMapBatches(probes, (batch) => prober.probe(batch));
        yield* prober.finish?.() ?? [];
      },
      spilling(builds) {
        if (level === DEEPEST_LEVEL || !canPartition(joining))
          return blockNestedJoin(joining, probes, builds, execution);
        return graceJoin(joining, probes, builds, execution, level + 1, (own, openOwn, isSkewed) =>
          hashJoin(joining, own, openOwn, execution, isSkewed ? DEEPEST_LEVEL : level + 1),
        );
      },
    });
  }
  return joining.type === 'right' || joining.type === 'full' ? run(left) : whenAny(left, run);
}

function joiningOf(plan: PlanJoin, columns: readonly Reference[]): Joining {
  const used = referencesOf([...columns, ...plan.correlated, ...expressionsOf(plan)]);
  if (plan.mark) used.delete(plan.mark.id);
  const leftIds = outputIds(plan.left);
  const left = [...used.values()].filter(({ id }) => leftIds.has(id));
  const right = [...used.values()].filter(({ id }) => !leftIds.has(id));
  return { ...plan, left, right, columns };
}

// What the operators of one task share. Each operator gives batches of exactly the columns that it is asked for.
import type { Step } from '../expression/steps.js';
import type { Bound } from '../plan/bound.js';
import type { Plan } from '../plan/plan.js';
import type { Settings } from '../settings.js';
import type { Task } from '../task.js';
import { compactBatch } from '../vector/compact.js';
import { concatBatches } from '../vector/concat.js';
import { type Stream, consume } from '../vector/stream.js';
import type { Progress } from '../vector/table.js';
import type { Batch } from '../vector/vector.js';
import type { Budget } from './budget.js';
import type { Reservation } from './memory.js';

export interface Execution {
  readonly settings: Settings;
  readonly progress: Progress;
  readonly batchSize: number;
  readonly budget: Budget;
  /** The values of some expressions for each row of a plan. No batch is empty. */
  open(plan: Plan, outputs: readonly Bound[]): Stream;
  /** The steps at the top of a plan that an operator may run in its own loop, and what lies below them. */
  fuse(plan: Plan): { source: Plan; steps: Step[] };
  /** About how many rows a plan gives in this task. */
  expectedRows(plan: Plan): number;
  /** Whether a plan gives the same rows in each of many tasks. */
  isBroadcast(plan: Plan): boolean;
  /** What a node keeps from one task to the next on this thread. Each task opens it with the same outputs. */
  keep<State>(node: Plan | Bound, purpose: 'program' | 'state', make: () => State): State;
  /** Runs work whose arrays are to last as long as what is kept does. */
  forAllTasks<Result>(work: Task<Result>): Task<Result>;
  /** @param what Names the holder in an error, as in "a sort". */
  reserve(what: string, canSpill?: boolean): Reservation;
}

/** Runs an operator that holds memory, and gives the memory back however the operator ends. */
export function* withReservation(reservation: Reservation, run: (reservation: Reservation) => Stream): Stream {
  try {
    yield* run(reservation);
  } finally {
    reservation.release();
  }
}

/** Counts a batch that is to be held, and gives it without the rest of the pages that it points into. */
export function hold(batch: Batch, reservation: Reservation): Batch {
  const held = compactBatch(batch);
  reservation.addBatch(held);
  return held;
}

/** Reads a stream of `width` columns into one batch. */
export function* materialize(stream: Stream, width: number, reservation: Reservation): Task<Batch> {
  const batches: Batch[] = [];
  yield* consume(stream, (batch) => batches.push(hold(batch, reservation)));
  return yield* concatBatches(batches, width);
}

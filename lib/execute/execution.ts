// What the operators of one action share. Each operator gives batches of exactly the columns that it is asked for.
import type { Bound } from '../plan/bound.js';
import type { Plan, Scan } from '../plan/plan.js';
import type { Settings } from '../settings.js';
import type { Task } from '../task.js';
import { concatBatches } from '../vector/concat.js';
import { type Stream, consume } from '../vector/stream.js';
import type { Piece, Progress } from '../vector/table.js';
import type { Batch } from '../vector/vector.js';
import type { Holding, MemoryAccount } from './memory.js';

export interface Execution {
  readonly settings: Settings;
  readonly progress: Progress;
  readonly batchSize: number;
  readonly memory: MemoryAccount;
  /** The pieces of each scan that has been cut, or `undefined` if it cannot be. */
  readonly cuts: Map<Scan, readonly Piece[] | undefined>;
  /** The values of some expressions for each row of a plan. No batch is empty. */
  open(plan: Plan, outputs: readonly Bound[]): Stream;
}

/** Runs an operator that holds memory, and gives the memory back however the operator ends. */
export function* withHolding({ memory }: Execution, what: string, run: (holding: Holding) => Stream): Stream {
  const holding = memory.open(what);
  try {
    yield* run(holding);
  } finally {
    holding.release();
  }
}

/** Reads a stream of `width` columns into one batch. */
export function* materialize(stream: Stream, width: number, holding: Holding): Task<Batch> {
  const batches: Batch[] = [];
  yield* consume(stream, (batch) => {
    holding.addBatch(batch);
    batches.push(batch);
  });
  return yield* concatBatches(batches, width);
}

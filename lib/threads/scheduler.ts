// Runs the morsels of a job on the calling thread and the workers. The caller never depends on a worker: it takes
// morsels itself, and repeats one that failed or whose worker has fallen silent.
import type { Settings } from '../settings.js';
import { type Pause, type Task, orNothing, whenReady } from '../task.js';
import { borrowWorkers, hasWorkers, noteUnsharedWork, returnWorkers, threadCount } from './pool.js';
import { Team } from './team.js';

/** Something that any thread can do to one morsel. `pack` must take the job and the morsels. The result is plain data. */
export interface Work<Job, Morsel, Result> {
  readonly name: string;
  run(job: Job, morsel: Morsel): Task<Result>;
  /** On a worker, once no morsel of the job is left for it. */
  end?(job: Job): void;
}

export interface Outcome<Result> {
  readonly index: number;
  /** Without one, the morsel is for the caller to run now, where it can stream its rows and name its errors. */
  readonly result?: Result;
  readonly isByWorker?: boolean;
}

export interface Schedule<Result> {
  readonly name: string;
  readonly count: number;
  readonly threads: number;
  /** How many morsels for each thread may be done before their turn. */
  readonly lookAhead: number;
  /** When workers join: at once, if any are running, or if so after the first morsel. In any case once the work is long. */
  readonly joining: 'at once' | 'if running' | 'after first';
  /** What workers need, made when they join. */
  offer(): Task<{ readonly job: unknown; readonly morsels: readonly unknown[] }>;
  /** Runs a morsel on this thread before its turn. */
  attempt(index: number): Task<Result>;
  /** For a result that nobody will read. */
  discard?(result: Result): void;
}

export function isOutcome<Result>(item: Outcome<Result> | Pause): item is Outcome<Result> {
  return item !== undefined && 'index' in item;
}

/** Gives the outcome of each morsel, in order. */
export function* schedule<Result>(plan: Schedule<Result>): Generator<Outcome<Result> | Pause, void, void> {
  const { count, joining } = plan;
  const wanted = Math.min(plan.threads, count) - 1;
  let index = 0;
  let isDue = joining === 'at once' || (joining === 'if running' && hasWorkers());
  for (; index < count && !(isDue && wanted > 0 && index < count - 1); index++) {
    const start = performance.now();
    yield { index };
    isDue = wanted > 0 && (noteUnsharedWork(performance.now() - start) || hasWorkers());
  }
  if (index === count) return;
  const team = new Team(plan, index, borrowWorkers(wanted));
  try {
    yield* team.offer();
    for (; index < count; index++) yield yield* team.outcomeOf(index);
  } finally {
    team.close();
    returnWorkers();
  }
}

/** Gives the result for each morsel in order, or none for one that fails. */
export function* share<Job, Morsel, Result>(
  work: Work<Job, Morsel, Result>,
  job: Job,
  morsels: readonly Morsel[],
  settings: Settings,
): Generator<Outcome<Result> | Pause, void, void> {
  const attempt = (index: number): Task<Result> => work.run(job, morsels[index]);
  const outcomes = schedule({
    name: work.name,
    count: morsels.length,
    threads: threadCount(settings),
    lookAhead: 4,
    joining: 'at once',
    offer: () => whenReady(() => ({ job, morsels })),
    attempt,
  });
  for (const item of outcomes) {
    const isLeft = isOutcome(item) && item.result === undefined;
    yield isLeft ? { index: item.index, result: yield* orNothing(attempt(item.index)) } : item;
  }
}

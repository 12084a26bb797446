// Work that may have to wait is written once, as a generator, and a driver runs it with or without promises.
import { blame, blamedFor } from './errors/call-trace.js';
import { cancelled, needsAsync, withinLimits } from './errors/general.js';
import { SparkError, causedBy } from './errors/spark-error.js';
import { HeapGuard } from './heap.js';

/** A promise that the work waits for, or `undefined`: a moment at which the driver may give way or stop. */
export type Pause = Promise<void> | undefined;

export type Task<Result> = Generator<Pause, Result, void>;

const SLICE_MILLISECONDS = 40;
/** A query on a few rows pauses less often than this, so it counts as brief however busy the machine is. */
const BRIEF_PAUSES = 12;
const PAUSE_INTERVAL_MILLISECONDS = 8;
const POSTPONED = Symbol('postponed');

export function* wait<Result>(promise: Promise<Result>): Task<Result> {
  const outcomes: PromiseSettledResult<Result>[] = [];
  yield Promise.allSettled([promise]).then(([outcome]) => void outcomes.push(outcome));
  const [outcome] = outcomes;
  if (outcome.status === 'rejected') throw outcome.reason;
  return outcome.value;
}

const optionalPauses = new WeakSet<Promise<void>>();

/** Waits for a promise to settle, unless the driver cannot wait. */
export function* waitIfAble(promise: Promise<unknown>): Task<void> {
  const pause = Promise.allSettled([promise]).then(() => undefined);
  optionalPauses.add(pause);
  yield pause;
}

/** Thrown by plain code, such as analysis, that needs a task done first. `whenReady` does it and tries again. */
export class Unready extends Error {
  constructor(readonly task: Task<unknown>) {
    super('A prerequisite is not ready');
  }
}

export function* whenReady<Result>(attempt: () => Result): Task<Result> {
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      if (!(error instanceof Unready)) throw error;
      try {
        yield* error.task;
      } catch (failure) {
        throw blame(failure, blamedFor(error));
      }
    }
  }
}

export function isCancellation(error: unknown): boolean {
  return error instanceof SparkError && error.condition === cancelled().condition;
}

/** Gives `undefined` if the task fails, unless it was told to stop. */
export function* orNothing<Result>(task: Task<Result>): Task<Result | undefined> {
  try {
    return yield* task;
  } catch (error) {
    if (isCancellation(error)) throw error;
    return undefined;
  }
}

/** Whether the running work is under `withFewerPauses`, and when such work last paused. */
let isQuiet = false;
let lastPause = 0;
/** The tasks that `runAsync` is running. They share one slice of time. */
let running = 0;

const hasRunLong = (): boolean => performance.now() >= lastPause + PAUSE_INTERVAL_MILLISECONDS / (running || 1);

/** For the busiest loops. A pause goes up through all the generators that are running, and V8 then optimises each. */
export const isPauseDue = (): boolean => !isQuiet || hasRunLong();

/** Passes on a plain pause only every few milliseconds, however many pieces of work those are spent in. */
export function* withFewerPauses<Item, Result>(
  work: Generator<Item | undefined, Result, void>,
): Generator<Item | undefined, Result, void> {
  try {
    for (;;) {
      if (hasRunLong()) {
        yield;
        lastPause = performance.now();
      }
      const step = nextWorthPassing(work);
      if (step.done) return step.value;
      if (step.value !== undefined) yield step.value;
    }
  } finally {
    work.return(undefined as Result);
  }
}

function nextWorthPassing<Item, Result>(work: Generator<Item, Result, void>): IteratorResult<Item, Result> {
  const wasQuiet = isQuiet;
  isQuiet = true;
  try {
    for (;;) {
      const step = work.next();
      if (step.done || step.value !== undefined || isPauseDue()) return step;
    }
  } finally {
    isQuiet = wasQuiet;
  }
}

/** Runs a task to its next pause, or with an error makes it fail there. */
function advance<Result>(task: Task<Result>, guard: HeapGuard, error?: Error): IteratorResult<Pause, Result> {
  const failure = error ?? guard.shortageAtPause();
  return guard.watch(() => withinLimits(() => (failure ? task.throw(failure) : task.next())));
}

export function runSync<Result>(task: Task<Result>, guard = new HeapGuard()): Result {
  for (let step = advance(task, guard); ;) {
    if (step.done) return step.value;
    step = advance(task, guard, step.value && !optionalPauses.has(step.value) ? needsAsync() : undefined);
  }
}

/** Whether a task was stopped only because its driver cannot wait, so that another may start it again. */
export function isPostponed(error: unknown): boolean {
  return error instanceof SparkError && (error.cause === POSTPONED || error.condition === 'ASYNC_ACTION_REQUIRED');
}

/** Runs a task that no signal can stop. If it has to wait or takes long, it is stopped, and this gives `undefined`. */
export function runBriefly<Result>(task: Task<Result>): Result | undefined {
  const guard = new HeapGuard();
  const deadline = performance.now() + SLICE_MILLISECONDS;
  try {
    for (let step = advance(task, guard), pauses = 1; ; pauses++) {
      if (step.done) return step.value;
      const mustStop = step.value !== undefined || (pauses > BRIEF_PAUSES && performance.now() > deadline);
      step = advance(task, guard, mustStop ? causedBy(cancelled(), POSTPONED) : undefined);
    }
  } catch (error) {
    if (isPostponed(error)) return undefined;
    throw error;
  }
}

/** Runs a task, giving way to the event loop now and then. A signal stops it at its next pause. */
export async function runAsync<Result>(
  task: Task<Result>,
  signal?: AbortSignal,
  guard = new HeapGuard(),
): Promise<Result> {
  running++;
  try {
    for (let sliceStart = performance.now(); ;) {
      const step = advance(task, guard, signal?.aborted ? causedBy(cancelled(), signal.reason) : undefined);
      if (step.done) return step.value;
      if (step.value) await untilAborted(step.value, signal);
      if (performance.now() - sliceStart < SLICE_MILLISECONDS / running) continue;
      await nextTurn();
      sliceStart = performance.now();
    }
  } finally {
    running--;
  }
}

/** Lets timers and input have their turn. A timeout would idle for a millisecond or more. */
export function nextTurn(): Promise<void> {
  return new Promise((resume) => (typeof setImmediate === 'function' ? setImmediate(resume) : setTimeout(resume)));
}

function untilAborted(promise: Promise<void>, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const resume = (): void => {
      signal?.removeEventListener('abort', resume);
      resolve();
    };
    signal?.addEventListener('abort', resume);
    promise.then(resume, resume);
  });
}

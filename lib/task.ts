// Work that may have to wait is written once, as a generator, and a driver runs it with or without promises.
import { cancelled, needsAsync, withinLimits } from './errors/general.js';
import { SparkError, causedBy } from './errors/spark-error.js';
import { shortageOfMemory } from './heap.js';

/** A promise that the work waits for, or `undefined`: a moment at which the driver may give way or stop. */
export type Pause = Promise<void> | undefined;

export type Task<Result> = Generator<Pause, Result, void>;

const SLICE_MILLISECONDS = 40;

export function* wait<Result>(promise: Promise<Result>): Task<Result> {
  const outcomes: PromiseSettledResult<Result>[] = [];
  yield Promise.allSettled([promise]).then(([outcome]) => void outcomes.push(outcome));
  const [outcome] = outcomes;
  if (outcome.status === 'rejected') throw outcome.reason;
  return outcome.value;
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
      yield* error.task;
    }
  }
}

/** Gives `undefined` if the task fails, unless it was told to stop. */
export function* orNothing<Result>(task: Task<Result>): Task<Result | undefined> {
  try {
    return yield* task;
  } catch (error) {
    if (error instanceof SparkError && error.condition === cancelled().condition) throw error;
    return undefined;
  }
}

/** Runs a task to its next pause, or with an error makes it fail there. */
function advance<Result>(task: Task<Result>, error?: Error): IteratorResult<Pause, Result> {
  const failure = error ?? shortageOfMemory();
  return withinLimits(() => (failure ? task.throw(failure) : task.next()));
}

export function runSync<Result>(task: Task<Result>): Result {
  for (let step = advance(task); ; step = advance(task, step.value && needsAsync())) {
    if (step.done) return step.value;
  }
}

/** Runs a task, giving way to the event loop now and then. A signal stops it at its next pause. */
export async function runAsync<Result>(task: Task<Result>, signal?: AbortSignal): Promise<Result> {
  let sliceEnd = performance.now() + SLICE_MILLISECONDS;
  for (;;) {
    const step = advance(task, signal?.aborted ? causedBy(cancelled(), signal.reason) : undefined);
    if (step.done) return step.value;
    if (step.value) await untilAborted(step.value, signal);
    if (performance.now() >= sliceEnd) {
      await new Promise((resume) => setTimeout(resume));
      sliceEnd = performance.now() + SLICE_MILLISECONDS;
    }
  }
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

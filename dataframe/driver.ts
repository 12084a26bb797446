// Runs an action's task under the options that its caller gave.
import { wrongArgument } from '../lib/errors/api.js';
import { failingHere, traceCall, withUserStack } from '../lib/errors/call-trace.js';
import { cancelled } from '../lib/errors/general.js';
import { causedBy } from '../lib/errors/spark-error.js';
import { HeapGuard } from '../lib/heap.js';
import { functionArgument } from '../lib/js/arguments.js';
import { type Task, nextTurn, runAsync, runSync } from '../lib/task.js';
import type { Progress } from '../lib/vector/table.js';

/** What any action that reads rows takes. */
export interface ActionOptions {
  /** Stops the action, which then fails with the condition `OPERATION_CANCELED`. */
  readonly signal?: AbortSignal;
  /** Called now and then, and at the end, with how much of the sources has been read. `totalBytes` is 0 if unknown. */
  readonly onProgress?: (progress: Readonly<Progress>) => void;
}

export type Action<Result> = (progress: Progress) => Task<Result>;

const INTERVAL_MILLISECONDS = 50;

/** One action, which may be made of several tasks. */
export class Driver {
  readonly progress: Progress = { rows: 0, bytes: 0, totalBytes: 0 };
  private readonly options: ActionOptions;
  private readonly guard = new HeapGuard();
  private nextReport = 0;
  private nextBreak = 0;

  /** @param stop Takes the place of the caller's signal. */
  constructor(
    options: ActionOptions | undefined,
    private readonly stop?: AbortSignal,
  ) {
    if (options != null && typeof options !== 'object') throw wrongArgument('The options', 'an object', options);
    const { signal, onProgress } = (this.options = options ?? {});
    if (signal != null && typeof signal.addEventListener !== 'function')
      throw wrongArgument('The signal', 'an AbortSignal', signal);
    if (onProgress != null) functionArgument(onProgress, 'onProgress');
  }

  run<Result>(task: Task<Result>): Promise<Result> {
    return runAsync(this.reporting(task), this.stop ?? this.options.signal, this.guard);
  }

  runSync<Result>(task: Task<Result>): Result {
    const { signal } = this.options;
    if (signal?.aborted) throw causedBy(cancelled(), signal.reason);
    return runSync(this.reporting(task), this.guard);
  }

  /** Between tasks: promises that are already settled would never let a timer run. */
  async giveWay(): Promise<void> {
    if (performance.now() < this.nextBreak) return;
    await nextTurn();
    this.nextBreak = performance.now() + INTERVAL_MILLISECONDS;
  }

  report(): void {
    this.options.onProgress?.({ ...this.progress });
    this.nextReport = performance.now() + INTERVAL_MILLISECONDS;
  }

  private *reporting<Result>(task: Task<Result>): Task<Result> {
    if (!this.options.onProgress) return yield* task;
    for (let step = task.next(); ;) {
      if (step.done) return step.value;
      try {
        if (Object.values(this.progress).some((count) => count > 0) && performance.now() >= this.nextReport)
          this.report();
        yield step.value;
      } catch (error) {
        step = task.throw(error);
        continue;
      }
      step = task.next();
    }
  }
}

export async function perform<Result>(action: Action<Result>, options?: ActionOptions): Promise<Result> {
  const driver = new Driver(options);
  const call = traceCall();
  try {
    const result = await driver.run(action(driver.progress));
    driver.report();
    return result;
  } catch (error) {
    throw withUserStack(error, call);
  }
}

export function performSync<Result>(action: Action<Result>, options?: ActionOptions): Result {
  const driver = new Driver(options);
  const result = failingHere(() => driver.runSync(action(driver.progress)));
  driver.report();
  return result;
}

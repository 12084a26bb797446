import { type Task, Unready, isPostponed } from '../task.js';

/** A command that was too slow for `sql()`. The first action that needs its result runs it, under that action's signal. */
export class PendingCommand<Result> {
  private state: { readonly work: () => Task<Result> } | { readonly result: Result } | { readonly error: unknown };

  constructor(work: () => Task<Result>) {
    this.state = { work };
  }

  /** Runs the command unless it is over, and fails if it failed. A signal that stops it makes it fail for good. */
  *finish(): Task<Result> {
    while ('work' in this.state) {
      try {
        this.conclude({ result: yield* this.state.work() });
      } catch (error) {
        if (!isPostponed(error)) this.conclude({ error });
        throw error;
      }
    }
    if ('error' in this.state) throw this.state.error;
    return this.state.result;
  }

  /** For plain code: the result, or `undefined` once an action has reported the command's failure. */
  result(): Result | undefined {
    const { state } = this;
    if ('work' in state) throw new Unready(this.finish());
    return 'result' in state ? state.result : undefined;
  }

  /** Of two actions that run it at once, the first to end decides. */
  private conclude(state: typeof this.state): void {
    if ('work' in this.state) this.state = state;
  }
}

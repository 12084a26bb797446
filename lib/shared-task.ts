import type { Pause, Task } from './task.js';

/**
 * Lets several actions wait for one run of a task. Whichever comes first past a pause drives it on. One that is stopped
 * only leaves, unless it is the last.
 * @param onEnd Is called when nobody can join it any more.
 */
export function sharedTask(task: Task<void>, onEnd: () => void): () => Task<void> {
  let [waiters, turns] = [0, 0];
  let pause: Pause;
  let outcome: { readonly error?: unknown } | undefined;
  function end(result: NonNullable<typeof outcome>): void {
    outcome = result;
    onEnd();
  }
  function advance(resume: () => IteratorResult<Pause, void>): void {
    turns++;
    try {
      const step = resume();
      if (step.done) end({});
      else pause = step.value;
    } catch (error) {
      end({ error });
    }
  }
  return function* () {
    waiters++;
    try {
      while (!outcome) {
        const turn = turns;
        try {
          yield pause;
          if (turn === turns) advance(() => task.next());
        } catch (error) {
          if (waiters > 1 || outcome) throw error;
          advance(() => task.throw(error));
        }
      }
      if ('error' in outcome) throw outcome.error;
    } finally {
      if (--waiters === 0 && !outcome) advance(() => task.return());
    }
  };
}

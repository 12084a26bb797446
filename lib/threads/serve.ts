// The worker's side of the scheduler.
import { platform } from '#platform';
import { cancelled } from '../errors/general.js';
import { type Task, runAsync } from '../task.js';
import { Claims } from './claims.js';
import { unpack } from './pack.js';
import type { Outcome, Work } from './scheduler.js';
import type { Offer } from './team.js';

interface Unpacked {
  readonly job: never;
  readonly morsels: readonly never[];
}

/** At each pause, it shows that it is alive, and stops if the job has been closed. */
function* watched<Result>(task: Task<Result>, claims: Claims, worker: number): Task<Result> {
  for (let step = task.next(); ;) {
    if (step.done) return step.value;
    try {
      claims.beat(worker);
      yield step.value;
      if (claims.isClosed) throw cancelled();
    } catch (error) {
      step = task.throw(error);
      continue;
    }
    step = task.next();
  }
}

/** Makes this thread take morsels of the jobs that it is offered. After one fails, it takes no more of that job. */
export function serve(works: readonly Work<never, never, unknown>[]): void {
  platform.threads?.serve((offer, post) => {
    const { name, packed, cells, worker } = offer as Offer;
    const work = works.find((known) => known.name === name);
    const claims = new Claims(cells);
    let unpacked: Unpacked | undefined;
    let isTaking = false;
    return async () => {
      if (isTaking || !work || claims.isClosed) return;
      isTaking = true;
      unpacked ??= (await runAsync(unpack(packed)).catch(() => undefined)) as Unpacked | undefined;
      if (!unpacked) return;
      for (let index; (index = claims.take()) !== undefined;) {
        claims.setRunning(worker, index);
        const task = watched(work.run(unpacked.job, unpacked.morsels[index]), claims, worker);
        const result = await runAsync(task).catch(() => undefined);
        post({ index, result } satisfies Outcome<unknown>);
        claims.announce();
        claims.setRunning(worker, undefined);
        if (result === undefined) return;
      }
      if (claims.isClosed || claims.taken >= unpacked.morsels.length) work.end?.(unpacked.job);
      isTaking = false;
    };
  });
}

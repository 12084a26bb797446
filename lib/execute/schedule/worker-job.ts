// A pipeline's tasks, as a worker runs them.
import type { Work } from '../../threads/scheduler.js';
import { Budget, type SharedBudget } from '../budget.js';
import type { Lease } from '../buffer/shared-memory.js';
import type { Job, Morsel, Sink, TaskResult } from './job.js';
import { TaskRunner } from './task-runner.js';

export interface WorkerJob extends Job {
  readonly budget: SharedBudget;
  readonly sink: Sink;
}

export interface WorkerMorsel extends Morsel {
  /** For the blocks that it makes. */
  readonly lease: Lease;
}

const runners = new WeakMap<WorkerJob, TaskRunner>();

export const pipelineWork: Work<WorkerJob, WorkerMorsel, TaskResult> = {
  name: 'pipeline',
  run(job, morsel) {
    const runner = runners.get(job) ?? new TaskRunner(job, new Budget(job.budget));
    runners.set(job, runner);
    return runner.run(morsel, { ...job.sink, lease: morsel.lease, keepsBoxed: false });
  },
  end(job) {
    runners.get(job)?.close();
    runners.delete(job);
  },
};

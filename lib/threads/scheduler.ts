// Runs the morsels of a job on the calling thread and the workers. The caller never depends on a worker: it takes
// morsels itself, and repeats one that failed or whose worker has fallen silent.
import type { Channel, Thread } from '../platform/platform.js';
import { inBackground } from '../platform/timers.js';
import type { Settings } from '../settings.js';
import { type Pause, type Task, orNothing, whenReady } from '../task.js';
import { Claims } from './claims.js';
import { pack } from './pack.js';
import { borrowWorkers, hasWorkers, noteUnsharedWork, returnWorkers, threadCount } from './pool.js';

/** Something that any thread can do to one morsel. `pack` must take the job and the morsels. The result is plain data. */
export interface Work<Job, Morsel, Result> {
  readonly name: string;
  run(job: Job, morsel: Morsel): Task<Result>;
}

export interface Outcome<Result> {
  readonly index: number;
  /** Without one, the morsel is for the caller to run now, where it can stream its rows and name its errors. */
  readonly result?: Result;
  readonly isByWorker?: boolean;
}

export interface Offer {
  readonly name: string;
  readonly packed: unknown;
  readonly cells: Int32Array;
  readonly worker: number;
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

const WAIT_MILLISECONDS = 5;
const SILENT_MILLISECONDS = 2000;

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

/** The workers of one job, as the calling thread sees them. */
class Team<Result> {
  private readonly claims: Claims;
  private readonly ready = new Map<number, Outcome<Result>>();
  private channels: Channel[] = [];
  private received = 0;
  private allowed = 0;
  /** After one has failed, the next are likely to. */
  private runsAhead = true;

  constructor(
    private readonly plan: Schedule<Result>,
    first: number,
    private readonly workers: readonly Thread[],
  ) {
    this.claims = Claims.for(workers.length, first);
  }

  *offer(): Task<void> {
    const packed = this.workers.length > 0 ? pack(yield* this.plan.offer()) : undefined;
    const [{ name }, { cells }] = [this.plan, this.claims];
    if (packed)
      this.channels = this.workers.map((thread, worker) =>
        thread.offer({ name, packed, cells, worker } satisfies Offer),
      );
  }

  *outcomeOf(index: number): Task<Outcome<Result>> {
    const { claims, ready } = this;
    this.allow(index + this.plan.lookAhead * (this.channels.length + 1));
    let silence = { beats: -1, milliseconds: 0 };
    for (;;) {
      this.receive(index);
      const outcome = ready.get(index);
      ready.delete(index);
      if (outcome) return outcome;
      const own = claims.take();
      if (own === index) return { index };
      if (own !== undefined) {
        const result = this.runsAhead ? yield* orNothing(this.plan.attempt(own)) : undefined;
        this.runsAhead = result !== undefined;
        ready.set(own, { index: own, result });
        continue;
      }
      const worker = this.workers.findIndex((_, at) => claims.runningOf(at) === index);
      const beats = worker < 0 ? 0 : claims.beatsOf(worker);
      if (beats !== silence.beats) silence = { beats, milliseconds: 0 };
      if (silence.milliseconds > SILENT_MILLISECONDS || (worker >= 0 && !this.workers[worker].isAlive()))
        return { index };
      claims.awaitPost(this.received, WAIT_MILLISECONDS);
      silence.milliseconds += WAIT_MILLISECONDS;
      yield;
    }
  }

  close(): void {
    const { claims, workers } = this;
    claims.close();
    this.receive(0);
    for (const channel of this.channels) channel.close();
    for (const { result } of this.ready.values()) if (result !== undefined) this.plan.discard?.(result);
    // One that does not come to a pause is caught in a single call, such as a regular expression's.
    const stuck = (): Thread[] => workers.filter((_, worker) => claims.runningOf(worker) !== undefined);
    if (stuck().length > 0) inBackground(() => stuck().forEach((thread) => thread.stop()), SILENT_MILLISECONDS);
  }

  private allow(limit: number): void {
    const allowed = Math.min(limit, this.plan.count);
    if (allowed === this.allowed) return;
    this.allowed = allowed;
    this.claims.allow(allowed);
    for (const channel of this.channels) channel.wake();
  }

  /** Those before `first` have been repeated already. */
  private receive(first: number): void {
    for (const channel of this.channels) {
      for (let posted; (posted = channel.poll() as Outcome<Result> | undefined); this.received++) {
        if (posted.index >= first) this.ready.set(posted.index, { ...posted, isByWorker: posted.result !== undefined });
        else if (posted.result !== undefined) this.plan.discard?.(posted.result);
      }
    }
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

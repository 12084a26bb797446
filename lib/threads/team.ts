import type { Channel, Thread } from '../platform/platform.js';
import { inBackground } from '../platform/timers.js';
import { type Task, orNothing } from '../task.js';
import { Claims } from './claims.js';
import { pack } from './pack.js';
import type { Outcome, Schedule } from './scheduler.js';

export interface Offer {
  readonly name: string;
  readonly packed: unknown;
  readonly cells: Int32Array;
  readonly worker: number;
}

const WAIT_MILLISECONDS = 5;
const SILENT_MILLISECONDS = 2000;
/** A worker's first morsels take it ten times as long, while it loads and compiles its code. */
const MORSELS_TO_WARM_UP = 3;
/** With longer morsels, that hardly counts. */
const LONGEST_SPECULATION_MILLISECONDS = 60;

/** How many morsels each worker has finished, or been overtaken in. */
const experience = new WeakMap<Thread, number>();
const noteMorsel = (thread: Thread): unknown => experience.set(thread, (experience.get(thread) ?? 0) + 1);

/** The workers of one job, as the calling thread sees them. @nodeOnly */
export class Team<Result> {
  private readonly claims: Claims;
  private readonly ready = new Map<number, Outcome<Result>>();
  private channels: Channel[] = [];
  private received = 0;
  private allowed = 0;
  /** After one has failed, the next are likely to. */
  private runsAhead = true;
  /** How many morsels the calling thread has taken, and when it took the first. */
  private own = { morsels: 0, since: 0 };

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
    let waited = 0;
    for (;;) {
      this.receive(index);
      const outcome = ready.get(index);
      ready.delete(index);
      if (outcome) return outcome;
      const own = claims.take();
      if (own !== undefined && this.own.morsels++ === 0) this.own.since = performance.now();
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
      if (worker >= 0 && this.overtakes(this.workers[worker], waited)) return { index };
      waited += WAIT_MILLISECONDS;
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

  /** Speculative execution: whether to repeat a cold worker's morsel, after waiting half as long as one takes here. */
  private overtakes(thread: Thread, waited: number): boolean {
    const { morsels, since } = this.own;
    if (morsels === 0 || (experience.get(thread) ?? 0) >= MORSELS_TO_WARM_UP) return false;
    const pace = (performance.now() - since - waited) / morsels;
    if (pace > LONGEST_SPECULATION_MILLISECONDS || waited < pace / 2) return false;
    noteMorsel(thread);
    return true;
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
    for (const [worker, channel] of this.channels.entries()) {
      for (let posted; (posted = channel.poll() as Outcome<Result> | undefined); this.received++) {
        noteMorsel(this.workers[worker]);
        if (posted.index >= first) this.ready.set(posted.index, { ...posted, isByWorker: posted.result !== undefined });
        else if (posted.result !== undefined) this.plan.discard?.(posted.result);
      }
    }
  }
}

// Spreads the pieces of a job over the calling thread and the workers. The caller never depends on a worker: it takes
// pieces itself, and repeats one that is overdue.
import { platform } from '#platform';

import type { Channel } from '../platform/platform.js';
import type { Settings } from '../settings.js';
import { type Pause, type Task, orNothing, runAsync } from '../task.js';
import { Claims } from './claims.js';
import { pack, unpack } from './pack.js';
import { borrowWorkers, returnWorkers } from './pool.js';

/** Something that any thread can do to one piece. `pack` must take the job and the pieces. The result is plain data. */
export interface Work<Job, Piece, Result> {
  readonly name: string;
  run(job: Job, piece: Piece): Task<Result>;
}

/** A piece that failed has no result. Its error is for the caller to meet again, where it can name the place. */
export interface Outcome<Result> {
  readonly index: number;
  readonly result?: Result;
}

interface Offer {
  readonly name: string;
  readonly packed: unknown;
  readonly cells: Claims['cells'];
}

const PIECES_AHEAD_PER_THREAD = 2;
/** A thread takes many times a piece's size to decode it, so two large row groups at once would take too much. */
const LARGEST_SHARED_BYTES = 2 ** 23;
const WAIT_MILLISECONDS = 10;
const OVERDUE_MILLISECONDS = 2000;

export function isOutcome<Result>(item: Outcome<Result> | Pause): item is Outcome<Result> {
  return item !== undefined && 'index' in item;
}

/** Gives the outcome of each piece, in order. Workers join after the first, which may be all that is wanted. */
export function* share<Job, Piece extends { readonly bytes: number }, Result>(
  work: Work<Job, Piece, Result>,
  job: Job,
  pieces: readonly Piece[],
  settings: Settings,
): Generator<Outcome<Result> | Pause, void, void> {
  const attempt = (index: number): Task<Outcome<Result>> => outcomeOf(index, work.run(job, pieces[index]));
  yield yield* attempt(0);

  const largest = Math.max(LARGEST_SHARED_BYTES, 2 * settings.count('flintframe.files.pieceSize'));
  const isShared = pieces.every(({ bytes }) => bytes <= largest);
  const claims = new Claims();
  claims.allow(1);
  claims.take();
  const ready = new Map<number, Outcome<Result>>();
  let channels: Channel[] = [];
  let [index, received] = [1, 0];

  function* outcomeAt(wanted: number): Task<Outcome<Result>> {
    for (let waited = 0; ;) {
      for (const channel of channels) {
        for (let posted; (posted = channel.poll() as Outcome<Result> | undefined); received++)
          if (posted.index >= wanted) ready.set(posted.index, posted);
      }
      const outcome = ready.get(wanted);
      if (outcome) return (ready.delete(wanted), outcome);
      const own = claims.take() ?? (waited > OVERDUE_MILLISECONDS ? wanted : undefined);
      if (own !== undefined) ready.set(own, yield* attempt(own));
      else {
        claims.awaitPost(received, WAIT_MILLISECONDS);
        waited += WAIT_MILLISECONDS;
        yield;
      }
    }
  }

  try {
    const workers = isShared ? borrowWorkers(settings) : [];
    const offer: Offer = { name: work.name, packed: pack({ job, pieces }), cells: claims.cells };
    channels = workers.map((worker) => worker.offer(offer));
    for (; index < pieces.length; index++) {
      claims.allow(Math.min(pieces.length, index + PIECES_AHEAD_PER_THREAD * (workers.length + 1)));
      for (const channel of channels) channel.wake();
      yield yield* outcomeAt(index);
    }
  } finally {
    claims.allow(0);
    for (const channel of channels) channel.close();
    if (isShared) returnWorkers(index === pieces.length);
  }
}

function* outcomeOf<Result>(index: number, task: Task<Result>): Task<Outcome<Result>> {
  return { index, result: yield* orNothing(task) };
}

/** Makes this worker thread take pieces of the jobs that it is offered. */
export function serve(works: readonly Work<never, never, unknown>[]): void {
  platform.threads?.serve((offer, post) => {
    const { name, packed, cells } = offer as Offer;
    const work = works.find((known) => known.name === name);
    const unpacking = runAsync(orNothing(unpack(packed))) as Promise<{ job: never; pieces: never[] } | undefined>;
    const claims = new Claims(cells);
    let isBusy = false;
    return async () => {
      const unpacked = await unpacking;
      if (isBusy || !work || !unpacked) return;
      isBusy = true;
      for (let index; (index = claims.take()) !== undefined; claims.announce())
        post(await runAsync(outcomeOf(index, work.run(unpacked.job, unpacked.pieces[index]))));
      isBusy = false;
    };
  });
}

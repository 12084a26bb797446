// Partial aggregation in bounded memory. It starts afresh when it has many groups, and is bypassed when it finds few
// repeats. Both are decided at fixed numbers of rows, so that sums round alike however the rows were cut into batches.
import { type Stream, flatMapBatches } from '../../vector/stream.js';
import { type Batch, sliceBatch } from '../../vector/vector.js';
import type { Execution } from '../execution.js';
import type { Reservation } from '../memory.js';

const FIRST_CHECK = 2 ** 13;
export const TRIAL_ROWS = 2 ** 15;
const MOST_GROUPS = 2 ** 17;
/** With more groups than this for each row, grouping twice costs more than it saves. */
const POOREST_REDUCTION = 0.7;
/** With so many at the first check, the rest of the trial is spared. */
const NO_REDUCTION = 0.97;

export interface Round {
  groups(): number;
  add(batch: Batch): Stream;
  finish?(): Stream;
}

class Rounds {
  current?: Round;
  private isBypassed = false;
  /** The rows of the current round. */
  private seen = 0;
  private nextCheck = FIRST_CHECK;

  constructor(
    private readonly reservation: Reservation,
    private readonly start: (reservation: Reservation, isBypassed: boolean) => Round,
  ) {}

  *add(batch: Batch): Stream {
    for (let first = 0, end; first < batch.length; first = end) {
      end = Math.min(batch.length, first + this.nextCheck - this.seen);
      const round = (this.current ??= this.start(this.reservation, this.isBypassed));
      yield* round.add(sliceBatch(batch, first, end));
      this.seen += end - first;
      if (!this.isOver(round) && !this.reservation.wouldRefuse()) continue;
      yield* round.finish?.() ?? [];
      this.current = undefined;
      this.seen = 0;
      this.nextCheck = TRIAL_ROWS;
      this.reservation.release();
    }
  }

  private isOver(round: Round): boolean {
    const { seen } = this;
    if (seen !== this.nextCheck) return false;
    this.nextCheck = (Math.floor(seen / TRIAL_ROWS) + 1) * TRIAL_ROWS;
    this.isBypassed ||= round.groups() > seen * (seen < TRIAL_ROWS ? NO_REDUCTION : POOREST_REDUCTION);
    return this.isBypassed || round.groups() > MOST_GROUPS;
  }
}

/** @param start Begins a round. A bypassed one takes each row for a group of its own. */
export function* inRounds(
  rows: Stream,
  execution: Execution,
  what: string,
  start: (reservation: Reservation, isBypassed: boolean) => Round,
): Stream {
  const reservation = execution.reserve(what, true);
  try {
    const rounds = new Rounds(reservation, start);
    yield* flatMapBatches(rows, (batch) => rounds.add(batch));
    yield* rounds.current?.finish?.() ?? [];
  } finally {
    reservation.release();
  }
}

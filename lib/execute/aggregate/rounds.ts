// Partial aggregation in bounded memory. It starts afresh when it has many groups, and is bypassed when it finds few
// repeats. Both are decided at fixed numbers of rows, so that sums round alike however the rows were cut into batches.
import { type Stream, flatMapBatches } from '../../vector/stream.js';
import { type Batch, sliceBatch } from '../../vector/vector.js';
import { type Execution, withReservation } from '../execution.js';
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

/** @param start Begins a round. A bypassed one takes each row for a group of its own. */
export function inRounds(
  rows: Stream,
  execution: Execution,
  what: string,
  start: (reservation: Reservation, isBypassed: boolean) => Round,
): Stream {
  return withReservation(execution.reserve(what, true), function* (reservation) {
    let round: Round | undefined;
    let isBypassed = false;
    let seen = 0;
    let nextCheck = FIRST_CHECK;
    yield* flatMapBatches(rows, function* (batch) {
      for (let first = 0, end; first < batch.length; first = end) {
        end = Math.min(batch.length, first + nextCheck - seen);
        round ??= start(reservation, isBypassed);
        yield* round.add(sliceBatch(batch, first, end));
        seen += end - first;
        const poorest = seen < TRIAL_ROWS ? NO_REDUCTION : POOREST_REDUCTION;
        const isCheck = seen === nextCheck;
        if (isCheck) nextCheck = (Math.floor(seen / TRIAL_ROWS) + 1) * TRIAL_ROWS;
        isBypassed ||= isCheck && round.groups() > seen * poorest;
        const isOver = isCheck && (isBypassed || round.groups() > MOST_GROUPS);
        if (!isOver && !reservation.wouldRefuse()) continue;
        yield* round.finish?.() ?? [];
        round = undefined;
        seen = 0;
        nextCheck = TRIAL_ROWS;
        reservation.release();
      }
    });
    yield* round?.finish?.() ?? [];
  });
}

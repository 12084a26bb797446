// The first step of an aggregate or a DISTINCT on many threads, which leaves a morsel fewer rows to exchange.
import type { Bound } from '../../plan/bound.js';
import { batchInts } from '../../vector/region.js';
import type { Stream } from '../../vector/stream.js';
import { keepRows } from '../../vector/take.js';
import { type Batch, batchOf, sliceColumns } from '../../vector/vector.js';
import { type Execution, hold } from '../execution.js';
import { KeyIndex } from '../keys/key-index.js';
import type { Reservation } from '../memory.js';
import { GROUPS, GroupStates } from './group-states.js';
import { type Grouping, resultsOf } from './grouping.js';
import { type Round, TRIAL_ROWS, inRounds } from './rounds.js';

export const DISTINCT_ROWS = 'a set of distinct rows';

class GroupRound implements Round {
  private readonly index: KeyIndex;
  private readonly states: GroupStates;
  private readonly keyBatches: Batch[] = [];
  private count = 0;

  constructor(
    private readonly grouping: Grouping,
    private readonly reservation: Reservation,
    private readonly isBypassed: boolean,
  ) {
    const { keys, used, calls, execution } = grouping;
    this.index = new KeyIndex(keys, reservation, TRIAL_ROWS);
    this.states = new GroupStates(calls, execution, reservation).readFrom(used, 0);
  }

  groups(): number {
    return this.count;
  }

  *add(batch: Batch): Stream {
    const { states, isBypassed, count: first } = this;
    const width = this.grouping.keys.length;
    const keys = sliceColumns(batch, 0, width);
    const { ids, fresh } = isBypassed ? ownGroups(first, batch.length) : this.index.add(keys);
    states.reserve((this.count += fresh.length));
    yield* states.add(sliceColumns(batch, width), ids);
    if (isBypassed) yield batchOf(batch.length, [...keys.columns, ...states.results(first, batch.length)]);
    else if (fresh.length > 0) this.keyBatches.push(hold(keepRows(keys, fresh), this.reservation));
  }

  finish(): Stream {
    return resultsOf(this.keyBatches, this.states, this.grouping.execution);
  }
}

/** @nodeOnly */
export function partialGroups(input: Stream, grouping: Grouping): Stream {
  return inRounds(
    input,
    grouping.execution,
    GROUPS,
    (reservation, isBypassed) => new GroupRound(grouping, reservation, isBypassed),
  );
}

function ownGroups(first: number, length: number): { ids: Int32Array; fresh: Int32Array } {
  const ids = batchInts(length);
  // @unrolled
  for (let row = 0; row < length; row++) ids[row] = first + row;
  return { ids, fresh: ids };
}

/** @nodeOnly */
export function fewerRepeats(rows: Stream, keys: readonly Bound[], execution: Execution): Stream {
  return inRounds(rows, execution, DISTINCT_ROWS, (reservation, isBypassed) => {
    const index = new KeyIndex(keys, reservation);
    return {
      groups: () => index.size,
      *add(batch) {
        yield isBypassed ? batch : keepRows(batch, index.add(sliceColumns(batch, 0, keys.length)).fresh);
      },
    };
  });
}

// The first step of an aggregate or a DISTINCT on many threads, which leaves a morsel fewer rows to exchange.
import type { Bound } from '../../plan/bound.js';
import { batchInts } from '../../vector/region.js';
import type { Stream } from '../../vector/stream.js';
import { keepRows } from '../../vector/take.js';
import { type Batch, batchOf, sliceColumns } from '../../vector/vector.js';
import { type Execution, hold } from '../execution.js';
import { KeyIndex } from '../keys/key-index.js';
import { GROUPS, GroupStates } from './group-states.js';
import { type Grouping, resultsOf } from './grouping.js';
import { TRIAL_ROWS, inRounds } from './rounds.js';

export const DISTINCT_ROWS = 'a set of distinct rows';

/** @nodeOnly */
export function partialGroups(input: Stream, { keys, used, calls, execution }: Grouping): Stream {
  return inRounds(input, execution, GROUPS, (reservation, isBypassed) => {
    const index = new KeyIndex(keys, reservation, TRIAL_ROWS);
    const states = new GroupStates(calls, execution, reservation).readFrom(used, 0);
    const keyBatches: Batch[] = [];
    let groups = 0;
    return {
      groups: () => groups,
      *add(batch) {
        const keyColumns = sliceColumns(batch, 0, keys.length);
        const { ids, fresh } = isBypassed ? ownGroups(groups, batch.length) : index.add(keyColumns);
        const first = groups;
        groups += fresh.length;
        states.reserve(groups);
        yield* states.add(sliceColumns(batch, keys.length), ids);
        if (isBypassed) yield batchOf(batch.length, [...keyColumns.columns, ...states.results(first, batch.length)]);
        else if (fresh.length > 0) keyBatches.push(hold(keepRows(keyColumns, fresh), reservation));
      },
      finish: () => resultsOf(keyBatches, states, execution),
    };
  });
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

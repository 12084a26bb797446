import type { AggregateCall, Bound, Reference } from '../../plan/bound.js';
import { coalesce } from '../../vector/concat.js';
import { type Stream, mapBatches } from '../../vector/stream.js';
import { type Batch, batchOf } from '../../vector/vector.js';
import type { Execution } from '../execution.js';
import type { GroupStates } from './group-states.js';

/** Its input has the keys and then the columns that the calls use, and its output the keys and then the results. */
export interface Grouping {
  readonly keys: readonly Bound[];
  readonly used: readonly Reference[];
  readonly calls: readonly AggregateCall[];
  readonly execution: Execution;
}

/** @param keyBatches The groups' keys, in the order of their numbers. */
export function resultsOf(keyBatches: readonly Batch[], states: GroupStates, { batchSize }: Execution): Stream {
  let first = 0;
  return mapBatches(coalesce(keyBatches, batchSize), ({ length, columns }) => {
    const results = states.results(first, length);
    first += length;
    return batchOf(length, [...columns, ...results]);
  });
}

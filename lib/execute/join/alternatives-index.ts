// A join on an OR of equalities: a hash table for each branch.
import type { JoinKey } from '../../plan/plan.js';
import type { Task } from '../../task.js';
import type { Batch } from '../../vector/vector.js';
import type { Execution } from '../execution.js';
import { ABSENT } from '../keys/coder.js';
import type { Reservation } from '../memory.js';
import { type Buckets, bucketsOf } from './buckets.js';
import { type Candidates, Spans } from './candidates.js';
import { type HashTable, type Keyed, buildHashTable, idsOfAll } from './hash-table.js';

export function* buildAlternativesIndex(
  sides: Keyed,
  alternatives: readonly (readonly JoinKey[])[],
  right: Batch,
  execution: Execution,
  reservation: Reservation,
): Task<(left: Batch) => Candidates> {
  const branches: { table: HashTable; buckets: Buckets }[] = [];
  for (const keys of alternatives) {
    const table = yield* buildHashTable({ ...sides, keys: [...sides.keys, ...keys] }, right, execution, reservation);
    branches.push({ table, buckets: bucketsOf(table.ids, table.size) });
  }
  return (left) =>
    new UnionOfSpans(
      branches.map(({ table, buckets }) => {
        const leftIds = idsOfAll(table.find(left), left.length);
        return { leftIds, rightIds: table.ids, spans: new Spans(buckets, leftIds) };
      }),
    );
}

interface Branch {
  readonly leftIds: Int32Array;
  readonly rightIds: Int32Array;
  readonly spans: Spans;
}

/** A pair that several branches find belongs to the first of them. */
class UnionOfSpans implements Candidates {
  constructor(private readonly branches: readonly Branch[]) {}

  read(row: number, into: Int32Array, at: number, end: number): number {
    for (let branch = 0; branch < this.branches.length; branch++) {
      const { rows, starts, ends } = this.branches[branch].spans;
      while (at < end && starts[row] < ends[row]) {
        const candidate = rows[starts[row]++];
        if (!this.isFoundBefore(branch, row, candidate)) into[at++] = candidate;
      }
    }
    return at;
  }

  private isFoundBefore(branch: number, left: number, right: number): boolean {
    for (let earlier = 0; earlier < branch; earlier++) {
      const { leftIds, rightIds } = this.branches[earlier];
      if (leftIds[left] !== ABSENT && leftIds[left] === rightIds[right]) return true;
    }
    return false;
  }
}

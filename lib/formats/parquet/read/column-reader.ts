import type { Task } from '../../../task.js';
import { nullVector, take } from '../../../vector/take.js';
import type { Vector } from '../../../vector/vector.js';
import type { ColumnPlan } from './columns.js';
import type { LeafRows } from './data-page.js';
import type { LeafReader } from './leaf-reader.js';

/** Reads any ascending rows of one column in one row group. */
export class ColumnReader {
  private readonly hasLists: boolean;

  /** @param plan Absent if the file lacks the column. */
  constructor(
    private readonly plan: ColumnPlan | undefined,
    readonly leaves: readonly LeafReader[],
  ) {
    this.hasLists = plan?.leaves.some(({ leaf }) => leaf.repetition > 0) ?? false;
  }

  /** The rows from `start`, or those of them that are `wanted`, counted from there. */
  *read(start: number, count: number, wanted?: Int32Array): Task<Vector> {
    if (!this.plan) return nullVector(wanted?.length ?? count);
    if (wanted && this.hasLists) {
      const [first, last] = [wanted[0], wanted[wanted.length - 1]];
      const stretch = yield* this.read(start + first, last + 1 - first);
      return take(
        stretch,
        wanted.map((row) => row - first),
      );
    }
    const rows: LeafRows[] = [];
    for (const leaf of this.leaves) rows.push(yield* leaf.read(start, count, wanted));
    const vector = this.plan.assemble(rows);
    if (vector.values.length !== (wanted?.length ?? count))
      throw new RangeError('a column has the wrong number of rows');
    return vector;
  }
}

import type { Comparator } from '../../../lib/values/ordering.js';
import type { Value } from '../../../lib/values/value.js';

interface Ranked {
  readonly value: Value;
  readonly rank: Value;
}

/** The values of the rows with the greatest ranks: a bounded binary heap whose root is the least of them. */
export class TopRows {
  readonly heap: Ranked[] = [];

  constructor(
    private readonly capacity: number,
    private readonly compare: Comparator,
  ) {}

  add(value: Value, rank: Value): this {
    const { heap, compare } = this;
    let at = 0;
    if (heap.length < this.capacity) {
      for (at = heap.length; at > 0 && compare(rank, heap[(at - 1) >> 1].rank) < 0; at = (at - 1) >> 1) {
        heap[at] = heap[(at - 1) >> 1];
      }
    } else if (compare(rank, heap[0].rank) > 0) {
      for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
        if (child + 1 < heap.length && compare(heap[child + 1].rank, heap[child].rank) < 0) child++;
        if (compare(heap[child].rank, rank) >= 0) break;
        heap[at] = heap[child];
      }
    } else return this;
    heap[at] = { value, rank };
    return this;
  }

  /** The greatest first. */
  values(): Value[] {
    return this.heap.toSorted((left, right) => this.compare(right.rank, left.rank)).map(({ value }) => value);
  }
}

import type { BoundOrder } from '../../plan/bound.js';
import type { Partition } from '../../plan/function.js';
import type { Value } from '../../values/value.js';
import { type Vector, valueAt } from '../../vector/vector.js';
import { type Digits, compareRows } from '../sort/digits.js';
import { comparatorOfOrder } from '../sort/normalize.js';

/** A frame's edge. A vector holds, in sorted order, the key at which each row's frame starts or ends. */
export type Edge = 'unbounded' | 'peers' | number | Vector;

/** The rows of a window in sorted order. */
export class SortedRows {
  private peers?: { readonly starts: Int32Array; readonly ends: Int32Array };

  /** @param rows The number by which the keys know each row. */
  constructor(
    private readonly rows: Int32Array,
    private readonly partitionKeys: readonly Digits[],
    private readonly orderKeys: readonly Digits[],
  ) {}

  partitionEnd(start: number): number {
    return this.endOfTies(this.partitionKeys, start, this.rows.length);
  }

  /** Where the peers of each row start and end. Only the rows from `start` to `end`, one partition, are sure to be set. */
  peersWithin(start: number, end: number): { readonly starts: Int32Array; readonly ends: Int32Array } {
    const { length } = this.rows;
    const peers = (this.peers ??= { starts: new Int32Array(length), ends: new Int32Array(length) });
    if (peers.ends[start] !== 0) return peers;
    for (let row = start; row < end;) {
      const first = row;
      for (const last = this.endOfTies(this.orderKeys, first, end); row < last; row++) {
        peers.starts[row] = first;
        peers.ends[row] = last;
      }
    }
    return peers;
  }

  /** Gallops and then bisects, so a long run of ties takes few comparisons. */
  private endOfTies(keys: readonly Digits[], start: number, limit: number): number {
    const { rows } = this;
    let tied = start;
    let step = 1;
    for (; tied + step < limit && compareRows(keys, rows[start], rows[tied + step]) === 0; step *= 2) tied += step;
    while ((step >>= 1) > 0) {
      if (tied + step < limit && compareRows(keys, rows[start], rows[tied + step]) === 0) tied += step;
    }
    return tied + 1;
  }
}

/** What one function reads, in sorted order. */
export interface FunctionInputs {
  readonly args: readonly Vector[];
  readonly lower: Edge;
  readonly upper: Edge;
  /** The window's one sort key, if an edge is a vector. */
  readonly range?: { readonly order: BoundOrder; readonly keys: Vector };
}

/** One function's view of each partition in turn. */
export class PartitionView implements Partition {
  size = 0;
  private start = 0;
  private readonly compare?: (left: Value, right: Value) => number;

  constructor(
    private readonly sorted: SortedRows,
    private readonly inputs: FunctionInputs,
  ) {
    this.compare = inputs.range && comparatorOfOrder(inputs.range.order);
  }

  /** Moves to the partition that starts at `start`. */
  moveTo(start: number): void {
    this.start = start;
    this.size = this.sorted.partitionEnd(start) - start;
  }

  argument(index: number, row: number): Value {
    return valueAt(this.inputs.args[index], this.start + row);
  }

  peerStart(row: number): number {
    const { start } = this;
    return this.sorted.peersWithin(start, start + this.size).starts[start + row] - start;
  }

  peerEnd(row: number): number {
    const { start } = this;
    return this.sorted.peersWithin(start, start + this.size).ends[start + row] - start;
  }

  frameStart(row: number): number {
    const { lower } = this.inputs;
    if (typeof lower === 'number') return this.clamp(row + lower);
    if (typeof lower === 'object') return this.search(lower, row, false);
    return lower === 'peers' ? this.peerStart(row) : 0;
  }

  frameEnd(row: number): number {
    const { upper } = this.inputs;
    if (typeof upper === 'number') return this.clamp(row + upper + 1);
    if (typeof upper === 'object') return this.search(upper, row, true);
    return upper === 'peers' ? this.peerEnd(row) : this.size;
  }

  private clamp(row: number): number {
    return Math.min(Math.max(row, 0), this.size);
  }

  /** The first row whose key is past the row's edge, or else equal to it unless `skipsEqual`. */
  private search(edges: Vector, row: number, skipsEqual: boolean): number {
    const { compare, start } = this;
    const keys = this.inputs.range?.keys;
    const edge = valueAt(edges, start + row);
    let low = 0;
    for (let high = this.size; compare && keys && low < high;) {
      const middle = (low + high) >>> 1;
      const order = compare(valueAt(keys, start + middle), edge);
      if (order < 0 || (order === 0 && skipsEqual)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

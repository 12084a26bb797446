import type { BoundOrder } from '../../plan/bound.js';
import type { Partition } from '../../plan/function.js';
import type { Value } from '../../values/value.js';
import { comparatorOfOrder } from '../sort/normalize.js';
import type { Boundaries, Column } from './boundaries.js';

/** A frame's edge. A column has the key at which each row's frame starts or ends. */
export type Edge = 'unbounded' | 'peers' | number | Column;

/** What one function reads, in sorted order. */
export interface FunctionInputs {
  readonly args: readonly Column[];
  readonly lower: Edge;
  readonly upper: Edge;
  /** The window's one sort key, if an edge is a column. */
  readonly range?: { readonly order: BoundOrder; readonly keys: Column };
}

/** One function's view of each partition in turn. */
export class PartitionView implements Partition {
  size = 0;
  private start = 0;
  /** What the last searches found for a frame's start and for its end. */
  private readonly found = [0, 0];
  private readonly compare?: (left: Value, right: Value) => number;

  constructor(
    private readonly boundaries: Boundaries,
    private readonly inputs: FunctionInputs,
  ) {
    this.compare = inputs.range && comparatorOfOrder(inputs.range.order);
  }

  /** Moves to the partition that starts at `start`. */
  moveTo(start: number): void {
    this.start = start;
    this.size = this.boundaries.partitionEnd(start) - start;
  }

  argument(index: number, row: number): Value {
    return this.inputs.args[index](this.start + row);
  }

  peerStart(row: number): number {
    const { start } = this;
    return this.boundaries.peerStart(start + row, start, start + this.size) - start;
  }

  peerEnd(row: number): number {
    const { start } = this;
    return this.boundaries.peerEnd(start + row, start, start + this.size) - start;
  }

  frameStart(row: number): number {
    const { lower } = this.inputs;
    if (typeof lower === 'number') return this.clamp(row + lower);
    if (typeof lower === 'function') return this.search(lower, row, false);
    return lower === 'peers' ? this.peerStart(row) : 0;
  }

  frameEnd(row: number): number {
    const { upper } = this.inputs;
    if (typeof upper === 'number') return this.clamp(row + upper + 1);
    if (typeof upper === 'function') return this.search(upper, row, true);
    return upper === 'peers' ? this.peerEnd(row) : this.size;
  }

  private clamp(row: number): number {
    return Math.min(Math.max(row, 0), this.size);
  }

  /**
   * The first row whose key is past the row's edge, or else equal to it unless `skipsEqual`. It gallops from the last
   * answer, which is seldom far.
   */
  private search(edges: Column, row: number, skipsEqual: boolean): number {
    const { compare, start, size, found } = this;
    const keys = this.inputs.range?.keys;
    if (!compare || !keys) return 0;
    const edge = edges(start + row);
    const isBefore = (other: number): boolean => {
      const order = compare(keys(start + other), edge);
      return order < 0 || (order === 0 && skipsEqual);
    };
    let low = row === 0 ? 0 : Math.min(found[Number(skipsEqual)], size);
    let high = low;
    for (let step = 1; low > 0 && !isBefore(low - 1); step *= 2) [low, high] = [Math.max(low - step, 0), low - 1];
    for (let step = 1; high < size && isBefore(high); step *= 2) [low, high] = [high + 1, Math.min(high + step, size)];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (isBefore(middle)) low = middle + 1;
      else high = middle;
    }
    found[Number(skipsEqual)] = low;
    return low;
  }
}

// The values of each group, kept so that they can be looked up by rank.
import { negativeFrequency } from '../../../lib/errors/execution.js';
import type { Accumulator } from '../../../lib/plan/function.js';
import { compareDoubles } from '../../../lib/values/ordering.js';
import type { Exact, Value } from '../../../lib/values/value.js';

/** Gives a result from a group's size, above 0, and its values by ascending rank, from 0. */
export type FromRanks = (size: number, valueAt: (rank: number) => number) => Value;

/** Reorders `values` so that the one of a given rank is in its place, and gives it. None may be NaN. */
function select(values: number[], rank: number): number {
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = values[low + Math.floor(Math.random() * (high - low + 1))];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const moved = values[left];
      values[left++] = values[right];
      values[right--] = moved;
    }
    if (rank >= left) low = left;
    else if (rank <= right) high = right;
    else break;
  }
  return values[rank];
}

export class RankedValues implements Accumulator {
  heldBytes = 0;
  private readonly groups: number[][] = [];
  /** NaN sorts last, so it is only counted. */
  private readonly nans: number[] = [];

  constructor(private readonly finish: FromRanks) {}

  reserve(count: number): void {
    while (this.groups.length < count) {
      // Emptied rather than made empty, so that it is an array of unboxed doubles from the start.
      const values = [0.5];
      values.pop();
      this.groups.push(values);
      this.nans.push(0);
    }
  }

  add(group: number, value: Exact): void {
    if (value === value) this.groups[group].push(Number(value));
    else this.nans[group]++;
    this.heldBytes += Float64Array.BYTES_PER_ELEMENT;
  }

  result(group: number): Value {
    const values = this.groups[group];
    const size = values.length + this.nans[group];
    return size === 0 ? null : this.finish(size, (rank) => (rank < values.length ? select(values, rank) : NaN));
  }
}

/** `RankedValues` of the sort key of a WITHIN GROUP clause, which follows one argument and is not cast yet. */
export class RankedKeys implements Accumulator {
  private readonly values: RankedValues;

  constructor(
    finish: FromRanks,
    private readonly cast: (key: NonNullable<Value>) => Value,
  ) {
    this.values = new RankedValues(finish);
  }

  get heldBytes(): number {
    return this.values.heldBytes;
  }

  reserve(count: number): void {
    this.values.reserve(count);
  }

  add(group: number, _percentage: never, key: Value): void {
    const value = key === null ? null : this.cast(key);
    if (value !== null) this.values.add(group, value as Exact);
  }

  result(group: number): Value {
    return this.values.result(group);
  }
}

const BYTES_PER_WEIGHTED_VALUE = 48;

/** Like `RankedValues`, with each value added some number of times. */
export class WeightedValues implements Accumulator {
  heldBytes = 0;
  private readonly groups: Map<number, number>[] = [];

  constructor(private readonly finish: FromRanks) {}

  reserve(count: number): void {
    while (this.groups.length < count) this.groups.push(new Map());
  }

  add(group: number, value: Exact, _percentage: never, frequency: Exact): void {
    if (frequency < 0) throw negativeFrequency(Number(frequency));
    const weights = this.groups[group];
    const before = weights.get(Number(value));
    if (before === undefined) this.heldBytes += BYTES_PER_WEIGHTED_VALUE;
    weights.set(Number(value), (before ?? 0) + Number(frequency));
  }

  result(group: number): Value {
    const sorted = [...this.groups[group]].sort(([left], [right]) => compareDoubles(left, right));
    let size = 0;
    const ends = sorted.map(([, weight]) => (size += weight));
    const valueAt = (rank: number): number => (sorted.at(ends.findIndex((end) => end > rank)) ?? [NaN])[0];
    return size === 0 ? null : this.finish(size, valueAt);
  }
}

// A sum starts as -0, which no addition gives back. That tells an empty group from one that sums to 0.
import type { Accumulator } from '../../../lib/plan/function.js';
import { add, negate } from '../../../lib/values/exact.js';
import type { Exact, Value } from '../../../lib/values/value.js';
import { withRoom } from '../../../lib/vector/grow.js';

const EMPTY = -0;
const SAFE = Number.MAX_SAFE_INTEGER;

function unlessAnyIsEmpty(sums: Float64Array): Float64Array | undefined {
  for (let group = 0; group < sums.length; group++) if (Object.is(sums[group], EMPTY)) return undefined;
  return sums;
}

export class Counter implements Accumulator {
  readonly isFlat = true;
  private counts = new Float64Array(0);

  reserve(count: number): void {
    this.counts = withRoom(this.counts, count, 0);
  }

  add(group: number): void {
    this.counts[group]++;
  }

  result(group: number): number {
    return this.counts[group];
  }

  results(start: number, end: number): Float64Array {
    return this.counts.subarray(start, end);
  }

  merge(group: number, other: this, otherGroup: number): void {
    this.counts[group] += other.counts[otherGroup];
  }

  save(group: number): [number] {
    return [this.counts[group]];
  }

  load(group: number, [count]: [number]): void {
    this.counts[group] += count;
  }
}

export class DoubleSum implements Accumulator {
  readonly isFlat = true;
  private sums = new Float64Array(0);

  reserve(count: number): void {
    this.sums = withRoom(this.sums, count, EMPTY);
  }

  add(group: number, value: number): void {
    this.sums[group] += value + 0;
  }

  result(group: number): number | null {
    return Object.is(this.sums[group], EMPTY) ? null : this.sums[group];
  }

  results(start: number, end: number): Float64Array | undefined {
    return unlessAnyIsEmpty(this.sums.subarray(start, end));
  }

  merge(group: number, other: this, otherGroup: number): void {
    this.sums[group] += other.sums[otherGroup];
  }

  save(group: number): [number] {
    return [this.sums[group]];
  }

  load(group: number, [sum]: [number]): void {
    this.sums[group] += sum;
  }
}

export class DoubleMean implements Accumulator {
  readonly isFlat = true;
  /** The sum and the count of each group, side by side. */
  private pairs = new Float64Array(0);

  reserve(count: number): void {
    this.pairs = withRoom(this.pairs, count * 2, 0);
  }

  add(group: number, value: number): void {
    const { pairs } = this;
    pairs[group * 2] += value;
    pairs[group * 2 + 1]++;
  }

  result(group: number): number | null {
    const count = this.pairs[group * 2 + 1];
    return count === 0 ? null : this.pairs[group * 2] / count;
  }

  merge(group: number, other: this, otherGroup: number): void {
    this.pairs[group * 2] += other.pairs[otherGroup * 2];
    this.pairs[group * 2 + 1] += other.pairs[otherGroup * 2 + 1];
  }

  save(group: number): [number, number] {
    return [this.pairs[group * 2], this.pairs[group * 2 + 1]];
  }

  load(group: number, [sum, count]: [number, number]): void {
    this.pairs[group * 2] += sum;
    this.pairs[group * 2 + 1] += count;
  }
}

/** The values that an exact sum may take. */
export interface SumRange {
  readonly least: Exact;
  readonly greatest: Exact;
  /** Throws, or gives what a sum outside the range becomes. NULL is for good. */
  overflow(sum: Exact): Exact | null;
}

/** Adds in doubles while that is exact, and carries the rest aside. */
export class ExactSum implements Accumulator {
  readonly isFlat = true;
  /** What has been added since the last carry. NaN sends every addition the slow way, where it is checked. */
  private sums = new Float64Array(0);
  private readonly carried = new Map<number, Exact | null>();
  private readonly uncheckedUpTo: number;

  constructor(private readonly range: SumRange) {
    this.uncheckedUpTo = Math.min(Number(range.greatest), SAFE);
  }

  reserve(count: number): void {
    this.sums = withRoom(this.sums, count, EMPTY);
  }

  add(group: number, value: Exact): void {
    const sum = typeof value === 'number' ? this.sums[group] + value : NaN;
    if (Math.abs(sum) <= this.uncheckedUpTo) this.sums[group] = sum;
    else this.carry(group, value);
  }

  result(group: number): Exact | null {
    return Object.is(this.sums[group], EMPTY) ? null : this.total(group);
  }

  results(start: number, end: number): Float64Array | undefined {
    return this.carried.size === 0 ? unlessAnyIsEmpty(this.sums.subarray(start, end)) : undefined;
  }

  merge(group: number, other: this, otherGroup: number): void {
    const saved = other.save(otherGroup);
    if (saved) this.load(group, saved);
  }

  save(group: number): [Exact | null] | null {
    return Object.is(this.sums[group], EMPTY) ? null : [this.total(group)];
  }

  load(group: number, [total]: [Exact | null]): void {
    if (total === null) this.carry(group, null);
    else this.add(group, total);
  }

  private total(group: number): Exact | null {
    const carried = this.carried.size === 0 ? undefined : this.carried.get(group);
    const recent = this.sums[group] || 0;
    return carried === undefined ? recent : carried === null ? null : add(carried, recent);
  }

  private carry(group: number, value: Exact | null): void {
    const { range } = this;
    const before = this.total(group);
    let total = before === null || value === null ? null : add(before, value);
    if (total !== null && (total < range.least || total > range.greatest)) total = range.overflow(total);
    const hasRoom = total !== null && add(total < 0 ? negate(total) : total, SAFE) <= range.greatest;
    this.carried.set(group, total);
    this.sums[group] = hasRoom ? 0 : NaN;
  }
}

export class ExactMean implements Accumulator {
  readonly isFlat = true;
  private readonly sums: ExactSum;
  private readonly counts = new Counter();

  constructor(
    range: SumRange,
    private readonly divide: (sum: Exact, count: number) => Value,
  ) {
    this.sums = new ExactSum(range);
  }

  reserve(count: number): void {
    this.sums.reserve(count);
    this.counts.reserve(count);
  }

  add(group: number, value: Exact): void {
    this.sums.add(group, value);
    this.counts.add(group);
  }

  result(group: number): Value {
    const sum = this.sums.result(group);
    return sum === null ? null : this.divide(sum, this.counts.result(group));
  }

  merge(group: number, other: this, otherGroup: number): void {
    this.sums.merge(group, other.sums, otherGroup);
    this.counts.merge(group, other.counts, otherGroup);
  }

  save(group: number): [Exact | null, number] | null {
    const sum = this.sums.save(group);
    return sum && [sum[0], this.counts.result(group)];
  }

  load(group: number, [sum, count]: [Exact | null, number]): void {
    this.sums.load(group, [sum]);
    this.counts.load(group, [count]);
  }
}

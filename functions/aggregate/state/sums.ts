// A sum starts as -0, which no addition gives back. That tells an empty group from one that sums to 0.
import type { CheckedAccumulator } from '../../../lib/plan/aggregate-phases.js';
import type { Accumulator } from '../../../lib/plan/function.js';
import { add, negate } from '../../../lib/values/exact.js';
import type { Exact, Value } from '../../../lib/values/value.js';
import { withOwnChildren } from '../../../lib/vector/compact.js';
import { withRoom } from '../../../lib/grow.js';
import { allRows, nullsOf } from '../../../lib/vector/take.js';
import { type StructVector, type Vector, boxed } from '../../../lib/vector/vector.js';
import { saveNumbers, savedNumbers } from './saved.js';

const EMPTY = -0;
const SAFE = Number.MAX_SAFE_INTEGER;
const SIGNS = Float64Array.of(1, -1);

function unlessAnyIsEmpty(sums: Float64Array): Float64Array | undefined {
  // @unrolled
  for (let group = 0; group < sums.length; group++) if (sums[group] === 0 && 1 / sums[group] < 0) return undefined;
  return sums;
}

function addEach(totals: Float64Array, groups: Int32Array, values: Float64Array): void {
  // @unrolled
  for (let row = 0; row < groups.length; row++) totals[groups[row]] += values[row];
}

/** NaN if one of them is. */
function largestMagnitude(sums: Float64Array): number {
  let largest = 0;
  for (let group = 0; group < sums.length; group++) largest = Math.max(largest, Math.abs(sums[group]));
  return largest;
}

/** The 0 under a NULL is added as -0, which leaves an empty sum empty. */
function addNullableInts(sums: Float64Array, groups: Int32Array, values: Int32Array, nulls: Uint8Array): void {
  // @unrolled
  for (let row = 0; row < values.length; row++) sums[groups[row]] += values[row] * SIGNS[nulls[row]];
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

  addColumn(groups: Int32Array, values: Vector): void {
    const { counts } = this;
    const nulls = nullsOf([values]);
    // @unrolled
    for (let row = 0; row < groups.length; row++) counts[groups[row]] += nulls === null ? 1 : 1 - nulls[row];
  }

  save(start: number, end: number): Vector {
    return { layout: 'float64', values: this.results(start, end), nulls: null };
  }

  load(groups: Int32Array, { values }: Vector): void {
    addEach(this.counts, groups, values as Float64Array);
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

  save(start: number, end: number): Vector {
    return { layout: 'float64', values: this.sums.subarray(start, end), nulls: null };
  }

  load(groups: Int32Array, { values }: Vector): void {
    addEach(this.sums, groups, values as Float64Array);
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

  save(start: number, end: number): Vector {
    return saveNumbers(this.pairs, 2, start, end);
  }

  load(groups: Int32Array, states: Vector): void {
    const { pairs } = this;
    const { numbers, starts } = savedNumbers(states);
    for (let row = 0; row < groups.length; row++) {
      pairs[groups[row] * 2] += numbers[starts[row]];
      pairs[groups[row] * 2 + 1] += numbers[starts[row] + 1];
    }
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
export class ExactSum implements CheckedAccumulator {
  readonly isFlat = true;
  /** What has been added since the last carry. NaN sends every addition the slow way, where it is checked. */
  private sums = new Float64Array(0);
  private readonly carried = new Map<number, Exact | null>();
  private readonly uncheckedUpTo: number;

  constructor(private range: SumRange) {
    this.uncheckedUpTo = Math.min(Number(range.greatest), SAFE);
  }

  deferChecks(): void {
    this.range = { ...this.range, least: -Infinity, greatest: Infinity };
  }

  reserve(count: number): void {
    this.sums = withRoom(this.sums, count, EMPTY);
  }

  add(group: number, value: Exact): void {
    const sum = typeof value === 'number' ? this.sums[group] + value : NaN;
    if (Math.abs(sum) <= this.uncheckedUpTo) this.sums[group] = sum;
    else this.carry(group, value);
  }

  roomForInts(): number {
    return (this.uncheckedUpTo - largestMagnitude(this.sums)) / 2 ** 31;
  }

  addInts(groups: Int32Array, values: Int32Array, nulls: Uint8Array | null): void {
    const { sums } = this;
    if (nulls) return addNullableInts(sums, groups, values, nulls);
    // @unrolled 8
    for (let row = 0; row < values.length; row++) sums[groups[row]] += values[row];
  }

  result(group: number): Exact | null {
    return Object.is(this.sums[group], EMPTY) ? null : this.total(group);
  }

  results(start: number, end: number): Float64Array | undefined {
    return this.carried.size === 0 ? unlessAnyIsEmpty(this.sums.subarray(start, end)) : undefined;
  }

  merge(group: number, other: this, otherGroup: number): void {
    this.addState(group, other.stateOf(otherGroup));
  }

  save(start: number, end: number): Vector {
    if (this.carried.size === 0) return { layout: 'float64', values: this.sums.subarray(start, end), nulls: null };
    return boxed(Array.from({ length: end - start }, (_, row) => this.stateOf(start + row)));
  }

  load(groups: Int32Array, { values }: Vector): void {
    for (let row = 0; row < groups.length; row++) this.addState(groups[row], values[row] as Exact | null);
  }

  /** The total, `EMPTY`, or NULL after an overflow. */
  private stateOf(group: number): Exact | null {
    return Object.is(this.sums[group], EMPTY) ? EMPTY : this.total(group);
  }

  private addState(group: number, state: Exact | null): void {
    if (state === null) this.carry(group, null);
    else if (!Object.is(state, EMPTY)) this.add(group, state);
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

export class ExactMean implements CheckedAccumulator {
  readonly isFlat = true;
  private readonly sums: ExactSum;
  private readonly counts = new Counter();

  constructor(
    range: SumRange,
    private readonly divide: (sum: Exact, count: number) => Value,
  ) {
    this.sums = new ExactSum(range);
  }

  deferChecks(): void {
    this.sums.deferChecks();
  }

  reserve(count: number): void {
    this.sums.reserve(count);
    this.counts.reserve(count);
  }

  add(group: number, value: Exact): void {
    this.sums.add(group, value);
    this.counts.add(group);
  }

  roomForInts(): number {
    return this.sums.roomForInts();
  }

  addInts(groups: Int32Array, values: Int32Array, nulls: Uint8Array | null): void {
    this.sums.addInts(groups, values, nulls);
    this.counts.addColumn(groups, { layout: 'int32', values, nulls });
  }

  result(group: number): Value {
    const sum = this.sums.result(group);
    return sum === null ? null : this.divide(sum, this.counts.result(group));
  }

  merge(group: number, other: this, otherGroup: number): void {
    this.sums.merge(group, other.sums, otherGroup);
    this.counts.merge(group, other.counts, otherGroup);
  }

  save(start: number, end: number): Vector {
    const children = [this.sums.save(start, end), this.counts.save(start, end)];
    return { layout: 'struct', values: allRows(end - start), nulls: null, children };
  }

  load(groups: Int32Array, states: Vector): void {
    const [sums, counts] = withOwnChildren(states as StructVector).children;
    this.sums.load(groups, sums);
    this.counts.load(groups, counts);
  }
}

import type { MovingState } from '../../../lib/plan/function.js';
import type { Exact, Value } from '../../../lib/values/value.js';

/** Gives a result from a group's size, above 0, and its values by ascending rank, from 0. */
export type FromRanks<Result = Value> = (size: number, valueAt: (rank: number) => number) => Result;

/** A value is put in its place by moving those after it, so a longer run is split. */
const LONGEST_RUN = 1024;

const isLess = (a: number, b: number): boolean => a < b || (a === 0 && b === 0 && 1 / a < 1 / b);

/** The first of `length` ascending values that is not less than `value`. */
function placeOf(value: number, length: number, valueAt: (place: number) => number): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isLess(valueAt(middle), value)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The values of a window's frame, kept in order as rows enter and leave it. */
export class SortedValues implements MovingState {
  /** Consecutive runs of the values. Only a sole run may be empty. */
  private readonly runs: number[][] = [[]];
  private length = 0;
  /** NaN sorts last, so it is only counted. */
  private nans = 0;

  constructor(
    private readonly finish: FromRanks<Value | undefined>,
    private readonly toDouble: (value: Exact) => number = Number,
  ) {}

  add(given: Exact): void {
    const value = this.toDouble(given);
    if (value !== value) return void this.nans++;
    const index = this.runOf(value);
    const run = this.runs[index];
    run.splice(
      placeOf(value, run.length, (place) => run[place]),
      0,
      value,
    );
    if (run.length > LONGEST_RUN) this.runs.splice(index + 1, 0, run.splice(LONGEST_RUN / 2));
    this.length++;
  }

  remove(given: Exact): void {
    const value = this.toDouble(given);
    if (value !== value) return void this.nans--;
    const index = this.runOf(value);
    const run = this.runs[index];
    run.splice(
      placeOf(value, run.length, (place) => run[place]),
      1,
    );
    if (run.length === 0 && this.runs.length > 1) this.runs.splice(index, 1);
    this.length--;
  }

  result(): Value | undefined {
    const size = this.length + this.nans;
    return size === 0 ? null : this.finish(size, (rank) => this.valueAt(rank));
  }

  private valueAt(rank: number): number {
    for (const run of this.runs) {
      if (rank < run.length) return run[rank];
      rank -= run.length;
    }
    return NaN;
  }

  /** The first run that ends in no less a value, or else the last. */
  private runOf(value: number): number {
    const { runs } = this;
    return placeOf(value, runs.length - 1, (index) => runs[index][runs[index].length - 1]);
  }
}

import type { MovingState } from '../../../lib/plan/function.js';
import type { Exact, Value } from '../../../lib/values/value.js';
import { withRoom } from '../../../lib/vector/grow.js';

/** Gives a result from a group's size, above 0, and its values by ascending rank, from 0. */
export type FromRanks = (size: number, valueAt: (rank: number) => number) => Value;

/** The values of a window's frame, kept in order as rows enter and leave it. */
export class SortedValues implements MovingState {
  private values = new Float64Array(0);
  private length = 0;
  /** NaN sorts last, so it is only counted. */
  private nans = 0;

  constructor(private readonly finish: FromRanks) {}

  add(value: Exact): void {
    if (value !== value) return void this.nans++;
    const place = this.placeOf(Number(value));
    this.values = withRoom(this.values, this.length + 1).copyWithin(place + 1, place, this.length++);
    this.values[place] = Number(value);
  }

  remove(value: Exact): void {
    if (value !== value) return void this.nans--;
    const place = this.placeOf(Number(value));
    this.values.copyWithin(place, place + 1, this.length--);
  }

  result(): Value {
    const size = this.length + this.nans;
    return size === 0 ? null : this.finish(size, (rank) => (rank < this.length ? this.values[rank] : NaN));
  }

  /** The first place whose value is not less. */
  private placeOf(value: number): number {
    let [low, high] = [0, this.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.values[middle] < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

// The values of each group, kept so that they can be looked up by rank.
import { negativeFrequency } from '../../../lib/errors/aggregates.js';
import type { Accumulator } from '../../../lib/plan/function.js';
import { compareDoubles } from '../../../lib/values/ordering.js';
import type { Exact, Value } from '../../../lib/values/value.js';
import { accumulate, tally } from '../../../lib/vector/integers.js';
import { type FromRanks, SortedValues } from './sorted-values.js';

/** Moves the values below `pivot` to the front of `values[start..end]`, with no branch, and gives where they end. */
function partition(values: Float64Array, start: number, end: number, pivot: number): number {
  let next = start;
  // @unrolled
  for (let at = start; at < end; at++) {
    const value = values[at];
    values[at] = values[next];
    values[next] = value;
    next += +(value < pivot);
  }
  return next;
}

/** Like `partition`, for the values that equal a pivot that none is below. */
function partitionEqual(values: Float64Array, start: number, end: number, pivot: number): number {
  let next = start;
  for (let at = start; at < end; at++) {
    const value = values[at];
    if (value !== pivot) continue;
    values[at] = values[next];
    values[next++] = value;
  }
  return next;
}

/** Reorders `values[start..end]`, none of them NaN, so that none before `rank` is greater and none after it less. */
function select(values: Float64Array, start: number, end: number, rank: number): void {
  while (end - start > 1 && start <= rank) {
    const pivot = values[start + Math.floor(Math.random() * (end - start))];
    const cut = partition(values, start, end, pivot);
    if (rank < cut) end = cut;
    else start = cut > start ? cut : partitionEqual(values, start, end, pivot);
  }
}

function leastOf(values: Float64Array, start: number, end: number): number {
  let least = values[start];
  for (let index = start + 1; index < end; index++) if (values[index] < least) least = values[index];
  return least;
}

const FIRST_PAGE = 8;
const LONGEST_PAGE = 2 ** 16;

function placeValues(groups: Int32Array, values: Float64Array, ends: Int32Array, into: Float64Array): void {
  // @unrolled
  for (let at = 0; at < groups.length; at++) into[--ends[groups[at]]] = values[at];
}

/** Notes values as they come, and brings each group's together only when a result is asked for. */
export class RankedValues implements Accumulator {
  /** Values and their groups are in pages, so that growing copies nothing. */
  private readonly fullPages: { readonly values: Float64Array; readonly groups: Int32Array }[] = [];
  private inFullPages = 0;
  private values = new Float64Array(FIRST_PAGE);
  private groups = new Int32Array(FIRST_PAGE);
  private inLastPage = 0;
  private groupCount = 0;
  /** NaN sorts last, so it is only counted. */
  private readonly nans = new Map<number, number>();
  /** A group's values are `values[starts[group]..starts[group + 1]]`. */
  private gathered?: { readonly values: Float64Array; readonly starts: Int32Array };

  constructor(private readonly finish: FromRanks) {}

  private get length(): number {
    return this.inFullPages + this.inLastPage;
  }

  get heldBytes(): number {
    return this.length * (2 * Float64Array.BYTES_PER_ELEMENT + Int32Array.BYTES_PER_ELEMENT);
  }

  reserve(count: number): void {
    this.groupCount = Math.max(this.groupCount, count);
  }

  add(group: number, value: Exact): void {
    if (value !== value) return void this.nans.set(group, (this.nans.get(group) ?? 0) + 1);
    if (this.inLastPage === this.values.length) this.turnPage();
    const at = this.inLastPage++;
    this.values[at] = typeof value === 'number' ? value : Number(value);
    this.groups[at] = group;
  }

  result(group: number): Value {
    const { values, starts } = this.gather();
    const start = starts[group];
    const end = starts[group + 1];
    const size = end - start + (this.nans.get(group) ?? 0);
    let selected = NaN;
    const valueAt = (rank: number): number => {
      if (start + rank >= end) return NaN;
      if (rank === selected + 1) return leastOf(values, start + rank, end);
      select(values, start, end, start + (selected = rank));
      return values[start + rank];
    };
    return size === 0 ? null : this.finish(size, valueAt);
  }

  moving(): SortedValues {
    return new SortedValues(this.finish);
  }

  private turnPage(): void {
    const { values, groups } = this;
    this.fullPages.push({ values, groups });
    this.inFullPages += values.length;
    this.values = new Float64Array(Math.min(this.inFullPages, LONGEST_PAGE));
    this.groups = new Int32Array(this.values.length);
    this.inLastPage = 0;
  }

  private gather(): NonNullable<RankedValues['gathered']> {
    const { length, groupCount, gathered, inLastPage } = this;
    if (gathered?.values.length === length && gathered.starts.length > groupCount) return gathered;
    const values = new Float64Array(length);
    const starts = new Int32Array(groupCount + 1);
    const pages = [...this.fullPages, { values: this.values, groups: this.groups.subarray(0, inLastPage) }];
    for (const page of pages) tally(page.groups, starts);
    accumulate(starts);
    for (const page of pages) placeValues(page.groups, page.values, starts, values);
    return (this.gathered = { values, starts });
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

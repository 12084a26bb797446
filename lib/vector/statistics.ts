// What the optimiser may know of a column before it is read.
import type { Value } from '../values/value.js';
import { type Batch, valueAt } from './vector.js';

/** Estimates, each of which may be missing or wrong: they choose between plans, and never decide an answer. */
export interface ColumnStatistics {
  /** For a type held as a number: `Number` of the value as a vector has it, so days, microseconds or unscaled digits. */
  readonly min?: number;
  readonly max?: number;
  /** The share of the rows that are NULL, from 0 to 1. */
  readonly nullFraction?: number;
  /** How many different values the whole table has, NULL aside. */
  readonly distinct?: number;
}

const SAMPLE_SIZE = 2048;

/** The statistics of a column of `rows` rows, from some of its values. Distinct values are estimated by Haas and Stokes's Duj1. */
export function statisticsOfSample(sample: readonly Value[], rows: number): ColumnStatistics {
  if (sample.length === 0) return {};
  const counts = new Map<Value, number>();
  let [min, max, present] = [Infinity, -Infinity, 0];
  for (const value of sample) {
    if (value === null) continue;
    present++;
    counts.set(value, (counts.get(value) ?? 0) + 1);
    const number = typeof value === 'number' || typeof value === 'bigint' ? Number(value) : NaN;
    if (!Number.isFinite(number)) continue;
    min = Math.min(min, number);
    max = Math.max(max, number);
  }
  let seenOnce = 0;
  for (const count of counts.values()) if (count === 1) seenOnce++;
  const sampledShare = Math.min(1, sample.length / rows);
  const distinct = present && (present * counts.size) / (present - seenOnce + seenOnce * sampledShare);
  return { ...(min <= max && { min, max }), nullFraction: 1 - present / sample.length, distinct };
}

/** Some row numbers below `rows`, ascending: all of a few, or else a scattered choice that is the same each time. */
function sampledRows(rows: number): Iterable<number> {
  if (rows <= SAMPLE_SIZE) return Array.from({ length: rows }, (_, row) => row);
  // The ends hold the bounds of a sorted column.
  const chosen = new Set([0, rows - 1]);
  for (let state = 1; chosen.size < SAMPLE_SIZE;) {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    chosen.add(Math.floor((state / 2 ** 32) * rows));
  }
  return Float64Array.from(chosen).sort();
}

/** The statistics of each column of some batches, sampled when first asked for. */
export function statisticsOfBatches(batches: readonly Batch[], rows: number): (column: number) => ColumnStatistics {
  const known: ColumnStatistics[] = [];
  function sample(column: number): Value[] {
    const values: Value[] = [];
    let [batch, start] = [0, 0];
    for (const row of sampledRows(rows)) {
      while (row >= start + batches[batch].length) start += batches[batch++].length;
      values.push(valueAt(batches[batch].columns[column], row - start));
    }
    return values;
  }
  return (column) => (known[column] ??= statisticsOfSample(sample(column), rows));
}

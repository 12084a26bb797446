import type { Task } from '../../task.js';
import type { Comparator } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { allRows } from '../../vector/take.js';

const COMPARISONS_PER_PAUSE = 2 ** 14;

/** Numbers that sort as the values do, NULL aside: for types that only a comparator can order. */
export function* ranksOf(values: readonly Value[], comparator: Comparator): Task<Int32Array> {
  const compare = (left: number, right: number): number => comparator(values[left], values[right]);
  const present = allRows(values.length).filter((row) => values[row] !== null);
  const rows = yield* mergeSort(present, compare);
  const ranks = new Int32Array(values.length);
  for (let index = 1; index < rows.length; index++) {
    ranks[rows[index]] = compare(rows[index - 1], rows[index]) === 0 ? ranks[rows[index - 1]] : index;
    if (index % COMPARISONS_PER_PAUSE === 0) yield;
  }
  return ranks;
}

/** The built-in sort cannot pause, so it gets only short stretches. */
function* mergeSort(rows: Int32Array, compare: (left: number, right: number) => number): Task<Int32Array> {
  if (rows.length <= COMPARISONS_PER_PAUSE / 8) return rows.sort(compare);
  const left = yield* mergeSort(rows.subarray(0, rows.length >> 1), compare);
  const right = yield* mergeSort(rows.subarray(rows.length >> 1), compare);
  const merged = new Int32Array(rows.length);
  for (let index = 0, a = 0, b = 0; index < merged.length; index++) {
    const fromLeft = b === right.length || (a < left.length && compare(left[a], right[b]) <= 0);
    merged[index] = fromLeft ? left[a++] : right[b++];
    if (index % COMPARISONS_PER_PAUSE === 0) yield;
  }
  return merged;
}

// Filter pushdown into a dictionary: a filter of one column is tried once on each entry, and then rows go by their codes.
import { viewOf } from '../../../bytes.js';
import { batchBytes, batchInts, firstInts } from '../../../vector/region.js';
import type { RowFilter } from '../../../vector/table.js';
import { takeOrNull } from '../../../vector/take.js';
import { type Vector, batchOf } from '../../../vector/vector.js';
import { sumOfBytes } from './runs.js';

/** The rows that pass a filter, and their values. */
export interface Selected {
  readonly rows: Int32Array;
  readonly values: Vector;
}

/** 1 for each entry that passes. Nothing if the filter cannot tell, or lets NULL pass. */
export function passingEntries(filter: RowFilter, entries: Vector, isNullable: boolean): Uint8Array | undefined {
  if (isNullable && filter.select(batchOf(1, takeOrNull([entries], Int32Array.of(-1))))?.length !== 0) return undefined;
  const { length } = entries.values;
  const passing = filter.select(batchOf(length, [entries]));
  return passing && flagsOf(passing, length);
}

function flagsOf(rows: Int32Array, length: number): Uint8Array {
  const flags = batchBytes(length).fill(0);
  for (let at = 0; at < rows.length; at++) flags[rows[at]] = 1;
  return flags;
}

/**
 * The rows whose entries pass. Their codes move to the start of `codes`.
 * @param codes Those of the `count` rows that are not NULL.
 */
export function selectCodes(
  codes: Int32Array,
  count: number,
  nulls: Uint8Array | null,
  passes: Uint8Array,
): Int32Array {
  const rows = batchInts(count + 1);
  const passed = selectAmong(codes, count, passes, rows);
  if (nulls) countNullsBefore(rows, passed, nulls);
  return firstInts(rows, passed);
}

/** It has no branch but the loop's, since which rows pass is seldom predictable. */
function selectAmong(codes: Int32Array, count: number, passes: Uint8Array, places: Int32Array): number {
  let passed = 0;
  for (let at = 0; at < count; at = (at + 1) | 0) {
    const code = codes[at];
    places[passed] = at;
    codes[passed] = code;
    passed = (passed + passes[code]) | 0;
  }
  return passed;
}

/** Turns ascending places among the values into rows. */
function countNullsBefore(places: Int32Array, count: number, nulls: Uint8Array): void {
  const words = viewOf(nulls);
  let row = 0;
  let values = 0;
  for (let at = 0; at < count; at++) {
    const place = places[at];
    for (; values + 4 <= place; row = (row + 4) | 0) values = (values + 4 - sumOfBytes(words.getInt32(row, true))) | 0;
    for (; values <= place; row = (row + 1) | 0) values = (values + 1 - nulls[row]) | 0;
    places[at] = row - 1;
  }
}

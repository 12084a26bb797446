// Filter pushdown into a dictionary: a filter of one column is tried once on each entry, and then rows go by their codes.
import { wordsFor } from '../../../vector/bitmap.js';
import { batchBytes, batchInts } from '../../../vector/region.js';
import type { RowFilter } from '../../../vector/table.js';
import { flagRows, takeOrNull } from '../../../vector/take.js';
import { type Vector, batchOf } from '../../../vector/vector.js';

/** The rows that pass a filter, and their values. */
export interface Selected {
  readonly rows: Int32Array;
  readonly values: Vector;
}

export interface EntryTest {
  /** 1 for each entry that passes. */
  readonly passes: Uint8Array;
  /** For the pages that follow once a writer has given up its dictionary. */
  select(values: Vector): Selected;
}

/** 1 for each entry that passes. Nothing if the filter cannot tell, or lets NULL pass. */
export function passingEntries(filter: RowFilter, entries: Vector, isNullable: boolean): Uint8Array | undefined {
  if (isNullable && filter.select(batchOf(1, takeOrNull([entries], Int32Array.of(-1))))?.length !== 0) return undefined;
  const { length } = entries.values;
  const passing = filter.select(batchOf(length, [entries]));
  return passing && flagRows(passing, batchBytes(length).fill(0));
}

/** A bit for each of `count` codes, which is set if its entry passes, and then two words of zeros. */
export function passingCodes(codes: Int32Array, count: number, passes: Uint8Array): Int32Array {
  const bits = batchInts(wordsFor(count) + 2);
  for (let word = 0, at = 0; word < bits.length; word++) {
    let own = 0;
    // @unrolled
    for (const end = Math.min(count, at + 32); at < end; at = (at + 1) | 0) own |= passes[codes[at]] << at;
    bits[word] = own;
  }
  return bits;
}

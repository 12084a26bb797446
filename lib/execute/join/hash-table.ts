import type { Reference } from '../../plan/bound.js';
import { compileProgram, readingFrom } from '../../expression/program.js';
import type { JoinKey } from '../../plan/plan.js';
import { type Task, isPauseDue } from '../../task.js';
import { concatVectors } from '../../vector/concat.js';
import { overrideNulls } from '../../vector/integers.js';
import { batchInts } from '../../vector/region.js';
import { nullsOf, takeBatch } from '../../vector/take.js';
import { type Batch, layoutOf, sliceBatch } from '../../vector/vector.js';
import type { Execution } from '../execution.js';
import { bitmapFilterOf, rowsInBitmap } from '../keys/bitmap-filter.js';
import { ABSENT } from '../keys/coder.js';
import { KeyIndex } from '../keys/key-index.js';
import { RankIndex } from '../keys/rank-index.js';
import type { Reservation } from '../memory.js';

/** What the batches of a join's two sides hold, and what must be equal. */
export interface Keyed {
  readonly left: readonly Reference[];
  readonly right: readonly Reference[];
  readonly keys: readonly JoinKey[];
}

/** The ids of the keys of some left rows, or without `rows` of all. The other rows have no match. */
export interface Found {
  readonly ids: Int32Array;
  readonly rows?: Int32Array;
}

/** Numbers the keys of a join's right side. */
export interface HashTable {
  readonly size: number;
  /** The id of each right row's key, or `ABSENT` if that equals nothing. */
  readonly ids: Int32Array;
  /** What it gives is valid until the next call. */
  find(left: Batch): Found;
}

const FEWEST_ROWS_FILTERED = 128;
/** Keys that are closer together than this, on average, go into a direct table. */
const DENSEST_RANKED = 6;
/** After a batch in which most rows pass the bitmap filter, this many go without it. */
const BATCHES_UNFILTERED = 16;

export function* buildHashTable(
  sides: Keyed,
  right: Batch,
  execution: Execution,
  reservation: Reservation,
): Task<HashTable> {
  const { batchSize, settings } = execution;
  const [leftKeys, rightKeys] = [sides.keys.map((key) => key.left), sides.keys.map((key) => key.right)];
  const rightKeysOf = readingFrom(sides.right, compileProgram([], rightKeys, settings));
  const leftKeysOf = readingFrom(sides.left, compileProgram([], leftKeys, settings));
  reservation.add(right.length * 3 * Int32Array.BYTES_PER_ELEMENT);
  const batches: Batch[] = [];
  for (let start = 0; start < right.length; start += batchSize) {
    batches.push(rightKeysOf(sliceBatch(right, start, start + batchSize)));
    if (isPauseDue()) yield;
  }
  const isFiltered =
    rightKeys.length > 0 &&
    !sides.keys[0].nullSafe &&
    layoutOf(rightKeys[0].type) !== 'boxed' &&
    right.length >= FEWEST_ROWS_FILTERED;
  const firstKeys = isFiltered ? yield* concatVectors(batches.map(({ columns }) => columns[0])) : undefined;
  const bitmap = firstKeys && bitmapFilterOf(firstKeys);
  const isSparse = bitmap && rightKeys.length === 1 && bitmap.greatest - bitmap.least > right.length * DENSEST_RANKED;
  const ranked = isSparse ? new RankIndex(firstKeys, bitmap) : undefined;
  reservation.add((bitmap?.bits.byteLength ?? 0) + (ranked?.bufferBytes ?? 0));
  const index = ranked ?? new KeyIndex(rightKeys, reservation, right.length);
  const ids = index instanceof RankIndex ? index.ids : yield* addAll(index, batches, sides.keys, right.length);
  let unfiltered = 0;
  function candidatesOf({ length, columns }: Batch): Int32Array | undefined {
    if (!bitmap || unfiltered-- > 0) return undefined;
    const rows = rowsInBitmap(columns[0], bitmap);
    if (rows && rows.length * 2 <= length) return rows;
    unfiltered = BATCHES_UNFILTERED;
    return undefined;
  }
  return {
    size: index.size,
    ids,
    find(left) {
      const keys = leftKeysOf(left);
      const rows = candidatesOf(keys);
      return { ids: index.find(rows ? takeBatch(keys, rows) : keys), rows };
    },
  };
}

function* addAll(index: KeyIndex, batches: Batch[], keys: readonly JoinKey[], length: number): Task<Int32Array> {
  const ids = batchInts(length);
  let start = 0;
  for (const values of batches.splice(0)) {
    ids.set(index.add(values).ids, start);
    const nulls = nullsOf(values.columns.filter((_, key) => !keys[key].nullSafe));
    if (nulls) overrideNulls(ids.subarray(start), nulls, ABSENT);
    start += values.length;
    if (isPauseDue()) yield;
  }
  return ids;
}

export function idsOfAll({ ids, rows }: Found, length: number): Int32Array {
  if (!rows) return ids;
  const all = batchInts(length).fill(ABSENT);
  for (let at = 0; at < rows.length; at++) all[rows[at]] = ids[at];
  return all;
}

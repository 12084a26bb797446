// A runtime filter: the keys of a join's build side as bounds, and as a bitmap or a Bloom filter.
import type { Task } from '../task.js';
import { type DataType } from '../types/data-type.js';
import { isFloating } from '../types/predicates.js';
import { isValidText } from '../values/text/utf8.js';
import type { Value } from '../values/value.js';
import { rowsOfBits, wordsFor } from '../vector/bitmap.js';
import { concatVectors } from '../vector/concat.js';
import { type ColumnPredicate, type Scalar, compareScalars, mayHoldWithin } from '../vector/predicates.js';
import { batchInts } from '../vector/region.js';
import { mapBatches } from '../vector/stream.js';
import type { RowFilter, ScanRequest, Table } from '../vector/table.js';
import { keepRows, nullsOf, rowsWhere, take } from '../vector/take.js';
import { type Batch, type RowArray, type Vector, batchOf, isFixed, pickColumns, valuesOf } from '../vector/vector.js';
import { type Block, readBlock, totalOf } from './buffer/block.js';
import { type BitmapFilter, bitmapFilterOf, rowsInBitmap } from './keys/bitmap-filter.js';
import { hashRows } from './keys/row-hashes.js';

export interface RuntimeFilter {
  readonly type: DataType;
  readonly bitmap?: BitmapFilter;
  /** Where there is no bitmap: two bits of one word for each key's hash. */
  readonly bloom: Int32Array;
  readonly bounds?: readonly [Scalar, Scalar];
  /** If they are few: all the keys, ascending. */
  readonly values?: readonly Scalar[];
}

export interface ColumnFilter {
  readonly column: number;
  readonly filter: RuntimeFilter;
}

const MOST_KEYS = 2 ** 20;
const MOST_LISTED = 256;
/** A few keys among millions of rows must let hardly any others pass, or no page is spared. */
const FEWEST_BLOOM_WORDS = 2 ** 13;
/** A filter that has passed more than this share of so many rows is given up for the morsel. */
const POOREST_SELECTIVITY = 0.6;
const TRIAL_ROWS = 2 ** 12;

const bloomBits = (hash: number): number => (1 << (hash >>> 27)) | (1 << (hash >>> 22));
const hashesOf = (keys: Vector, type: DataType): Int32Array =>
  hashRows(batchOf(keys.values.length, [keys]), [type], -1);

/** @param nullSafe Whether a NULL among the keys lets NULLs pass. */
export function* buildRuntimeFilter(
  blocks: readonly Block[],
  position: number,
  type: DataType,
  nullSafe = false,
): Task<RuntimeFilter | undefined> {
  if (totalOf(blocks, 'rows') > MOST_KEYS) return undefined;
  const all = yield* concatVectors(blocks.map((block) => readBlock(block, 0, block.rows, [position]).columns[0]));
  const nulls = nullsOf([all]);
  if (nulls && nullSafe) return { type, bloom: bloomFilterOf(all, type) };
  const keys = nulls ? take(all, rowsWhere(nulls, 0)) : all;
  if (isFloating(type)) return { type, bloom: bloomFilterOf(keys, type) };
  const { length } = keys.values;
  const values = length <= MOST_LISTED ? listOf(valuesOf(keys)) : undefined;
  const bitmap = bitmapFilterOf(keys);
  if (bitmap) return { type, bitmap, bloom: new Int32Array(0), bounds: [bitmap.least, bitmap.greatest], values };
  const bounds = length > 0 && isFixed(keys) ? boundsOf(keys.values) : undefined;
  return { type, bloom: bloomFilterOf(keys, type), values, bounds };
}

function bloomFilterOf(keys: Vector, type: DataType): Int32Array {
  const bloom = new Int32Array(Math.max(2 ** (32 - Math.clz32(keys.values.length >> 1)), FEWEST_BLOOM_WORDS));
  const hashes = hashesOf(keys, type);
  for (let row = 0; row < hashes.length; row++) bloom[hashes[row] & (bloom.length - 1)] |= bloomBits(hashes[row]);
  return bloom;
}

function listOf(keys: readonly Value[]): Scalar[] | undefined {
  if (keys.some((key) => typeof key === 'string' && !isValidText(key))) return undefined;
  return [...new Set(keys as Scalar[])].sort(compareScalars);
}

function boundsOf(numbers: RowArray): [number, number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (let row = 0; row < numbers.length; row++) {
    least = Math.min(least, numbers[row]);
    greatest = Math.max(greatest, numbers[row]);
  }
  return [least, greatest];
}

function inBloomFilter(hashes: Int32Array, bits: Int32Array): Int32Array {
  const mask = bits.length - 1;
  const passing = batchInts(wordsFor(hashes.length));
  for (let word = 0, row = 0; word < passing.length; word++) {
    let own = 0;
    // @unrolled
    for (const end = Math.min(hashes.length, row + 32); row < end; row = (row + 1) | 0)
      own |= +((bloomBits(hashes[row]) & ~bits[hashes[row] & mask]) === 0) << row;
    passing[word] = own;
  }
  return rowsOfBits(passing);
}

/** One scan's use of a filter. */
class FilterRun implements RowFilter {
  readonly columns: readonly number[];
  readonly mayGoFirst = true;
  /** Whether it has been asked. A source that does so before its first batch is trusted to go on while that pays. */
  isUsed = false;
  private seen = 0;
  private passed = 0;

  constructor(private readonly given: ColumnFilter) {
    this.columns = [given.column];
  }

  readonly select = ({ length, columns: [keys] }: Batch): Int32Array | undefined => {
    const { type, bitmap, bloom } = this.given.filter;
    this.isUsed = true;
    if (this.seen >= TRIAL_ROWS && this.passed > this.seen * POOREST_SELECTIVITY) return undefined;
    const rows = bitmap ? rowsInBitmap(keys, bitmap) : inBloomFilter(hashesOf(keys, type), bloom);
    this.seen += length;
    this.passed += rows?.length ?? length;
    return rows;
  };
}

function predicatesOf({ column, filter: { values, bounds } }: ColumnFilter): ColumnPredicate[] {
  if (values) return [{ column, operator: 'in', values }];
  return bounds?.map((value, at) => ({ column, operator: at === 0 ? '>=' : '<=', value })) ?? [];
}

/** The request, with the filters as a source can use them: to skip folders, row groups and pages, and to decode late. */
export function narrowRequest(
  request: ScanRequest,
  filters: readonly ColumnFilter[],
  runs: readonly RowFilter[] = [],
): ScanRequest {
  const predicates = filters.flatMap(predicatesOf);
  const mayHold = (predicate: ColumnPredicate, value: Value | undefined): boolean =>
    value === undefined || (value !== null && mayHoldWithin(predicate, { min: value as Scalar, max: value as Scalar }));
  return {
    ...request,
    predicates: [...request.predicates, ...predicates],
    filters: [...(request.filters ?? []), ...runs],
    mayMatch: (constants) =>
      predicates.every((own) => mayHold(own, constants.get(own.column))) && request.mayMatch(constants),
  };
}

/** The table without most of the rows that fail the filters, whether or not it heeds them itself. */
export function withRuntimeFilters(table: Table, filters: readonly ColumnFilter[]): Table {
  if (filters.length === 0) return table;
  return {
    ...table,
    scan(request) {
      const runs = filters.filter(({ column }) => request.columns.includes(column)).map((own) => new FilterRun(own));
      const apply = (batch: Batch, { columns, select }: FilterRun): Batch => {
        const rows = batch.length > 0 && select(pickColumns(batch, [request.columns.indexOf(columns[0])]));
        return rows ? keepRows(batch, rows) : batch;
      };
      let left: FilterRun[] | undefined;
      return mapBatches(table.scan(narrowRequest(request, filters, runs)), (batch) =>
        (left ??= runs.filter(({ isUsed }) => !isUsed)).reduce(apply, batch),
      );
    },
  };
}

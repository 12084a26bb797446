// Range partitions, as in a sample sort. The rows that equal a splitter have a partition of their own, between those of
// the rows below and above it, so a hot key never keeps a range from shrinking. Keys are a batch's first columns.
import { compareBytes, viewOf } from '../../bytes.js';
import type { BoundOrder } from '../../plan/bound.js';
import type { Task } from '../../task.js';
import { isOwnKey } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { nullsOf } from '../../vector/take.js';
import { asUtf8 } from '../../vector/text.js';
import { type Batch, type BoxedVector, type Vector, boxed, layoutOf, readerOf, rowsOf } from '../../vector/vector.js';
import { comparatorOfOrder } from '../sort/normalize.js';
import { type Block, readBlock, totalOf } from './block.js';
import type { Partitioner } from './partitioner.js';

/** The keys of some rows, in order. */
export type Splitters = readonly (readonly Value[])[];

const SEARCHED = 64;
const SAMPLES_PER_SPLITTER = 8;

/** @nodeOnly */
export const holdsOneKey = (partition: number): boolean => partition % 2 === 1;

/** Splitters for about `ranges` ranges of like size. @nodeOnly */
export function* chooseSplitters(
  blocks: readonly Block[],
  orders: readonly BoundOrder[],
  ranges: number,
): Task<Splitters> {
  const count = Math.min(Math.max(Math.ceil(ranges), 2), SEARCHED);
  const step = Math.max(totalOf(blocks, 'rows') / (count * SAMPLES_PER_SPLITTER), 1);
  const positions = orders.map((_, index) => index);
  const sample: Value[][] = [];
  let next = step / 2;
  for (const block of blocks) {
    for (; next < block.rows; next += step) {
      const row = Math.floor(next);
      sample.push(...rowsOf(readBlock(block, row, row + 1, positions)));
    }
    next -= block.rows;
    yield;
  }
  const comparators = orders.map(comparatorOfOrder);
  const compare = (left: readonly Value[], right: readonly Value[]): number =>
    comparators.reduce((order, own, key) => order || own(left[key], right[key]), 0);
  sample.sort(compare);
  const chosen = Array.from(
    { length: count - 1 },
    (_, index) => sample[Math.floor(((index + 1) * sample.length) / count)],
  );
  return chosen.filter((keys, index) => index === 0 || compare(chosen[index - 1], keys) !== 0);
}

/** @nodeOnly */
export function rangePartitioner(orders: readonly BoundOrder[], splitters: Splitters): Partitioner {
  const columns = orders.map((_, key) => boxed(splitters.map((keys) => keys[key])));
  const isNumeric = layoutOf(orders[0].key.type) !== 'boxed';
  const bounds = new Float64Array(SEARCHED).fill(Infinity);
  if (isNumeric) bounds.set(approximations(columns[0], orders[0]));
  return {
    count: splitters.length * 2 + 1,
    partitionsOf(batch: Batch) {
      const partitions = new Int32Array(batch.length).fill(UNDECIDED);
      if (isNumeric) searchNumbers(approximations(batch.columns[0], orders[0]), bounds, partitions);
      if (!partitions.includes(UNDECIDED)) return partitions;
      const comparators = orders.map((order, key) => comparatorOf(order, batch.columns[key], columns[key]));
      for (let row = 0; row < batch.length; row++)
        if (partitions[row] === UNDECIDED) partitions[row] = search(row, splitters.length, comparators);
      return partitions;
    },
  };
}

const UNDECIDED = -1;

/** Doubles that ascend as the rows sort, though different keys may get the same. */
function approximations(vector: Vector, { ascending, nullsFirst }: BoundOrder): Float64Array {
  const { length } = vector.values;
  const numbers = new Float64Array(length);
  if (vector.layout === 'boxed') numbers.set(vector.values.map(Number));
  else if (vector.layout !== 'int64') numbers.set(vector.values);
  else for (let row = 0; row < length; row++) numbers[row] = vector.highs[row] * 2 ** 32 + (vector.values[row] >>> 0);
  const sign = ascending ? 1 : -1;
  for (let row = 0; row < length; row++)
    numbers[row] = sign * (numbers[row] === numbers[row] ? numbers[row] : Infinity);
  const nulls = nullsOf([vector]);
  for (let row = 0; nulls && row < length; row++)
    if (nulls[row] === 1) numbers[row] = nullsFirst ? -Infinity : Infinity;
  return numbers;
}

/** A binary search with no branch. It leaves undecided the rows that it cannot tell from a splitter. */
function searchNumbers(numbers: Float64Array, bounds: Float64Array, partitions: Int32Array): void {
  for (let row = 0; row < numbers.length; row++) {
    const number = numbers[row];
    let at = +(bounds[31] < number) << 5;
    at += +(bounds[at + 15] < number) << 4;
    at += +(bounds[at + 7] < number) << 3;
    at += +(bounds[at + 3] < number) << 2;
    at += +(bounds[at + 1] < number) << 1;
    at += +(bounds[at] < number);
    if (bounds[at] !== number) partitions[row] = at * 2;
  }
}

type RowComparator = (row: number, splitter: number) => number;

function search(row: number, count: number, comparators: readonly RowComparator[]): number {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >>> 1;
    let order = 0;
    for (let key = 0; order === 0 && key < comparators.length; key++) order = comparators[key](row, middle);
    if (order === 0) return middle * 2 + 1;
    if (order < 0) high = middle;
    else low = middle + 1;
  }
  return low * 2;
}

function comparatorOf(order: BoundOrder, vector: Vector, splitters: BoxedVector): RowComparator {
  const compare = comparatorOfOrder(order);
  if (order.key.type.kind !== 'string' || !isOwnKey(order.key.type)) {
    const read = readerOf(vector);
    return (row, splitter) => compare(read(row), splitters.values[splitter]);
  }
  const [rows, bounds] = [asUtf8(vector), asUtf8(splitters)];
  const [view, boundView] = [viewOf(rows.bytes), viewOf(bounds.bytes)];
  const sign = order.ascending ? 1 : -1;
  return (row, splitter) => {
    const isNull = rows.nulls !== null && rows.nulls[row] === 1;
    if (isNull || splitters.values[splitter] === null) return compare(isNull ? null : '', splitters.values[splitter]);
    const { values: starts, ends } = bounds;
    return sign * compareBytes(view, rows.values[row], rows.ends[row], boundView, starts[splitter], ends[splitter]);
  };
}

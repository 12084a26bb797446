// Turns columns into digits.
import type { BoundOrder } from '../../plan/bound.js';
import type { Task } from '../../task.js';
import { DEFAULT_COLLATION, type DataType } from '../../types/data-type.js';
import { comparatorFor } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { asInt64 } from '../../vector/int64.js';
import { asInts, greatestOf, leastOf, overrideNulls } from '../../vector/integers.js';
import { nullsOf, takeInts } from '../../vector/take.js';
import { asUtf8, entriesOf } from '../../vector/text.js';
import { type Utf8Vector, type Vector, isFixed, layoutOf, valuesOf, vectorOf } from '../../vector/vector.js';
import { type Digits, DoubleDigits, SingleDigits, placesOf } from './digits.js';
import { sortRows } from './radix-sort.js';
import { ranksOf } from './ranks.js';
import { TextDigits } from './text-digits.js';

/** @param vectors The values of each order's key. */
export function* sortKeysOf(orders: readonly BoundOrder[], vectors: readonly Vector[]): Task<Digits[]> {
  const keys: Digits[] = [];
  for (const [index, { key, ascending, nullsFirst }] of orders.entries()) {
    const nulls = nullsOf([vectors[index]]);
    const own = key.type.kind === 'void' ? [] : yield* digitsOf(vectors[index], key.type, ascending ? 0 : -1);
    keys.push(...(nulls ? withNulls(own, nulls, nullsFirst) : own));
    yield;
  }
  return keys;
}

/** NULL takes the leading digit next to all others, if that is free, and else a key of its own. */
function withNulls(keys: readonly Digits[], nulls: Uint8Array, nullsFirst: boolean): Digits[] {
  const [key, ...others] = keys;
  const leading = keys.at(0)?.leading;
  if (leading) {
    const { digits, flip } = leading;
    const isLeast = nullsFirst === (flip === 0);
    const free = isLeast ? leastOf(digits, 0, digits.length) - 1 : greatestOf(digits, 0, digits.length) + 1;
    if ((free | 0) === free) {
      const merged = new SingleDigits(digits.slice(), flip);
      overrideNulls(merged.digits, nulls, free);
      return [key instanceof DoubleDigits ? new DoubleDigits(merged, key.values) : merged, ...others];
    }
  }
  return [new SingleDigits(new Int32Array(nulls), nullsFirst ? -1 : 0), ...keys];
}

/** How an order compares two values, either of which may be NULL. */
export function comparatorOfOrder({ key, ascending, nullsFirst }: BoundOrder): (left: Value, right: Value) => number {
  const compare = comparatorFor(key.type);
  return (left, right) => {
    if (left === null || right === null)
      return (Number(right === null) - Number(left === null)) * (nullsFirst ? 1 : -1);
    return ascending ? compare(left, right) : compare(right, left);
  };
}

function* digitsOf(given: Vector, type: DataType, flip: number): Task<Digits[]> {
  const vector = given.layout === 'boxed' ? vectorOf(type, given.values) : given;
  const ints = isFixed(vector) || vector.layout === 'int64' ? asInts(vector) : undefined;
  if (ints) return [new SingleDigits(ints.values, flip)];
  if (vector.layout === 'float64')
    return [new DoubleDigits(new SingleDigits(placesOf(vector.values), flip), vector.values)];
  const wide = layoutOf(type) === 'float64' ? asInt64(vector) : undefined;
  if (wide) return [new SingleDigits(wide.highs, flip), new SingleDigits(wide.values.map(asSigned), flip)];
  const isBinary = type.kind === 'string' && type.collation === DEFAULT_COLLATION;
  if (vector.layout === 'dictionary' && vector.dictionary.length <= vector.values.length) {
    const ranks = yield* isBinary
      ? ranksOfDistinct(entriesOf(vector))
      : ranksOf(vector.dictionary, comparatorFor(type));
    return [new SingleDigits(takeInts(ranks, vector.values), flip)];
  }
  if (isBinary) return textDigits(asUtf8(vector), flip);
  return [new SingleDigits(yield* ranksOf(valuesOf(vector), comparatorFor(type)), flip)];
}

/** An unsigned word, moved so that it sorts as a signed one. */
const asSigned = (word: number): number => word ^ (1 << 31);

function textDigits(texts: Utf8Vector, flip: number): Digits[] {
  const { values: starts, ends } = texts;
  const lengths = new Int32Array(starts.length);
  for (let row = 0; row < starts.length; row++) lengths[row] = ends[row] - starts[row];
  return [new TextDigits(texts, flip), new SingleDigits(lengths, flip)];
}

function* ranksOfDistinct(texts: Utf8Vector): Task<Int32Array> {
  const rows = yield* sortRows(textDigits(texts, 0), [texts.values.length]);
  const ranks = new Int32Array(rows.length);
  for (let rank = 0; rank < rows.length; rank++) ranks[rows[rank]] = rank;
  return ranks;
}

// Turns columns into normalised keys.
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
import { type NormalizedKey, DoubleKey, IntegerKey, placesOf } from './normalized-keys.js';
import { sortRows } from './radix-sort.js';
import { ranksOf } from './ranks.js';
import { TextKey } from './text-key.js';

/** So few are sorted before a radix sort has been set up. */
const MOST_ENTRIES_COMPARED = 32;

/** @param vectors The values of each order's key. */
export function* sortKeysOf(orders: readonly BoundOrder[], vectors: readonly Vector[]): Task<NormalizedKey[]> {
  const keys: NormalizedKey[] = [];
  for (const [index, { key, ascending, nullsFirst }] of orders.entries()) {
    const nulls = nullsOf([vectors[index]]);
    const own = key.type.kind === 'void' ? [] : yield* normalize(vectors[index], key.type, ascending ? 0 : -1);
    keys.push(...(nulls ? withNulls(own, nulls, nullsFirst) : own));
    yield;
  }
  return keys;
}

/** NULL takes the leading digit next to all others, if that is free, and else a key of its own. */
function withNulls(keys: readonly NormalizedKey[], nulls: Uint8Array, nullsFirst: boolean): NormalizedKey[] {
  const [key, ...others] = keys;
  const leading = keys.at(0)?.leading;
  if (leading) {
    const { digits, flip } = leading;
    const isLeast = nullsFirst === (flip === 0);
    const free = isLeast ? leastOf(digits, 0, digits.length) - 1 : greatestOf(digits, 0, digits.length) + 1;
    if ((free | 0) === free) {
      const merged = new IntegerKey(digits.slice(), flip);
      overrideNulls(merged.digits, nulls, free);
      return [key instanceof DoubleKey ? new DoubleKey(merged, key.values) : merged, ...others];
    }
  }
  return [new IntegerKey(new Int32Array(nulls), nullsFirst ? -1 : 0), ...keys];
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

function* normalize(given: Vector, type: DataType, flip: number): Task<NormalizedKey[]> {
  const vector = given.layout === 'boxed' ? vectorOf(type, given.values) : given;
  const ints = isFixed(vector) || vector.layout === 'int64' ? asInts(vector) : undefined;
  if (ints) return [new IntegerKey(ints.values, flip)];
  if (vector.layout === 'float64') return [new DoubleKey(new IntegerKey(placesOf(vector.values), flip), vector.values)];
  const wide = layoutOf(type) === 'float64' ? asInt64(vector) : undefined;
  if (wide) return [new IntegerKey(wide.highs, flip), new IntegerKey(wide.values.map(asSigned), flip)];
  const isBinary = type.kind === 'string' && type.collation === DEFAULT_COLLATION;
  if (vector.layout === 'dictionary' && vector.dictionary.length <= vector.values.length) {
    const ranks = yield* isBinary && vector.dictionary.length > MOST_ENTRIES_COMPARED
      ? ranksOfDistinct(entriesOf(vector))
      : ranksOf(vector.dictionary, comparatorFor(type));
    return [new IntegerKey(takeInts(ranks, vector.values), flip)];
  }
  if (isBinary) return textKeys(asUtf8(vector), flip);
  return [new IntegerKey(yield* ranksOf(valuesOf(vector), comparatorFor(type)), flip)];
}

/** An unsigned word, moved so that it sorts as a signed one. */
const asSigned = (word: number): number => word ^ (1 << 31);

function textKeys(texts: Utf8Vector, flip: number): NormalizedKey[] {
  const { values: starts, ends } = texts;
  const lengths = new Int32Array(starts.length);
  for (let row = 0; row < starts.length; row++) lengths[row] = ends[row] - starts[row];
  return [new TextKey(texts, flip), new IntegerKey(lengths, flip)];
}

function* ranksOfDistinct(texts: Utf8Vector): Task<Int32Array> {
  const rows = yield* sortRows(textKeys(texts, 0), [texts.values.length]);
  const ranks = new Int32Array(rows.length);
  for (let rank = 0; rank < rows.length; rank++) ranks[rows[rank]] = rank;
  return ranks;
}

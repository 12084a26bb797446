// Turns columns into digits.
import type { BoundOrder } from '../../plan/bound.js';
import type { Task } from '../../task.js';
import { DEFAULT_COLLATION, type DataType } from '../../types/data-type.js';
import { comparatorFor } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { nullsOf, takeInts } from '../../vector/take.js';
import { type Vector, valuesOf, vectorOf } from '../../vector/vector.js';
import { type Digits, DoubleDigits, SingleDigits, TextDigits } from './digits.js';
import { sortRows } from './radix-sort.js';
import { ranksOf } from './ranks.js';

/** @param vectors The values of each order's key. */
export function* sortKeysOf(orders: readonly BoundOrder[], vectors: readonly Vector[]): Task<Digits[]> {
  const keys: Digits[] = [];
  for (const [index, { key, ascending, nullsFirst }] of orders.entries()) {
    const nulls = nullsOf([vectors[index]]);
    if (nulls) keys.push(new SingleDigits(new Int32Array(nulls), nullsFirst ? -1 : 0));
    if (key.type.kind !== 'void') keys.push(...(yield* digitsOf(vectors[index], key.type, ascending ? 0 : -1)));
    yield;
  }
  return keys;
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
  if (vector.layout === 'int32') return [new SingleDigits(vector.values, flip)];
  if (vector.layout === 'boolean') return [new SingleDigits(new Int32Array(vector.values), flip)];
  if (vector.layout === 'float64') {
    const { values } = vector;
    return [areInts(values) ? new SingleDigits(new Int32Array(values), flip) : new DoubleDigits(values, flip)];
  }
  const isBinary = type.kind === 'string' && type.collation === DEFAULT_COLLATION;
  if (vector.layout === 'dictionary' && vector.dictionary.length <= vector.values.length) {
    const { dictionary } = vector;
    const ranks = yield* isBinary ? ranksOfDistinct(dictionary) : ranksOf(dictionary, comparatorFor(type));
    return [new SingleDigits(takeInts(ranks, vector.values), flip)];
  }
  const values = valuesOf(vector);
  if (isBinary) return textDigits(values.map((text) => text ?? '') as string[], flip);
  return [new SingleDigits(yield* ranksOf(values, comparatorFor(type)), flip)];
}

function textDigits(texts: readonly string[], flip: number): Digits[] {
  const lengths = new Int32Array(texts.length);
  for (let row = 0; row < texts.length; row++) lengths[row] = texts[row].length;
  return [new TextDigits(texts, flip), new SingleDigits(lengths, flip)];
}

function* ranksOfDistinct(texts: readonly string[]): Task<Int32Array> {
  const rows = yield* sortRows(textDigits(texts, 0), texts.length);
  const ranks = new Int32Array(rows.length);
  for (let rank = 0; rank < rows.length; rank++) ranks[rows[rank]] = rank;
  return ranks;
}

function areInts(values: Float64Array): boolean {
  for (let row = 0; row < values.length; row++) if ((values[row] | 0) !== values[row]) return false;
  return true;
}

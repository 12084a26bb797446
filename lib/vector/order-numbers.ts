import { type Vector, isFixed, readerOf } from './vector.js';

/**
 * Values that are held as numbers, as doubles in the same order, with NaN for NULL. Different values may become equal:
 * integers past 2^53 are rounded, and NaN, which sorts last, becomes Infinity.
 */
export function orderNumbers(vector: Vector): Float64Array {
  const numbers = new Float64Array(vector.values.length);
  if (isFixed(vector)) {
    const { values, nulls } = vector;
    numbers.set(values);
    for (let row = 0; row < numbers.length; row++) if (numbers[row] !== numbers[row]) numbers[row] = Infinity;
    for (let row = 0; nulls && row < numbers.length; row++) if (nulls[row] === 1) numbers[row] = NaN;
    return numbers;
  }
  const read = readerOf(vector);
  for (let row = 0; row < numbers.length; row++) {
    const value = read(row);
    numbers[row] = value === null ? NaN : value !== value ? Infinity : Number(value);
  }
  return numbers;
}

/** The first place from `start` up to `end` in ascending numbers whose number is above `bound`, or with `orEqual` not below it. */
export function firstAbove(numbers: Float64Array, start: number, end: number, bound: number, orEqual: boolean): number {
  while (start < end) {
    const middle = (start + end) >>> 1;
    const number = numbers[middle];
    if (number > bound || (orEqual && number === bound)) end = middle;
    else start = middle + 1;
  }
  return start;
}

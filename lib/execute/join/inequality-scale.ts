// The two sides of an inequality as doubles that keep their order. NaN stands for NULL.
import type { Inequality } from '../../plan/join-predicates.js';
import { comparatorFor } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { orderNumbers } from '../../vector/order-numbers.js';
import { type Vector, layoutOf, valuesOf } from '../../vector/vector.js';

export interface Scale {
  readonly right: Float64Array;
  /** The bounds that left rows set, unless the scale cannot hold them. */
  bounds(left: Vector): Float64Array | undefined;
}

/** Whether a right number that equals a bound may meet the inequality: it may, too, if the two may have been rounded. */
export const admitsEqual = ({ isStrict }: Inequality, bound: number): boolean =>
  !isStrict || Math.abs(bound) >= 2 ** 53;

export function scaleOf(inequality: Inequality, right: Vector): Scale | undefined {
  const { type } = inequality.right;
  if (inequality.offset !== undefined) return offsetScale(inequality, inequality.offset, right);
  if (layoutOf(type) !== 'boxed') return { right: orderNumbers(right), bounds: orderNumbers };
  const compare = comparatorFor(type);
  const values = valuesOf(right);
  const sorted = [...new Set(values)].filter((value) => value !== null).sort(compare);
  /** The place of the first equal among the right values, or else halfway between two places. */
  function rankOf(value: Value): number {
    if (value === null) return NaN;
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (compare(sorted[middle], value) < 0) low = middle + 1;
      else high = middle;
    }
    return low < sorted.length && compare(sorted[low], value) === 0 ? low : low - 0.5;
  }
  return { right: Float64Array.from(values, rankOf), bounds: (left) => Float64Array.from(valuesOf(left), rankOf) };
}

/** A difference is only what algebra says it is while it neither overflows nor meets NaN, and up to its rounding. */
function offsetScale({ right: { type }, isAbove }: Inequality, offset: number, right: Vector): Scale | undefined {
  const largest = type.kind === 'double' ? 1e300 : type.kind === 'bigint' ? 2 ** 52 : 2 ** 30;
  function modest(vector: Vector): Float64Array | undefined {
    const numbers = orderNumbers(vector);
    return numbers.some((number) => Math.abs(number) >= largest) ? undefined : numbers;
  }
  const leeway = (isAbove ? -1 : 1) * 2 ** -50;
  const shifted = (number: number): number => number + offset + leeway * (Math.abs(number) + Math.abs(offset));
  const numbers = modest(right);
  return numbers && { right: numbers, bounds: (left) => modest(left)?.map(shifted) };
}

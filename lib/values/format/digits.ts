// Numbers as strings of decimal digits, which is how Java's formats round them.
import { exactText, magnitude } from '../exact.js';
import { doubleText } from '../number/double-text.js';
import type { Exact } from '../value.js';

/** The magnitude 0.`digits` × 10^`point`. `digits` has no zero at either end, so it is empty for zero. */
export interface Digits {
  readonly digits: string;
  readonly point: number;
}

function normalized(digits: string, point: number): Digits {
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return { digits: digits.slice(0, end), point: end === 0 ? 0 : point };
}

/** The digits that Java prints, unless `fractionDigits` asks for a number of exact ones. */
export function digitsOfDouble(value: number, fractionDigits?: number): Digits {
  const size = Math.abs(value);
  const text = fractionDigits === undefined ? doubleText(size) : size.toExponential(fractionDigits);
  const mark = text.indexOf(fractionDigits === undefined ? 'E' : 'e');
  const point = text.indexOf('.');
  const digits = text.slice(0, point) + text.slice(point + 1, mark < 0 ? text.length : mark);
  let zeros = 0;
  while (digits[zeros] === '0') zeros++;
  return normalized(digits.slice(zeros), point - zeros + (mark < 0 ? 0 : Number(text.slice(mark + 1))));
}

export function digitsOfExact(unscaled: Exact, scale: number): Digits {
  const text = exactText(magnitude(unscaled));
  return normalized(text, text.length - scale);
}

/** Keeps the first `count` digits. */
export function rounded(number: Digits, count: number, tie: 'up' | 'even'): Digits {
  const { digits, point } = number;
  if (count >= digits.length) return number;
  if (count < 0) return normalized('', 0);
  const dropped = digits.slice(count);
  const goesUp = dropped === '5' ? tie === 'up' || Number(digits[count - 1]) % 2 === 1 : dropped > '5';
  if (!goesUp) return normalized(digits.slice(0, count), point);
  let last = count - 1;
  while (digits[last] === '9') last--;
  return last < 0
    ? { digits: '1', point: point + 1 }
    : { digits: digits.slice(0, last) + (Number(digits[last]) + 1), point };
}

/** Empty below 1. */
export function wholePart({ digits, point }: Digits): string {
  return point > 0 ? digits.slice(0, point).padEnd(point, '0') : '';
}

export function fractionPart({ digits, point }: Digits): string {
  return point >= 0 ? digits.slice(point) : '0'.repeat(-point) + digits;
}

export function grouped(whole: string, size: number): string {
  let text = whole.slice(0, ((whole.length - 1) % size) + 1);
  for (let at = ((whole.length - 1) % size) + 1; at < whole.length; at += size)
    text += `,${whole.slice(at, at + size)}`;
  return text;
}

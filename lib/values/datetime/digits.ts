// The small pieces from which dates, times and intervals are written and read.
const PAIRS = Array.from({ length: 100 }, (_, value) => String(value).padStart(2, '0'));

export function twoDigits(value: number): string {
  return PAIRS[value] ?? String(value);
}

/** `.25` for 250000, and nothing for 0. */
export function fractionText(micros: number): string {
  if (micros === 0) return '';
  let digits = micros + 1_000_000;
  while (digits % 10 === 0) digits /= 10;
  return `.${String(digits).slice(1)}`;
}

/** The microseconds that the digits after a point stand for. Those past the sixth are dropped. */
export function fractionMicros(digits = ''): number {
  return Number(digits.slice(0, 6).padEnd(6, '0'));
}

/** The number that `count` ASCII digits spell, or a negative one if any of them is something else. */
export function digitsAt(text: string, start: number, count: number): number {
  let value = 0;
  for (let index = start; index < start + count; index++) {
    const digit = text.charCodeAt(index) - 48;
    if (!(digit >= 0 && digit <= 9)) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/** Drops the spaces and ASCII control characters at both ends, as Spark's casts do. */
export function trimBlanks(text: string): string {
  const isBlank = (index: number): boolean => text.charCodeAt(index) <= 0x20 || text.charCodeAt(index) === 0x7f;
  let start = 0;
  let end = text.length;
  while (start < end && isBlank(start)) start++;
  while (start < end && isBlank(end - 1)) end--;
  return text.slice(start, end);
}

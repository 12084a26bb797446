// The patterns of java.text.DecimalFormat, with the symbols of the United States.
import { invalidFormat } from '../../errors/patterns.js';
import type { Exact } from '../value.js';
import { type Digits, digitsOfDouble, digitsOfExact, fractionPart, grouped, rounded, wholePart } from './digits.js';

interface Affixes {
  readonly prefix: string;
  readonly suffix: string;
}

export interface DecimalFormat {
  readonly positive: Affixes;
  readonly negative: Affixes;
  /** The power of ten that the number is multiplied by, for percent and per mille. */
  readonly shift: number;
  readonly minWhole: number;
  readonly maxWhole: number;
  readonly minFraction: number;
  readonly maxFraction: number;
  readonly groupSize: number;
  readonly alwaysPoint: boolean;
  /** The least digits of the exponent, or 0 for plain notation. */
  readonly exponentDigits: number;
}

const TOKEN = /(?<number>[#0,.]+(?:E0*)?)|''|'(?<quoted>(?:[^']|'')*)(?<closed>'?)|¤¤|./gs;
const SYMBOLS = new Map([
  ["''", "'"],
  ['¤', '$'],
  ['¤¤', 'USD'],
]);
const SHIFTS = new Map([
  ['%', 2],
  ['‰', 3],
]);
const MOST_DOUBLE_FRACTION_DIGITS = 340;
const EXACT_DIGITS = 100;

function splitPattern(pattern: string, fail: () => never): (Affixes & { number: string; shift: number })[] {
  const empty = { prefix: '', number: '', suffix: '', shift: 0 };
  const sides = [{ ...empty }];
  for (const { 0: token, groups: { number, quoted, closed } = {} } of pattern.matchAll(TOKEN)) {
    const side = sides[sides.length - 1];
    if (number) side.number += number;
    else if (token === ';') {
      if (side.number === '' || sides.push({ ...empty }) > 2) fail();
    } else {
      if (closed === '' || (side.shift > 0 && SHIFTS.has(token))) fail();
      side.shift ||= SHIFTS.get(token) ?? 0;
      side[side.number ? 'suffix' : 'prefix'] += quoted?.replaceAll("''", "'") ?? SYMBOLS.get(token) ?? token;
    }
  }
  return sides;
}

export function parseDecimalFormat(pattern: string): DecimalFormat {
  const fail = (): never => {
    throw invalidFormat('MALFORMED_NUMBER_PATTERN', pattern, 'is no number pattern such as #,##0.00');
  };
  const [positive, given] = splitPattern(pattern, fail);
  const [, commas, point, written = '', exponent = ''] =
    /^([#0,]*)(?:(\.)([#0]*))?(?:E(0+))?$/.exec(positive.number) ?? fail();
  let [whole, fraction] = [commas.replaceAll(',', ''), written];
  // With a point and no zero, the digit nearest to the point counts as a zero.
  if (point && !(whole + fraction).includes('0')) {
    if (whole) whole = whole.replace(/#$/, '0');
    else fraction = fraction.replace('#', '0');
  }
  if (
    !/^#*0*$/.test(whole) ||
    !/^0*#*$/.test(fraction) ||
    commas.endsWith(',') ||
    (exponent && whole + fraction === '')
  )
    fail();
  const differs =
    given &&
    given.prefix + given.number + given.suffix !== '' &&
    (given.prefix !== positive.prefix || given.suffix !== positive.suffix);
  return {
    positive,
    negative: differs ? given : { prefix: `-${positive.prefix}`, suffix: positive.suffix },
    shift: positive.shift,
    minWhole: whole.replaceAll('#', '').length,
    maxWhole: whole.length,
    minFraction: fraction.replaceAll('#', '').length,
    maxFraction: fraction.length,
    groupSize: commas.includes(',') ? commas.length - 1 - commas.lastIndexOf(',') : 0,
    alwaysPoint: Boolean(point) && (whole === '' || fraction === ''),
    exponentDigits: exponent.length,
  };
}

/** Thousands are grouped, and there are exactly `places` decimals. */
export function fixedFormat(places: number): DecimalFormat {
  return { ...parseDecimalFormat('#,##0'), minFraction: places, maxFraction: places };
}

function keptDigits(format: DecimalFormat, { point }: Digits): number {
  return (format.exponentDigits ? format.maxWhole : point) + format.maxFraction;
}

function plainText(format: DecimalFormat, number: Digits, minFraction: number): string {
  const fraction = fractionPart(number).padEnd(minFraction, '0');
  const whole = wholePart(number).padStart(format.minWhole, '0') || (fraction ? '' : '0');
  return (
    (format.groupSize ? grouped(whole, format.groupSize) : whole) +
    (fraction || format.alwaysPoint ? '.' : '') +
    fraction
  );
}

function scientificText(format: DecimalFormat, { digits, point }: Digits): string {
  const { minWhole, maxWhole } = format;
  // Spare # before the point ask for engineering notation: an exponent that is a multiple of their count.
  const isEngineering = maxWhole > 1 && maxWhole > minWhole;
  const exponent = digits === '' ? 0 : isEngineering ? Math.floor((point - 1) / maxWhole) * maxWhole : point - minWhole;
  const wholeCount = digits === '' ? (isEngineering ? 1 : minWhole) : point - exponent;
  const shown = digits.padEnd(Math.max(minWhole + format.minFraction, wholeCount), '0');
  const mantissa =
    shown.slice(0, wholeCount) + (shown.length > wholeCount || format.alwaysPoint ? '.' : '') + shown.slice(wholeCount);
  return `${mantissa}E${exponent < 0 ? '-' : ''}${String(Math.abs(exponent)).padStart(format.exponentDigits, '0')}`;
}

function formatDigits(format: DecimalFormat, isNegative: boolean, exact: Digits, minFraction: number): string {
  const number = rounded(exact, keptDigits(format, exact), 'even');
  const { prefix, suffix } = isNegative ? format.negative : format.positive;
  return (
    prefix + (format.exponentDigits ? scientificText(format, number) : plainText(format, number, minFraction)) + suffix
  );
}

export function formatExact(format: DecimalFormat, unscaled: Exact, scale: number): string {
  return formatDigits(format, unscaled < 0, digitsOfExact(unscaled, scale - format.shift), format.minFraction);
}

export function formatDouble(format: DecimalFormat, given: number): string {
  if (Number.isNaN(given)) return 'NaN';
  const value = given * 10 ** format.shift;
  const isNegative = value < 0 || Object.is(value, -0);
  const { prefix, suffix } = isNegative ? format.negative : format.positive;
  if (!Number.isFinite(value)) return `${prefix}∞${suffix}`;
  const shortest = digitsOfDouble(value);
  // What looks like a tie is decided by the double's exact value.
  const looksTied = shortest.digits.endsWith('5') && shortest.digits.length === keptDigits(format, shortest) + 1;
  const number = looksTied ? digitsOfDouble(value, EXACT_DIGITS) : shortest;
  return formatDigits(format, isNegative, number, Math.min(format.minFraction, MOST_DOUBLE_FRACTION_DIGITS));
}

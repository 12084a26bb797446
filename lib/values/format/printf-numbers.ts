// The numeric conversions of java.util.Formatter.
import type { Exact } from '../value.js';
import { type Digits, digitsOfDouble, fractionPart, grouped, rounded, wholePart } from './digits.js';

export interface Specifier {
  readonly flags: string;
  readonly width: number;
  readonly precision?: number;
  /** In lower case. */
  readonly conversion: string;
}

const RADIX_PREFIXES: Readonly<Record<string, string>> = { o: '0', x: '0x' };

function signed({ flags, width }: Specifier, isNegative: boolean, digits: string, prefix = '', pads = true): string {
  const [open, close] = isNegative ? (flags.includes('(') ? '()' : ['-', '']) : [/[+ ]/.exec(flags)?.[0] ?? '', ''];
  const room = pads && flags.includes('0') ? width - open.length - prefix.length - close.length : 0;
  return open + prefix + digits.padStart(room, '0') + close;
}

/** Octal and hexadecimal show a negative number's two's complement in `bits` bits. */
export function formatInteger(specifier: Specifier, value: Exact, bits: number): string {
  const { flags, conversion } = specifier;
  if (conversion === 'd') {
    const digits = String(value < 0 ? -value : value);
    return signed(specifier, value < 0, flags.includes(',') ? grouped(digits, 3) : digits);
  }
  const digits = (value < 0 ? BigInt.asUintN(bits, BigInt(value)) : value).toString(conversion === 'o' ? 8 : 16);
  return signed(specifier, false, digits, flags.includes('#') ? RADIX_PREFIXES[conversion] : '');
}

function fixed(exact: Digits, places: number, flags: string): string {
  const number = rounded(exact, exact.point + places, 'up');
  const whole = wholePart(number) || '0';
  const point = places > 0 || flags.includes('#') ? '.' : '';
  return (flags.includes(',') ? grouped(whole, 3) : whole) + point + fractionPart(number).padEnd(places, '0');
}

function scientific(exact: Digits, places: number, flags: string): string {
  const { digits, point } = rounded(exact, places + 1, 'up');
  const exponent = digits === '' ? 0 : point - 1;
  return `${fixed({ digits, point: 1 }, places, flags)}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

function general(exact: Digits, precision: number, flags: string): string {
  const { digits, point } = rounded(exact, precision, 'up');
  if (digits === '') return fixed(exact, precision - 1, flags);
  return point > -4 && point <= precision
    ? fixed(exact, precision - point, flags)
    : scientific(exact, precision - 1, flags);
}

function hexadecimal(magnitude: number, precision?: number): string {
  const places = precision === undefined ? 0 : Math.max(1, precision);
  const rounds = places > 0 && places < 13;
  let exponent = magnitude === 0 ? 0 : Math.min(1023, Math.floor(Math.log2(magnitude)));
  if (magnitude !== 0 && 2 ** exponent > magnitude) exponent--;
  if (!rounds) exponent = Math.max(-1022, exponent);
  let mantissa = magnitude / 2 ** exponent;
  if (rounds) {
    // Adding a large number drops the lower bits, with ties to even.
    const shifter = 2 ** (52 - 4 * places);
    mantissa = mantissa + shifter - shifter;
    if (mantissa === 2) [mantissa, exponent] = [1, exponent + 1];
  }
  const [whole, fraction = '0'] = mantissa.toString(16).split('.');
  return `${whole}.${fraction.padEnd(places, '0')}p${exponent}`;
}

export function formatFloating(specifier: Specifier, value: number): string {
  if (Number.isNaN(value)) return 'NaN';
  const { flags, conversion, precision = 6 } = specifier;
  const isNegative = value < 0 || Object.is(value, -0);
  if (!Number.isFinite(value)) return signed(specifier, isNegative, 'Infinity', '', false);
  if (conversion === 'a') return signed(specifier, isNegative, hexadecimal(Math.abs(value), specifier.precision), '0x');
  const write = conversion === 'f' ? fixed : conversion === 'e' ? scientific : general;
  return signed(
    specifier,
    isNegative,
    write(digitsOfDouble(value), conversion === 'g' ? precision || 1 : precision, flags),
  );
}

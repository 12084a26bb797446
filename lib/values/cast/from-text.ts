import { beyondDecimals, castInvalidInput } from '../../errors/numeric.js';
import { nullOnError } from '../../errors/spark-error.js';
import { type DataType, type DecimalType, STRING } from '../../types/data-type.js';
import { MOST_DIGITS } from '../../types/decimals.js';
import { isIntegral } from '../../types/predicates.js';
import { trimBlanks } from '../datetime/digits.js';
import { parseCalendarInterval, parseDayTime, parseYearMonth } from '../datetime/interval-text.js';
import { parseDate, parseTimestamp, parseTimestampNtz } from '../datetime/iso-text.js';
import { SAFE_DIGITS, exactOfDigits } from '../exact.js';
import { parseDecimal } from '../number/decimal.js';
import { parseDouble, parseSingle } from '../number/double-text.js';
import { fitsFor } from '../number/integers.js';
import { withAsciiDigits } from '../text/unicode-digits.js';
import { encodeUtf8 } from '../text/utf8.js';
import type { Exact, Value } from '../value.js';
import { type Conversion, type Converter, refusal } from './conversion.js';
import { decimalFitter } from './to-number.js';

const TRUTH = new Map([
  ...['t', 'true', 'y', 'yes', '1'].map((word) => [word, true] as const),
  ...['f', 'false', 'n', 'no', '0'].map((word) => [word, false] as const),
]);

/** Reads what is only a few digits, perhaps after a minus sign. */
function parsePlainInteger(text: string): number | undefined {
  const start = Number(text.startsWith('-'));
  if (text.length === start || text.length > SAFE_DIGITS) return undefined;
  let value = 0;
  for (let index = start; index < text.length; index++) {
    const digit = text.charCodeAt(index) - 48;
    if (digit < 0 || digit > 9) return undefined;
    value = value * 10 + digit;
  }
  return start ? 0 - value : value;
}

/** The legacy mode drops a fraction, which the others refuse. */
function parseInteger(text: string, dropFraction: boolean): Exact | null {
  const match = (dropFraction ? /^([+-]?)(?=[\d.])(\d*)(?:\.\d*)?$/ : /^([+-]?)(\d+)$/).exec(trimBlanks(text));
  if (!match) return null;
  const digits = match[2].replace(/^0+/, '');
  if (digits.length > MOST_DIGITS) return null;
  return exactOfDigits(`${match[1]}0${digits}`);
}

/** Gives NULL for text that is no value of the type. */
function parserOf({ to, mode, zone }: Conversion): (text: string) => Value {
  if (isIntegral(to)) {
    const fits = fitsFor(to);
    return (text) => {
      const value = parsePlainInteger(text) ?? parseInteger(text, mode === 'legacy');
      return value !== null && fits(value) ? value : null;
    };
  }
  const parsers: Partial<Record<DataType['kind'], (text: string) => Value>> = {
    boolean: (text) => TRUTH.get(trimBlanks(text).toLowerCase()) ?? null,
    double: parseDouble,
    float: parseSingle,
    binary: encodeUtf8,
    date: parseDate,
    timestamp: (text) => parseTimestamp(text, zone),
    timestamp_ntz: parseTimestampNtz,
  };
  return parsers[to.kind] ?? (() => null);
}

function decimalParser(conversion: Conversion, type: DecimalType, invalid: (text: string) => null): Converter {
  const fit = decimalFitter(type, conversion.mode === 'ansi');
  const tooLong = refusal(conversion, beyondDecimals);
  return (text: string) => {
    // Java's decimals take the digits of any script.
    const parsed = parseDecimal(text) ?? parseDecimal(withAsciiDigits(trimBlanks(text)));
    if (!parsed) return invalid(text);
    return parsed.unscaled !== 0 && parsed.precision - parsed.scale > MOST_DIGITS
      ? tooLong(text)
      : fit(parsed.unscaled, parsed.scale);
  };
}

export function fromText(conversion: Conversion): Converter {
  const { to, mode } = conversion;
  const invalid = refusal(conversion, (text: string) => castInvalidInput(text, STRING, to));
  if (to.kind === 'decimal') return decimalParser(conversion, to, invalid);
  if (to.kind === 'interval') return parseCalendarInterval;
  if (to.kind === 'yearMonthInterval' || to.kind === 'dayTimeInterval') {
    // A bad interval fails in the legacy mode too.
    const parse = (text: string): Exact =>
      to.kind === 'yearMonthInterval' ? parseYearMonth(text, to) : parseDayTime(text, to);
    return mode === 'try' ? nullOnError(parse) : parse;
  }
  const parse = parserOf(conversion);
  return (text: string) => parse(text) ?? invalid(text);
}

// Numbers, strings, typed literals and intervals.
import { invalidArgument } from '../errors/general.js';
import { invalidInterval, invalidTypedLiteral, numberOutOfRange, unknownTypedLiteral } from '../errors/syntax.js';
import { type Expression, type Literal, literalOf } from '../plan/expression.js';
import type { Settings } from '../settings.js';
import { BIGINT, BINARY, DOUBLE, FLOAT, INT, SMALLINT, STRING, TINYINT } from '../types/data-type.js';
import { MICROS_PER_DAY } from '../values/datetime/calendar.js';
import { parseCalendarInterval, parseDayTime, parseYearMonth } from '../values/datetime/interval-text.js';
import { add, exact, fitsLong, multiply } from '../values/exact.js';
import { parseDecimal, rescale } from '../values/number/decimal.js';
import { bytesOfHex } from '../values/text/hex.js';
import type { Cursor } from './cursor.js';
import { INTERVAL_UNITS, decimalType, intervalType, intervalTypeOf } from './data-types.js';

const INTEGER_TYPES = {
  Y: { type: TINYINT, bits: 8 },
  S: { type: SMALLINT, bits: 16 },
  '': { type: INT, bits: 32 },
  L: { type: BIGINT, bits: 64 },
};
const UNITS = [
  'YEAR',
  'MONTH',
  'WEEK',
  'DAY',
  'HOUR',
  'MINUTE',
  'SECOND',
  'MILLISECOND',
  'MICROSECOND',
  'NANOSECOND',
].flatMap((unit) => [unit, `${unit}S`]);

function decimalLiteral(written: string): Literal {
  const parsed = parseDecimal(written);
  if (!parsed) throw numberOutOfRange(written, 'DECIMAL');
  const { unscaled, precision, scale } = parsed;
  const type = decimalType(Math.max(precision - Math.min(0, scale), scale), Math.max(0, scale));
  return literalOf(type, rescale(unscaled, scale, type.scale));
}

/** @param written With its minus sign, if it has one. */
export function numberLiteral(written: string, settings: Settings): Literal {
  const [, digits, suffix] = /^(.*?)(BD|[A-Z]?)$/.exec(written.toUpperCase()) ?? [];
  const hasExponent = suffix === '' && digits.includes('E');
  if (hasExponent && settings.flag('spark.sql.legacy.exponentLiteralAsDecimal.enabled')) return decimalLiteral(digits);
  if (suffix === 'D' || suffix === 'F' || hasExponent) {
    const value = suffix === 'F' ? Math.fround(Number(digits)) : Number(digits);
    if (!Number.isFinite(value)) throw numberOutOfRange(written, suffix === 'F' ? 'FLOAT' : 'DOUBLE');
    return literalOf(suffix === 'F' ? FLOAT : DOUBLE, value);
  }
  if (suffix === 'BD' || digits.includes('.')) return decimalLiteral(digits);
  const value = BigInt(digits);
  const candidates = suffix === '' ? [INTEGER_TYPES[''], INTEGER_TYPES.L] : [INTEGER_TYPES[suffix as 'L']];
  const fitting = candidates.find(({ bits }) => BigInt.asIntN(bits, value) === value);
  if (fitting) return literalOf(fitting.type, exact(value));
  if (suffix !== '') throw numberOutOfRange(written, candidates[0].type.kind.toUpperCase());
  return decimalLiteral(digits);
}

/** Strings that follow each other are one. */
export function stringLiteral(cursor: Cursor): Literal {
  let text = cursor.string();
  while (cursor.peek().kind === 'string') text += cursor.string();
  return literalOf(STRING, text);
}

/** A word and a string, such as `DATE '…'`. */
export function typedLiteral(cursor: Cursor): Expression {
  const { origin } = cursor;
  const { key } = cursor.next();
  const text = cursor.string();
  const typeName = (['date', 'timestamp', 'timestamp_ltz', 'timestamp_ntz'] as const).find(
    (name) => name === key.toLowerCase(),
  );
  if (typeName) return { kind: 'datetimeLiteral', typeName, text, origin };
  if (key !== 'X') throw unknownTypedLiteral(key);
  const bytes = bytesOfHex(text);
  if (!bytes) throw invalidTypedLiteral(text, 'hexadecimal text');
  return literalOf(BINARY, bytes);
}

/** How many tokens the amount of an interval takes, if one is `ahead` and a unit follows it. */
function amountLength(cursor: Cursor, ahead: number): number {
  const length = cursor.seesAny(['+', '-'], ahead) ? 2 : 1;
  const { kind } = cursor.peek(ahead + length - 1);
  return (kind === 'number' || kind === 'string') && cursor.seesAny(UNITS, ahead + length) ? length : 0;
}

export function seesInterval(cursor: Cursor): boolean {
  return cursor.sees('INTERVAL') && (amountLength(cursor, 1) > 0 || cursor.peek(1).kind === 'string');
}

export function intervalLiteral(cursor: Cursor): Literal {
  cursor.expect('INTERVAL');
  if (amountLength(cursor, 0) === 0) {
    const text = cursor.string();
    return intervalOfUnits(text, () => invalidTypedLiteral(text, 'INTERVAL'));
  }
  const parts: string[] = [];
  while (amountLength(cursor, 0) > 0) {
    const negative = cursor.acceptAny('+', '-') === '-';
    const amount = cursor.next().text;
    if (cursor.peek(1).key === 'TO' && parts.length === 0) return intervalOfFields(amount, negative, cursor);
    if (/[a-z]/i.test(amount)) throw invalidInterval(amount);
    parts.push(`${negative ? negatedAmount(amount) : amount} ${cursor.next().key}`);
  }
  const text = parts.join(' ');
  return intervalOfUnits(text, () => invalidInterval(text));
}

function negatedAmount(amount: string): string {
  return amount.startsWith('-') ? amount.slice(1) : `-${amount.replace(/^\+/, '')}`;
}

/** `'1-2' YEAR TO MONTH` and its kin. */
function intervalOfFields(text: string, negative: boolean, cursor: Cursor): Literal {
  const type = intervalType(cursor);
  const signed = negative ? negatedAmount(text.trim()) : text;
  return literalOf(type, type.kind === 'yearMonthInterval' ? parseYearMonth(signed, type) : parseDayTime(signed, type));
}

/** `1 day 2 hours`, whose type spans the units that it names. */
function intervalOfUnits(text: string, invalid: () => Error): Literal {
  const interval = parseCalendarInterval(text);
  if (!interval) throw invalid();
  const words = (text.toUpperCase().match(/[A-Z]+/g) ?? []).map((word) => word.replace('WEEK', 'DAY'));
  const units = INTERVAL_UNITS.filter((unit) => words.some((word) => word.includes(unit))).map((unit) =>
    unit.toLowerCase(),
  );
  const type = intervalTypeOf(units[0], units[units.length - 1]);
  if (type.kind === 'dayTimeInterval') {
    const micros = add(multiply(interval.days, MICROS_PER_DAY), interval.micros);
    if (!fitsLong(micros)) throw invalid();
    return literalOf(type, micros);
  }
  if (units.some((unit) => unit !== 'year' && unit !== 'month')) {
    throw invalidArgument('One interval literal cannot mix years or months with shorter units. Use make_interval.');
  }
  return literalOf(type, interval.months);
}

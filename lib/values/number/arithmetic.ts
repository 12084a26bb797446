// The kernels of arithmetic. Each is small enough to inline, and leaves what is rare to another function.
import { arithmeticOverflow, divideByZero, narrowOverflow } from '../../errors/numeric.js';
import { DecimalType, type IntegralType } from '../../types/data-type.js';
import type { CastMode } from '../../types/casts.js';
import { MOST_DIGITS } from '../../types/decimals.js';
import { decimalFitter } from '../cast/to-number.js';
import { add, fitsLong, multiply, quotient, remainder, subtract, wrapLong } from '../exact.js';
import type { Exact } from '../value.js';
import { divideShifted, powerOfTen, rescale, smallLimitOf } from './decimal.js';
import { BITS, wrapperFor } from './integers.js';

export type Operator = '+' | '-' | '*' | '/' | '%' | 'pmod' | 'div';
export type Operation<Operand = Exact> = (left: Operand, right: Operand) => Exact | null;

const EXACT = { '+': add, '-': subtract, '*': multiply };

/** The same functions serve every query, so a loop that V8 has compiled around them stays valid. */
const OF_DOUBLES = {
  '+': (left: number, right: number) => left + right,
  '-': (left: number, right: number) => left - right,
  '*': (left: number, right: number) => left * right,
};

function byZero(mode: CastMode): () => null {
  if (mode !== 'ansi') return () => null;
  return () => {
    throw divideByZero();
  };
}

export function doubleOperation(operator: Operator, single: boolean, mode: CastMode): Operation<number> {
  const zero = byZero(mode);
  const operations: Partial<Record<Operator, (left: number, right: number) => number | null>> = {
    ...OF_DOUBLES,
    '/': (left, right) => (right === 0 ? zero() : left / right),
    pmod: (left, right) => (right === 0 ? zero() : left % right < 0 ? ((left % right) + right) % right : left % right),
  };
  const operation = operations[operator] ?? ((left: number, right: number) => (right === 0 ? zero() : left % right));
  if (!single) return operation;
  return (left, right) => {
    const result = operation(left, right);
    return result === null ? null : Math.fround(result);
  };
}

function positiveRemainder(left: Exact, right: Exact): Exact {
  const rest = remainder(left, right);
  return rest < 0 ? remainder(add(rest, right), right) : rest;
}

export function integerOperation(operator: Operator, type: IntegralType, mode: CastMode): Operation {
  const zero = byZero(mode);
  const wrap = wrapperFor(type);
  const overflow = (result: Exact, left: Exact, right: Exact): Exact | null => {
    if (mode === 'ansi')
      throw (BITS[type.kind] < 32 ? narrowOverflow : arithmeticOverflow)(`${left} ${operator} ${right}`);
    return mode === 'try' ? null : wrap(result);
  };
  const checked = (result: Exact, left: Exact, right: Exact): Exact | null =>
    fitsLong(result) ? result : overflow(result, left, right);
  if (operator === '%') return (left, right) => (right === 0 ? zero() : remainder(left, right));
  if (operator === 'pmod') return (left, right) => (right === 0 ? zero() : positiveRemainder(left, right));
  if (operator === 'div' || operator === '/')
    return (left, right) => (right === 0 ? zero() : checked(quotient(left, right), left, right));
  const exactly = EXACT[operator];
  if (type.kind === 'bigint') {
    if (operator === '+') return (left, right) => checked(add(left, right), left, right);
    return operator === '-'
      ? (left, right) => checked(subtract(left, right), left, right)
      : (left, right) => checked(multiply(left, right), left, right);
  }
  const limit = 2 ** (BITS[type.kind] - 1);
  const narrow = (result: number, left: Exact, right: Exact): Exact | null =>
    result >= -limit && result < limit ? result | 0 : overflow(exactly(left, right), left, right);
  if (operator === '+') return (left, right) => narrow((left as number) + (right as number), left, right);
  if (operator === '-') return (left, right) => narrow((left as number) - (right as number), left, right);
  return (left, right) => narrow((left as number) * (right as number), left, right);
}

/** `result` is ignored by `div`, which gives a BIGINT. */
export function decimalOperation(
  operator: Operator,
  types: readonly DecimalType[],
  result: DecimalType,
  mode: CastMode,
): Operation {
  const general = anyDecimalOperation(operator, types, result, mode);
  const [first, second] = types;
  const limit = smallLimitOf(result);
  if (operator === '*' && result.scale === first.scale + second.scale) {
    return (left, right) =>
      typeof left === 'number' && typeof right === 'number' && Math.abs(left * right) < limit
        ? left * right + 0
        : general(left, right);
  }
  if ((operator !== '+' && operator !== '-') || result.scale !== Math.max(first.scale, second.scale)) return general;
  const leftUnit = Number(powerOfTen(result.scale - first.scale));
  const rightUnit = Number(powerOfTen(result.scale - second.scale)) * (operator === '+' ? 1 : -1);
  return (left, right) =>
    typeof left === 'number' &&
    typeof right === 'number' &&
    Math.abs(left * leftUnit) + Math.abs(right * rightUnit) < limit
      ? left * leftUnit + right * rightUnit
      : general(left, right);
}

function anyDecimalOperation(
  operator: Operator,
  [first, second]: readonly DecimalType[],
  result: DecimalType,
  mode: CastMode,
): Operation {
  const zero = byZero(mode);
  const fit = decimalFitter(result, mode === 'ansi');
  if (operator === '*') return (left, right) => fit(multiply(left, right), first.scale + second.scale);
  if (operator === '/') {
    const shift = result.scale - first.scale + second.scale;
    const [up, down] = [Math.max(shift, 0), powerOfTen(Math.max(-shift, 0))];
    return (left, right) => (right === 0 ? zero() : fit(divideShifted(left, up, multiply(right, down)), result.scale));
  }
  const scale = Math.max(first.scale, second.scale);
  const [leftUnit, rightUnit] = [first, second].map((type) => rescale(1, type.scale, scale));
  const aligned = (value: Exact, unit: Exact): Exact => (unit === 1 ? value : multiply(value, unit));

  const combine = { '+': add, '-': subtract, '%': remainder, pmod: positiveRemainder, div: quotient }[operator];
  // A quotient must fit the widest decimal, and then wraps around into a BIGINT.
  const fitQuotient = decimalFitter(new DecimalType(MOST_DIGITS, 0), mode === 'ansi');
  const divides = operator !== '+' && operator !== '-';
  return (left, right) => {
    if (divides && right === 0) return zero();
    const value = combine(aligned(left, leftUnit), aligned(right, rightUnit));
    if (operator !== 'div') return fit(value, scale);
    const whole = fitQuotient(value, 0);
    return whole === null ? null : wrapLong(whole);
  };
}

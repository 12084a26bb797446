import { arithmeticOverflow } from '../../lib/errors/numeric.js';
import { invoke } from '../../lib/plan/bound-nodes.js';
import type { Bound } from '../../lib/plan/bound.js';
import { isIntegral, isNumeric } from '../../lib/types/predicates.js';
import { decimalFitter } from '../../lib/values/cast/to-number.js';
import { negate as negateExact } from '../../lib/values/exact.js';
import { toDecimal128 } from '../../lib/values/number/decimal.js';
import { fitsFor, wrapperFor } from '../../lib/values/number/integers.js';
import {
  ANY,
  BIGINT,
  CALENDAR_INTERVAL,
  type Call,
  DAY_TO_SECOND,
  type Exact,
  NUMERIC,
  type NumericType,
  YEAR_TO_MONTH,
  defineOperation,
  fluentName,
  oneOf,
  rewrite,
  sameAs,
} from '../define/index.js';
import { bindTemporal } from '../interval/arithmetic.js';
import { bindArithmetic, bindTry, infix, ofTwoNumbers } from './bind-arithmetic.js';

/**
 * The remainder of `dividend` divided by `divisor`, with the dividend's sign.
 * @param dividend The number to divide.
 * @param divisor The number to divide it by.
 * @returns The common type of the two.
 * @ansi A zero divisor fails. With ANSI mode off it gives NULL.
 * @sql mod(dividend, divisor)
 * @sql dividend % divisor
 * @example fromColumns({ n: [17, -17] }).select(F.mod('n', 5)) // 2; -2
 * @example sql`SELECT mod(-7, 3)` // -1
 */
export const mod = rewrite({ ...ofTwoNumbers, nullable: 'byArguments', into: (_, call) => bindArithmetic('%', call) });

/**
 * The remainder of `dividend` divided by `divisor`, which is not negative if the divisor is positive.
 * @param dividend The number to divide.
 * @param divisor The number to divide it by.
 * @returns The common type of the two.
 * @ansi A zero divisor fails. With ANSI mode off it gives NULL.
 * @example fromColumns({ n: [17, -17] }).select(F.pmod('n', 5)) // 2; 3
 * @example sql`SELECT pmod(-7, 3)` // 2
 */
export const pmod = rewrite({
  ...ofTwoNumbers,
  nullable: 'byArguments',
  into: (_, call) => bindArithmetic('pmod', call),
});

/**
 * The whole part of `dividend` divided by `divisor`. They are integers, decimals or intervals.
 * @param dividend The number to divide.
 * @param divisor The number to divide it by.
 * @ansi A zero divisor fails. With ANSI mode off it gives NULL.
 * @sql div(dividend, divisor)
 * @sql dividend DIV divisor
 * @example fromColumns({ n: [17, -17] }).select(F.div('n', 5)) // 3; -3
 * @example sql`SELECT 17 DIV 5` // 3
 */
export const div = rewrite({
  args: [ANY, ANY],
  returns: BIGINT,
  display: infix('div'),
  nullable: 'byArguments',
  into: (_, call) => bindArithmetic('div', call),
});

/**
 * `left + right`, or NULL if that overflows.
 * @param left A number, a date, a timestamp or an interval.
 * @param right What to add to it.
 * @returns The type that `+` gives.
 * @example fromColumns({ n: [1, 2147483647] }).select(F.try_add(col('n').cast('int'), 1)) // 2; NULL
 * @example sql`SELECT try_add(127Y, 1Y)` // NULL
 */
export const try_add = rewrite({ ...ofTwoNumbers, into: (_, call) => bindTry('+', call) });

/**
 * `left - right`, or NULL if that overflows.
 * @param left A number, a date, a timestamp or an interval.
 * @param right What to take from it.
 * @returns The type that `-` gives.
 * @example fromColumns({ n: [1, -2147483648] }).select(F.try_subtract(col('n').cast('int'), 1)) // 0; NULL
 * @example sql`SELECT try_subtract(-128Y, 1Y)` // NULL
 */
export const try_subtract = rewrite({ ...ofTwoNumbers, into: (_, call) => bindTry('-', call) });

/**
 * `left * right`, or NULL if that overflows.
 * @param left A number or an interval.
 * @param right What to multiply it by.
 * @returns The type that `*` gives.
 * @example fromColumns({ n: [3, 4000000000] }).select(F.try_multiply('n', 'n')) // 9; NULL
 * @example sql`SELECT try_multiply(100000, 100000)` // NULL
 */
export const try_multiply = rewrite({ ...ofTwoNumbers, into: (_, call) => bindTry('*', call) });

/**
 * `dividend / divisor`, or NULL if the divisor is zero.
 * @param dividend The number to divide.
 * @param divisor The number to divide it by.
 * @returns DOUBLE, or a DECIMAL for decimals, or an interval for an interval.
 * @example fromColumns({ total: [9, 9], count: [2, 0] }).select(F.try_divide('total', 'count')) // 4.5; NULL
 * @example sql`SELECT try_divide(9, 0)` // NULL
 */
export const try_divide = rewrite({ ...ofTwoNumbers, into: (_, call) => bindTry('/', call) });

/**
 * `dividend % divisor`, or NULL if the divisor is zero.
 * @param dividend The number to divide.
 * @param divisor The number to divide it by.
 * @returns The common type of the two.
 * @example fromColumns({ total: [9, 9], count: [2, 0] }).select(F.try_mod('total', 'count')) // 1; NULL
 * @example sql`SELECT try_mod(9, 0)` // NULL
 */
export const try_mod = rewrite({ ...ofTwoNumbers, into: (_, call) => bindTry('%', call) });

/** Changes the sign of a value, or with `abs` only that of a negative one. */
const SIGN_CHANGE = defineOperation('change sign', (operator: 'negative' | 'abs', type: NumericType, ansi: boolean) => {
  const always = operator === 'negative';
  if (type.kind === 'decimal') {
    const fit = decimalFitter(type, true);
    return (value: Exact) => (always || value < 0 ? fit(toDecimal128(negateExact(value)), type.scale) : value);
  }
  if (!isIntegral(type)) return always ? (value: number) => -value : Math.abs;
  const [fits, wrap] = [fitsFor(type), wrapperFor(type)];
  return (value: Exact) => {
    const result = always || value < 0 ? negateExact(value) : value;
    if (ansi && !fits(result)) throw arithmeticOverflow(`${operator}(${value})`);
    return wrap(result);
  };
});

function bindSignChange(operator: 'negative' | 'abs', call: Call): Bound {
  const [type] = call.types;
  if (!isNumeric(type)) return bindTemporal(operator, call) as Bound;
  return invoke(operator, type, call.args, SIGN_CHANGE(operator, type, call.settings.ansi));
}

const SIGNED = oneOf(NUMERIC, DAY_TO_SECOND, YEAR_TO_MONTH, CALENDAR_INTERVAL);

/**
 * A number or an interval with the opposite sign.
 * @param value The number or interval.
 * @returns The type of `value`.
 * @ansi The least value of an integer type has no opposite, and fails. With ANSI mode off it stays as it is.
 * @example fromColumns({ change: [3, -4] }).select(F.negative('change')) // -3; 4
 * @example sql`SELECT negative(2.5)` // -2.5
 */
export const negative = rewrite({
  args: [SIGNED],
  returns: sameAs(0),
  nullable: 'byArguments',
  into: (_, call) => bindSignChange('negative', call),
});

/**
 * Another name for {@link negative}.
 * @example fromColumns({ change: [3, -4] }).select(F.negate('change')) // -3; 4
 * @example sql`SELECT -id FROM range(3, 4)` // -3
 */
export const negate = fluentName(negative);

/**
 * A number or an interval as it is.
 * @param value The number or interval.
 * @returns The type of `value`.
 * @example fromColumns({ change: [3, -4] }).select(F.positive('change')) // 3; -4
 * @example sql`SELECT positive(-4)` // -4
 */
export const positive = rewrite({
  args: [SIGNED],
  returns: sameAs(0),
  display: ([value]) => `(+ ${value})`,
  nullable: 'byArguments',
  into: (_, { args }) => args[0],
});

/**
 * A number or an interval without its sign.
 * @param value The number or interval.
 * @returns The type of `value`.
 * @ansi The least value of an integer type has no opposite, and fails. With ANSI mode off it stays as it is.
 * @see signum
 * @example fromColumns({ change: [3, -4] }).select(F.abs('change')) // 3; 4
 * @example sql`SELECT abs(-4.5)` // 4.5
 */
export const abs = rewrite({
  args: [oneOf(NUMERIC, DAY_TO_SECOND, YEAR_TO_MONTH)],
  returns: sameAs(0),
  nullable: 'byArguments',
  into: (_, call) => bindSignChange('abs', call),
});

import { exact } from '../../lib/values/exact.js';
import { BIGINT, DOUBLE, INT, optional, scalar, synonym } from '../define/index.js';
import { ofDouble } from './of-double.js';

const FACTORIALS = [1n];
for (let factor = 1n; factor <= 20n; factor++) FACTORIALS.push(FACTORIALS[FACTORIALS.length - 1] * factor);

/**
 * The square root, or NaN for a negative number.
 * @param value The number.
 * @example fromColumns({ area: [16, 2, -1] }).select(F.sqrt('area')) // 4.0; 1.4142135623730951; NaN
 * @example sql`SELECT sqrt(2.25)` // 1.5
 */
export const sqrt = scalar({ ...ofDouble, display: 'SQRT', kernel: Math.sqrt });

/**
 * The cube root.
 * @param value The number.
 * @example fromColumns({ volume: [27, -8] }).select(F.cbrt('volume')) // 3.0; -2.0
 * @example sql`SELECT cbrt(-8)` // -2.0
 */
export const cbrt = scalar({ ...ofDouble, display: 'CBRT', kernel: Math.cbrt });

/**
 * e raised to a power.
 * @param exponent The power to raise e to.
 * @example fromColumns({ x: [0, 1] }).select(F.exp('x')) // 1.0; 2.7182818284590455
 * @example sql`SELECT round(exp(2), 3)` // 7.389
 */
export const exp = scalar({ ...ofDouble, display: 'EXP', kernel: Math.exp });

/**
 * e raised to a power, minus 1. It is exact for powers near 0.
 * @param exponent The power to raise e to.
 * @example fromColumns({ x: [0, 1] }).select(F.expm1('x')) // 0.0; 1.718281828459045
 * @example sql`SELECT expm1(1e-20)` // 1.0E-20
 */
export const expm1 = scalar({ ...ofDouble, display: 'EXPM1', kernel: Math.expm1 });

/**
 * The natural logarithm, or NULL for a number that is not positive.
 * @param value The number.
 * @example fromColumns({ x: [1, 1000, 0] }).select(F.ln('x')) // 0.0; 6.907755278982137; NULL
 * @example sql`SELECT ln(e())` // 1.0
 */
export const ln = scalar({ ...ofDouble, kernel: (value) => (value <= 0 ? null : Math.log(value)) });

/**
 * The logarithm to base 10, or NULL for a number that is not positive.
 * @param value The number.
 * @example fromColumns({ x: [1, 1000, 0] }).select(F.log10('x')) // 0.0; 3.0; NULL
 * @example sql`SELECT log10(0.001)` // -3.0
 */
export const log10 = scalar({
  ...ofDouble,
  display: 'LOG10',
  kernel: (value) => (value <= 0 ? null : Math.log10(value)),
});

/**
 * The logarithm to base 2, or NULL for a number that is not positive.
 * @param value The number.
 * @example fromColumns({ x: [1, 256, 0] }).select(F.log2('x')) // 0.0; 8.0; NULL
 * @example sql`SELECT log2(1024)` // 10.0
 */
export const log2 = scalar({
  ...ofDouble,
  display: 'LOG2',
  kernel: (value) => (value <= 0 ? null : Math.log(value) / Math.LN2),
});

/**
 * The natural logarithm of 1 plus a number. It is exact for numbers near 0.
 * @param value The number.
 * @nulls The result is NULL too for -1 and below.
 * @example fromColumns({ x: [0, 1, -1] }).select(F.log1p('x')) // 0.0; 0.6931471805599453; NULL
 * @example sql`SELECT log1p(1e-20)` // 1.0E-20
 */
export const log1p = scalar({
  ...ofDouble,
  display: 'LOG1P',
  kernel: (value) => (value <= -1 ? null : Math.log1p(value)),
});

/**
 * The logarithm of a number to a base, or its natural logarithm.
 * @param base The base. If it is the only argument, it is the number, and the base is e.
 * @param [value] The number.
 * @nulls The result is NULL too if either is not positive.
 * @sql log([base, ]value)
 * @example fromColumns({ x: [8, 0.5, 0] }).select(F.log(2, 'x')) // 3.0; -1.0; NULL
 * @example sql`SELECT log(2, 32)` // 5.0
 */
export const log = scalar({
  args: [DOUBLE, optional(DOUBLE)],
  returns: DOUBLE,
  nullable: true,
  display: (args, { fluent }) =>
    args.length > 1 ? `LOG(${args.join(', ')})` : fluent ? `ln(${args[0]})` : `LOG(E(), ${args[0]})`,
  kernel(first, second) {
    if (second === undefined) return first <= 0 ? null : Math.log(first);
    return first <= 0 || second <= 0 ? null : Math.log(second) / Math.log(first);
  },
});

/**
 * `base` raised to the power `exponent`.
 * @param base The number to raise.
 * @param exponent The power to raise it to.
 * @example fromColumns({ side: [3, 1.5] }).select(F.power('side', 2)) // 9.0; 2.25
 * @example sql`SELECT power(2, 10)` // 1024.0
 */
export const power = scalar({
  args: [DOUBLE, DOUBLE],
  returns: DOUBLE,
  display: ([base, exponent], { name, fluent }) =>
    `${name === 'pow' && !fluent ? name : 'POWER'}(${base}, ${exponent})`,
  kernel: (base, exponent) => base ** exponent,
});

/**
 * Another name for {@link power}.
 * @example fromColumns({ side: [3, 1.5] }).select(F.pow('side', 2)) // 9.0; 2.25
 * @example sql`SELECT pow(9, 0.5)` // 3.0
 */
export const pow = synonym(power);

/**
 * Euler's number.
 * @example range(1).select(F.e()) // 2.718281828459045
 * @example sql`SELECT round(e(), 5)` // 2.71828
 */
export const e = scalar({ args: [], returns: DOUBLE, nullable: false, display: 'E', kernel: () => Math.E });

/**
 * The product of the integers from 1 to `count`.
 * @param count From 0 to 20. Any other gives NULL.
 * @example fromColumns({ n: [5, 21] }).select(F.factorial('n')) // 120; NULL
 * @example sql`SELECT factorial(6)` // 720
 */
export const factorial = scalar({
  args: [INT],
  returns: BIGINT,
  nullable: true,
  kernel: (count) => (count in FACTORIALS ? exact(FACTORIALS[count]) : null),
});

import { DOUBLE, scalar, fluentName } from '../define/index.js';
import { ofDouble } from './of-double.js';

const SQUARE_OVERFLOWS = Math.sqrt(Number.MAX_VALUE);
const logOfTwice = (value: number): number => Math.log(value) + Math.LN2;

/**
 * The sine of an angle in radians.
 * @example sql`SELECT sin(pi() / 2)` // 1.0
 */
export const sin = scalar({ ...ofDouble, display: 'SIN', kernel: Math.sin });

/**
 * The cosine of an angle in radians.
 * @example sql`SELECT cos(pi())` // -1.0
 */
export const cos = scalar({ ...ofDouble, display: 'COS', kernel: Math.cos });

/**
 * The tangent of an angle in radians.
 * @example sql`SELECT round(tan(pi() / 4), 6)` // 1.0
 */
export const tan = scalar({ ...ofDouble, display: 'TAN', kernel: Math.tan });

/**
 * The cotangent of an angle in radians.
 * @example sql`SELECT round(cot(pi() / 4), 6)` // 1.0
 */
export const cot = scalar({ ...ofDouble, display: 'COT', kernel: (angle) => 1 / Math.tan(angle) });

/**
 * The secant of an angle in radians.
 * @example sql`SELECT sec(pi())` // -1.0
 */
export const sec = scalar({ ...ofDouble, display: 'SEC', kernel: (angle) => 1 / Math.cos(angle) });

/**
 * The cosecant of an angle in radians.
 * @example sql`SELECT csc(pi() / 2)` // 1.0
 */
export const csc = scalar({ ...ofDouble, display: 'CSC', kernel: (angle) => 1 / Math.sin(angle) });

/**
 * The angle, in radians, that has a sine.
 * @example sql`SELECT degrees(asin(1))` // 90.0
 */
export const asin = scalar({ ...ofDouble, display: 'ASIN', kernel: Math.asin });

/**
 * The angle, in radians, that has a cosine.
 * @example sql`SELECT degrees(acos(-1))` // 180.0
 */
export const acos = scalar({ ...ofDouble, display: 'ACOS', kernel: Math.acos });

/**
 * The angle, in radians, that has a tangent.
 * @example sql`SELECT degrees(atan(1))` // 45.0
 */
export const atan = scalar({ ...ofDouble, display: 'ATAN', kernel: Math.atan });

/**
 * The hyperbolic sine.
 * @example sql`SELECT round(sinh(1), 4)` // 1.1752
 */
export const sinh = scalar({ ...ofDouble, display: 'SINH', kernel: Math.sinh });

/**
 * The hyperbolic cosine.
 * @example sql`SELECT round(cosh(1), 4)` // 1.5431
 */
export const cosh = scalar({ ...ofDouble, display: 'COSH', kernel: Math.cosh });

/**
 * The hyperbolic tangent.
 * @example sql`SELECT round(tanh(1), 4)` // 0.7616
 */
export const tanh = scalar({ ...ofDouble, display: 'TANH', kernel: Math.tanh });

/**
 * The inverse of {@link sinh}.
 * @example sql`SELECT round(asinh(2), 4)` // 1.4436
 */
export const asinh = scalar({
  ...ofDouble,
  display: 'ASINH',
  kernel: (value) =>
    Math.abs(value) >= SQUARE_OVERFLOWS
      ? Math.sign(value) * logOfTwice(Math.abs(value))
      : Math.log(value + Math.sqrt(value * value + 1)),
});

/**
 * The inverse of {@link cosh}.
 * @example sql`SELECT round(acosh(2), 4)` // 1.317
 */
export const acosh = scalar({
  ...ofDouble,
  display: 'ACOSH',
  kernel: (value) =>
    value < 1 ? NaN : value >= SQUARE_OVERFLOWS ? logOfTwice(value) : Math.log(value + Math.sqrt(value * value - 1)),
});

/**
 * The inverse of {@link tanh}.
 * @example sql`SELECT round(atanh(0.5), 4)` // 0.5493
 */
export const atanh = scalar({
  ...ofDouble,
  display: 'ATANH',
  kernel: (value) => 0.5 * (Math.log1p(value) - Math.log1p(-value)),
});

/**
 * An angle in radians, in degrees.
 * @example sql`SELECT degrees(pi() / 2)` // 90.0
 */
export const degrees = scalar({ ...ofDouble, display: 'DEGREES', kernel: (angle) => angle * (180 / Math.PI) });

/**
 * An angle in degrees, in radians.
 * @example sql`SELECT radians(360) / pi()` // 2.0
 */
export const radians = scalar({ ...ofDouble, display: 'RADIANS', kernel: (angle) => angle * (Math.PI / 180) });

/**
 * Another name for {@link degrees}.
 * @example range(1).select(F.toDegrees(F.pi())) // 180.0
 */
export const toDegrees = fluentName(degrees);

/**
 * Another name for {@link radians}.
 * @example range(180, 181).select(F.toRadians('id')) // 3.141592653589793
 */
export const toRadians = fluentName(radians);

/**
 * The angle, in radians, from the positive x axis to the point at `y` and `x`.
 * @example sql`SELECT degrees(atan2(1, -1))` // 135.0
 */
export const atan2 = scalar({
  args: [DOUBLE, DOUBLE],
  returns: DOUBLE,
  display: 'ATAN2',
  kernel: (y, x) => Math.atan2(y + 0, x + 0),
});

/**
 * The distance from the origin to the point at `x` and `y`.
 * @example sql`SELECT hypot(5, 12)` // 13.0
 */
export const hypot = scalar({
  args: [DOUBLE, DOUBLE],
  returns: DOUBLE,
  display: 'HYPOT',
  kernel: (x, y) => Math.hypot(x, y),
});

/**
 * The number π.
 * @example sql`SELECT round(pi(), 5)` // 3.14159
 */
export const pi = scalar({ args: [], returns: DOUBLE, nullable: false, display: 'PI', kernel: () => Math.PI });

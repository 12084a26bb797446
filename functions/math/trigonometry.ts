import { DOUBLE, scalar, fluentName } from '../define/index.js';
import { ofDouble } from './of-double.js';

const SQUARE_OVERFLOWS = Math.sqrt(Number.MAX_VALUE);
const logOfTwice = (value: number): number => Math.log(value) + Math.LN2;

/**
 * The sine of an angle in radians.
 * @param angle The angle, in radians.
 * @example fromColumns({ degrees: [30, 60] }).select(F.round(F.sin(F.radians('degrees')), 3)) // 0.5; 0.866
 * @example sql`SELECT sin(pi() / 2)` // 1.0
 */
export const sin = scalar({ ...ofDouble, display: 'SIN', kernel: Math.sin });

/**
 * The cosine of an angle in radians.
 * @param angle The angle, in radians.
 * @example fromColumns({ degrees: [30, 60] }).select(F.round(F.cos(F.radians('degrees')), 3)) // 0.866; 0.5
 * @example sql`SELECT cos(pi())` // -1.0
 */
export const cos = scalar({ ...ofDouble, display: 'COS', kernel: Math.cos });

/**
 * The tangent of an angle in radians.
 * @param angle The angle, in radians.
 * @example fromColumns({ degrees: [30, 60] }).select(F.round(F.tan(F.radians('degrees')), 3)) // 0.577; 1.732
 * @example sql`SELECT round(tan(pi() / 4), 6)` // 1.0
 */
export const tan = scalar({ ...ofDouble, display: 'TAN', kernel: Math.tan });

/**
 * The cotangent of an angle in radians.
 * @param angle The angle, in radians.
 * @example fromColumns({ degrees: [30, 60] }).select(F.round(F.cot(F.radians('degrees')), 3)) // 1.732; 0.577
 * @example sql`SELECT round(cot(pi() / 4), 6)` // 1.0
 */
export const cot = scalar({ ...ofDouble, display: 'COT', kernel: (angle) => 1 / Math.tan(angle) });

/**
 * The secant of an angle in radians.
 * @param angle The angle, in radians.
 * @example fromColumns({ degrees: [30, 60] }).select(F.round(F.sec(F.radians('degrees')), 3)) // 1.155; 2.0
 * @example sql`SELECT sec(pi())` // -1.0
 */
export const sec = scalar({ ...ofDouble, display: 'SEC', kernel: (angle) => 1 / Math.cos(angle) });

/**
 * The cosecant of an angle in radians.
 * @param angle The angle, in radians.
 * @example fromColumns({ degrees: [30, 60] }).select(F.round(F.csc(F.radians('degrees')), 3)) // 2.0; 1.155
 * @example sql`SELECT csc(pi() / 2)` // 1.0
 */
export const csc = scalar({ ...ofDouble, display: 'CSC', kernel: (angle) => 1 / Math.sin(angle) });

/**
 * The angle, in radians, that has a sine.
 * @param sine From -1 to 1. Any other gives NaN.
 * @example fromColumns({ x: [0, 1] }).select(F.asin('x')) // 0.0; 1.5707963267948966
 * @example sql`SELECT degrees(asin(1))` // 90.0
 */
export const asin = scalar({ ...ofDouble, display: 'ASIN', kernel: Math.asin });

/**
 * The angle, in radians, that has a cosine.
 * @param cosine From -1 to 1. Any other gives NaN.
 * @example fromColumns({ x: [0, 1] }).select(F.acos('x')) // 1.5707963267948966; 0.0
 * @example sql`SELECT degrees(acos(-1))` // 180.0
 */
export const acos = scalar({ ...ofDouble, display: 'ACOS', kernel: Math.acos });

/**
 * The angle, in radians, that has a tangent.
 * @param tangent Any number.
 * @example fromColumns({ x: [0, 1] }).select(F.atan('x')) // 0.0; 0.7853981633974483
 * @example sql`SELECT degrees(atan(1))` // 45.0
 */
export const atan = scalar({ ...ofDouble, display: 'ATAN', kernel: Math.atan });

/**
 * The hyperbolic sine.
 * @param value Any number.
 * @example fromColumns({ x: [0, 0.5] }).select(F.sinh('x')) // 0.0; 0.5210953054937474
 * @example sql`SELECT round(sinh(1), 4)` // 1.1752
 */
export const sinh = scalar({ ...ofDouble, display: 'SINH', kernel: Math.sinh });

/**
 * The hyperbolic cosine.
 * @param value Any number.
 * @example fromColumns({ x: [0, 0.5] }).select(F.cosh('x')) // 1.0; 1.1276259652063807
 * @example sql`SELECT round(cosh(1), 4)` // 1.5431
 */
export const cosh = scalar({ ...ofDouble, display: 'COSH', kernel: Math.cosh });

/**
 * The hyperbolic tangent.
 * @param value Any number.
 * @example fromColumns({ x: [0, 0.5] }).select(F.tanh('x')) // 0.0; 0.46211715726000974
 * @example sql`SELECT round(tanh(1), 4)` // 0.7616
 */
export const tanh = scalar({ ...ofDouble, display: 'TANH', kernel: Math.tanh });

/**
 * The inverse of {@link sinh}.
 * @param value Any number.
 * @example fromColumns({ x: [0, 0.5] }).select(F.asinh('x')) // 0.0; 0.48121182505960347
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
 * @param value 1 or more. A lesser one gives NaN.
 * @example fromColumns({ x: [1, 2, 0] }).select(F.acosh('x')) // 0.0; 1.3169578969248166; NaN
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
 * @param value From -1 to 1. Any other gives NaN.
 * @example fromColumns({ x: [0, 0.5] }).select(F.atanh('x')) // 0.0; 0.5493061443340548
 * @example sql`SELECT round(atanh(0.5), 4)` // 0.5493
 */
export const atanh = scalar({
  ...ofDouble,
  display: 'ATANH',
  kernel: (value) => 0.5 * (Math.log1p(value) - Math.log1p(-value)),
});

/**
 * An angle in radians, in degrees.
 * @param angle The angle, in radians.
 * @example fromColumns({ turn: [0, Math.PI] }).select(F.degrees('turn')) // 0.0; 180.0
 * @example sql`SELECT degrees(pi() / 2)` // 90.0
 */
export const degrees = scalar({ ...ofDouble, display: 'DEGREES', kernel: (angle) => angle * (180 / Math.PI) });

/**
 * An angle in degrees, in radians.
 * @param angle The angle, in degrees.
 * @example fromColumns({ turn: [90, 180] }).select(F.radians('turn')) // 1.5707963267948966; 3.141592653589793
 * @example sql`SELECT radians(360) / pi()` // 2.0
 */
export const radians = scalar({ ...ofDouble, display: 'RADIANS', kernel: (angle) => angle * (Math.PI / 180) });

/**
 * Another name for {@link degrees}.
 * @example fromColumns({ turn: [0, Math.PI] }).select(F.toDegrees('turn')) // 0.0; 180.0
 * @example sql`SELECT degrees(pi())` // 180.0
 */
export const toDegrees = fluentName(degrees);

/**
 * Another name for {@link radians}.
 * @example fromColumns({ turn: [90, 180] }).select(F.toRadians('turn')) // 1.5707963267948966; 3.141592653589793
 * @example sql`SELECT radians(180)` // 3.141592653589793
 */
export const toRadians = fluentName(radians);

/**
 * The angle, in radians, from the positive x axis to the point at `y` and `x`.
 * @param y The point's distance above the x axis.
 * @param x Its distance to the right of the y axis.
 * @example fromColumns({ y: [1, -1], x: [1, 0] }).select(F.degrees(F.atan2('y', 'x'))) // 45.0; -90.0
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
 * @param x One side of a right angle.
 * @param y The other.
 * @example fromColumns({ width: [3], height: [4] }).select(F.hypot('width', 'height')) // 5.0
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
 * @example range(1).select(F.pi()) // 3.141592653589793
 * @example sql`SELECT round(pi(), 5)` // 3.14159
 */
export const pi = scalar({ args: [], returns: DOUBLE, nullable: false, display: 'PI', kernel: () => Math.PI });

import type { Decimal } from 'decimal.js';
import { arithmeticOverflow, placesNotConstant } from '../../lib/errors/numeric.js';
import type { Kernel } from '../../lib/plan/function.js';
import { implicitCastTarget } from '../../lib/types/coercion.js';
import { boundedDecimal, wholeDigits } from '../../lib/types/decimals.js';
import { isIntegral } from '../../lib/types/predicates.js';
import { decimalFitter } from '../../lib/values/cast/to-number.js';
import { type Rounding, decimalToDouble, nearestUnscaled, rescale } from '../../lib/values/number/decimal.js';
import { printedDecimal } from '../../lib/values/number/double-text.js';
import { fitsFor, longOfDouble, wrapperFor } from '../../lib/values/number/integers.js';
import {
  type Argument,
  type Arithmetic,
  BIGINT,
  type Call,
  DECIMAL,
  DOUBLE,
  type DataType,
  type Exact,
  type Fixed,
  INT,
  type IfGiven,
  NUMERIC,
  type Strict,
  computed,
  constant,
  oneOf,
  optional,
  scalar,
  synonym,
  withDefault,
} from '../define/index.js';
import { ofDouble } from './of-double.js';

/** Rounding to a place beyond these changes nothing further. */
const FARTHEST_PLACE = 400;

const placesOf = (call: Call): number =>
  Math.max(-FARTHEST_PLACE, Math.min(FARTHEST_PLACE, Number(call.constant(1) ?? 0)));

function roundedType(call: Call): DataType {
  const [type] = call.types;
  if (type.kind !== 'decimal') return type;
  const places = placesOf(call);
  const scale = Math.max(0, Math.min(type.scale, places));
  return boundedDecimal(Math.max(wholeDigits(type), -places) + 1 + scale, scale);
}

/** Rounds the decimal that the double prints as, as Spark does, and not its binary value. */
function roundDouble(value: number, places: number, rounding: Rounding): number {
  if (!Number.isFinite(value)) return value;
  const nearest = places >= 0 ? nearestUnscaled(value, places) : undefined;
  if (nearest !== undefined) return decimalToDouble(nearest, places);
  const { unscaled, scale } = printedDecimal(value);
  return places >= scale ? value + 0 : decimalToDouble(rescale(unscaled, scale, places, rounding), places);
}

function roundingKernel(call: Call, result: DataType, rounding: Rounding): Kernel {
  const [type] = call.types;
  const places = placesOf(call);
  if (type.kind === 'decimal' && result.kind === 'decimal') {
    const [fit, scale] = [decimalFitter(result, true), Math.min(places, type.scale)];
    return (value: Exact) => fit(rescale(value, type.scale, scale, rounding), scale);
  }
  if (type.kind === 'float') return (value: number) => Math.fround(roundDouble(value, places, rounding));
  if (!isIntegral(type)) return (value: number) => roundDouble(value, places, rounding);
  if (places >= 0) return (value: Exact) => value;
  const [fits, wrap] = [fitsFor(type), wrapperFor(type)];
  return (value: Exact) => {
    const rounded = rescale(rescale(value, 0, places, rounding), places, 0);
    if (call.settings.ansi && !fits(rounded)) throw arithmeticOverflow(`Rounding ${value}`);
    return wrap(rounded);
  };
}

type Rounded = Arithmetic<Argument<0>> | Strict<never>;

const toNearest = {
  args: [NUMERIC, withDefault(constant(INT), 0)],
  returns: computed<Rounded>(roundedType),
  nullable: true,
} as const;

/**
 * A number rounded to the nearest, with halves going away from zero.
 * @param value The number to round.
 * @param [places] How many decimal places to keep: by default none. A negative count rounds to tens, hundreds and so
 *   on.
 * @returns The type of `value`. A DECIMAL gets at most `places` places.
 * @ansi A result too large for an integer's type fails. With ANSI mode off it wraps around.
 * @see format_number
 * @example fromColumns({ price: [2.5, 3.5, -0.75] }).select(F.round('price')) // 3.0; 4.0; -1.0
 * @example sql`SELECT round(1250, -2), round(2.345, 2)` // (1300, 2.35)
 */
export const round = scalar({ ...toNearest, prepare: (call, result) => roundingKernel(call, result, 'halfUp') });

/**
 * A number rounded to the nearest, with halves going to the even neighbour.
 * @param value The number to round.
 * @param [places] How many decimal places to keep: by default none. A negative count rounds to tens, hundreds and so
 *   on.
 * @returns The type of `value`. A DECIMAL gets at most `places` places.
 * @example fromColumns({ price: [2.5, 3.5, -0.75] }).select(F.bround('price')) // 2.0; 4.0; -1.0
 * @example sql`SELECT bround(2.345, 2)` // 2.34
 */
export const bround = scalar({ ...toNearest, prepare: (call, result) => roundingKernel(call, result, 'halfEven') });

const directed = {
  args: [oneOf(DOUBLE, DECIMAL, BIGINT), optional(INT)],
  coerce(call: Call): (DataType | undefined)[] {
    const [type, places] = call.types;
    if (!places) return [];
    if (places.kind !== 'int' || typeof call.constant(1) !== 'number') throw placesNotConstant(call.name);
    return [implicitCastTarget(type, DECIMAL, call.settings.ansi)];
  },
  returns: computed<Rounded | IfGiven<1, Fixed<Decimal>>>((call) => {
    const [type, places] = call.types;
    return type.kind !== 'decimal' ? BIGINT : !places && type.scale === 0 ? type : roundedType(call);
  }),
  nullable: true,
  display: (args: readonly string[], { name }: Call) =>
    `${args.length > 1 || name === 'ceiling' ? name : name.toUpperCase()}(${args.join(', ')})`,
} as const;

function directedKernel(call: Call, result: DataType, rounding: 'ceiling' | 'floor'): Kernel {
  if (call.types[0].kind !== 'double') return roundingKernel(call, result, rounding);
  return rounding === 'floor'
    ? (value: number) => longOfDouble(Math.floor(value))
    : (value: number) => longOfDouble(Math.ceil(value));
}

/**
 * A number rounded up.
 * @param value The number to round.
 * @param [places] How many decimal places to keep: by default none. A negative count rounds to tens, hundreds and so
 *   on.
 * @returns A DECIMAL for a DECIMAL or with `places`, and otherwise BIGINT.
 * @example fromColumns({ price: [2.1, -2.7] }).select(F.ceil('price')) // 3; -2
 * @example sql`SELECT ceil(-2.7), ceil(2.341, 2)` // (-2, 2.35)
 */
export const ceil = scalar({ ...directed, prepare: (call, result) => directedKernel(call, result, 'ceiling') });

/**
 * Another name for {@link ceil}.
 * @example fromColumns({ price: [2.1, -2.7] }).select(F.ceiling('price')) // 3; -2
 * @example sql`SELECT ceiling(0.2)` // 1
 */
export const ceiling = synonym(ceil);

/**
 * A number rounded down.
 * @param value The number to round.
 * @param [places] How many decimal places to keep: by default none. A negative count rounds to tens, hundreds and so
 *   on.
 * @returns A DECIMAL for a DECIMAL or with `places`, and otherwise BIGINT.
 * @example fromColumns({ price: [2.1, -2.7] }).select(F.floor('price')) // 2; -3
 * @example sql`SELECT floor(-2.1), floor(2.349, 2)` // (-3, 2.34)
 */
export const floor = scalar({ ...directed, prepare: (call, result) => directedKernel(call, result, 'floor') });

/**
 * The whole number nearest to a double, as a double. Halves go to the even neighbour.
 * @param value The number to round.
 * @example fromColumns({ price: [2.5, 3.5] }).select(F.rint('price')) // 2.0; 4.0
 * @example sql`SELECT rint(2.5)` // 2.0
 */
export const rint = scalar({
  ...ofDouble,
  kernel: (value) => (Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value)),
});

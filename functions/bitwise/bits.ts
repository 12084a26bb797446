import { invalidParameter } from '../../lib/errors/arguments.js';
import { subtract } from '../../lib/values/exact.js';
import { BITS, highHalf, lowHalf } from '../../lib/values/number/integers.js';
import {
  BOOLEAN,
  type Exact,
  INT,
  INTEGRAL,
  type IntegralType,
  TINYINT,
  exactly,
  oneOf,
  sameAs,
  scalar,
  synonym,
  fluentName,
} from '../define/index.js';
import { shiftLeftBy, shiftRightBy, shiftUnsignedBy } from './shifts.js';

/**
 * An integer with every bit flipped: the `~` operator.
 * @param value The integer.
 * @returns The type of `value`.
 * @sql ~value
 * @example fromColumns({ flags: [5, -1] }).select(F.bitwise_not('flags')) // -6; 0
 * @example sql`SELECT ~5` // -6
 */
export const bitwise_not = scalar({
  args: [exactly(INTEGRAL)],
  returns: sameAs(0),
  display: ([value]) => `~${value}`,
  kernel: (value) => subtract(-1, value),
});

/**
 * Another name for {@link bitwise_not}.
 * @example fromColumns({ flags: [5, -1] }).select(F.bitwiseNOT('flags')) // -6; 0
 * @example sql`SELECT ~5` // -6
 */
export const bitwiseNOT = fluentName(bitwise_not);

function onesIn(bits: number): number {
  let count = 0;
  for (let rest = bits; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/**
 * The number of bits that are set in an integer, taken as 64 bits wide.
 * @param value An integer or a BOOLEAN.
 * @example fromColumns({ flags: [13, -1] }).select(F.bit_count('flags')) // 3; 64
 * @example sql`SELECT bit_count(13)` // 3
 */
export const bit_count = scalar({
  args: [exactly(oneOf(INTEGRAL, BOOLEAN))],
  returns: INT,
  kernel: (value) =>
    typeof value === 'boolean' ? Number(value) : onesIn(lowHalf(value as Exact)) + onesIn(highHalf(value as Exact)),
});

/**
 * One bit of an integer: 0 or 1.
 * @param value The integer.
 * @param position Which bit, from 0 at the lowest. One outside the type's width fails.
 * @example fromColumns({ flags: [4, 3] }).select(F.bit_get('flags', 2)) // 1; 0
 * @example sql`SELECT bit_get(4, 2)` // 1
 */
export const bit_get = scalar({
  args: [INTEGRAL, INT],
  returns: TINYINT,
  prepare({ types }) {
    const width = BITS[(types[0] as IntegralType).kind];
    return (value: Exact, position: number) => {
      if (position < 0 || position >= width)
        throw invalidParameter('BIT_POSITION_RANGE', `The bits are numbered 0 to ${width - 1}, not ${position}.`);
      return ((position < 32 ? lowHalf(value) : highHalf(value)) >> position) & 1;
    };
  },
});

/**
 * Another name for {@link bit_get}.
 * @example fromColumns({ flags: [4, 3] }).select(F.getbit('flags', 2)) // 1; 0
 * @example sql`SELECT getbit(4, 1)` // 0
 */
export const getbit = synonym(bit_get);

/**
 * `value` with its bits moved `count` places up.
 * @param value The integer to shift.
 * @param count How many places, modulo the width of `value`.
 * @returns BIGINT for a BIGINT, and otherwise INT.
 * @example fromColumns({ n: [8, -48] }).select(F.shiftleft('n', 3)) // 64; -384
 * @example sql`SELECT shiftleft(3, 4)` // 48
 */
export const shiftleft = scalar(shiftLeftBy);

/**
 * `value` with its bits moved `count` places down, keeping its sign.
 * @param value The integer to shift.
 * @param count How many places, modulo the width of `value`.
 * @returns BIGINT for a BIGINT, and otherwise INT.
 * @example fromColumns({ n: [8, -48] }).select(F.shiftright('n', 3)) // 1; -6
 * @example sql`SELECT shiftright(-48, 4)` // -3
 */
export const shiftright = scalar(shiftRightBy);

/**
 * `value` with its bits moved `count` places down, and zeros moved in at the top.
 * @param value The integer to shift.
 * @param count How many places, modulo the width of `value`.
 * @returns BIGINT for a BIGINT, and otherwise INT.
 * @example fromColumns({ n: [-1, 8] }).select(F.shiftrightunsigned('n', 60)) // 15; 0
 * @example sql`SELECT shiftrightunsigned(-1, 28)` // 15
 */
export const shiftrightunsigned = scalar(shiftUnsignedBy);

/**
 * Another name for {@link shiftleft}.
 * @example fromColumns({ n: [8, -48] }).select(F.shiftLeft('n', 3)) // 64; -384
 * @example sql`SELECT 1 << 3` // 8
 */
export const shiftLeft = fluentName(shiftleft);

/**
 * Another name for {@link shiftright}.
 * @example fromColumns({ n: [8, -48] }).select(F.shiftRight('n', 3)) // 1; -6
 * @example sql`SELECT 8 >> 3` // 1
 */
export const shiftRight = fluentName(shiftright);

/**
 * Another name for {@link shiftrightunsigned}.
 * @example fromColumns({ n: [-1, 8] }).select(F.shiftRightUnsigned('n', 60)) // 15; 0
 * @example sql`SELECT -1 >>> 28` // 15
 */
export const shiftRightUnsigned = fluentName(shiftrightunsigned);

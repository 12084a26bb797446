// Exact distinct counts of integers, as one bitmap of 32,768 bits for each bucket.

import { bitPositionOutOfRange } from '../../lib/errors/aggregates.js';
import type { Accumulator } from '../../lib/plan/function.js';
import { add, negate, quotient, remainder, subtract } from '../../lib/values/exact.js';
import { BIGINT, BINARY, type Exact, aggregateFunction, exactly, folding, scalar, typeClass } from '../define/index.js';

const BITMAP_BYTES = 4096;
const BITMAP_BITS = BITMAP_BYTES * 8;

function unite(bitmap: Uint8Array, other: Uint8Array): Uint8Array {
  for (let index = 0; index < Math.min(BITMAP_BYTES, other.length); index++) bitmap[index] |= other[index];
  return bitmap;
}

function bitmaps(add: (bitmap: Uint8Array, value: never) => Uint8Array): () => Accumulator {
  return folding<Uint8Array>({
    start: () => new Uint8Array(BITMAP_BYTES),
    add,
    merge: unite,
    finish: (bitmap) => bitmap.slice(),
  });
}

/**
 * The bucket whose bitmap holds an integer.
 * @param value The integer. A bucket holds 32,768 of them, and the first starts at 1.
 * @example fromColumns({ id: [7, 40000] }).select(F.bitmap_bucket_number('id')) // 1; 2
 * @example sql`SELECT bitmap_bucket_number(40000)` // 2
 */
export const bitmap_bucket_number = scalar({
  args: [BIGINT],
  returns: BIGINT,
  kernel: (value) => (value > 0 ? add(quotient(subtract(value, 1), BITMAP_BITS), 1) : quotient(value, BITMAP_BITS)),
});

/**
 * The position of an integer's bit in the bitmap of its bucket.
 * @param value The integer. A bucket holds 32,768 of them, and the first starts at 1.
 * @example fromColumns({ id: [7, 40000] }).select(F.bitmap_bit_position('id')) // 6; 7231
 * @example sql`SELECT bitmap_bit_position(40000)` // 7231
 */
export const bitmap_bit_position = scalar({
  args: [BIGINT],
  returns: BIGINT,
  kernel: (value) => remainder(value > 0 ? subtract(value, 1) : negate(value), BITMAP_BITS),
});

/**
 * The number of bits that are set in a bitmap.
 * @param bitmap The bytes of a bitmap.
 * @example fromColumns({ id: [7, 9, 7] }).agg(F.bitmap_count(F.bitmap_construct_agg(F.bitmap_bit_position('id')))) // 2
 * @example sql`SELECT bitmap_count(X'0F01')` // 5
 */
export const bitmap_count = scalar({
  // Spark casts nothing to it, not even an untyped NULL.
  args: [typeClass<Uint8Array>('BINARY', ({ kind }) => kind === 'binary')],
  returns: BIGINT,
  kernel(bitmap) {
    let count = 0;
    for (const byte of bitmap) for (let bits = byte; bits !== 0; bits &= bits - 1) count++;
    return count;
  },
});

/**
 * A bitmap with the bit set for each position in the group.
 * @param position A bit's position, as {@link bitmap_bit_position} gives it.
 * @nulls NULLs are skipped, and a group with nothing else gives a bitmap with no bit set.
 * @see count_distinct
 * @example fromColumns({ bit: [4, 9, 4] }).agg(F.bitmap_count(F.bitmap_construct_agg('bit'))) // 2
 * @example sql`SELECT bitmap_count(bitmap_construct_agg(v)) FROM VALUES (4), (9), (4) AS t(v)` // 2
 */
export const bitmap_construct_agg = aggregateFunction({
  args: [BIGINT],
  returns: BINARY,
  nullable: false,
  prepare: () =>
    bitmaps((bitmap, position: Exact) => {
      if (position < 0 || position >= BITMAP_BITS) throw bitPositionOutOfRange(position, BITMAP_BITS);
      bitmap[Number(position) >> 3] |= 1 << (Number(position) & 7);
      return bitmap;
    }),
});

/**
 * The union of the group's bitmaps.
 * @param bitmap A bitmap that {@link bitmap_construct_agg} made.
 * @nulls NULLs are skipped, and a group with nothing else gives a bitmap with no bit set.
 * @example fromColumns({ bits: ['03', '06'] }).agg(F.bitmap_count(F.bitmap_or_agg(F.unhex('bits')))) // 3
 * @example sql`SELECT bitmap_count(bitmap_or_agg(v)) FROM VALUES (X'03'), (X'06') AS t(v)` // 3
 */
export const bitmap_or_agg = aggregateFunction({
  args: [exactly(BINARY)],
  returns: BINARY,
  nullable: false,
  prepare: () => bitmaps(unite),
});

/** A shorter bitmap has zeros for its missing bytes. */
function intersect(bitmap: Uint8Array, other: Uint8Array): Uint8Array {
  for (let index = 0; index < BITMAP_BYTES; index++) bitmap[index] &= index < other.length ? other[index] : 0;
  return bitmap;
}

/**
 * The intersection of the group's bitmaps. With no bitmap, every bit is set. Since Spark 4.1.
 * @param bitmap A bitmap that {@link bitmap_construct_agg} made.
 * @example fromColumns({ bits: ['03', '06'] }).agg(F.bitmap_count(F.bitmap_and_agg(F.unhex('bits')))) // 1
 * @example sql`SELECT bitmap_count(bitmap_and_agg(v)) FROM VALUES (X'07'), (X'06') AS t(v)` // 2
 */
export const bitmap_and_agg = aggregateFunction({
  since: '4.1',
  args: [exactly(BINARY)],
  returns: BINARY,
  nullable: false,
  prepare: () =>
    folding<Uint8Array>({
      start: () => new Uint8Array(BITMAP_BYTES).fill(0xff),
      add: intersect,
      merge: intersect,
      finish: (bitmap) => bitmap.slice(),
    }),
});

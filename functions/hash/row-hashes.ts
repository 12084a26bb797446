import { Murmur3, rowHasher } from '../../lib/values/hash/row-hash.js';
import { XxHash64 } from '../../lib/values/hash/xxhash64.js';
import { ANY, BIGINT, type Fixed, computed, INT, orNull, scalar } from '../define/index.js';

const HASHES_MAPS = 'spark.sql.legacy.allowHashOnMapType';

/**
 * The 32-bit Murmur3 hash of its arguments, with Spark's bits.
 * @param ...values One or more values of any type but MAP and VARIANT. Equal numbers of different types may hash
 *   differently.
 * @nulls NULLs are skipped, so the result is never NULL.
 * @see sha2, pmod
 * @example fromColumns({ word: ['flint', null] }).select(F.hash('word')) // 922845314; 42
 * @example sql`SELECT hash('flint', 7)` // 1137097705
 */
export const hash = scalar({
  args: [orNull(ANY)],
  rest: orNull(ANY),
  returns: INT,
  nullable: false,
  prepare: ({ types, settings }) => rowHasher(types, new Murmur3(), settings.flag(HASHES_MAPS)),
});

/**
 * The 64-bit xxHash of its arguments, with Spark's bits.
 * @param ...values One or more values of any type but MAP and VARIANT. Equal numbers of different types may hash
 *   differently.
 * @returns BIGINT.
 * @nulls NULLs are skipped, so the result is never NULL.
 * @see sha2, pmod
 * @example fromColumns({ word: ['flint', null] }).select(F.xxhash64('word')) // -8961402652454068042; 42
 * @example sql`SELECT xxhash64('flint', 7)` // 1552709630059616147
 */
export const xxhash64 = scalar({
  args: [orNull(ANY)],
  rest: orNull(ANY),
  returns: computed<Fixed<number | bigint>>(() => BIGINT),
  nullable: false,
  prepare: ({ types, settings }) => rowHasher(types, new XxHash64(), settings.flag(HASHES_MAPS)),
});

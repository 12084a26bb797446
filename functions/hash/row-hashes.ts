import { Murmur3, rowHasher } from '../../lib/values/hash/row-hash.js';
import { XxHash64 } from '../../lib/values/hash/xxhash64.js';
import { ANY, BIGINT, type Fixed, computed, INT, orNull, scalar } from '../define/index.js';

/**
 * The 32-bit Murmur3 hash of its arguments, with Spark's bits. NULLs are skipped.
 * @example sql`SELECT hash('flint', 7)` // 1137097705
 */
export const hash = scalar({
  args: [orNull(ANY)],
  rest: orNull(ANY),
  returns: INT,
  nullable: false,
  prepare: ({ types }) => rowHasher(types, new Murmur3()),
});

/**
 * The 64-bit xxHash of its arguments, with Spark's bits. NULLs are skipped.
 * @example sql`SELECT xxhash64('flint', 7)` // 1552709630059616147
 */
export const xxhash64 = scalar({
  args: [orNull(ANY)],
  rest: orNull(ANY),
  returns: computed<Fixed<number | bigint>>(() => BIGINT),
  nullable: false,
  prepare: ({ types }) => rowHasher(types, new XxHash64()),
});

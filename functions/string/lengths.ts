import { kernels } from '../../lib/expression/vector-kernels.js';
import { countCharacters } from '../../lib/values/text/code-points.js';
import { utf8Length } from '../../lib/values/text/utf8.js';
import { INT, scalar, synonym } from '../define/index.js';
import { TEXT_OR_BYTES } from './parameters.js';

const byteCount = (value: string | Uint8Array): number =>
  typeof value === 'string' ? utf8Length(value) : value.length;

/**
 * The number of code points in a string, or of bytes in a binary value.
 * @param value The string or binary value.
 * @example fromColumns({ town: ['Oslo', 'Tromsø'] }).select(F.length('town')) // 4; 6
 * @example sql`SELECT length('né 😀')` // 4
 */
export const length = scalar({
  args: [TEXT_OR_BYTES],
  returns: INT,
  kernel: (value) => (typeof value === 'string' ? countCharacters(value) : value.length),
  vectorized: () => kernels().vectorLength,
});

/**
 * Another name for {@link length}.
 * @example fromColumns({ town: ['Oslo', 'Tromsø'] }).select(F.len('town')) // 4; 6
 * @example sql`SELECT len('flint')` // 5
 */
export const len = synonym(length);

/**
 * Another name for {@link length}.
 * @example fromColumns({ town: ['Oslo', 'Tromsø'] }).select(F.char_length('town')) // 4; 6
 * @example sql`SELECT char_length('flint')` // 5
 */
export const char_length = synonym(length);

/**
 * Another name for {@link length}.
 * @example fromColumns({ town: ['Oslo', 'Tromsø'] }).select(F.character_length('town')) // 4; 6
 * @example sql`SELECT character_length('flint')` // 5
 */
export const character_length = synonym(length);

/**
 * The number of bytes in a binary value, or in a string's UTF-8.
 * @param value The string or binary value.
 * @example fromColumns({ town: ['Oslo', 'Tromsø'] }).select(F.octet_length('town')) // 4; 7
 * @example sql`SELECT octet_length('né')` // 3
 */
export const octet_length = scalar({
  args: [TEXT_OR_BYTES],
  returns: INT,
  kernel: byteCount,
  vectorized: () => kernels().vectorByteCount,
});

/**
 * Eight times {@link octet_length}.
 * @example fromColumns({ town: ['Oslo', 'Tromsø'] }).select(F.bit_length('town')) // 32; 56
 * @example sql`SELECT bit_length('né')` // 24
 */
export const bit_length = scalar({ args: [TEXT_OR_BYTES], returns: INT, kernel: (value) => 8 * byteCount(value) });

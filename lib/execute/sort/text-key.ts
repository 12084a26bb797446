import { compareBytes, viewOf } from '../../bytes.js';
import type { Scatter } from '../../vector/scatter.js';
import type { Utf8Vector } from '../../vector/vector.js';
import type { NormalizedKey } from './normalized-keys.js';

const SIGN = 1 << 31;
/** Few sorts look further into their strings than this, past what they all start with. */
const PACKED_BYTES = 24;

function sharedLength({ bytes, values: starts, ends, nulls }: Utf8Vector): number {
  const first = nulls ? nulls.indexOf(0) : 0;
  if (first < 0 || starts.length === 0) return 0;
  const model = starts[first];
  let shared = ends[first] - model;
  for (let row = first + 1; row < starts.length && shared > 0; row++) {
    if (nulls !== null && nulls[row] === 1) continue;
    const start = starts[row];
    const most = Math.min(shared, ends[row] - start);
    shared = 0;
    while (shared < most && bytes[start + shared] === bytes[model + shared]) shared++;
  }
  return shared;
}

/** The rank, from 1, of each byte that occurs in the packed stretch. */
function alphabetOf({ bytes, values: starts, ends }: Utf8Vector, skipped: number): Int32Array {
  const ranks = new Int32Array(256);
  for (let row = 0; row < starts.length; row++) {
    const start = starts[row] + skipped;
    const end = Math.min(ends[row], start + PACKED_BYTES);
    for (let at = start; at < end; at++) ranks[bytes[at]] = 1;
  }
  let rank = 0;
  for (let byte = 0; byte < ranks.length; byte++) if (ranks[byte] === 1) ranks[byte] = ++rank;
  return ranks;
}

/**
 * Strings in the order of their bytes. The first digits each hold as many bytes as fit when written in the alphabet that
 * the strings really use, and the later ones four. There trailing NULs look like padding, so lengths must break ties.
 */
export class TextKey implements NormalizedKey {
  private readonly view: DataView;
  private readonly radix: number;
  private readonly bytesPerDigit: number;
  private readonly packedDigits: number;

  constructor(
    private readonly texts: Utf8Vector,
    private readonly flip: number,
    private readonly skipped = sharedLength(texts),
    private readonly alphabet = alphabetOf(texts, skipped),
  ) {
    this.view = viewOf(texts.bytes);
    this.radix = Math.max(1, ...alphabet) + 1;
    this.bytesPerDigit = Math.min(Math.floor(31 / Math.log2(this.radix)), PACKED_BYTES);
    this.packedDigits = Math.floor(PACKED_BYTES / this.bytesPerDigit);
  }

  scattered(scatter: Scatter): NormalizedKey {
    return new TextKey(scatter.vector(this.texts) as Utf8Vector, this.flip, this.skipped, this.alphabet);
  }

  load(depth: number, rows: Int32Array, start: number, end: number, into: Int32Array): boolean {
    const { bytesPerDigit, packedDigits, flip } = this;
    const { values: starts, ends } = this.texts;
    const offset = this.skipped + Math.min(depth, packedDigits) * bytesPerDigit + Math.max(depth - packedDigits, 0) * 4;
    let isAnyLeft = false;
    for (let index = start; index < end; index++) {
      const from = starts[rows[index]] + offset;
      const to = ends[rows[index]];
      isAnyLeft ||= from < to;
      into[index] = (depth < packedDigits ? this.packedDigit(from, to) : this.plainDigit(from, to)) ^ flip;
    }
    return isAnyLeft;
  }

  compare(left: number, right: number): number {
    const { view } = this;
    const { values: starts, ends } = this.texts;
    const order = compareBytes(view, starts[left], ends[left], view, starts[right], ends[right]);
    return this.flip ? 0 - order : order;
  }

  private packedDigit(from: number, to: number): number {
    const { alphabet, radix, bytesPerDigit } = this;
    const { bytes } = this.texts;
    let digit = 0;
    for (let at = from; at < from + bytesPerDigit; at++)
      digit = (Math.imul(digit, radix) + (at < to ? alphabet[bytes[at]] : 0)) | 0;
    return digit;
  }

  private plainDigit(from: number, to: number): number {
    if (from + 4 <= to) return this.view.getInt32(from) ^ SIGN;
    let digit = 0;
    for (let at = from; at < from + 4; at++) digit = (digit << 8) | (at < to ? this.texts.bytes[at] : 0);
    return digit ^ SIGN;
  }
}

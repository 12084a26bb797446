import { compareCodePoints } from '../../values/text/code-points.js';
import type { Mover } from '../../vector/move.js';
import type { Digits } from './digits.js';

const SIGN = 1 << 31;
const LATIN_1 = 256;
/** Few sorts look further into their strings than this, past what they all start with. */
const PACKED_UNITS = 24;

/** A UTF-16 unit, moved so that units sort as code points do. Past the end it is 0. */
function unitAt(text: string, index: number): number {
  if (index >= text.length) return 0;
  const unit = text.charCodeAt(index);
  return unit < 0xd800 ? unit : unit < 0xe000 ? unit + 0x2000 : unit - 0x800;
}

function sharedLength(texts: readonly string[]): number {
  const [first = ''] = texts;
  let shared = first.length;
  for (let row = 1; row < texts.length && shared > 0; row++) {
    const text = texts[row];
    const most = Math.min(shared, text.length);
    for (shared = 0; shared < most && text.charCodeAt(shared) === first.charCodeAt(shared);) shared++;
  }
  return shared;
}

/** The rank, from 1, of each unit that occurs in the packed stretch. Empty unless they are all Latin-1. */
function alphabetOf(texts: readonly string[], from: number): Int32Array {
  const ranks = new Int32Array(LATIN_1);
  for (let row = 0; row < texts.length; row++) {
    const text = texts[row];
    for (let at = from, end = Math.min(text.length, from + PACKED_UNITS); at < end; at++) {
      const unit = text.charCodeAt(at);
      if (unit >= LATIN_1) return new Int32Array(0);
      if (ranks[unit] === 0) ranks[unit] = 1;
    }
  }
  for (let unit = 0, rank = 0; unit < LATIN_1; unit++) if (ranks[unit] === 1) ranks[unit] = ++rank;
  return ranks;
}

/**
 * Strings in binary order. The first digits each hold as many units as fit when written in the alphabet that the strings
 * really use, and the later ones two. There trailing NULs look like padding, so lengths must break ties.
 */
export class TextDigits implements Digits {
  private readonly radix: number;
  private readonly unitsPerDigit: number;
  private readonly packedDigits: number;

  constructor(
    private readonly texts: readonly string[],
    private readonly flip: number,
    private readonly skipped = sharedLength(texts),
    private readonly alphabet = alphabetOf(texts, skipped),
  ) {
    this.radix = Math.max(1, ...this.alphabet) + 1;
    this.unitsPerDigit = Math.min(Math.floor(31 / Math.log2(this.radix)), PACKED_UNITS);
    this.packedDigits = alphabet.length > 0 ? Math.floor(PACKED_UNITS / this.unitsPerDigit) : 0;
  }

  moved(mover: Mover): Digits {
    return new TextDigits(mover.array(this.texts), this.flip, this.skipped, this.alphabet);
  }

  load(depth: number, rows: Int32Array, start: number, end: number, into: Int32Array): boolean {
    const { texts, alphabet, radix, unitsPerDigit, packedDigits, flip } = this;
    const at = this.skipped + Math.min(depth, packedDigits) * unitsPerDigit + Math.max(depth - packedDigits, 0) * 2;
    let longest = 0;
    // This loop has little in it, so the cache misses on the strings overlap.
    for (let index = start; index < end; index++) longest = Math.max(longest, texts[rows[index]].length);
    if (longest <= at) return false;
    for (let index = start; index < end; index++) {
      const text = texts[rows[index]];
      let digit = 0;
      if (depth >= packedDigits) digit = ((unitAt(text, at) << 16) | unitAt(text, at + 1)) ^ SIGN;
      else {
        for (let unit = at; unit < at + unitsPerDigit; unit++)
          digit = (Math.imul(digit, radix) + (unit < text.length ? alphabet[text.charCodeAt(unit)] : 0)) | 0;
      }
      into[index] = digit ^ flip;
    }
    return true;
  }

  compare(left: number, right: number): number {
    const order = compareCodePoints(this.texts[left], this.texts[right]);
    return this.flip ? 0 - order : order;
  }
}

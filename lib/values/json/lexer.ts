// The blanks, strings, numbers and words of JSON in UTF-8. A method takes where a lexeme starts and gives where it ends,
// or -1 after setting `fault`.
import { NO_BYTES, viewOf } from '../../bytes.js';
import { decodeUtf8, utf8Length } from '../text/utf8.js';
import { ESCAPED, hexUnit, specialBytes } from './escapes.js';
import { Byte, Kind } from './tokens.js';

/** What is accepted beyond standard JSON. Each has the name of the option that turns it on. */
export interface JsonSyntax {
  readonly allowComments?: boolean;
  readonly allowUnquotedFieldNames?: boolean;
  readonly allowSingleQuotes?: boolean;
  readonly allowNumericLeadingZeros?: boolean;
  readonly allowNonNumericNumbers?: boolean;
  readonly allowBackslashEscapingAnyCharacter?: boolean;
  readonly allowUnquotedControlChars?: boolean;
}

export interface JsonFault {
  /** In bytes. */
  readonly offset: number;
  readonly problem: string;
  /** The option that would accept the text. */
  readonly option?: keyof JsonSyntax;
}

export const NON_NUMERIC = /^(NaN|[+-]?Infinity|[+-]INF)$/;

const LONGEST_NUMBER = 1000;
const LARGEST_LONG = '9223372036854775807';
const WORD = /^[+-]?[\p{L}\p{N}_$]*/u;
const WORD_PART = /^[\p{L}\p{N}_]/u;
const BARE_KEY = /^[\p{L}\p{N}_$@#*+-]+/u;
/** 1 for each byte that the three patterns might take. */
const IN_WORD = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte > 127 || BARE_KEY.test(String.fromCharCode(byte))),
);

/** Four letters, read as a little-endian integer. */
const enum Letters {
  Null = 0x6c6c756e,
  True = 0x65757274,
  Fals = 0x736c6166,
}

export class JsonLexer {
  bytes: Uint8Array = NO_BYTES;
  view = viewOf(NO_BYTES);
  /** Nothing is read from here on. */
  end = 0;
  /** Whether a line feed counts as a fault, where it would be a blank. */
  keepsToLine = false;
  fault: JsonFault = { offset: 0, problem: '' };
  /** Of the last lexeme. */
  protected kind = Kind.Null;

  constructor(readonly syntax: JsonSyntax) {}

  load(bytes: Uint8Array, end = bytes.length): void {
    if (bytes !== this.bytes) this.view = viewOf(bytes);
    this.bytes = bytes;
    this.end = end;
  }

  /** The byte there, or -1 at the end. */
  peek(at: number): number {
    return at < this.end ? this.bytes[at] : -1;
  }

  /** Where the next token starts, past blanks and comments, or the end. */
  tokenStart(from: number): number {
    const { bytes, end } = this;
    let at = from;
    while (at < end) {
      const byte = bytes[at];
      if (byte > Byte.Slash) break;
      if (byte === Byte.Space || byte === Byte.Return || byte === Byte.Tab) at++;
      else if (byte === Byte.LineFeed && !this.keepsToLine) at++;
      else {
        const after = byte === Byte.Slash && this.syntax.allowComments ? this.commentEnd(at) : at;
        if (after === at) break;
        at = after;
      }
    }
    return at;
  }

  protected fail(offset: number, problem: string, option?: keyof JsonSyntax): number {
    this.fault = { offset, problem: offset === this.end ? 'the text ends too soon' : problem, option };
    return -1;
  }

  protected unexpected(at: number, expected: string): number {
    const byte = this.peek(at);
    if (byte === Byte.Slash && !this.syntax.allowComments) return this.fail(at, 'a comment', 'allowComments');
    if (byte === Byte.Apostrophe && !this.syntax.allowSingleQuotes)
      return this.fail(at, 'a single quote', 'allowSingleQuotes');
    return this.fail(at, `expected ${expected}`);
  }

  /** A string in double quotes. It looks at four bytes at a time for a quote, a backslash or a control character. */
  protected string(start: number): number {
    const { view } = this;
    const last = (this.end - 4) | 0;
    let at = (start + 1) | 0;
    let kind = Kind.PlainString;
    while (at <= last) {
      const word = view.getInt32(at, true);
      const found = specialBytes(word);
      if (found === 0) {
        at = (at + 4) | 0;
        continue;
      }
      const shift = 24 - Math.clz32(found & ((0 - found) | 0));
      const byte = (word >> shift) & 0xff;
      at = (at + (shift >> 3)) | 0;
      if (byte === Byte.Quote) {
        this.kind = at === start + 1 ? Kind.EmptyString : kind;
        return (at + 1) | 0;
      }
      if (byte !== Byte.Backslash || at > last || ESCAPED[view.getUint8(at + 1)] === 0) break;
      kind = Kind.EscapedString;
      at = (at + 2) | 0;
    }
    return this.restOfString(start, at, kind);
  }

  protected key(start: number): number {
    const byte = this.peek(start);
    if (byte === Byte.Quote) return this.string(start);
    if (this.opensString(byte)) return this.restOfString(start, start + 1);
    const bare = this.match(BARE_KEY, start);
    if (bare === '') return this.unexpected(start, 'a key');
    if (!this.syntax.allowUnquotedFieldNames)
      return this.fail(start, 'a key with no quotes', 'allowUnquotedFieldNames');
    this.kind = Kind.BareKey;
    return start + utf8Length(bare);
  }

  protected number(start: number, isRoot: boolean): number {
    const { bytes } = this;
    const first = bytes[start] === Byte.Minus ? start + 1 : start;
    const wholeEnd = this.digitsEnd(first);
    if (wholeEnd === first) return this.word(start);
    if (bytes[first] === Byte.Zero && wholeEnd - first > 1 && !this.syntax.allowNumericLeadingZeros)
      return this.fail(wholeEnd, 'a leading zero', 'allowNumericLeadingZeros');
    const next = this.peek(wholeEnd);
    const at = next === Byte.Dot || (next | 0x20) === Byte.LetterE ? this.fraction(wholeEnd) : wholeEnd;
    if (at < 0) return at;
    if (isRoot && this.peek(at) > Byte.Space) return this.fail(at, 'expected a blank');
    this.kind = at === wholeEnd ? Kind.Integer : Kind.Fraction;
    return at - first < 19 ? at : this.longNumber(start, first, at);
  }

  /** A word, or a string in single quotes. */
  protected word(start: number): number {
    const letters = start + 4 <= this.end ? this.view.getInt32(start, true) : 0;
    const isFalse = letters === Letters.Fals && this.peek(start + 4) === Byte.LetterE;
    if (!isFalse && letters !== Letters.Null && letters !== Letters.True) return this.rareWord(start);
    const end = start + (isFalse ? 5 : 4);
    if (end < this.end && IN_WORD[this.bytes[end]] === 1 && this.match(WORD_PART, end)) return this.rareWord(start);
    this.kind = isFalse ? Kind.False : letters === Letters.Null ? Kind.Null : Kind.True;
    return end;
  }

  private rareWord(start: number): number {
    if (this.opensString(this.peek(start))) return this.restOfString(start, start + 1);
    const word = this.match(WORD, start);
    if (!NON_NUMERIC.test(word)) return this.unexpected(start, 'a value');
    if (!this.syntax.allowNonNumericNumbers) return this.fail(start, word, 'allowNonNumericNumbers');
    this.kind = Kind.Fraction;
    return start + word.length;
  }

  private match(pattern: RegExp, start: number): string {
    let end = start;
    while (end < this.end && IN_WORD[this.bytes[end]] === 1) end++;
    return pattern.exec(decodeUtf8(this.bytes.subarray(start, end)))?.[0] ?? '';
  }

  /** Gives `start` if no whole comment is there. */
  private commentEnd(start: number): number {
    const { bytes, end } = this;
    const second = this.peek(start + 1);
    let at = start + 2;
    if (second === Byte.Slash) {
      while (at < end && bytes[at] !== Byte.LineFeed && bytes[at] !== Byte.Return) at++;
      return at;
    }
    if (second !== Byte.Star) return start;
    for (; at + 1 < end; at++) if (bytes[at] === Byte.Star && bytes[at + 1] === Byte.Slash) return at + 2;
    return start;
  }

  private opensString(byte: number): boolean {
    return byte === Byte.Quote || (byte === Byte.Apostrophe && this.syntax.allowSingleQuotes === true);
  }

  private restOfString(start: number, from: number, kindSoFar = Kind.PlainString): number {
    const { bytes, end } = this;
    const quote = bytes[start];
    let kind = kindSoFar;
    for (let at = from; at < end; at++) {
      const byte = bytes[at];
      if (byte === quote) {
        this.kind = at === start + 1 ? Kind.EmptyString : kind;
        return at + 1;
      }
      if (byte === Byte.Backslash) {
        kind = Kind.EscapedString;
        if (!this.isEscape(++at)) return -1;
      } else if (byte < Byte.Space && !this.syntax.allowUnquotedControlChars)
        return this.fail(at, 'a control character in a string', 'allowUnquotedControlChars');
    }
    return this.fail(end, 'a string with no end');
  }

  private isEscape(at: number): boolean {
    const letter = this.peek(at);
    if (letter === Byte.LetterU) {
      if (at + 5 <= this.end && hexUnit(this.bytes, at + 1) >= 0) return true;
      this.fail(at, 'expected four hex digits');
      return false;
    }
    if (letter >= 0 && ESCAPED[letter] !== 0) return true;
    if (this.syntax.allowBackslashEscapingAnyCharacter || this.opensString(letter)) return true;
    this.fail(at, 'an unknown escape', 'allowBackslashEscapingAnyCharacter');
    return false;
  }

  private digitsEnd(from: number): number {
    const { view, end } = this;
    let at = from;
    for (; at + 4 <= end; at = (at + 4) | 0) {
      const values = view.getInt32(at, true) ^ 0x30303030;
      const found = ((values + 0x76767676) | 0 | values) & 0x80808080;
      if (found !== 0) return (at + ((31 - Math.clz32(found & ((0 - found) | 0))) >> 3)) | 0;
    }
    while (at < end && (view.getUint8(at) ^ Byte.Zero) <= 9) at++;
    return at;
  }

  private fraction(from: number): number {
    let at = from;
    if (this.bytes[at] === Byte.Dot) {
      at = this.digitsEnd(at + 1);
      if (at === from + 1) return this.fail(at, 'expected a digit');
    }
    if ((this.peek(at) | 0x20) !== Byte.LetterE) return at;
    const sign = this.peek(at + 1);
    const first = at + (sign === Byte.Plus || sign === Byte.Minus ? 2 : 1);
    at = this.digitsEnd(first);
    return at > first ? at : this.fail(at, 'expected a digit');
  }

  private longNumber(start: number, first: number, end: number): number {
    if (end - first > LONGEST_NUMBER) return this.fail(end, `a number of more than ${LONGEST_NUMBER} digits`);
    if (this.kind !== Kind.Integer) return end;
    let excess = end - first - LARGEST_LONG.length;
    for (let index = 0; excess === 0 && first + index < end; index++) {
      excess = this.bytes[first + index] - LARGEST_LONG.charCodeAt(index);
      if (first + index === end - 1 && first > start) excess--;
    }
    if (excess > 0) this.kind = Kind.LongInteger;
    return end;
  }
}

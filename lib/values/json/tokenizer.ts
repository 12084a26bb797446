// The grammar of JSON. It checks a value in UTF-8, and writes a token on a tape for each part that a guide asks for.
import { limitExceeded } from '../../errors/general.js';
import { withRoom } from '../../grow.js';
import { decodeUtf8 } from '../text/utf8.js';
import { hasHalfPair, unescapedText, unescapedUnits } from './escapes.js';
import type { Guide, Member, MemberTable } from './guide.js';
import { JsonLexer, type JsonSyntax } from './lexer.js';
import { Byte, Cell, Kind } from './tokens.js';

/** Spark's parser takes anything deeper for malformed. */
export const DEEPEST_JSON = 1000;

export class JsonTokenizer extends JsonLexer {
  /** It is replaced as it grows. */
  tape = new Int32Array(3 * Cell.Count);
  /** The cells in use. */
  size = 0;
  /** Whether strings keep half of a surrogate pair, so that it can be written as JSON again. Else it is a `?`. */
  keepsHalves = false;
  private readonly deepest: number;
  private keyStart = 0;
  /** -1 when an object has ended instead. */
  private keyEnd = 0;

  constructor(
    syntax: JsonSyntax = {},
    private readonly nestingLimit = Infinity,
  ) {
    super(syntax);
    this.deepest = Math.min(nestingLimit, DEEPEST_JSON) | 0;
  }

  /**
   * Reads the first value at or after `from` onto an empty tape, and gives where it ends, or -1 after setting `fault`.
   * What follows the value is not looked at.
   */
  read(from: number, guide: Guide): number {
    this.size = 0;
    return this.value(from, guide, 0);
  }

  /** The value of a string or of a key. */
  stringAt(token: number): string {
    const { tape } = this;
    return this.stringOf(tape[token], tape[token + Cell.Start], tape[token + Cell.End]);
  }

  lastKey(): string {
    return this.stringOf(this.kind, this.keyStart, this.keyEnd);
  }

  textOf(start: number, end: number): string {
    return decodeUtf8(this.bytes.subarray(start, end));
  }

  protected value(start: number, guide: Guide, depth: number): number {
    const byte = this.peek(start);
    let end: number;
    if (byte === Byte.Quote) end = this.string(start);
    else if ((byte ^ Byte.Zero) >>> 0 <= 9 || byte === Byte.Minus) end = this.number(start, depth === 0);
    else if ((byte | 0x20) === Byte.OpenBrace) return this.container(start, guide, depth);
    else {
      const next = byte > Byte.Slash ? start : this.tokenStart(start);
      if (next > start) return this.value(next, guide, depth);
      end = this.word(start);
    }
    if ((guide.wanted & this.kind) !== 0) this.push(this.kind, start, end, guide.label);
    return end;
  }

  private stringOf(kind: Kind, start: number, end: number): string {
    if (kind === Kind.EscapedString && this.keepsHalves && hasHalfPair(this.bytes, start, end))
      return unescapedUnits(this.textOf(start + 1, end - 1));
    if (kind === Kind.EscapedString) return unescapedText(this.bytes, start + 1, end - 1);
    return kind === Kind.BareKey ? this.textOf(start, end) : this.textOf(start + 1, end - 1);
  }

  private push(kind: Kind, start: number, end: number, label: number): void {
    const token = this.size;
    const next = (this.size = token + Cell.Count);
    const tape = next > this.tape.length ? (this.tape = withRoom(this.tape, next)) : this.tape;
    tape[token] = kind;
    tape[token + Cell.Start] = start;
    tape[token + Cell.End] = end;
    tape[token + Cell.Label] = label;
    tape[token + Cell.Next] = next;
  }

  private container(start: number, guide: Guide, depth: number): number {
    if (depth >= this.deepest) return this.tooDeep(start, depth);
    const kind = this.bytes[start] === Byte.OpenBrace ? Kind.Object : Kind.Array;
    const token = (guide.wanted & kind) === 0 ? -1 : this.size;
    if (token >= 0) this.push(kind, start, start, guide.label);
    let end: number;
    if (kind === Kind.Array) end = this.array(start, guide.element, depth + 1);
    else if (guide.isKeyed) end = this.keyedObject(start, guide.members, depth + 1);
    else end = this.object(start, guide, depth + 1);
    if (token >= 0) {
      this.tape[token + Cell.End] = end;
      this.tape[token + Cell.Next] = this.size;
    }
    return end;
  }

  private tooDeep(at: number, depth: number): number {
    if (depth < this.nestingLimit) return this.fail(at, `more than ${DEEPEST_JSON} levels of nesting`);
    throw limitExceeded('The nesting of a JSON value', this.nestingLimit, 'flintframe.limit.nesting');
  }

  private array(start: number, element: Guide, depth: number): number {
    let at = this.tokenStart(start + 1);
    if (this.peek(at) === Byte.CloseBracket) return at + 1;
    for (;;) {
      at = this.value(at, element, depth);
      if (at < 0) return at;
      if (this.peek(at) !== Byte.Comma) {
        at = this.tokenStart(at);
        if (this.peek(at) === Byte.CloseBracket) return at + 1;
        if (this.peek(at) !== Byte.Comma) return this.unexpected(at, 'a comma or ]');
      }
      at += this.peek(at + 1) === Byte.Space ? 2 : 1;
    }
  }

  private object(start: number, { element, wantsKeys }: Guide, depth: number): number {
    for (let at = start; ;) {
      at = this.nextKey(at, at === start);
      if (at < 0 || this.keyEnd < 0) return at;
      if (wantsKeys) this.push(this.kind, this.keyStart, this.keyEnd, 0);
      at = this.value(at, element, depth);
      if (at < 0) return at;
    }
  }

  private keyedObject(start: number, members: MemberTable, depth: number): number {
    const { view, end } = this;
    const visit = members.splitsRepeats ? ++members.visits : 0;
    let member = members.opening;
    for (let at = start, left = members.enough; ;) {
      if (left === 0) return at;
      let { gap } = member;
      while (gap !== undefined && !gap.isAt(view, at, end)) gap = gap.other;
      if (gap !== undefined) {
        member = gap.member;
        at = (at + gap.length) | 0;
      } else {
        const after = this.nextKey(at, at === start);
        if (after < 0 || this.keyEnd < 0) return after;
        member = this.memberAfter(member, members, at, after);
        at = after;
      }
      at = this.value(at, visit === 0 ? member.guide : members.occurrence(member, visit).guide, depth);
      if (at < 0) return at;
      if (left > 0 && member.guide.wanted !== 0) left--;
      if (at < end && view.getUint8(at) === Byte.CloseBrace) return at + 1;
    }
  }

  private memberAfter(previous: Member, members: MemberTable, start: number, end: number): Member {
    const member = members.find(this.view, this.keyStart, this.keyEnd, this);
    previous.learn(this.view, start, end, member);
    return member;
  }

  /** Goes from an opening brace or the end of a value to the next value, or past the closing brace. */
  private nextKey(from: number, isFirst: boolean): number {
    let at = this.tokenStart(isFirst ? from + 1 : from);
    if (this.peek(at) === Byte.CloseBrace) {
      this.keyEnd = -1;
      return at + 1;
    }
    if (!isFirst) {
      if (this.peek(at) !== Byte.Comma) return this.unexpected(at, 'a comma or }');
      at = this.tokenStart(at + 1);
    }
    this.keyStart = at;
    this.keyEnd = this.key(at);
    if (this.keyEnd < 0) return -1;
    at = this.tokenStart(this.keyEnd);
    if (this.peek(at) !== Byte.Colon) return this.unexpected(at, 'a colon');
    return this.peek(at + 1) === Byte.Space ? at + 2 : at + 1;
  }
}

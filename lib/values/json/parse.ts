// JSON in JS strings, and as trees.
import { SAFE_DIGITS } from '../exact.js';
import { encodeUtf8, isValidText, sequenceLength } from '../text/utf8.js';
import { EVERYTHING, Guide, NOTHING, NOTHING_INSIDE } from './guide.js';
import { JsonTokenizer } from './tokenizer.js';
import { Byte, Cell, Kind } from './tokens.js';
import { type Json, JsonArray, JsonNumber, JsonObject } from './tree.js';

const encoder = new TextEncoder();
/** Holds the text that a parser was last given. No parser is given another while one is at work. */
const spare = new Uint8Array(2 ** 16);

/** Builds the tree of one container, whose strings are slices of its decoded text. */
class TreeBuilder {
  private readonly text: string;
  private readonly isAscii: boolean;
  /** A place in the bytes and the same in the text. They only move on. */
  private offset: number;
  private index = 0;

  constructor(
    private readonly parser: JsonParser,
    private readonly start: number,
    end: number,
  ) {
    this.text = parser.textOf(start, end);
    this.isAscii = this.text.length === end - start;
    this.offset = start;
  }

  build(token: number): Json {
    const { parser } = this;
    const { tape } = parser;
    const kind = tape[token];
    const from = this.indexOf(tape[token + Cell.Start]);
    if (kind === Kind.PlainString) return this.text.slice(from + 1, this.indexOf(tape[token + Cell.End]) - 1);
    if (kind === Kind.Fraction)
      return new JsonNumber(this.text.slice(from, this.indexOf(tape[token + Cell.End])), false);
    if ((kind & Kind.Container) === 0) return parser.treeAt(token);
    const keys: string[] = [];
    const values: Json[] = [];
    for (let inner = token + Cell.Count; inner < tape[token + Cell.Next]; inner = tape[inner + Cell.Next]) {
      if (kind === Kind.Object) {
        keys.push(this.build(inner) as string);
        inner += Cell.Count;
      }
      values.push(this.build(inner));
    }
    const source = this.text.slice(from, this.indexOf(tape[token + Cell.End]));
    return kind === Kind.Object ? new JsonObject(keys, values, source) : new JsonArray(values, source);
  }

  private indexOf(offset: number): number {
    if (this.isAscii) return offset - this.start;
    const { bytes, view } = this.parser;
    let at = this.offset;
    while (at < offset) {
      const from = at;
      while (at + 4 <= offset && (view.getInt32(at, true) & 0x80808080) === 0) at += 4;
      while (at < offset && bytes[at] < 0x80) at++;
      this.index += at - from;
      if (at === offset) break;
      const length = sequenceLength(bytes, at) || 1;
      at += length;
      this.index += length === 4 ? 2 : 1;
    }
    this.offset = at;
    return this.index;
  }
}

/** It does not throw for bad text: a read gives `undefined` or -1, and `fault` says why. */
export class JsonParser extends JsonTokenizer {
  /** The text that was loaded, if it was not given as bytes. */
  private text: string | undefined = undefined;

  override load(bytes: Uint8Array, end?: number): void {
    super.load(bytes, end);
    this.text = undefined;
  }

  loadText(text: string): void {
    const { read, written } = text.length <= spare.length ? encoder.encodeInto(text, spare) : { read: -1, written: 0 };
    if (read === text.length && (written === read || isValidText(text))) this.load(spare, written);
    else this.load(encodeUtf8(text));
    this.text = text;
  }

  override textOf(start: number, end: number): string {
    const { text } = this;
    if (text?.length === this.end) return text.slice(start, end);
    return text !== undefined && end - start === this.end ? text : super.textOf(start, end);
  }

  /** Reads the first value of a text onto the tape, and tells whether it is JSON. */
  readText(text: string, guide: Guide = NOTHING): boolean {
    this.loadText(text);
    return this.read(0, guide) >= 0;
  }

  /** The first value of a text. */
  parse(text: string): Json | undefined {
    return this.readText(text, EVERYTHING) ? this.build(0) : undefined;
  }

  /** Gives a `parse` that leaves out of an object at the top all members but those with these keys. */
  parserOfKeys(wanted: readonly string[]): (text: string) => Json | undefined {
    const member = (key: string): Guide | undefined =>
      wanted.includes(key) ? new Guide(Kind.Any, NOTHING_INSIDE, wanted.indexOf(key)) : undefined;
    const guide = new Guide(Kind.Any, { ...NOTHING_INSIDE, member });
    return (text) => {
      if (!this.readText(text, guide)) return undefined;
      if (this.tape[0] !== Kind.Object) return this.treeAt(0);
      const keys: string[] = [];
      const values: Json[] = [];
      for (let token = Cell.Count; token < this.size; token += Cell.Count) {
        keys.push(wanted[this.tape[token + Cell.Label]]);
        values.push(this.treeAt(token));
      }
      return new JsonObject(keys, values, text);
    };
  }

  /** Whether the text that was loaded has only blanks and comments. */
  get isBlank(): boolean {
    return this.tokenStart(0) === this.end;
  }

  /** The value of a token, whatever the tape has of its insides. The tape may be replaced. */
  treeAt(token: number): Json {
    const { tape, size } = this;
    const kind = tape[token];
    if (kind <= Kind.True) return kind === Kind.Null ? null : kind === Kind.True;
    if (kind <= Kind.Fraction) return this.numberAt(tape[token + Cell.Start], tape[token + Cell.End], kind);
    if ((kind & Kind.Container) === 0) return this.stringAt(token);
    this.value(tape[token + Cell.Start], EVERYTHING, 0);
    const tree = this.build(size);
    this.size = size;
    return tree;
  }

  private build(token: number): Json {
    const { tape } = this;
    if ((tape[token] & Kind.Container) === 0) return this.treeAt(token);
    return new TreeBuilder(this, tape[token + Cell.Start], tape[token + Cell.End]).build(token);
  }

  private numberAt(start: number, end: number, kind: Kind): Json {
    const first = this.bytes[start] === Byte.Minus ? start + 1 : start;
    if (kind === Kind.Fraction || end - first > SAFE_DIGITS)
      return new JsonNumber(this.textOf(start, end), kind !== Kind.Fraction);
    let value = 0;
    for (let at = first; at < end; at++) value = value * 10 + this.bytes[at] - Byte.Zero;
    return first > start ? -value : value;
  }
}

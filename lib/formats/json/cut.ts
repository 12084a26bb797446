// Finds the records of a JSON file: one to a line, or in a document whose top-level array is read piece by piece.
import { damagedRow, unreadableFile } from '../../errors/files.js';
import { Guide, NOTHING, type Route, SPAN } from '../../values/json/guide.js';
import type { JsonParser } from '../../values/json/parse.js';
import { Byte, Cell, Kind } from '../../values/json/tokens.js';
import { Needle, countByte, findByte } from '../../values/text/byte-search.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import type { ReadContext } from '../format.js';
import { type Flaw, fileParseMode } from '../parse-mode.js';
import type { Cut } from '../text/stretches.js';
import { syntaxFlaw } from './flaws.js';
import type { JsonOptions } from './options.js';

/** How much is held to tell the layout, and to treat a damaged array as one record, as Spark does. */
const LOOKAHEAD = 2 ** 22;
/** A fault this close to the end of the bytes may be a token that the next piece completes. */
const LONGEST_TOKEN = 16;
const NOT_AN_OBJECT: Flaw = {
  problem: 'A row must be a JSON object.',
  advice: 'The option `singleVariantColumn` takes any value.',
};

/** `sound lines` have been surveyed: each has one whole value, and no record has a key twice. */
export type JsonLayout = 'lines' | 'sound lines' | 'document';

/** Takes the records of a file, as tokens on the parser's tape. */
export interface JsonSink {
  /** How many members of a record it wants, if not all. */
  readonly wanted?: number;
  /** A new route to what it wants of a record's members. */
  route(): Route;
  /** Tells whether the record fits. */
  record(token: number): boolean;
  /** Why a record does not fit. */
  flawOf(token: number): Flaw;
  /** The bytes of a record that could not be parsed, or that has just been found not to fit. */
  damaged(start: number, end: number, wasTaken: boolean): void;
}

/** A value at the top of a file is a record or an array of them. */
function rootGuide(sink: JsonSink, enough?: number): Guide {
  const guideWith = (element: () => Guide, enough?: number): Guide => {
    const route = sink.route();
    return new Guide(Kind.Any, {
      element,
      member: (key) => route.member?.(key),
      splitsRepeats: route.splitsRepeats,
      enough,
    });
  };
  return guideWith(() => guideWith(() => NOTHING), enough);
}

export class JsonCutter {
  /** Whether there is no more than one value between two line feeds, so far. */
  hasOneValuePerLine = true;
  /** What a document must go on with. All but the first two are inside its top-level array. */
  private expected: 'value' | 'nothing' | 'firstElement' | 'element' | 'comma' = 'value';
  private readonly parser: JsonParser;
  private readonly guide: Guide;
  /** For sound lines: it stops once the sink has all that it wants. */
  private readonly hastyGuide: Guide | undefined;
  /** As in Spark, whatever follows the first value of a line or a document is ignored. */
  private readonly takesFirstOnly: boolean;
  private readonly failsFast: boolean;
  private readonly takesAnyValue: boolean;
  /** The number of the line that the byte `counted` is on. */
  private line = 1;
  private counted = 0;
  /** What ends the lines of the bytes at hand. */
  private mark = Byte.LineFeed;

  /** @param layout Detected, unless it is given here or by the options. */
  constructor(
    private readonly sink: JsonSink,
    private readonly file: string,
    private readonly context: ReadContext,
    options: JsonOptions,
    public layout?: JsonLayout,
  ) {
    const multiLine = context.options.flag('multiLine') ?? (context.sparkDefaults ? false : undefined);
    if (multiLine !== undefined || context.options.has('lineSep')) this.layout ??= multiLine ? 'document' : 'lines';
    this.takesFirstOnly = multiLine !== undefined;
    this.failsFast = fileParseMode(context) === 'FAILFAST';
    this.takesAnyValue = options.singleVariantColumn !== undefined;
    this.parser = options.parser;
    this.guide = this.takesAnyValue ? SPAN : rootGuide(sink);
    this.hastyGuide = layout === 'sound lines' ? rootGuide(sink, sink.wanted) : undefined;
  }

  readonly cut: Cut = (bytes, isLast) => {
    this.layout ??= this.detect(bytes, isLast);
    if (this.layout === undefined) return 0;
    this.parser.load(bytes);
    this.mark = bytes.includes(Byte.LineFeed) ? Byte.LineFeed : Byte.Return;
    const used = this.layout === 'document' ? this.document(bytes, isLast) : this.lines(bytes, isLast);
    this.lineAt(used);
    this.counted = 0;
    return used;
  };

  private lineAt(offset: number): number {
    this.line += countByte(this.parser.view, this.counted, offset, this.mark);
    this.counted = offset;
    return this.line;
  }

  private detect(bytes: Uint8Array, isLast: boolean): JsonLayout | undefined {
    const { parser } = this;
    parser.load(bytes);
    const head = parser.textOf(parser.tokenStart(0), bytes.length);
    const [first, ...later] = head.split(/[\r\n]+/, 20);
    if (later.length < 2 && !isLast && bytes.length < LOOKAHEAD) return undefined;
    const isWhole = (line: string): boolean => parser.readText(line);
    const startsWithDamage = (): boolean =>
      !first.startsWith('[') &&
      !isWhole(head) &&
      parser.fault.offset < parser.end - LONGEST_TOKEN &&
      later.some((line) => line.startsWith('{') && isWhole(line));
    const isLines = (first.startsWith('[') && !later.some(Boolean) ? false : isWhole(first)) || startsWithDamage();
    this.context.detected('multiLine', String(!isLines));
    return isLines ? 'lines' : 'document';
  }

  /** Gives the sink the value that is on the tape. */
  private emit(start: number, end: number): void {
    const { tape, size } = this.parser;
    if (tape[0] === Kind.Object || this.takesAnyValue) return this.take(0, start, end);
    let areObjects = tape[0] === Kind.Array;
    for (let item = Cell.Count; item < size; item = tape[item + Cell.Next]) areObjects &&= tape[item] === Kind.Object;
    if (!areObjects) return this.report(NOT_AN_OBJECT, start, end, start);
    for (let item = Cell.Count; item < size; item = tape[item + Cell.Next]) this.take(item, start, end);
  }

  private take(token: number, start: number, end: number): void {
    if (this.sink.record(token)) return;
    if (this.failsFast) this.report(this.sink.flawOf(token), start, end, start);
    this.sink.damaged(start, end, true);
  }

  private report(flaw: Flaw, start: number, end: number, at: number): void {
    if (!this.failsFast) return this.sink.damaged(start, end, false);
    throw damagedRow(this.file, { ...flaw, record: this.parser.textOf(start, end), line: this.lineAt(at) });
  }

  private warnOfRest(): void {
    if (this.context.sparkDefaults) return;
    this.context.warn('Text after the first JSON value was ignored. Leave out the option `multiLine` to read it.');
  }

  private lines(bytes: Uint8Array, isLast: boolean): number {
    const { syntax, view } = this.parser;
    const given = this.context.options.lineSeparator();
    const separator = new Needle(given === undefined ? Uint8Array.of(this.mark) : encodeUtf8(given));
    const mayHideLineFeed =
      syntax.allowComments || syntax.allowUnquotedControlChars || syntax.allowBackslashEscapingAnyCharacter;
    if (this.mark === Byte.Return && bytes.includes(Byte.Return)) this.hasOneValuePerLine = false;
    const plainEnd = given === undefined && !mayHideLineFeed ? bytes.lastIndexOf(Byte.LineFeed) + 1 : 0;
    for (let start = 0; ;) {
      if (start < plainEnd) start = this.plainLines(start, plainEnd);
      const end = separator.find(view, start, bytes.length);
      if (end < 0 && !isLast) return start;
      const stop = end < 0 ? bytes.length : end;
      this.anyLine(start, given === undefined && stop > start && bytes[stop - 1] === Byte.Return ? stop - 1 : stop);
      if (end < 0) return bytes.length;
      start = end + separator.length;
    }
  }

  /** Takes lines that are one object each, without first looking for their ends. Gives the start of any other. */
  private plainLines(from: number, until: number): number {
    const { parser, hastyGuide, guide } = this;
    const { bytes, view } = parser;
    this.lineAt(from);
    parser.end = until;
    parser.keepsToLine = true;
    try {
      let start = from;
      while (start < until && bytes[start] === Byte.OpenBrace) {
        let end = parser.read(start, hastyGuide ?? guide);
        if (end < 0) break;
        if (hastyGuide) {
          end = findByte(view, end, until, Byte.LineFeed);
          if (bytes[end - 1] === Byte.Return) end--;
        }
        const lineFeed = bytes[end] === Byte.Return ? end + 1 : end;
        if (bytes[lineFeed] !== Byte.LineFeed) break;
        this.take(0, start, end);
        this.counted = start = lineFeed + 1;
        this.line++;
      }
      return start;
    } finally {
      parser.keepsToLine = false;
    }
  }

  private anyLine(start: number, end: number): void {
    const { parser } = this;
    const starts: number[] = [];
    parser.end = end;
    for (let at = parser.tokenStart(start); at < end;) {
      if (starts.length > 0 && this.takesFirstOnly && parser.bytes[at - 1] !== Byte.Return) {
        this.warnOfRest();
        break;
      }
      starts.push(at);
      at = parser.read(at, this.guide);
      if (at < 0) return this.report(syntaxFlaw(parser, start), start, end, start);
      at = parser.tokenStart(parser.peek(at) === Byte.Comma ? at + 1 : at);
    }
    if (starts.length > 1) this.hasOneValuePerLine = false;
    for (const at of starts) {
      if (starts.length > 1) parser.read(at, this.guide);
      this.emit(start, end);
    }
  }

  private document({ length }: Uint8Array, isLast: boolean): number {
    for (let used = 0; ;) {
      const at = this.parser.tokenStart(used);
      const inArray = this.expected !== 'value' && this.expected !== 'nothing';
      if (at === length) {
        if (isLast && inArray) this.fail({ problem: 'The file ends before its array does.' }, used, at);
        return used;
      }
      if (this.expected === 'nothing') {
        this.warnOfRest();
        return length;
      }
      // A comment may not have ended yet.
      const next = this.parser.peek(at) === Byte.Slash && !isLast ? undefined : this.step(at, isLast);
      if (next === undefined) return used;
      used = next;
    }
  }

  /** Reads a token of the top-level array or a record. Gives where it ends, or `undefined` if more bytes are needed. */
  private step(at: number, isLast: boolean): number | undefined {
    const { expected, parser } = this;
    const first = String.fromCharCode(parser.peek(at));
    const after = this.takesFirstOnly ? 'nothing' : 'value';
    const streams = !this.takesAnyValue && (this.failsFast || parser.end - at > LOOKAHEAD);
    if (first === '[' && expected === 'value' && streams) this.expected = 'firstElement';
    else if (first === ']' && (expected === 'firstElement' || expected === 'comma')) this.expected = after;
    else if (first === ',' && expected === 'comma') this.expected = 'element';
    else if (expected === 'comma') return this.fail({ problem: 'A comma or ] must follow a row.' }, at, at);
    else if (expected === 'element' && first === ']')
      return this.fail({ problem: 'A comma follows the last row.' }, at, at);
    else if (expected !== 'value' && first !== '{' && /[-\d["tfn]/.test(first)) return this.fail(NOT_AN_OBJECT, at, at);
    else {
      const end = parser.read(at, this.guide);
      if (end < 0) {
        const { offset } = parser.fault;
        const mayGoOn =
          offset > parser.end - LONGEST_TOKEN ||
          parser.peek(offset) === Byte.Slash ||
          (!this.failsFast && expected === 'value');
        return mayGoOn && !isLast ? undefined : this.fail(syntaxFlaw(parser), at, offset);
      }
      if (end === parser.end && !isLast) return undefined;
      this.emit(at, end);
      this.expected = expected === 'value' ? after : 'comma';
      return end;
    }
    return at + 1;
  }

  /** Nothing after a flaw in a document can be trusted, so all of it is one damaged record. */
  private fail(flaw: Flaw, start: number, at: number): number {
    if (this.expected !== 'value' && !this.failsFast) {
      throw unreadableFile(this.file, `${flaw.problem} No mode can skip damage in so long an array.`);
    }
    this.report(flaw, start, this.parser.end, at);
    return this.parser.end;
  }
}

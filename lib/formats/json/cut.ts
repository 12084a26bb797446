// Finds the records of a JSON file: one to a line, or in a document whose top-level array is read piece by piece.
import { unreadableFile } from '../../errors/files.js';
import type { JsonParser } from '../../values/json/parse.js';
import { type Json, JsonArray, JsonObject } from '../../values/json/tree.js';
import type { ReadContext } from '../format.js';
import { type Flaw, fileParseMode } from '../parse-mode.js';
import type { Cutter, RecordSink } from '../records.js';
import { syntaxFlaw } from './flaws.js';
import type { JsonOptions } from './options.js';

/** How much is held to tell the layout, and to treat a damaged array as one record, as Spark does. */
const LOOKAHEAD = 2 ** 22;
/** A fault this close to the end of the text may be a token that the next piece completes. */
const LONGEST_TOKEN = 16;
const NOT_AN_OBJECT: Flaw = {
  problem: 'A row must be a JSON object.',
  advice: 'The option `singleVariantColumn` takes any value.',
};

export class JsonCutter {
  private layout: 'lines' | 'document' | undefined;
  /** What a document must go on with. All but the first two are inside its top-level array. */
  private expected: 'value' | 'nothing' | 'firstElement' | 'element' | 'comma' = 'value';
  private readonly parser: JsonParser;
  /** As in Spark, whatever follows the first value of a line or a document is ignored. */
  private readonly takesFirstOnly: boolean;
  private readonly failsFast: boolean;
  private readonly takesAnyValue: boolean;

  constructor(
    private readonly sink: RecordSink<Json>,
    private readonly file: string,
    private readonly context: ReadContext,
    options: JsonOptions,
  ) {
    const multiLine = context.options.flag('multiLine') ?? (context.sparkDefaults ? false : undefined);
    if (multiLine !== undefined || context.options.has('lineSep')) this.layout = multiLine ? 'document' : 'lines';
    this.takesFirstOnly = multiLine !== undefined;
    this.failsFast = fileParseMode(context) === 'FAILFAST';
    this.takesAnyValue = options.singleVariantColumn !== undefined;
    this.parser = options.parser;
  }

  readonly cut: Cutter = (text, isLast) => {
    this.layout ??= this.detect(text, isLast);
    if (this.layout === undefined) return 0;
    return this.layout === 'lines' ? this.lines(text, isLast) : this.document(text, isLast);
  };

  private detect(text: string, isLast: boolean): 'lines' | 'document' | undefined {
    const { parser } = this;
    const head = text.slice(parser.tokenStart(text));
    const [first, ...later] = head.split(/[\r\n]+/, 20);
    if (later.length < 2 && !isLast && text.length < LOOKAHEAD) return undefined;
    const isWhole = (line: string): boolean => parser.read(line) !== undefined;
    const startsWithDamage = (): boolean =>
      !first.startsWith('[') &&
      !isWhole(head) &&
      parser.fault.offset < head.length - LONGEST_TOKEN &&
      later.some((line) => line.startsWith('{') && isWhole(line));
    const isLines = (first.startsWith('[') && !later.some(Boolean) ? false : isWhole(first)) || startsWithDamage();
    this.context.detected('multiLine', String(!isLines));
    return isLines ? 'lines' : 'document';
  }

  private emit(json: Json, start: number, end: number): void {
    if (json instanceof JsonObject || this.takesAnyValue) this.sink.record(json, start, end);
    else if (json instanceof JsonArray && json.items.every((item) => item instanceof JsonObject)) {
      for (const item of json.items) this.sink.record(item, start, end);
    } else this.sink.damaged(NOT_AN_OBJECT, start, end);
  }

  private warnOfRest(): void {
    if (this.context.sparkDefaults) return;
    this.context.warn('Text after the first JSON value was ignored. Leave out the option `multiLine` to read it.');
  }

  private lines(text: string, isLast: boolean): number {
    const given = this.context.options.lineSeparator();
    const separator = given ?? (text.includes('\n') ? '\n' : '\r');
    for (let start = 0; ;) {
      const end = text.indexOf(separator, start);
      if (end < 0 && !isLast) return start;
      const stop = end < 0 ? text.length : end;
      this.line(
        text.slice(start, given === undefined && text[stop - 1] === '\r' ? Math.max(start, stop - 1) : stop),
        start,
      );
      if (end < 0) return text.length;
      start = end + separator.length;
    }
  }

  private line(line: string, start: number): void {
    const { parser } = this;
    const end = start + line.length;
    const values: Json[] = [];
    for (let at = parser.tokenStart(line); at < line.length;) {
      if (values.length > 0 && this.takesFirstOnly && line[at - 1] !== '\r') {
        this.warnOfRest();
        break;
      }
      const json = parser.read(line, at);
      if (json === undefined) {
        this.sink.damaged(syntaxFlaw(parser.fault, line), start, end);
        return;
      }
      values.push(json);
      at =
        parser.at === line.length ? parser.at : parser.tokenStart(line, parser.at + (line[parser.at] === ',' ? 1 : 0));
    }
    for (const json of values) this.emit(json, start, end);
  }

  private document(text: string, isLast: boolean): number {
    for (let used = 0; ;) {
      const at = this.parser.tokenStart(text, used);
      const inArray = this.expected !== 'value' && this.expected !== 'nothing';
      if (at === text.length) {
        if (isLast && inArray) this.fail({ problem: 'The file ends before its array does.' }, used, at, at);
        return used;
      }
      if (this.expected === 'nothing') {
        this.warnOfRest();
        return text.length;
      }
      // A comment may not have ended yet.
      const next = text[at] === '/' && !isLast ? undefined : this.step(text, at, isLast);
      if (next === undefined) return used;
      used = next;
    }
  }

  /** Reads a token of the top-level array or a record. Gives where it ends, or `undefined` if more text is needed. */
  private step(text: string, at: number, isLast: boolean): number | undefined {
    const { expected, parser } = this;
    const after = this.takesFirstOnly ? 'nothing' : 'value';
    const streams = !this.takesAnyValue && (this.failsFast || text.length - at > LOOKAHEAD);
    if (text[at] === '[' && expected === 'value' && streams) this.expected = 'firstElement';
    else if (text[at] === ']' && (expected === 'firstElement' || expected === 'comma')) this.expected = after;
    else if (text[at] === ',' && expected === 'comma') this.expected = 'element';
    else if (expected === 'comma')
      return this.fail({ problem: 'A comma or ] must follow a row.' }, at, text.length, at);
    else if (expected === 'element' && text[at] === ']')
      return this.fail({ problem: 'A comma follows the last row.' }, at, text.length, at);
    else if (expected !== 'value' && /[-\d["tfn]/.test(text[at])) return this.fail(NOT_AN_OBJECT, at, text.length, at);
    else {
      const json = parser.read(text, at);
      const { offset } = parser.fault;
      if (json === undefined) {
        const mayGoOn =
          offset > text.length - LONGEST_TOKEN || text[offset] === '/' || (!this.failsFast && expected === 'value');
        return mayGoOn && !isLast ? undefined : this.fail(syntaxFlaw(parser.fault, text), at, text.length, offset);
      }
      const end = parser.at;
      if (end === text.length && !isLast) return undefined;
      this.emit(json, at, end);
      this.expected = expected === 'value' ? after : 'comma';
      return end;
    }
    return at + 1;
  }

  /** Nothing after a flaw in a document can be trusted, so all of it is one damaged record. */
  private fail(flaw: Flaw, start: number, end: number, at: number): number {
    if (this.expected !== 'value' && !this.failsFast) {
      throw unreadableFile(this.file, `${flaw.problem} No mode can skip damage in so long an array.`);
    }
    this.sink.damaged(flaw, start, end, at);
    return end;
  }
}

// Reads one record of any dialect, a cell at a time. The tokenizer comes here for all but the plainest records.
import { hasBytesAt } from '../../bytes.js';
import { decodeUtf8, encodeUtf8 } from '../../values/text/utf8.js';
import type { Dialect } from './dialect.js';

export const [LF, CR, SPACE] = [0x0a, 0x0d, 0x20];
const BACKSLASH = 0x5c;

/** Both ends of a cell that is `""`, where that is not NULL. Any other cell with no bytes is NULL. */
export const EMPTY_STRING = -1;

export const [SOUND, UNCLOSED_QUOTE, STRAY_QUOTE] = [0, 1, 2];

/** Gives -1 for none, and for a character that is not one byte. */
export const byteOf = (character: string): number => (/^\p{ASCII}$/u.test(character) ? character.charCodeAt(0) : -1);

export class RecordParser {
  /** The input up to `end`, and after it room for as much again, where cells are unescaped. */
  bytes: Uint8Array = new Uint8Array(0);
  end = 0;
  spare = 0;
  // What `parse` found.
  count = 0;
  /** The number of cells up to the last that is not NULL. */
  extent = 0;
  fault = SOUND;
  /** The line breaks inside its cells. */
  breaks = 0;
  /** Where the record's text stops. */
  stop = 0;

  private cellStart = 0;
  private cellEnd = 0;
  private readonly separator: Uint8Array;
  private readonly lineSeparator: Uint8Array | undefined;
  private readonly quote: Uint8Array;
  private readonly escape: Uint8Array;
  private readonly comment: Uint8Array;
  /** 1 for each byte that may begin a separator or a line break. */
  private readonly stops = new Uint8Array(256);

  constructor(private readonly dialect: Dialect) {
    const encoder = new TextEncoder();
    this.separator = encoder.encode(dialect.separator);
    this.lineSeparator = dialect.lineSeparator === undefined ? undefined : encoder.encode(dialect.lineSeparator);
    [this.quote, this.escape, this.comment] = [dialect.quote, dialect.escape, dialect.comment].map((mark) =>
      encoder.encode(mark),
    );
    for (const byte of [this.separator[0], ...(this.lineSeparator?.slice(0, 1) ?? [LF, CR])]) this.stops[byte] = 1;
  }

  /** Stores the ends of at most `width` cells from `slot` on, and gives the start of the next record. */
  parse(from: number, cells: Int32Array, slot: number, width: number, multiLine: boolean): number {
    const { trimStart, trimEnd } = this.dialect;
    this.count = this.extent = this.breaks = 0;
    this.fault = SOUND;
    for (let at = from; ; at += this.separator.length) {
      if (trimStart) at = this.skipBlanks(at);
      if (this.isAt(at, this.quote)) at = this.quotedCell(at, multiLine);
      else {
        this.cellStart = at;
        this.cellEnd = at = this.cellStop(at);
        if (trimEnd) this.trimCell();
      }
      if (this.count < width) {
        cells[slot + 2 * this.count] = this.cellStart;
        cells[slot + 2 * this.count + 1] = this.cellEnd;
      }
      this.count++;
      if (this.cellEnd > this.cellStart || this.cellStart === EMPTY_STRING) this.extent = this.count;
      if (this.isAt(at, this.separator)) continue;
      if (this.count < width) cells.fill(0, slot + 2 * this.count, slot + 2 * width);
      this.stop = at;
      return at + this.breakAt(at);
    }
  }

  /** The start of the next line. */
  skipLine(from: number): number {
    let at = from;
    while (at < this.end && this.breakAt(at) === 0) at++;
    return at + this.breakAt(at);
  }

  isComment(at: number): boolean {
    return this.isAt(at, this.comment);
  }

  /** A mark of no bytes is nowhere. */
  private isAt(at: number, wanted: Uint8Array): boolean {
    return wanted.length > 0 && at + wanted.length <= this.end && hasBytesAt(this.bytes, at, wanted);
  }

  /** The length of the line break at a place, or 0. */
  private breakAt(at: number): number {
    const { bytes, lineSeparator } = this;
    if (lineSeparator) return this.isAt(at, lineSeparator) ? lineSeparator.length : 0;
    if (at >= this.end) return 0;
    return bytes[at] === LF ? 1 : bytes[at] !== CR ? 0 : at + 1 < this.end && bytes[at + 1] === LF ? 2 : 1;
  }

  private endsCell(at: number): boolean {
    if (at >= this.end) return true;
    return this.stops[this.bytes[at]] === 1 && (this.isAt(at, this.separator) || this.breakAt(at) > 0);
  }

  private cellStop(from: number): number {
    let at = from;
    while (!this.endsCell(at)) at++;
    return at;
  }

  private skipBlanks(from: number): number {
    let at = from;
    while (this.bytes[at] <= SPACE && !this.endsCell(at)) at++;
    return at;
  }

  private trimCell(): void {
    while (this.cellEnd > this.cellStart && this.bytes[this.cellEnd - 1] <= SPACE) this.cellEnd--;
  }

  private quotedCell(open: number, multiLine: boolean): number {
    const { bytes, end, quote, escape, stops } = this;
    const [quoteLead, escapeLead] = [quote[0], escape.at(0) ?? -1];
    // Room is left for the opening quote of a cell that turns out to keep it.
    const start = this.spare + quote.length;
    let out = start;
    for (let at = open + quote.length; ;) {
      const byte = bytes[at];
      const lineBreak = stops[byte] === 1 ? this.breakAt(at) : 0;
      if (at >= end || (lineBreak > 0 && !multiLine)) {
        if (this.dialect.strayQuotes === 'STRICT') this.fault = UNCLOSED_QUOTE;
        return this.closeCell(start, out, at);
      }
      if (lineBreak === 1) this.breaks++;
      const isQuote = byte === quoteLead && this.isAt(at, quote);
      const isEscape = byte === escapeLead && this.isAt(at, escape);
      if (!isQuote && !isEscape) {
        bytes[out++] = bytes[at++];
        continue;
      }
      const mark = isQuote ? quote : escape;
      const next = at + mark.length;
      const precedesQuote = this.isAt(next, quote);
      const escaped = !isEscape ? undefined : precedesQuote ? quote : this.isAt(next, escape) ? escape : undefined;
      if (!escaped && isQuote && !precedesQuote) {
        const after = this.skipBlanks(next);
        if (this.endsCell(after)) return this.closeCell(start, out, after);
        if (this.dialect.strayQuotes !== 'STOP_AT_CLOSING_QUOTE') return this.strayCell(open, at, start, out);
      }
      if (next < end) for (const kept of escaped ?? mark) bytes[out++] = kept;
      at = next + (escaped?.length ?? 0);
    }
  }

  private closeCell(start: number, end: number, stop: number): number {
    const isEmptyString = start === end && !this.dialect.emptyIsNull;
    this.cellStart = isEmptyString ? EMPTY_STRING : start;
    this.cellEnd = isEmptyString ? EMPTY_STRING : end;
    this.spare = end;
    return stop;
  }

  /** The quote at `stray` does not end the cell that opened at `open`, whose text so far is `start` to `end`. */
  private strayCell(open: number, stray: number, start: number, end: number): number {
    const { bytes, quote } = this;
    const { strayQuotes, trimEnd } = this.dialect;
    const [firstStop, stop] = [this.cellStop(open), this.cellStop(stray)];
    const isHarmless = firstStop === stop && bytes[stray - 1] !== BACKSLASH;
    if (strayQuotes === 'RAISE_ERROR' || (strayQuotes === 'STRICT' && !isHarmless)) this.fault = STRAY_QUOTE;
    if (strayQuotes === 'SKIP_VALUE') {
      this.cellStart = this.cellEnd = stray;
      return stop;
    }
    if (strayQuotes === 'BACK_TO_DELIMITER' && bytes[stray + quote.length] > SPACE) {
      const unquoted = encodeUtf8(decodeUtf8(bytes.subarray(open, firstStop)).replaceAll(this.dialect.quote, ''));
      bytes.set(unquoted, start);
      return this.closeCell(start, start + unquoted.length, firstStop);
    }
    bytes.set(quote, start - quote.length);
    bytes.copyWithin(end, stray, stop);
    this.closeCell(start - quote.length, end + stop - stray, stop);
    if (trimEnd) this.trimCell();
    return stop;
  }
}

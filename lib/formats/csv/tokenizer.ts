// Finds the cells of many records at a time, as ranges of bytes. It makes no strings, and knows nothing of files.
import { NO_BYTES, utf8Text, viewOf } from '../../bytes.js';
import { WORD_SIZE, bytesBefore, nextLineBreak, nextMark, nextOfMarks, repeated, skipDoubledQuotes } from '../words.js';
import type { Dialect } from './dialect.js';
import { CR, EMPTY_STRING, LF, RecordParser, SOUND, SPACE, byteOf } from './record-parser.js';

/** A record that has a fault, or has not `width` cells. */
export interface Irregular {
  readonly row: number;
  readonly count: number;
  /** The number of cells up to the last that is not NULL. */
  readonly extent: number;
  readonly fault: number;
}

/** Some records. It is valid until its tokenizer is next used. */
export interface Block {
  readonly bytes: Uint8Array;
  /** Of the bytes. A whole word can be read at any place in a cell. */
  readonly view: DataView;
  readonly rows: number;
  readonly width: number;
  /** The start and the end of each cell, row by row. */
  readonly cells: Int32Array;
  readonly irregular: readonly Irregular[];
  /** The rows that take several lines. */
  readonly spanning: readonly number[];
  /** For each row: where its text starts, where it stops, and its line. */
  readonly places: Float64Array;
}

export function cellText({ bytes, cells, width }: Block, row: number, column: number, emptyValue = ''): string | null {
  const [start, end] = [cells[2 * (row * width + column)], cells[2 * (row * width + column) + 1]];
  return start === EMPTY_STRING ? emptyValue : start === end ? null : utf8Text(bytes.subarray(start, end));
}

export function placeOf({ places }: Block, row: number): { start: number; stop: number; line: number } {
  return { start: places[3 * row], stop: places[3 * row + 1], line: places[3 * row + 2] };
}

/** The block cut down to some rows of one column. */
export function cellsAt(block: Block, column: number, rows: readonly number[]): Block {
  const { bytes, view, places, width } = block;
  const cells = new Int32Array(2 * rows.length);
  for (let index = 0; index < rows.length; index++) {
    cells[2 * index] = block.cells[2 * (rows[index] * width + column)];
    cells[2 * index + 1] = block.cells[2 * (rows[index] * width + column) + 1];
  }
  return { bytes, view, places, irregular: [], spanning: [], rows: rows.length, width: 1, cells };
}

export function recordText(block: Block, row: number): string {
  const { start, stop } = placeOf(block, row);
  return utf8Text(block.bytes.subarray(start, stop));
}

/** A tokenizer's arrays, which another may take over when it is done. */
export type Room = Pick<Block, 'bytes' | 'cells' | 'places'>;

export class Tokenizer implements Block {
  bytes: Uint8Array;
  view: DataView;
  rows = 0;
  irregular: Irregular[] = [];
  spanning: number[] = [];
  readonly cells: Int32Array;
  readonly places: Float64Array;
  /** Where the next record starts, and on which line. */
  at = 0;
  line = 1;
  /** Has a 1 for each cell of a record that is read. The others may be left as they stand, escapes and all. */
  used: Uint8Array;
  /** How many of a record's cells are found. Fewer than all, if every line is known to be a sound record. */
  reach: number;

  private end = 0;
  private readonly parser: RecordParser;
  private readonly separator: number;
  private readonly quote: number;
  private readonly escape: number;
  private readonly comment: number;
  private readonly isPlain: boolean;
  /** What `closingQuote` met in the record so far. */
  private hasEscapes = false;
  private breaks = 0;

  /** @param capacity The most rows of a block. */
  constructor(
    private readonly dialect: Dialect,
    readonly width: number,
    private readonly capacity: number,
    room?: Room,
  ) {
    this.parser = new RecordParser(dialect);
    this.bytes = room?.bytes ?? NO_BYTES;
    this.view = viewOf(this.bytes);
    this.cells = room && room.cells.length >= 2 * width * capacity ? room.cells : new Int32Array(2 * width * capacity);
    this.places = room && room.places.length >= 3 * capacity ? room.places : new Float64Array(3 * capacity);
    this.used = new Uint8Array(width).fill(1);
    this.reach = width;
    const { separator, quote, escape, comment, lineSeparator, trimEnd } = dialect;
    [this.separator, this.quote, this.escape, this.comment] = [separator, quote, escape, comment].map(byteOf);
    const areBytes = /^[^\r\n\x80-\uffff]{1,4}$/.test(separator + quote + escape + comment) && separator.length === 1;
    this.isPlain = areBytes && separator !== quote && !lineSeparator && !trimEnd;
  }

  /** The bytes that were added and are in no block yet. */
  get waiting(): number {
    return this.end - this.at;
  }

  add(chunk: Uint8Array): void {
    const { waiting } = this;
    const needed = 2 * (waiting + chunk.length) + 8 + WORD_SIZE;
    if (needed > this.bytes.length) {
      const larger = new Uint8Array(Math.ceil(needed * 1.5));
      larger.set(this.bytes.subarray(this.at, this.end));
      this.bytes = larger;
      this.view = viewOf(larger);
    } else if (this.at > 0) this.bytes.copyWithin(0, this.at, this.end);
    this.bytes.set(chunk, waiting);
    this.at = 0;
    this.end = waiting + chunk.length;
    // This stops the loops of `plainRecords`, which need not test for the end.
    this.bytes[this.end] = LF;
  }

  /** Makes the next block, and tells whether it has rows. Until `isLast`, a record that reaches the end waits. */
  next(isLast: boolean): boolean {
    const { parser, bytes, end } = this;
    parser.bytes = bytes;
    parser.end = end;
    parser.spare = end + 1;
    this.rows = 0;
    if (this.irregular.length > 0) this.irregular = [];
    if (this.spanning.length > 0) this.spanning = [];
    do if (this.isPlain) this.plainRecords();
    while (this.rows < this.capacity && this.at < end && this.anyRecord(isLast));
    return this.rows > 0;
  }

  /** Takes records for as long as they are of the full width, and their quotes are where they should be. */
  private plainRecords(): void {
    const { view, cells, places, end, capacity, parser, separator, quote, comment } = this;
    const separators = repeated(separator);
    const skipsSpaces = this.dialect.trimStart && separator !== SPACE;
    const isTrimmed = this.dialect.trimStart;
    const stride = 2 * this.width;
    const reached = 2 * this.reach;
    let { at: from, rows, line } = this;
    let { spare } = parser;
    records: while (rows < capacity && from < end) {
      let at = from | 0;
      let byte = view.getUint8(at);
      if (byte === comment || (byte <= SPACE && stride === 2)) break;
      let hasQuotes = false;
      for (let slot = (rows * stride) | 0, last = (slot + reached) | 0; ;) {
        if (byte <= SPACE && isTrimmed) {
          while (skipsSpaces && byte === SPACE) byte = view.getUint8((at = (at + 1) | 0));
          if (byte < SPACE && byte !== separator && byte !== LF && byte !== CR) break records;
        }
        if (byte === quote) {
          hasQuotes = true;
          at = this.quotedCell((at + 1) | 0, slot) | 0;
          if (at < 0) break records;
        } else {
          cells[slot] = at;
          cells[(slot + 1) | 0] = at = nextMark(view, at, separators);
        }
        byte = view.getUint8(at);
        if ((slot = (slot + 2) | 0) === last) break;
        if (byte !== separator) break records;
        byte = view.getUint8((at = (at + 1) | 0));
      }
      if (reached < stride) {
        if (byte !== separator) break;
        byte = view.getUint8((at = nextLineBreak(view, at)));
      }
      if ((byte !== LF && byte !== CR) || at + 1 >= end) break;
      places[3 * rows] = from;
      places[3 * rows + 1] = at;
      places[3 * rows + 2] = line++;
      if (hasQuotes) {
        if (this.breaks > 0) this.spanning.push(rows);
        line += this.breaks;
        this.breaks = 0;
        spare = parser.spare;
      }
      rows++;
      from = at + (byte === CR && view.getUint8(at + 1) === LF ? 2 : 1);
    }
    // What an unfinished record left is forgotten.
    parser.spare = spare;
    this.breaks = 0;
    this.at = from;
    this.rows = rows;
    this.line = line;
  }

  /** Stores the cell whose text begins at `start`, and gives the place after its closing quote, or -1. */
  private quotedCell(start: number, slot: number): number {
    const stop = this.closingQuote(start);
    if (stop < 0) return -1;
    const { cells } = this;
    if (this.hasEscapes && this.used[(slot >> 1) % this.width] === 1) this.unescape(start, stop, slot);
    else {
      const isEmptyString = start === stop && !this.dialect.emptyIsNull;
      cells[slot] = isEmptyString ? EMPTY_STRING : start;
      cells[slot + 1] = isEmptyString ? EMPTY_STRING : stop;
    }
    return stop + 1;
  }

  private closingQuote(start: number): number {
    const { view, quote, escape, end } = this;
    const [quotes, escapes] = [repeated(quote), repeated(escape < 0 ? quote : escape)];
    this.hasEscapes = false;
    for (let at = start; ; at = (at + 1) | 0) {
      at = nextOfMarks(view, at, quotes, escapes);
      if (at + 1 >= end) return -1;
      const byte = view.getUint8(at);
      const next = view.getUint8(at + 1);
      if (byte === escape && (next === quote || next === escape)) {
        this.hasEscapes = true;
        // Where there is one pair there are often many, as in JSON.
        at = escape === quote ? (skipDoubledQuotes(view, at + 2, quotes) - 1) | 0 : (at + 1) | 0;
      } else if (byte === quote) return at;
      else if (byte === LF || byte === CR) {
        if (!this.dialect.multiLine) return -1;
        if (byte === LF || next !== LF) this.breaks++;
      }
    }
  }

  /** Copies a quoted cell's text without its escapes, a word at a time between them. */
  private unescape(start: number, stop: number, slot: number): void {
    const { view, quote, escape, parser } = this;
    const escapes = repeated(escape);
    let out = parser.spare | 0;
    this.cells[slot] = out;
    for (let at = start | 0; at < stop;) {
      const word = view.getInt32(at, true);
      view.setInt32(out, word, true);
      const plain = Math.min(bytesBefore(word, escapes), stop - at) | 0;
      at = (at + plain) | 0;
      out = (out + plain) | 0;
      if (plain === WORD_SIZE || at === stop) continue;
      const next = view.getUint8(at + 1);
      const isEscaped = next === quote || next === escape;
      view.setUint8(out++, isEscaped ? next : escape);
      at = (at + (isEscaped ? 2 : 1)) | 0;
    }
    this.cells[slot + 1] = parser.spare = out;
  }

  /** Takes one record, or passes over a comment or a blank line. Tells whether all of it was there. */
  private anyRecord(isLast: boolean): boolean {
    const { parser, cells, width, rows, at, dialect } = this;
    const isComment = parser.isComment(at);
    const { spare } = parser;
    let next = isComment ? parser.skipLine(at) : parser.parse(at, cells, 2 * rows * width, width, dialect.multiLine);
    if (next >= this.end && !isLast) return false;
    if (!isComment && !(parser.count === 1 && this.isBlank(at, parser.stop))) {
      const { fault } = parser;
      if (fault !== SOUND && parser.breaks > 0) {
        // A quote that went wrong damages its own line, and does not swallow those after it.
        parser.spare = spare;
        next = parser.parse(at, cells, 2 * rows * width, width, false);
      }
      const { count, extent } = parser;
      if (fault !== SOUND || count !== width) this.irregular.push({ row: rows, count, extent, fault });
      this.places[3 * rows] = at;
      this.places[3 * rows + 1] = parser.stop;
      this.places[3 * rows + 2] = this.line;
      if (parser.breaks > 0) this.spanning.push(rows);
      this.line += parser.breaks;
      this.rows++;
    }
    this.line++;
    this.at = next;
    return true;
  }

  private isBlank(start: number, stop: number): boolean {
    for (let at = start; at < stop; at++) if (this.bytes[at] > SPACE) return false;
    return true;
  }
}

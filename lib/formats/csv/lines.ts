// Joins columns of UTF-8 into lines, and quotes the cells that need it as it copies them.
import { copyBytes, sameBytes, viewOf } from '../../bytes.js';
import { batchCopy } from '../../vector/region.js';
import { totalSpan } from '../../vector/text.js';
import type { Utf8Vector } from '../../vector/vector.js';
import { repeated } from '../words.js';
import { CR, LF, SPACE } from './record-parser.js';

/** The bytes of a dialect whose separator, quote and escape are one byte each. */
export interface Quoting {
  readonly separator: number;
  readonly quote: number;
  readonly escape: number;
  readonly quotesAll: boolean;
}

/** One column of a batch. */
export interface Cells {
  readonly texts: Utf8Vector;
  readonly nullCell: Uint8Array;
  /** For bare text. Without it, the texts are whole cells. */
  readonly bare?: BareRules;
}

export interface BareRules {
  readonly quoting: Quoting;
  readonly emptyCell: Uint8Array;
  /** A cell that begins with this byte, or is this name, is quoted. */
  readonly comment: number;
  readonly name: DataView;
}

const NOT_FOUND = -1;

/** Copies some text, and tells whether it may have a separator, a quote or a line break. */
function copyMarked(from: DataView, start: number, end: number, into: DataView, at: number, quoting: Quoting): boolean {
  if (end - start < 4) {
    let found = 0;
    for (; start < end; start++, at++) {
      const byte = from.getUint8(start);
      into.setUint8(at, byte);
      found |= Number(byte === quoting.separator) | Number(byte === quoting.quote) | Number(byte <= CR);
    }
    return found !== 0;
  }
  const [separators, quotes] = [repeated(quoting.separator), repeated(quoting.quote)];
  const last = (end - 4) | 0;
  const shift = (at - start) | 0;
  let found = 0;
  for (let next = start; next < end; next = (next + 4) | 0) {
    // The last word overlaps the one before.
    const place = next < last ? next : last;
    const word = from.getInt32(place, true);
    into.setInt32((place + shift) | 0, word, true);
    found |= (((word ^ separators) - 0x01010101) | ((word ^ quotes) - 0x01010101) | (word - 0x0e0e0e0e)) & ~word;
  }
  return (found & 0x80808080) !== 0;
}

function hasMark(from: DataView, start: number, end: number, { separator, quote }: Quoting): boolean {
  for (let at = start; at < end; at++) {
    const byte = from.getUint8(at);
    if (byte === separator || byte === quote || byte === LF || byte === CR) return true;
  }
  return false;
}

/** Whether a reader would take the start or the end of some text for something else, or all of it for the header. */
function hasOddEnds(from: DataView, start: number, end: number, { comment, name }: BareRules): boolean {
  const first = from.getUint8(start);
  if (first <= SPACE || first === comment || from.getUint8(end - 1) <= SPACE) return true;
  const isByteOrderMark = first === 0xef && end - start > 2 && from.getUint16(start + 1) === 0xbbbf;
  return isByteOrderMark || (end - start === name.byteLength && sameBytes(from, start, name, 0, end - start));
}

function copyQuoted(from: DataView, start: number, end: number, into: DataView, at: number, quoting: Quoting): number {
  const { quote, escape } = quoting;
  const [quotes, escapes] = [repeated(quote), repeated(escape)];
  into.setUint8(at++, quote);
  while (start < end) {
    if (start + 4 <= end) {
      const word = from.getInt32(start, true);
      if (((((word ^ quotes) - 0x01010101) | ((word ^ escapes) - 0x01010101)) & ~word & 0x80808080) === 0) {
        into.setInt32(at, word, true);
        start = (start + 4) | 0;
        at = (at + 4) | 0;
        continue;
      }
    }
    for (const stop = Math.min(end, start + 4); start < stop; start++) {
      const byte = from.getUint8(start);
      if (byte === quote || byte === escape) into.setUint8(at++, escape);
      into.setUint8(at++, byte);
    }
  }
  into.setUint8(at, quote);
  return at + 1;
}

function put(into: DataView, at: number, bytes: Uint8Array): number {
  for (let index = 0; index < bytes.length; index++) into.setUint8(at + index, bytes[index]);
  return at + bytes.length;
}

export class LineJoiner {
  private output = new Uint8Array(0);

  /** @param blankLine What stands for a line that has nothing in it, with its ending. */
  constructor(
    private readonly separator: Uint8Array,
    private readonly ending: Uint8Array,
    private readonly blankLine: Uint8Array,
  ) {}

  join(columns: readonly Cells[], rows: number): Uint8Array {
    const { separator, ending, blankLine } = this;
    const most = columns.reduce((size, column) => size + this.mostBytes(column, rows), rows * blankLine.length);
    if (this.output.length < most) this.output = new Uint8Array(most + (most >>> 3));
    const into = viewOf(this.output);
    // Of one shape, whatever the vectors' are.
    const sources = columns.map(({ texts: { values, ends, nulls, bytes }, nullCell, bare }) => ({
      starts: values,
      ends,
      nulls,
      from: viewOf(bytes),
      nullCell,
      bare,
    }));
    const mark = separator.length === 1 ? separator[0] : NOT_FOUND;
    let at = 0;
    for (let row = 0; row < rows; row++) {
      const lineStart = at;
      for (let column = 0; column < sources.length; column++) {
        if (column > 0) {
          if (mark === NOT_FOUND) at = put(into, at, separator);
          else into.setUint8(at++, mark);
        }
        const { starts, ends, nulls, from, nullCell, bare } = sources[column];
        const start = starts[row];
        const end = ends[row];
        if (nulls !== null && nulls[row] === 1) at = put(into, at, nullCell);
        else if (bare === undefined) {
          copyBytes(from, start, end, into, at);
          at += end - start;
        } else if (start === end) at = put(into, at, bare.emptyCell);
        else {
          const { quoting } = bare;
          const isQuoted =
            quoting.quotesAll ||
            (copyMarked(from, start, end, into, at, quoting) && hasMark(from, start, end, quoting)) ||
            hasOddEnds(from, start, end, bare);
          at = isQuoted ? copyQuoted(from, start, end, into, at, quoting) : at + end - start;
        }
      }
      at = put(into, at, at === lineStart ? blankLine : ending);
    }
    return batchCopy(this.output.subarray(0, at));
  }

  private mostBytes({ texts, nullCell, bare }: Cells, rows: number): number {
    const fixed = Math.max(nullCell.length, bare?.emptyCell.length ?? 0, 2);
    return (bare ? 2 : 1) * totalSpan(texts) + rows * (fixed + Math.max(this.separator.length, this.ending.length));
  }
}

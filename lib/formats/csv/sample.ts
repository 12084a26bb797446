// The first records of a file as strings, for judging its layout.
import type { Dialect } from './dialect.js';
import { SOUND, byteOf } from './record-parser.js';
import { dateReadings, formattedNumber, hasShortYear, plainNumber } from './spellings.js';
import { cellTexts } from './strings.js';
import { Tokenizer, placeOf } from './tokenizer.js';

export interface Sample {
  readonly bytes: Uint8Array;
  /** Whether the file ends with it. */
  readonly isWhole: boolean;
  /** Where its first line starts in the file, and that line's number. */
  readonly start: number;
  readonly line: number;
  /** The most records to take from it. */
  readonly records: number;
}

export interface SampleRecord {
  /** NULL is the empty string. */
  readonly cells: readonly string[];
  /** For each cell, whether quotes stand around it. */
  readonly quoted: readonly boolean[];
  /** The number of cells up to the last that is not blank, and the number of those that are not. */
  readonly extent: number;
  readonly filled: number;
  readonly isSound: boolean;
  readonly followsBlankLine: boolean;
  /** In the file. */
  readonly start: number;
  readonly line: number;
}

const MOST_CELLS = 2 ** 20;

export const isBlank = (cell: string): boolean => cell.trim() === '';

export function fillOf(cells: readonly string[]): Pick<SampleRecord, 'extent' | 'filled'> {
  return {
    extent: cells.findLastIndex((cell) => !isBlank(cell)) + 1,
    filled: cells.reduce((count, cell) => count + Number(!isBlank(cell)), 0),
  };
}

export const lineCount = (text: string): number => text.split(/\r\n?|\n/).length;

export function recordsOf(sample: Sample, dialect: Dialect): SampleRecord[] {
  function split(width: number, capacity: number): Tokenizer {
    const tokenizer = new Tokenizer(dialect, width, capacity);
    tokenizer.line = sample.line;
    tokenizer.add(sample.bytes);
    tokenizer.next(sample.isWhole);
    return tokenizer;
  }
  const most = Math.min(sample.records, sample.bytes.length + 1);
  const widest = Math.max(1, ...split(1, most).irregular.map(({ count }) => count));
  const width = Math.min(widest, MOST_CELLS / 2);
  const block = split(width, Math.min(most, Math.floor(MOST_CELLS / width)));
  const texts = cellTexts({ ...block, rows: block.rows * width, width: 1 }, 0, '');
  const irregular = new Map(block.irregular.map((record) => [record.row, record]));
  const quote = byteOf(dialect.quote);
  // A cell that was unescaped lies past the end of the input.
  const isQuoted = (start: number): boolean => start > sample.bytes.length || block.bytes[start - 1] === quote;
  const spanning = new Set(block.spanning);
  let nextLine = sample.line;
  return Array.from({ length: block.rows }, (_, row) => {
    const { count = width, fault = SOUND } = irregular.get(row) ?? {};
    const cells = texts.slice(row * width, row * width + Math.min(count, width)).map((text) => text ?? '');
    const quoted = cells.map((_, column) => isQuoted(block.cells[2 * (row * width + column)]));
    const { start, line } = placeOf(block, row);
    const followsBlankLine = line > nextLine;
    nextLine = line + (spanning.has(row) ? lineCount(cells.join()) : 1);
    const isSound = fault === SOUND;
    return { cells, quoted, ...fillOf(cells), isSound, followsBlankLine, start: sample.start + start, line };
  });
}

/** Whether a record could be a row under a header, empty cells at the end aside. */
export function fitsUnder(header: SampleRecord, { cells, extent, isSound }: SampleRecord): boolean {
  return isSound && cells.length >= header.extent && extent <= header.cells.length;
}

export type Look = 'blank' | 'number' | 'date' | 'boolean' | 'text';

/** What a cell looks like, whatever type its column gets. */
export function lookOf(cell: string): Look {
  const text = cell.trim();
  if (text === '') return 'blank';
  if (/^(true|false)$/i.test(text)) return 'boolean';
  if (!/\d/.test(text)) return 'text';
  const bare = formattedNumber(text)?.bare ?? text;
  if ((plainNumber(bare, '.') ?? plainNumber(bare, ',')) !== undefined) return 'number';
  return dateReadings(text) || hasShortYear(text) ? 'date' : 'text';
}

export const isValue = (look: Look): boolean => look !== 'blank' && look !== 'text';

// The first records of a file as strings, for judging its layout.
import type { Dialect } from './dialect.js';
import { SOUND } from './record-parser.js';
import { dateReadings, hasShortYear, plainNumber } from './spellings.js';
import { cellTexts } from './strings.js';
import { Tokenizer, placeOf } from './tokenizer.js';

export interface Sample {
  readonly bytes: Uint8Array;
  /** Whether the file ends with it. */
  readonly isWhole: boolean;
  /** Where its first line starts in the file, and that line's number. */
  readonly start: number;
  readonly line: number;
}

export interface SampleRecord {
  /** NULL is the empty string. */
  readonly cells: readonly string[];
  /** The number of cells up to the last that is not blank. */
  readonly extent: number;
  readonly isSound: boolean;
  /** In the file. */
  readonly start: number;
  readonly line: number;
}

const MOST_RECORDS = 200;
const MOST_CELLS = 2 ** 20;

export function recordsOf(sample: Sample, dialect: Dialect): SampleRecord[] {
  function split(width: number, capacity: number): Tokenizer {
    const tokenizer = new Tokenizer(dialect, width, capacity);
    tokenizer.line = sample.line;
    tokenizer.add(sample.bytes);
    tokenizer.next(sample.isWhole);
    return tokenizer;
  }
  const widest = Math.max(1, ...split(1, MOST_RECORDS).irregular.map(({ count }) => count));
  const width = Math.min(widest, MOST_CELLS / 2);
  const block = split(width, Math.min(MOST_RECORDS, Math.floor(MOST_CELLS / width)));
  const texts = cellTexts({ ...block, rows: block.rows * width, width: 1 }, 0, '');
  const irregular = new Map(block.irregular.map((record) => [record.row, record]));
  return Array.from({ length: block.rows }, (_, row) => {
    const { count = width, fault = SOUND } = irregular.get(row) ?? {};
    const cells = texts.slice(row * width, row * width + Math.min(count, width)).map((text) => text ?? '');
    const { start, line } = placeOf(block, row);
    const extent = cells.findLastIndex((cell) => cell.trim() !== '') + 1;
    return { cells, extent, isSound: fault === SOUND, start: sample.start + start, line };
  });
}

export type Look = 'blank' | 'number' | 'date' | 'boolean' | 'text';

/** What a cell looks like, whatever type its column gets. */
export function lookOf(cell: string): Look {
  const text = cell.trim();
  if (text === '') return 'blank';
  if (/^(true|false)$/i.test(text)) return 'boolean';
  if (!/\d/.test(text)) return 'text';
  if ((plainNumber(text, '.') ?? plainNumber(text, ',')) !== undefined) return 'number';
  return dateReadings(text) || hasShortYear(text) ? 'date' : 'text';
}

export const isValue = (look: Look): boolean => look !== 'blank' && look !== 'text';

// In a file that quotes nothing, a cell that begins with a quote and a later one that ends with one look like one
// quoted cell, which takes in the rows between them.
import type { Dialect } from './dialect.js';
import { type SampleRecord, isBlank } from './sample.js';
import { MISSING_MARKER } from './spellings.js';
import { type Block, placeOf, recordText } from './tokenizer.js';

const isNumber = (cell: string): boolean => /^[-+]?\d[\d.,:/-]*$/.test(cell);

/** Whether each of a record's lines is a row of `width` cells, with numbers where the record has them. */
function holdsRows(text: string, width: number, { separator, quote }: Dialect): boolean {
  if (width < 2 || text.split(quote).length !== 3) return false;
  const lines = text.split(/[\r\n]+/).map((line) => line.split(separator));
  if (lines.length < 2 || lines.some((cells) => cells.length !== width || isBlank(cells[0]))) return false;
  const opened = lines[0].findIndex((cell) => cell.startsWith(quote));
  const last = lines[lines.length - 1];
  const isLike = (cell: string, column: number): boolean =>
    column === opened ||
    !isNumber((column < opened ? lines[0] : last)[column]) ||
    isNumber(cell) ||
    isBlank(cell) ||
    MISSING_MARKER.test(cell);
  return lines.every((cells) => cells.every(isLike));
}

/** The line of the block's first record that may be several rows. */
export function swallowingLine(block: Block, dialect: Dialect): number | undefined {
  const { bytes, width } = block;
  const separator = dialect.separator.charCodeAt(0);
  for (const row of block.spanning) {
    const { start, stop, line } = placeOf(block, row);
    let separators = 0;
    for (let at = start; at < stop; at++) if (bytes[at] === separator) separators++;
    if (separators >= 2 * (width - 1) && holdsRows(recordText(block, row), width, dialect)) return line;
  }
  return undefined;
}

/** Whether some records show that their writer quotes: a name, or a cell for the separator or the quote in it. */
export function showsQuoting(records: readonly SampleRecord[], { separator, quote }: Dialect): boolean {
  const needsQuotes = (cell: string): boolean =>
    cell.includes(quote) || cell.includes(separator) !== /[\r\n]/.test(cell);
  return (
    records[0].quoted.includes(true) ||
    records.some(({ cells, quoted }) => cells.some((cell, column) => quoted[column] && needsQuotes(cell)))
  );
}

/** Files with these separators are often written with no quoting at all. */
export const isOftenUnquoted = ({ separator }: Dialect): boolean => separator === '\t' || separator === '|';

export const strayQuotesWarning = (line: number): string =>
  `A quoted cell that opens at line ${line} holds what look like rows. ` +
  `Give the option quote: '' if its quotes are plain text, or quote: '"' if it is one cell.`;

export const unquotedWarning = (line: number): string =>
  `Its quotes were read as plain text, since one at line ${line} would make one cell of several rows. ` +
  `Give the option quote: '' to confirm that, or quote: '"'.`;

// What stands below a table: a total, or notes. It is found only to be warned of, and left out only when asked.
import { NO_BYTES, joinBytes } from '../../bytes.js';
import { quoteValue } from '../../errors/text.js';
import { type Chunks, isChunk } from '../../storage/source.js';
import { CR, LF, SPACE } from './record-parser.js';
import { type SampleRecord, isBlank, isValue, lineCount, lookOf } from './sample.js';
import { MISSING_MARKER, formattedNumber, plainNumber } from './spellings.js';

/** How many of a table's last records are looked at. */
export const TAIL_RECORDS = 24;
const TOTAL =
  /^[\s*=-]*((grand|sub)[ -]?)?(totals?|sum|summe|gesamt(summe|ergebnis)?|insgesamt|totaa?l[et]?|totaux|summa|suma|razem|celkem|toplam|итого|всего|合計|合计|总计|總計|합계|average|mean|overall|all)(?![\p{L}\d])(?<rest>.*)$/iu;

/** Where the last `count` lines of some text begin, blank ones at its end aside. */
function startOfLastLines(bytes: Uint8Array, count: number): number {
  let at = bytes.length;
  while (at > 0 && bytes[at - 1] <= SPACE) at--;
  for (let left = count; at > 0; at--) {
    const endsLine = bytes[at - 1] === LF || (bytes[at - 1] === CR && bytes[at] !== LF);
    if (endsLine && --left === 0) break;
  }
  return at;
}

/** @param checkSize Refuses to hold back so many bytes. */
export function* withoutLastLines(chunks: Chunks, count: number, checkSize: (size: number) => void): Chunks {
  let held: Uint8Array = NO_BYTES;
  for (const item of chunks) {
    if (!isChunk(item)) {
      yield item;
      continue;
    }
    const bytes = joinBytes([held, item]);
    const cut = startOfLastLines(bytes, count);
    held = bytes.subarray(cut);
    checkSize(held.length);
    if (cut > 0) yield bytes.subarray(0, cut);
  }
}

function magnitudeOf(cell: string): number {
  const bare = formattedNumber(cell.trim())?.bare ?? cell;
  return Math.abs(Number(plainNumber(bare, '.') ?? plainNumber(bare, ',')));
}

/** Whether every number of a record is at least as large as those above it, as a sum mostly is. */
function exceeds({ cells }: SampleRecord, above: readonly SampleRecord[]): boolean {
  const columns = [...cells.keys()].filter((column) => lookOf(cells[column]) === 'number');
  const isGreatest = (column: number): boolean =>
    above.every((record) => !(magnitudeOf(record.cells.at(column) ?? '') > magnitudeOf(cells[column])));
  return above.length > 1 && columns.length > 0 && columns.every(isGreatest);
}

function isTotal(record: SampleRecord, above: readonly SampleRecord[]): boolean {
  const { cells } = record;
  const labels = [...cells.keys()].filter((column) => lookOf(cells[column]) === 'text' && /\p{L}/u.test(cells[column]));
  if (labels.length === 0) {
    const isKeyed = (row: SampleRecord): boolean => !isBlank(row.cells[0]);
    return !isKeyed(record) && above.every(isKeyed) && exceeds(record, above);
  }
  const [label] = labels;
  const rest = TOTAL.exec(cells[label])?.groups?.rest;
  // A table of Men, Women and Total for each year has no footer.
  if (rest === undefined || above.slice(0, -1).some((row) => row.cells[label] === cells[label])) return false;
  return /\p{L}/u.test(rest) ? labels.length === 1 && exceeds(record, above) : record.filled > 1;
}

/** A remark in the first cell of a line that is otherwise empty, below rows that are not. */
function isNote(record: SampleRecord, above: readonly SampleRecord[]): boolean {
  const [text] = record.cells;
  if (record.extent !== 1 || lookOf(text) !== 'text') return false;
  const rows = above.slice(0, above.findLastIndex(({ extent }) => extent > 1) + 1).filter(({ filled }) => filled > 0);
  if (rows.length === 0 || rows.some(({ extent }) => extent === 1)) return false;
  const followsGap = record.followsBlankLine || above[above.length - 1].extent <= 1;
  return followsGap || /\s/.test(text.trim()) || rows.every(({ cells }) => isValue(lookOf(cells[0])));
}

/** A label where the rows above have dates or numbers, or an emptier row that a blank line sets off from full ones. */
function isUnlikeRows(record: SampleRecord, above: readonly SampleRecord[]): boolean {
  const [label] = record.cells;
  if (above.length < 2 || lookOf(label) !== 'text' || MISSING_MARKER.test(label.trim())) return false;
  const isEmptier = above.every(({ filled }) => filled > record.filled);
  const isSetOff = record.followsBlankLine && !above[above.length - 1].followsBlankLine;
  return (isEmptier || isSetOff) && (above.every(({ cells }) => isValue(lookOf(cells[0]))) || (isEmptier && isSetOff));
}

/** The warning for a table's last rows, if they end in a footer. */
export function footerWarning(tail: readonly SampleRecord[], unit: 'line' | 'row'): string | undefined {
  let first: SampleRecord | undefined;
  for (let index = tail.length - 1; index > 0; index--) {
    const [record, above] = [tail[index], tail.slice(0, index)];
    if (record.filled === 0) continue;
    const rows = above.filter(({ extent }) => extent > 1);
    if (!isNote(record, above) && !isTotal(record, rows) && !isUnlikeRows(record, rows)) break;
    first = record;
  }
  if (!first) return undefined;
  const last = tail[tail.length - 1];
  const count = last.line + (unit === 'line' ? lineCount(last.cells.join()) : 1) - first.line;
  const text = quoteValue(first.cells.filter((cell) => !isBlank(cell)).join(' '));
  return (
    `It ends in what looks like a total or a footer, ${text}, which was read as a row. ` +
    `Give the option skipFooter: ${count} to leave out ${count === 1 ? `that ${unit}` : `those ${unit}s`}, or 0 to keep ${count === 1 ? 'it' : 'them'}.`
  );
}

// Reads a sheet once, to find its table and what each column holds.
import type { Source } from '../../storage/source.js';
import type { Task } from '../../task.js';
import { TAIL_RECORDS, footerWarning } from '../csv/footer.js';
import { headerWarning, judgeHeader } from '../csv/header.js';
import { type SampleRecord, fillOf } from '../csv/sample.js';
import { titleOf } from '../csv/title.js';
import type { ReadContext } from '../format.js';
import { type CellBlock, cellBlocks, isCellBlock, sizeOfBlock, textOfCell } from './cells.js';
import { type Evidence, addCell, noEvidence } from './infer.js';
import { Kind } from './serials.js';
import type { Sheet } from './workbook.js';

const JUDGED_ROWS = 200;
/** The cells of a sheet are kept if they take no more than this, which saves parsing it again. */
export const KEPT_BYTES = 96 * 2 ** 20;

export interface SheetTable {
  readonly sheet: Sheet;
  /** The rows under the header, from `top` up to `end`, and the first column. */
  readonly top: number;
  readonly end: number;
  readonly left: number;
  /** How many of those rows are the table's. */
  readonly rows: number;
  /** For each column. Without a header, the names are empty. */
  readonly names: readonly string[];
  readonly hasHeader: boolean;
  readonly evidence: readonly Evidence[];
  readonly blocks: readonly CellBlock[] | undefined;
}

interface Row {
  readonly block: CellBlock;
  readonly index: number;
}

const placeOf = ({ block, index }: Row): number => block.rows[index];
const rowsOf = (block: CellBlock): Row[] => Array.from(block.rows, (_, index) => ({ block, index }));

function cellsOf({ block, index }: Row): number[] {
  return Array.from(
    { length: block.offsets[index + 1] - block.offsets[index] },
    (_, cell) => block.offsets[index] + cell,
  );
}

/** As the rules for CSV take them, from the first column that has something to the last. */
function recordsOf(rows: readonly Row[], sheet: Sheet): SampleRecord[] {
  let [left, right] = [Infinity, 0];
  for (const row of rows)
    for (const cell of cellsOf(row))
      [left, right] = [Math.min(left, row.block.columns[cell]), Math.max(right, row.block.columns[cell])];
  const quoted = new Array<boolean>(Math.max(0, right - left + 1)).fill(false);
  return rows.map((row, index) => {
    const cells = quoted.map(() => '');
    for (const cell of cellsOf(row)) cells[row.block.columns[cell] - left] = textOfCell(row.block, cell, sheet);
    const followsBlankLine = index > 0 && placeOf(row) > placeOf(rows[index - 1]) + 1;
    return { cells, quoted, ...fillOf(cells), isSound: true, followsBlankLine, start: 0, line: placeOf(row) + 1 };
  });
}

/** The first rows, without those of a title. */
function belowTitle(rows: readonly Row[], sheet: Sheet, context: ReadContext): readonly Row[] {
  const { options, sparkDefaults } = context;
  const isSettled =
    options.has('skipLines') || /\d/.test(options.text('range') ?? '') || options.flag('header') === false;
  const title =
    isSettled || sparkDefaults || sheet.written || rows.length < 2 ? undefined : titleOf(recordsOf(rows, sheet));
  if (!title) return rows;
  const above = placeOf(rows[title.length]);
  const advice = `Give the option skipLines: ${above}`;
  if (title.proof === 'doubt' || (title.proof === 'shape' && options.has('header'))) {
    context.warn(
      `It was read from the top, though row ${above + 1} may be the header. ${advice} if it is, or 0 if not.`,
    );
    return rows;
  }
  context.detected('skipLines', String(above));
  context.warn(`What is above row ${above + 1} was skipped. ${advice} to confirm that, or 0 to read from the top.`);
  return rows.slice(title.length);
}

function hasHeader(rows: readonly Row[], sheet: Sheet, context: ReadContext): boolean {
  const given = context.options.flag('header');
  if (given !== undefined) return given;
  const [first] = rows;
  const isText = cellsOf(first).every((cell) =>
    [Kind.Text, Kind.Shared].some((kind) => kind === first.block.kinds[cell]),
  );
  const records = isText ? [] : recordsOf(rows, sheet);
  const verdict = isText ? { isHeader: true, isSure: true } : judgeHeader(records);
  if (!verdict.isSure) context.warn(headerWarning(records[0], verdict));
  context.detected('header', String(verdict.isHeader));
  return verdict.isHeader;
}

/** @param room The most bytes of cells to keep. */
export function* surveySheet(part: Source, sheet: Sheet, room: number, context: ReadContext): Task<SheetTable> {
  const { options } = context;
  const [skipped, footer] = [sheet.area.top + (options.count('skipLines') ?? 0), options.count('skipFooter') ?? 0];
  const nullValues = options.list('nullValue');
  const evidence: (Evidence | undefined)[] = [];
  const names: (string | undefined)[] = [];
  let blocks: CellBlock[] | undefined = [];
  // Rows wait until there are enough to judge the layout by, and then for as long as they may be the footer.
  let waiting: Row[] = [];
  let tail: Row[] = [];
  let top: number | undefined;
  let [isNamed, end, filledRows] = [false, 0, 0];

  function settleLayout(): number {
    const rows = belowTitle(waiting.slice(0, JUDGED_ROWS), sheet, context);
    const [first] = rows;
    isNamed = hasHeader(rows, sheet, context);
    for (const cell of isNamed ? cellsOf(first) : []) {
      const name = textOfCell(first.block, cell, sheet).trim();
      if (name !== '') names[first.block.columns[cell]] = name;
    }
    return placeOf(first) + Number(isNamed);
  }

  function takeWaiting(last: number): void {
    const from = (top ??= settleLayout());
    const taken = waiting.filter((row) => placeOf(row) >= from && placeOf(row) <= last - footer);
    for (const { block, index } of taken) {
      for (let cell = block.offsets[index]; cell < block.offsets[index + 1]; cell++)
        addCell((evidence[block.columns[cell]] ??= noEvidence()), block, index, cell, sheet, nullValues);
      end = block.rows[index] + 1;
    }
    filledRows += taken.length;
    tail = [...tail, ...taken.slice(-TAIL_RECORDS)].slice(-TAIL_RECORDS);
    waiting = waiting.filter((row) => placeOf(row) > last - footer);
  }

  let [last, size] = [-1, 0];
  for (const block of cellBlocks(part, sheet, context)) {
    if (!isCellBlock(block)) {
      yield block;
      continue;
    }
    if ((size += sizeOfBlock(block)) > room) blocks = undefined;
    blocks?.push(block);
    last = block.rows[block.rows.length - 1];
    waiting = waiting.concat(rowsOf(block).filter((row) => placeOf(row) >= skipped));
    if (top !== undefined || waiting.length >= JUDGED_ROWS) takeWaiting(last);
  }
  if (waiting.length > 0) takeWaiting(last);
  if (sheet.written && footer === 0) end = Math.max(end, sheet.written.bottom + 1);
  const warning = !options.has('skipFooter') && footerWarning(recordsOf(tail, sheet), 'row');
  if (warning) context.warn(warning);

  const isUsed = (column: number): boolean => names[column] !== undefined || evidence[column]?.isFilled === true;
  const used = Array.from({ length: Math.max(names.length, evidence.length) }, (_, column) => column).filter(isUsed);
  const left = used.at(0) ?? 0;
  const columns = Array.from({ length: (used.at(-1) ?? -1) - left + 1 }, (_, column) => left + column);
  return {
    sheet,
    top: top ?? 0,
    end,
    rows: sheet.written ? Math.max(0, end - (top ?? 0)) : filledRows,
    left,
    names: columns.map((column) => names[column] ?? ''),
    hasHeader: isNamed,
    evidence: columns.map((column) => evidence[column] ?? noEvidence()),
    blocks,
  };
}

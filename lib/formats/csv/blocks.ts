// Streams the records of a file, or of any range of it that starts at a record.
import { damagedRow, unreadableFile } from '../../errors/files.js';
import type { Pause } from '../../task.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import type { Progress } from '../../vector/table.js';
import { hasBytesAt } from '../../bytes.js';
import type { ReadContext } from '../format.js';
import type { Flaw } from '../parse-mode.js';
import { type Chunks, type Source, isChunk } from '../../storage/source.js';
import { checkRecordSize, utf8Chunks } from '../text/decode.js';
import { withoutLastLines } from './footer.js';
import type { Layout } from './layout.js';
import { SOUND, UNCLOSED_QUOTE } from './record-parser.js';
import { type Block, type Irregular, type Room, Tokenizer, cellText, placeOf, recordText } from './tokenizer.js';

/** Few enough that a block stays in the processor's cache while its columns are read. */
const MOST_CELLS = 2 ** 16;
/** A small file gets room for no more rows than it is likely to have, and these. */
const FEW_ROWS = 256;

/**
 * The tokenizer of the last read that ended. New arrays for each stretch of a file would keep the collector busy, and
 * V8 drops its code for a class of which a collection finds no object.
 */
let spareRoom: Room | undefined;
const SPARE_BYTES = 2 ** 21;

export function isBlock(item: Block | Pause): item is Block {
  return item !== undefined && 'cells' in item;
}

/** The file's UTF-8, without the lines of the option `skipFooter`. */
export function tableChunks(file: Source, context: ReadContext, progress?: Progress): Chunks {
  const chunks = utf8Chunks(file, context, progress);
  const lines = context.options.count('skipFooter') ?? 0;
  const checkSize = (size: number): void => checkRecordSize(size, file.name, context.settings, ' or of its footer');
  return lines > 0 ? withoutLastLines(chunks, lines, checkSize) : chunks;
}

export function nullValuesOf({ options }: ReadContext): Uint8Array[] {
  return options.list('nullValue').filter(Boolean).map(encodeUtf8);
}

/** @param used Has a 1 for each cell of a record that is read. It may change between blocks. */
export function* blocksOf(
  file: Source,
  layout: Layout,
  used: Uint8Array,
  context: ReadContext,
  { batchSize = Infinity, progress }: { batchSize?: number; progress?: Progress } = {},
): Generator<Block | Pause, void, void> {
  const { options, settings } = context;
  const width = used.length;
  const longestCell = options.integer('maxCharsPerColumn') ?? -1;
  const capacity = Math.min(
    batchSize,
    FEW_ROWS + Math.floor(file.size / (4 * width)),
    Math.max(16, Math.floor(MOST_CELLS / width)),
  );
  const tokenizer = new Tokenizer(layout.dialect, width, capacity, spareRoom);
  spareRoom = undefined;
  tokenizer.line = layout.line;
  if (longestCell < 0) tokenizer.used = used;
  if (longestCell < 0 && layout.isRegular) tokenizer.reach = Math.max(1, used.lastIndexOf(1) + 1);
  const nullValues = nullValuesOf(context);
  const longestRecord = settings.count('flintframe.limit.recordSize');
  function nextBlock(isLast: boolean): boolean {
    if (!tokenizer.next(isLast)) return false;
    for (const nullValue of nullValues) clearNulls(tokenizer, nullValue);
    if (longestCell >= 0) checkCellSizes(tokenizer, longestCell, file.name);
    return true;
  }
  let [skipped, tried] = [0, 0];
  for (const item of tableChunks(file, context, progress)) {
    if (!isChunk(item)) {
      yield item;
      continue;
    }
    tokenizer.add(item.subarray(Math.max(0, layout.start - skipped)));
    skipped += item.length;
    // A long record is tried again only once it has doubled.
    if (tokenizer.waiting < Math.min(2 * tried, longestRecord)) continue;
    while (nextBlock(false)) yield tokenizer;
    tried = tokenizer.waiting;
    checkRecordSize(tried, file.name, settings, ` at line ${tokenizer.line}, where a quote may never close,`);
  }
  while (nextBlock(true)) yield tokenizer;
  if (tokenizer.bytes.length + tokenizer.cells.byteLength <= SPARE_BYTES) spareRoom = tokenizer;
}

export function clearNulls({ bytes, cells, rows, width }: Block, nullValue: Uint8Array): void {
  for (let slot = 0; slot < 2 * rows * width; slot += 2) {
    if (cells[slot + 1] - cells[slot] === nullValue.length && hasBytesAt(bytes, cells[slot], nullValue))
      cells[slot + 1] = cells[slot];
  }
}

function checkCellSizes(block: Block, most: number, file: string): void {
  const { cells, rows, width } = block;
  for (let cell = 0; cell < rows * width; cell++) {
    const row = Math.floor(cell / width);
    if (cells[2 * cell + 1] - cells[2 * cell] > most && (cellText(block, row, cell % width) ?? '').length > most)
      throw unreadableFile(
        file,
        `A cell at line ${placeOf(block, row).line} is longer than maxCharsPerColumn, ${most}.`,
      );
  }
}

/** @param takesPadding Whether empty cells after the last column do no harm. */
export function flawOf({ count, extent, fault }: Irregular, width: number, takesPadding: boolean): Flaw | undefined {
  if (fault === UNCLOSED_QUOTE)
    return { problem: 'A quote opens and never closes.', advice: "With quote: '', quotes are plain text." };
  if (fault !== SOUND) {
    const advice =
      "If a backslash escapes quotes, give escape: '\\\\'. If they are plain text, give quote: ''. " +
      'Else see `unescapedQuoteHandling`.';
    return { problem: 'A quoted cell goes on after its closing quote.', advice };
  }
  if (takesPadding && count > width && extent <= width) return undefined;
  return {
    problem: `It has ${count} ${count === 1 ? 'cell' : 'cells'}, and the table has ${width} ${width === 1 ? 'column' : 'columns'}.`,
    advice:
      'If the table was misjudged, give `sep`, `skipLines` for the lines above it, or `skipFooter` for those below.',
  };
}

export function rowError(file: Source, block: Block, row: number, flaw: Flaw): Error {
  return damagedRow(file.name, { ...flaw, record: recordText(block, row), line: placeOf(block, row).line });
}

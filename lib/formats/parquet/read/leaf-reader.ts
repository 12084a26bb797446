// Reads any ascending rows of one leaf in one row group. Pages that hold none of them are not unpacked.
import type { ExpansionCheck } from '../../../storage/expansion.js';
import type { Ranges } from '../../../storage/source.js';
import type { Task } from '../../../task.js';
import { concatVectors } from '../../../vector/concat.js';
import type { Vector } from '../../../vector/vector.js';
import { FRESH } from '../../binary/space.js';
import { type ColumnChunk, isDictionaryEncoding } from '../metadata.js';
import { ChunkPages, type StoredPage } from './chunk-pages.js';
import type { EntryTest, Selected } from './coded-filter.js';
import type { DataPage, LeafRows } from './data-page.js';
import type { Dictionary } from './dictionary.js';
import { joinLeafRows } from './join.js';
import { type LeafReading, PageOpener } from './page-opener.js';

const ROWS_SKIPPED_AT_ONCE = 2 ** 14;
/** Fewer rows are passed without reading the offset index, unless most are skipped. */
const LEAST_JUMP = 2 ** 12;

export interface ChunkSource {
  readonly file: Ranges;
  readonly chunk: ColumnChunk;
  readonly check: ExpansionCheck;
  /** Most rows are likely to be skipped. */
  readonly isSparse: boolean;
}

const tooFewRows = (): RangeError => new RangeError('a column has too few values');

/** The index of the first of some ascending rows, from `from` on, that is at least `row`. */
function firstFrom(rows: Int32Array, from: number, row: number): number {
  let to = rows.length;
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (rows[middle] < row) from = middle + 1;
    else to = middle;
  }
  return from;
}

export class LeafReader {
  private readonly pages: ChunkPages;
  private readonly opener: PageOpener;
  /** The next row. */
  private row = 0;
  /** The levels of the pages that have been reached. After a jump in a list, there are more. */
  private levels = 0;
  private page?: DataPage;
  /** A data page whose header has been read, and no more. */
  private upcoming?: StoredPage;
  /** The dictionary page is decoded only once it is needed. It is `null` if there is none. */
  private entries?: StoredPage | null;
  private decoded?: Dictionary;

  constructor(
    private readonly reading: LeafReading,
    private readonly source: ChunkSource,
  ) {
    this.pages = new ChunkPages(source.file, source.chunk, source.isSparse);
    this.opener = new PageOpener(reading, source.chunk, source.check);
  }

  get isPlainText(): boolean {
    return this.reading.leaf.element.physical === 'BYTE_ARRAY' && !this.source.chunk.isAllDictionary;
  }

  /** The rows from `start`. Outside lists, `wanted` may choose some of them, counted from there. */
  *read(start: number, count: number, wanted?: Int32Array): Task<LeafRows> {
    const parts: LeafRows[] = [];
    if (this.reading.leaf.repetition > 0) {
      yield* this.seekInList(start);
      yield* this.passLists(count, parts);
    } else if (wanted) {
      for (let from = 0, to; from < wanted.length; from = to) {
        const first = wanted[from];
        const page = this.inPage(start + first) ?? (yield* this.seek(start + first));
        to = firstFrom(wanted, from, first + page.left);
        const own = first === 0 ? wanted.subarray(from, to) : shifted(wanted, from, to);
        parts.push(page.read(own[own.length - 1] + 1, own));
        this.row += own[own.length - 1] + 1;
      }
    } else {
      for (let row = start; row < start + count; row = this.row) {
        const page = this.inPage(row) ?? (yield* this.seek(row));
        const length = Math.min(page.left, start + count - row);
        parts.push(page.read(length));
        this.row += length;
      }
    }
    return parts.length === 1 ? parts[0] : yield* joinLeafRows(parts, this.reading);
  }

  /** Outside lists: the dictionary, if a row lies in a page of its codes. */
  *dictionaryAt(row: number): Task<Dictionary | undefined> {
    return (this.inPage(row) ?? (yield* this.seek(row))).isCoded ? this.decoded : undefined;
  }

  /** Outside lists: as `read`, but only the rows that pass a test, and which those are among the rows asked for. */
  *select(start: number, count: number, wanted: Int32Array | undefined, test: EntryTest): Task<Selected> {
    const total = wanted?.length ?? count;
    const rows = FRESH.ints(total);
    const parts: Vector[] = [];
    let passed = 0;
    for (let from = 0, to; from < total; from = to) {
      const first = wanted ? wanted[from] : from;
      const page = this.inPage(start + first) ?? (yield* this.seek(start + first));
      to = wanted ? firstFrom(wanted, from, first + page.left) : Math.min(total, from + page.left);
      const own = wanted && shifted(wanted, from, to);
      const length = own ? own[own.length - 1] + 1 : to - from;
      const part = page.isCoded ? page.select(length, own, test.passes) : test.select(page.read(length, own).values);
      this.row += length;
      passed = appendRows(part.rows, from, rows, passed);
      parts.push(part.values);
    }
    return { rows: rows.subarray(0, passed), values: yield* concatVectors(parts) };
  }

  /** How many rows from `start` lie in one page, as far as that is known. */
  *rowsInPage(start: number): Task<number> {
    return this.reading.leaf.repetition > 0 ? Infinity : (this.inPage(start) ?? (yield* this.seek(start))).left;
  }

  *dictionary(): Task<Dictionary | undefined> {
    const stored = yield* this.dictionaryPage();
    if (!stored || this.decoded) return this.decoded;
    if (this.opener.lacksCodec(stored.header)) yield* this.opener.loadCodec();
    return (this.decoded = this.opener.dictionary(stored.header, yield* this.pages.bytesOf(stored)));
  }

  close(): void {
    this.opener.close();
    this.pages.close();
  }

  private *dictionaryPage(): Task<StoredPage | null> {
    if (this.entries !== undefined) return this.entries;
    const first = yield* this.pages.next();
    if (first.header.type !== 'DICTIONARY_PAGE') this.upcoming = first;
    return (this.entries = this.upcoming ? null : first);
  }

  /** Outside lists: the current page with a row next, if it has that row. */
  private inPage(row: number): DataPage | undefined {
    const { page } = this;
    if (!page || row >= this.row + page.left) return undefined;
    if (row > this.row) page.skip(row - this.row);
    this.row = row;
    return page;
  }

  /** The same for a later page. */
  private *seek(row: number): Task<DataPage> {
    this.row += this.page?.left ?? 0;
    this.page = undefined;
    if (this.isFar(row)) yield* this.jumpTowards(row);
    let stored = yield* this.nextDataPage();
    for (; row >= this.row + stored.header.values; stored = yield* this.nextDataPage())
      this.row += stored.header.values;
    const page = yield* this.open(stored);
    return this.inPage(row) ?? page;
  }

  private *seekInList(row: number): Task<void> {
    if (this.isFar(row)) yield* this.jumpTowards(row);
    while (this.row < row) yield* this.passLists(Math.min(row - this.row, ROWS_SKIPPED_AT_ONCE));
  }

  /** Passes rows of a list, which may go on over several pages, and decodes them if there is a place for that. */
  private *passLists(count: number, parts?: LeafRows[]): Task<void> {
    this.row += count;
    for (let left = count; ;) {
      if (!this.page?.left) {
        if (left === 0 && (yield* this.isAtEnd())) return;
        yield* this.open(yield* this.nextDataPage());
        continue;
      }
      const { repetitions, started } = this.page.repetitionsOf(left);
      left -= started;
      if (repetitions.length > 0 && parts) parts.push({ ...this.page.read(repetitions.length), repetitions });
      else if (repetitions.length > 0) this.page.skip(repetitions.length);
      if (this.page.left > 0) return;
    }
  }

  /** Whether the row that ended a page cannot go on in another. Pages that have an index end with their rows. */
  private *isAtEnd(): Task<boolean> {
    return this.levels >= this.source.chunk.values || (yield* this.pages.locations()) !== undefined;
  }

  private isFar(row: number): boolean {
    return row - this.row >= (this.source.isSparse ? 1 : LEAST_JUMP);
  }

  /** Goes straight to a later page that has the row, if the offset index tells of one. */
  private *jumpTowards(row: number): Task<void> {
    const location = (yield* this.pages.locations())?.findLast(({ firstRow }) => firstRow <= row);
    if (!location || location.firstRow <= this.row) return;
    if (yield* this.dictionaryPage()) yield* this.dictionary();
    this.pages.jumpTo(location);
    this.row = location.firstRow;
    this.page = this.upcoming = undefined;
  }

  private *nextDataPage(): Task<StoredPage> {
    if (this.entries === undefined) yield* this.dictionaryPage();
    for (;;) {
      if (this.levels >= this.source.chunk.values) throw tooFewRows();
      const stored = this.upcoming ?? (yield* this.pages.next());
      this.upcoming = undefined;
      if (stored.header.type === 'DICTIONARY_PAGE') throw new RangeError('a column has two dictionaries');
      if ((this.levels += stored.header.values) > this.source.chunk.values) throw tooFewRows();
      if (stored.header.values > 0) return stored;
    }
  }

  private *open(stored: StoredPage): Task<DataPage> {
    const { opener, pages } = this;
    const { header } = stored;
    const dictionary = isDictionaryEncoding(header.encoding) ? (this.decoded ?? (yield* this.dictionary())) : undefined;
    if (opener.lacksCodec(header)) yield* opener.loadCodec();
    return (this.page = opener.dataPage(
      header,
      pages.heldBytesOf(stored) ?? (yield* pages.bytesOf(stored)),
      dictionary,
    ));
  }
}

/** Some rows, counted from the first of them. */
function shifted(rows: Int32Array, from: number, to: number): Int32Array {
  const own = FRESH.ints(to - from);
  // @unrolled
  for (let at = from; at < to; at++) own[at - from] = rows[at] - rows[from];
  return own;
}

function appendRows(rows: Int32Array, shift: number, into: Int32Array, count: number): number {
  // @unrolled
  for (let at = 0; at < rows.length; at++) into[count + at] = rows[at] + shift;
  return count + rows.length;
}

// Reads the wanted columns of the rows that may be wanted.
import type { Settings } from '../../settings.js';
import type { ExpansionCheck } from '../../storage/expansion.js';
import type { ByteRange, Ranges } from '../../storage/source.js';
import type { Task } from '../../task.js';
import type { StructType } from '../../types/data-type.js';
import type { ColumnPath } from '../../vector/predicates.js';
import type { Stream } from '../../vector/stream.js';
import type { RowFilter } from '../../vector/table.js';
import type { Vector } from '../../vector/vector.js';
import { reportingDamage } from '../binary/damage.js';
import { usesJulianDates } from '../binary/julian.js';
import type { FileRequest } from '../format.js';
import type { Footer } from './footer.js';
import type { ColumnChunk, RowGroup } from './metadata.js';
import { ColumnReader } from './read/column-reader.js';
import { type ColumnPlan, planColumn } from './read/columns.js';
import { AdaptiveFilters, type BatchSizes, LateDecoder } from './read/late-decoding.js';
import { LeafReader } from './read/leaf-reader.js';
import type { LeafReading } from './read/page-opener.js';
import { type Column, type Leaf, childFor } from './schema.js';
import { type RowRange, Skipping, type Tested } from './skipping.js';

/** A large row group is read in splits of so many rows. */
export const SPLIT_ROWS = 2 ** 17;
/** Batches of wide rows are kept to about this size. */
const MOST_BATCH_BYTES = 2 ** 24;
/** Where few rows pass the filters, a batch is made from up to so many times its usual rows. */
const MOST_REDUCTION = 8;

export interface ParquetScan {
  readonly schema: StructType;
  readonly request: FileRequest;
  readonly settings: Settings;
  readonly check: ExpansionCheck;
  /** Whether the user gave the schema. */
  readonly isDeclared: boolean;
  /** The rows of the file to read, if not all. */
  readonly rows?: RowRange;
}

function chunkOf(group: RowGroup, { index }: Leaf): ColumnChunk {
  const chunk = group.chunks[index];
  if (!chunk) throw new RangeError('a column is missing, encrypted, or in another file');
  return chunk;
}

function testedBy({ column, path = [] }: ColumnPath, root: Column, scan: ParquetScan): Tested | undefined {
  if (!scan.request.columns.includes(column)) return undefined;
  let { type, stored }: { type: Tested['type']; stored?: Column } = { type: scan.schema, stored: root };
  for (const index of [column, ...path]) {
    if (type.kind !== 'struct' || (stored && stored.kind !== 'struct')) return undefined;
    stored &&= childFor(stored, type.fields[index], scan.settings.caseSensitive);
    type = type.fields[index].dataType;
  }
  if (!stored) return { type };
  return stored.kind === 'leaf' ? { leaf: stored, type } : undefined;
}

/** The filters whose columns are all in the file's part of the request, with those as positions in it. */
function ownFilters({ columns, filters = [] }: FileRequest): RowFilter[] {
  return filters
    .map(({ columns: own, select, mayGoFirst }) => ({
      columns: own.map((column) => columns.indexOf(column)),
      select,
      mayGoFirst,
    }))
    .filter((filter) => !filter.columns.includes(-1));
}

function clipped(ranges: readonly RowRange[], [first, last]: RowRange): RowRange[] {
  return ranges
    .map(([start, end]): RowRange => [Math.max(start, first), Math.min(end, last)])
    .filter(([start, end]) => start < end);
}

const coversAll = (ranges: readonly RowRange[], { rows }: RowGroup): boolean =>
  ranges.length === 1 && ranges[0][1] - ranges[0][0] === rows;

class FileScan {
  private readonly plans: readonly (ColumnPlan | undefined)[];
  private readonly leaves: readonly Leaf[];
  private readonly skipping: Skipping;
  private filters?: AdaptiveFilters;

  constructor(
    private readonly file: Ranges,
    private readonly footer: Footer,
    private readonly scan: ParquetScan,
  ) {
    const { schema, request, settings, isDeclared } = scan;
    const { caseSensitive } = settings;
    const options = { caseSensitive, isJulian: usesJulianDates(footer.notes), readsForeign: isDeclared };
    this.plans = request.columns.map((index) => {
      const column = childFor(footer.root, schema.fields[index], caseSensitive);
      return column && planColumn(column, schema.fields[index].dataType, options, request.fields?.get(index));
    });
    this.leaves = this.plans.flatMap((plan) => plan?.leaves.map(({ leaf }) => leaf) ?? []);
    this.skipping = new Skipping(request.predicates, (test) => testedBy(test, footer.root, scan), options.isJulian);
  }

  *run(): Stream {
    for (const { group, ranges } of yield* this.choose()) yield* this.readGroup(group, ranges);
  }

  private candidates(): { group: RowGroup; within: RowRange }[] {
    const [from, to] = this.scan.rows ?? [0, Infinity];
    const candidates: { group: RowGroup; within: RowRange }[] = [];
    let first = 0;
    for (const group of this.footer.groups) {
      const isMet = first < to && from < first + group.rows && group.rows > 0;
      if (isMet && this.skipping.mayMatch(group))
        candidates.push({ group, within: [Math.max(0, from - first), Math.min(group.rows, to - first)] });
      first += group.rows;
    }
    return candidates;
  }

  private *choose(): Task<{ group: RowGroup; ranges: RowRange[] }[]> {
    const { file, skipping } = this;
    const candidates = this.candidates();
    file.expect?.(candidates.flatMap(({ group }) => skipping.indexRanges(group)));
    const chosen: { group: RowGroup; ranges: RowRange[] }[] = [];
    for (const { group, within } of candidates) {
      const ranges = clipped(yield* skipping.rowsByPages(file, group), within);
      if (ranges.length > 0) chosen.push({ group, ranges });
    }
    file.expect?.(chosen.flatMap(({ group, ranges }) => (coversAll(ranges, group) ? this.bytesOf(group) : [])));
    return chosen;
  }

  private bytesOf(group: RowGroup): ByteRange[] {
    const chunks = this.leaves.map((leaf) => chunkOf(group, leaf)).sort((left, right) => left.start - right.start);
    return chunks.map(({ start, end }) => [start, Math.min(end, this.file.size)]);
  }

  private readersOf(group: RowGroup, isSparse: boolean): ColumnReader[] {
    const { file, scan } = this;
    const open = (reading: LeafReading): LeafReader =>
      new LeafReader(reading, { file, chunk: chunkOf(group, reading.leaf), check: scan.check, isSparse });
    return this.plans.map((plan) => new ColumnReader(plan, plan?.leaves.map(open) ?? []));
  }

  private sizesOf(group: RowGroup): BatchSizes {
    const rowBytes = this.leaves.reduce((sum, leaf) => sum + chunkOf(group, leaf).unpackedSize, 0) / group.rows;
    const { batchSize } = this.scan.request;
    const most = Math.min(batchSize * MOST_REDUCTION, Math.ceil(MOST_BATCH_BYTES / Math.max(1, rowBytes)));
    return { usual: Math.min(batchSize, most), most };
  }

  private currentFilters(): AdaptiveFilters {
    if (!this.filters || this.filters.isStale)
      this.filters = new AdaptiveFilters(ownFilters(this.scan.request), this.plans.length);
    return this.filters;
  }

  private mayMatchEntries(group: RowGroup, readers: readonly ColumnReader[]): Task<boolean> {
    const leafReaders = readers.flatMap(({ leaves }) => leaves);
    return this.skipping.mayMatchEntries(group, (leaf) => entriesOf(leafReaders[this.leaves.indexOf(leaf)]));
  }

  /** V8 optimises what is resumed for each batch, so the setting up is kept out of it. */
  private *readGroup(group: RowGroup, ranges: readonly RowRange[]): Stream {
    const readers = this.readersOf(group, !coversAll(ranges, group));
    try {
      if (!(yield* this.mayMatchEntries(group, readers))) return;
      const sizes = this.sizesOf(group);
      for (const range of ranges) {
        for (let start = range[0], end; start < range[1]; start = end) {
          end = Math.min(range[1], start + SPLIT_ROWS - (start % SPLIT_ROWS));
          yield* new LateDecoder(readers, this.currentFilters(), sizes).batches(start, end);
        }
      }
    } finally {
      closeAll(readers);
    }
  }
}

function* entriesOf(reader: LeafReader | undefined): Task<Vector | undefined> {
  return reader && (yield* reader.dictionary())?.entries;
}

function closeAll(readers: readonly ColumnReader[]): void {
  for (const reader of readers) for (const leaf of reader.leaves) leaf.close();
}

function* runScan(file: Ranges, footer: Footer, scan: ParquetScan): Stream {
  yield* new FileScan(file, footer, scan).run();
}

export function scanParquet(file: Ranges, footer: Footer, scan: ParquetScan): Stream {
  return reportingDamage('Parquet', runScan(file, footer, scan));
}

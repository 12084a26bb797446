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
import { LateDecoder } from './read/late-decoding.js';
import { LeafReader } from './read/leaf-reader.js';
import { type Column, type Leaf, childFor } from './schema.js';
import { type RowRange, Skipping, type Tested } from './skipping.js';

/** A large row group is read in splits of so many rows. Each learns anew which filters pay. */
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
    .map((filter) => ({ ...filter, columns: filter.columns.map((column) => columns.indexOf(column)) }))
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
  private readonly filters: readonly RowFilter[];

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
    this.filters = ownFilters(request);
  }

  *run(): Stream {
    const { file, footer, skipping } = this;
    const [from, to] = this.scan.rows ?? [0, Infinity];
    const candidates: { group: RowGroup; within: RowRange }[] = [];
    let first = 0;
    for (const group of footer.groups) {
      const within: RowRange = [Math.max(0, from - first), Math.min(group.rows, to - first)];
      if (within[0] < within[1] && skipping.mayMatch(group)) candidates.push({ group, within });
      first += group.rows;
    }
    file.expect?.(candidates.flatMap(({ group }) => skipping.indexRanges(group)));
    const chosen: { group: RowGroup; ranges: RowRange[] }[] = [];
    for (const { group, within } of candidates) {
      const ranges = clipped(yield* skipping.rowsByPages(file, group), within);
      if (ranges.length > 0) chosen.push({ group, ranges });
    }
    file.expect?.(chosen.flatMap(({ group, ranges }) => (coversAll(ranges, group) ? this.bytesOf(group) : [])));
    for (const { group, ranges } of chosen) yield* this.readGroup(group, ranges);
  }

  private bytesOf(group: RowGroup): ByteRange[] {
    const chunks = this.leaves.map((leaf) => chunkOf(group, leaf)).sort((left, right) => left.start - right.start);
    return chunks.map(({ start, end }) => [start, Math.min(end, this.file.size)]);
  }

  private *readGroup(group: RowGroup, ranges: readonly RowRange[]): Stream {
    const { file, scan } = this;
    const isSparse = !coversAll(ranges, group);
    const leaves = new Map<Leaf, LeafReader>();
    const readers = this.plans.map((plan) => {
      const own = (plan?.leaves ?? []).map((reading) => {
        const reader = new LeafReader(reading, {
          file,
          chunk: chunkOf(group, reading.leaf),
          check: scan.check,
          isSparse,
        });
        leaves.set(reading.leaf, reader);
        return reader;
      });
      return new ColumnReader(plan, own);
    });
    function* entriesOf(leaf: Leaf): Task<Vector | undefined> {
      const reader = leaves.get(leaf);
      return reader && (yield* reader.dictionary())?.entries;
    }
    const rowBytes = this.leaves.reduce((sum, leaf) => sum + chunkOf(group, leaf).unpackedSize, 0) / group.rows;
    const { batchSize } = scan.request;
    const most = Math.min(batchSize * MOST_REDUCTION, Math.ceil(MOST_BATCH_BYTES / Math.max(1, rowBytes)));
    const sizes = { usual: Math.min(batchSize, most), most };
    try {
      if (!(yield* this.skipping.mayMatchEntries(group, entriesOf))) return;
      for (const [first, last] of ranges) {
        for (let start = first; start < last;) {
          const end = Math.min(last, start + SPLIT_ROWS - (start % SPLIT_ROWS));
          const decoder = new LateDecoder(readers, this.filters, sizes);
          for (let length; start < end; start += length) {
            length = yield* decoder.lengthFrom(start, end - start);
            yield yield* decoder.read(start, length);
          }
        }
      }
    } finally {
      for (const reader of readers) for (const leaf of reader.leaves) leaf.close();
    }
  }
}

export function scanParquet(file: Ranges, footer: Footer, scan: ParquetScan): Stream {
  function* run(): Stream {
    yield* new FileScan(file, footer, scan).run();
  }
  return reportingDamage('Parquet', run());
}

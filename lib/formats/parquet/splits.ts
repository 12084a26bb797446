// Cuts a Parquet file into morsels: some row groups, or a part of a large one.
import { locate } from '../../errors/place.js';
import type { Settings } from '../../settings.js';
import { expansionCheck } from '../../storage/expansion.js';
import type { Ranges, Source } from '../../storage/source.js';
import type { Task } from '../../task.js';
import type { StructField } from '../../types/data-type.js';
import type { Stream } from '../../vector/stream.js';
import type { DiskFile, Extent } from '../../vector/table.js';
import { splitSize, reopened } from '../extents.js';
import type { FileRequest, SettledContext } from '../format.js';
import { type Footer, readFooter } from './footer.js';
import type { RowGroup } from './metadata.js';
import { SPLIT_ROWS, scanParquet } from './scan.js';
import { type Leaf, childFor, leavesOf } from './schema.js';

/** Row groups are joined into one split up to this many rows, however well they are compressed. */
const MOST_ROWS = 2 ** 16;
/** What a part of a row group may have to unpack of one column, only to reach its first row. */
const MOST_WASTED_BYTES = 2 ** 21;
const BYTES_PER_LOCATION = 12;
const MOST_SPLITS = 2 ** 14;
const BYTES_PER_VALUE = 8;
/** Setting up a morsel costs as much as scanning a narrow row group. So one may decode this many times a split's size. */
const MOST_DECODED = 5;
/** Splits are joined into no fewer morsels than this, each of at most a `GUIDE`th of the rows that are left. */
const [FEWEST_JOINED, GUIDE] = [12, 4];

/** The splits of a file come one after another, so each thread reads its footer once. */
let latest: WeakMap<DiskFile, Footer> | undefined;

const rangesOf = (disk: DiskFile): Ranges => ({ size: disk.size, ...reopened(disk).open() });

function* footerOf(disk: DiskFile): Task<Footer> {
  const known = latest?.get(disk);
  if (known) return known;
  const ranges = rangesOf(disk);
  try {
    const footer = yield* readFooter(ranges);
    latest = new WeakMap([[disk, footer]]);
    return footer;
  } finally {
    ranges.close();
  }
}

/** Whether each column has small pages, and a way to pass them unread. In a list, only the offset index is one. */
function canSplit(group: RowGroup, leaves: readonly Leaf[]): boolean {
  return leaves.every((leaf) => {
    const { unpackedSize = 0, dataPages, offsetIndex } = group.chunks[leaf.index] ?? {};
    const indexed = offsetIndex && (dataPages ?? Math.ceil((offsetIndex[1] - offsetIndex[0]) / BYTES_PER_LOCATION));
    const pages = indexed ?? (leaf.repetition === 0 ? dataPages : undefined) ?? 1;
    return unpackedSize / pages <= MOST_WASTED_BYTES;
  });
}

/** The rows at which the file can be cut into splits of about the usual size. The last is its end. */
function edgesOf({ groups, root }: Footer, mostRows: number): number[] {
  const leaves = leavesOf(root);
  const edges: number[] = [];
  let end = 0;
  for (const group of groups) {
    // A footer can claim any number of rows.
    const isSplit = group.rows <= MOST_SPLITS * SPLIT_ROWS && canSplit(group, leaves);
    for (let row = SPLIT_ROWS; isSplit && row + SPLIT_ROWS / 2 <= group.rows; row += SPLIT_ROWS) edges.push(end + row);
    end += group.rows;
    if (end - (edges.at(-1) ?? 0) >= mostRows) edges.push(end);
  }
  return edges.at(-1) === end ? edges : [...edges, end];
}

/** The memory that scanning some columns of the whole file goes through. */
function decodedBytes({ groups, root }: Footer, fields: readonly StructField[]): number {
  let bytes = 0;
  for (const field of fields) {
    const column = childFor(root, field, false);
    for (const { index } of column ? leavesOf(column) : [])
      for (const { rows, chunks } of groups) bytes += (chunks[index]?.unpackedSize ?? 0) + rows * BYTES_PER_VALUE;
  }
  return bytes;
}

/** Guided scheduling: splits are joined up to `mostRows`, and less towards the end, so that threads finish together. */
function guided(edges: readonly number[], mostRows: number): number[] {
  const total = edges[edges.length - 1];
  let start = 0;
  return edges.filter((edge, at) => {
    const isKept = at + 1 === edges.length || edges[at + 1] - start > Math.min(mostRows, (total - start) / GUIDE);
    if (isKept) start = edge;
    return isKept;
  });
}

/** Their `start` and `end` count the file's rows. */
export function* extentsOf(
  { disk }: Source,
  fields: readonly StructField[],
  settings: Settings,
  isDeclared: boolean,
): Task<Extent[] | undefined> {
  if (!disk) return undefined;
  const footer = yield* footerOf(disk);
  const total = footer.groups.reduce((sum, { rows }) => sum + rows, 0);
  const splitOf = (bytes: number): number => Math.max(1, (total * splitSize(settings)) / Math.max(1, bytes));
  const edges = guided(
    edgesOf(footer, Math.min(MOST_ROWS, splitOf(disk.size))),
    Math.min(total / FEWEST_JOINED, MOST_DECODED * splitOf(decodedBytes(footer, fields))),
  );
  return edges.map((end, at) => {
    const start = edges[at - 1] ?? 0;
    const bytes = Math.floor(((end - start) * disk.size) / Math.max(1, total));
    return { file: disk, start, end, bytes, rows: end - start, detail: isDeclared };
  });
}

export function* scanExtent(
  { file, start, end, detail }: Extent,
  request: FileRequest,
  { schema, settings }: SettledContext,
): Stream {
  const check = expansionCheck(file.path, settings);
  const footer = yield* footerOf(file);
  const ranges = rangesOf(file);
  try {
    yield* scanParquet(ranges, footer, {
      schema,
      request,
      settings,
      check,
      isDeclared: detail === true,
      rows: [start, end],
    });
  } catch (error) {
    throw locate(error, file.path);
  } finally {
    ranges.close();
  }
}

// Cuts a Parquet file into morsels: a few small row groups, one of the usual size, or a part of a large one.
import { locate } from '../../errors/place.js';
import type { Settings } from '../../settings.js';
import { expansionCheck } from '../../storage/expansion.js';
import type { Ranges, Source } from '../../storage/source.js';
import type { Task } from '../../task.js';
import type { Stream } from '../../vector/stream.js';
import type { DiskFile, Extent } from '../../vector/table.js';
import { splitSize, reopened } from '../extents.js';
import type { FileRequest, SettledContext } from '../format.js';
import { type Footer, readFooter } from './footer.js';
import type { RowGroup } from './metadata.js';
import { SPLIT_ROWS, scanParquet } from './scan.js';
import { type Leaf, leavesOf } from './schema.js';

/** Row groups are joined into one split up to this many rows, however well they are compressed. */
const MOST_ROWS = 2 ** 16;
/** What a part of a row group may have to unpack of one column, only to reach its first row. */
const MOST_WASTED_BYTES = 2 ** 21;
const BYTES_PER_LOCATION = 12;
const MOST_SPLITS = 2 ** 14;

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

/** Their `start` and `end` count the file's rows. */
export function* extentsOf({ disk }: Source, settings: Settings, isDeclared: boolean): Task<Extent[] | undefined> {
  if (!disk) return undefined;
  const { groups, root } = yield* footerOf(disk);
  const leaves = leavesOf(root);
  const total = groups.reduce((sum, { rows }) => sum + rows, 0);
  const bytesOf = (rows: number): number => Math.floor((rows * disk.size) / Math.max(1, total));
  const extents: Extent[] = [];
  let [start, end] = [0, 0];
  const cut = (at: number): void => {
    extents.push({ file: disk, start, end: at, bytes: bytesOf(at - start), rows: at - start, detail: isDeclared });
    start = at;
  };
  for (const group of groups) {
    // A footer can claim any number of rows.
    const isSplit = group.rows <= MOST_SPLITS * SPLIT_ROWS && canSplit(group, leaves);
    for (let row = SPLIT_ROWS; isSplit && row + SPLIT_ROWS / 2 <= group.rows; row += SPLIT_ROWS) cut(end + row);
    end += group.rows;
    if (bytesOf(end - start) >= splitSize(settings) || end - start >= MOST_ROWS) cut(end);
  }
  if (end > start || extents.length === 0) cut(end);
  return extents;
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

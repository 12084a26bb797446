// Reads a Parquet file a few row groups at a time.
import type { Settings } from '../../settings.js';
import type { Task } from '../../task.js';
import type { Stream } from '../../vector/stream.js';
import type { DiskFile, Extent } from '../../vector/table.js';
import { pieceSize, reopened } from '../extents.js';
import type { Ranges, Source } from '../../storage/source.js';
import { type Footer, readFooter } from './footer.js';
import { type ParquetScan, scanParquet } from './scan.js';

/** Row groups are joined into one piece up to this many rows, however well they are compressed. */
const MOST_ROWS = 2 ** 16;
/** The pieces of a file come one after another, so each thread reads its footer once. */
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

export function* rowGroupExtents({ disk }: Source, settings: Settings): Task<Extent[] | undefined> {
  if (!disk) return undefined;
  const groups = (yield* footerOf(disk)).metadata.row_groups;
  const bytesPerRow =
    disk.size /
    Math.max(
      1,
      groups.reduce((sum, group) => sum + Number(group.num_rows), 0),
    );
  const extents: Extent[] = [];
  let [start, rows] = [0, 0];
  groups.forEach((group, index) => {
    rows += Number(group.num_rows);
    const bytes = Math.floor(rows * bytesPerRow);
    if (bytes < pieceSize(settings) && rows < MOST_ROWS && index + 1 < groups.length) return;
    extents.push({ file: disk, start, end: index + 1, bytes, rows });
    [start, rows] = [index + 1, 0];
  });
  return extents;
}

export function* scanRowGroups({ file, start, end }: Extent, scan: ParquetScan): Stream {
  const footer = yield* footerOf(file);
  const metadata = { ...footer.metadata, row_groups: footer.metadata.row_groups.slice(start, end) };
  const ranges = rangesOf(file);
  try {
    yield* scanParquet(ranges, { ...footer, metadata }, scan);
  } finally {
    ranges.close();
  }
}

// Cuts files of lines into stretches that can be read apart. A cut may fall inside a record, such as a quoted cell. The
// stretch before it then ends in a damaged record, so only a reader that fails on damage may use them.
import { platform } from '#platform';
import type { Settings } from '../settings.js';
import type { Task } from '../task.js';
import type { DiskFile, Extent } from '../vector/table.js';
import type { ReadContext } from './format.js';
import { fileParseMode } from './parse-mode.js';
import { ENCODING_HEAD_SIZE, UTF8_MARK, markedEncoding, wideEncoding } from './text/encodings.js';
import { type Chunks, type Source, rangesOfBytes } from '../storage/source.js';
import { type Stored, fileSystemFor, storedChunks, storedFile, storedRange } from '../storage/stored.js';
import { codecOf } from '../storage/unpack.js';

const LEAST_SPLITS = 4;
const LINE_SEARCH = 2 ** 16;
const LINE_FEED = 10;

export const splitSize = (settings: Settings): number => settings.count('flintframe.files.pieceSize');

export function isWorthSplitting(size: number, settings: Settings, rows = 0): boolean {
  const hasManyRows = rows > settings.count('flintframe.morselRows');
  return platform.threads !== undefined && (hasManyRows || size >= LEAST_SPLITS * splitSize(settings));
}

/** Whether the files are large enough to be read in splits, and lie where any thread can open them. */
export function areWorthSplitting(files: readonly Source[], settings: Settings, rows?: number): boolean {
  const size = files.reduce((sum, file) => sum + file.size, 0);
  return isWorthSplitting(size, settings, rows) && files.every(({ disk }) => disk);
}

/** The file was found by a session that may read it. @nodeOnly */
export function reopened({ path, size, modified }: DiskFile): Stored {
  return storedFile(fileSystemFor(path, { allowFileAccess: true }), path, { isFolder: false, size, modified });
}

/**
 * @param cutIn Picks the line feed among some bytes after which a record most likely begins, or gives -1.
 * @nodeOnly
 */
export function* lineExtents(
  { disk }: Source,
  context: ReadContext,
  cutIn = (bytes: Uint8Array): number => bytes.indexOf(LINE_FEED),
): Task<Extent[] | undefined> {
  const { options, settings, sparkDefaults } = context;
  const isPlain = !sparkDefaults && !['encoding', 'charset', 'lineSep', 'multiLine'].some((name) => options.has(name));
  if (!disk || !isPlain || fileParseMode(context) !== 'FAILFAST') return undefined;
  const stored = reopened(disk);
  const read = (start: number, count: number): Task<Uint8Array> =>
    storedRange(stored, start, Math.min(disk.size, start + count));
  const head = yield* read(0, ENCODING_HEAD_SIZE);
  if ((markedEncoding(head) ?? wideEncoding(head) ?? 'UTF-8') !== 'UTF-8' || codecOf(head)) return undefined;
  const extents: Extent[] = [];
  for (let start = markedEncoding(head) ? UTF8_MARK.length : 0, end; start < disk.size; start = end) {
    end = Math.min(disk.size, start + splitSize(settings));
    const lineEnd = cutIn(yield* read(end, LINE_SEARCH));
    if (lineEnd < 0 && end + LINE_SEARCH < disk.size) return undefined;
    end = lineEnd < 0 ? disk.size : end + lineEnd + 1;
    extents.push({ file: disk, start, end, bytes: end - start });
  }
  return extents;
}

function* markedChunks(stored: Stored, start: number, end: number): Chunks {
  yield UTF8_MARK;
  yield* storedChunks(stored, start, end);
}

/**
 * A stretch as a file of its own. It begins with UTF-8's mark, so that other encodings fail and are never guessed.
 * @nodeOnly
 */
export function sourceOfLines({ file, start, end }: Extent): Source {
  const stored = reopened(file);
  return {
    name: stored.name,
    uri: stored.uri,
    size: end - start,
    modified: stored.modified,
    chunks: () => markedChunks(stored, start, end),
    *ranges() {
      return rangesOfBytes(stored.name, yield* storedRange(stored, start, end));
    },
  };
}

// Files as they are stored: the interface to their bytes, and those on a disk, in memory and in a Blob.
import { platform } from '#platform';
import { fileAccessDenied, fileChanged, noFileSystem, unreadableFile } from '../errors/files.js';
import { SparkError, causedBy } from '../errors/spark-error.js';
import { excerpt, withoutSecrets } from '../errors/text.js';
import type { Environment } from '../plan/environment.js';
import type { FileStatus, FileSystem } from '../platform/platform.js';
import { type Task, isPauseDue, wait } from '../task.js';
import type { Progress } from '../vector/table.js';
import { CHUNK_SIZE, type Chunks, type Ranges, type Source, checkRange, rangesOfBytes } from './source.js';

export interface StoredRanges extends Pick<Ranges, 'expect' | 'close'> {
  /** It may use `spare`, which has room for the range, for its result. */
  read(start: number, end: number, spare?: Uint8Array): Task<Uint8Array>;
  /** Of a stream: as much as has come and fits in `spare`, which is nothing only at the end. */
  readSome?(start: number, spare: Uint8Array): Task<Uint8Array>;
}

export interface Stored extends Pick<Source, 'name' | 'uri' | 'size' | 'modified' | 'disk' | 'encoding' | 'prefetch'> {
  /** It is taken to be neither compressed nor an archive. */
  readonly isPlain?: boolean;
  /** Of a stream: whether `size` is only a guess so far. */
  isSizeGuessed?(): boolean;
  /** Of a stream: as `sizeOf`. */
  measure?(most: number): Task<number>;
  open(): StoredRanges;
}

/** The file system, if the session may use it and it can serve the path. */
export function fileSystemFor(path: string, { allowFileAccess }: Pick<Environment, 'allowFileAccess'>): FileSystem {
  if (!allowFileAccess) throw fileAccessDenied(path);
  if (!platform.files || /^(?!file:)[a-z][a-z\d+.-]+:\/\//i.test(path)) throw noFileSystem(path);
  return platform.files;
}

/** Turns an error of the system or of a library into one of ours. */
export function asFileError(error: unknown, name: string, failure = unreadableFile): SparkError {
  if (error instanceof SparkError) return error;
  const reason = error instanceof Error && error.cause instanceof Error ? error.cause : error;
  return causedBy(
    failure(name, `${excerpt(withoutSecrets(reason instanceof Error ? reason.message : String(reason)))}.`),
    error,
  );
}

export function guarded<Result>(name: string, work: () => Result, failure = unreadableFile): Result {
  try {
    return work();
  } catch (error) {
    throw asFileError(error, name, failure);
  }
}

/** As Hadoop spells a path in a URI. */
export function escapedPath(path: string): string {
  return path.replace(/[^\w!$&'()*+,./:;=@~\u0080-\uffff-]/g, encodeURIComponent);
}

function* readRange(
  file: ReturnType<FileSystem['open']>,
  path: string,
  start: number,
  end: number,
  spare?: Uint8Array,
): Task<Uint8Array> {
  checkRange(path, file.status.size, start, end);
  if (isPauseDue()) yield;
  const bytes = spare?.subarray(0, end - start) ?? new Uint8Array(end - start);
  for (let at = 0, count; at < bytes.length; at += count) {
    count = guarded(path, () => file.read(bytes.subarray(at), start + at));
    if (count === 0) throw fileChanged(path);
  }
  return bytes;
}

/** @nodeOnly */
export function storedFile(files: FileSystem, path: string, { size, modified }: FileStatus): Stored {
  const escaped = escapedPath(path);
  function open(): StoredRanges {
    if (!files.status(path)) throw fileChanged(path);
    const file = files.open(path);
    const { status } = file;
    if (status.size !== size || status.modified !== modified) {
      file.close();
      throw fileChanged(path);
    }
    return {
      read: (start, end, spare) => readRange(file, path, start, end, spare),
      close: () => file.close(),
    };
  }
  const uri = `file:${escaped.startsWith('/') ? '' : '/'}${escaped}`;
  return { name: path, uri, size, modified, disk: { path, size, modified }, open: () => guarded(path, open) };
}

export function storedBytes(given: Uint8Array, name = '(bytes)', uri = ''): Stored {
  // A Buffer's `slice` does not copy, and a second class of array would slow every loop that sees it.
  const bytes = new Uint8Array(given.buffer, given.byteOffset, given.length);
  return { name, uri, size: bytes.length, modified: 0, open: () => rangesOfBytes(name, bytes) };
}

export function storedBlob(blob: Blob & Partial<Pick<File, 'name' | 'lastModified'>>): Stored {
  const { name = '(Blob)', size, lastModified = 0 } = blob;
  function* read(start: number, end: number): Task<Uint8Array> {
    checkRange(name, size, start, end);
    try {
      return new Uint8Array(yield* wait(blob.slice(start, end).arrayBuffer()));
    } catch (error) {
      throw asFileError(error, name);
    }
  }
  return { name, uri: blob.name ?? '', size, modified: lastModified, open: () => ({ read, close: () => undefined }) };
}

/** The exact size, or `most` if that is less. */
export function* sizeOf(stored: Stored, most = Infinity): Task<number> {
  return stored.measure ? yield* stored.measure(most) : Math.min(most, stored.size);
}

export function* storedRange(stored: Stored, start: number, end: number): Task<Uint8Array> {
  const ranges = stored.open();
  try {
    return yield* ranges.read(start, end);
  } finally {
    ranges.close();
  }
}

/** Enough to tell how a file is packed. */
export const HEAD_SIZE = 10;

export function* headOf(stored: Stored): Task<Uint8Array> {
  return yield* storedRange(stored, 0, yield* sizeOf(stored, HEAD_SIZE));
}

/** An `end` of Infinity is the end of a stream. */
export function* storedChunks(stored: Stored, start: number, end: number, progress?: Progress): Chunks {
  const ranges = stored.open();
  try {
    ranges.expect?.([[start, end]]);
    const spare = new Uint8Array(Math.max(0, Math.min(CHUNK_SIZE, end - start)));
    for (let at = start; at < end;) {
      const chunk = yield* end === Infinity && ranges.readSome
        ? ranges.readSome(at, spare)
        : ranges.read(at, Math.min(end, at + CHUNK_SIZE), spare);
      if (chunk.length === 0) return;
      at += chunk.length;
      if (progress) progress.bytes += chunk.length;
      yield chunk;
    }
  } finally {
    ranges.close();
  }
}

export function storedContent(stored: Stored, progress?: Progress): Chunks {
  return storedChunks(stored, 0, stored.measure ? Infinity : stored.size, progress);
}

// Files as they are stored: on a disk, in memory, in a Blob or behind a URL.
import { platform } from '#platform';
import { fileAccessDenied, fileChanged, noFileSystem, pathNotFound, unreadableFile } from '../errors/files.js';
import { limitExceeded } from '../errors/general.js';
import { SparkError, causedBy } from '../errors/spark-error.js';
import { excerpt, quoteValue } from '../errors/text.js';
import type { Environment } from '../plan/environment.js';
import type { FileStatus, FileSystem } from '../platform/platform.js';
import type { Settings } from '../settings.js';
import { type Task, wait } from '../task.js';
import { joinBytes } from '../bytes.js';
import { type Source, checkRange, rangesOfBytes } from './source.js';

export interface StoredRanges {
  /** It may use `spare`, which has room for the range, for its result. */
  read(start: number, end: number, spare?: Uint8Array): Task<Uint8Array>;
  close(): void;
}

export interface Stored extends Pick<Source, 'name' | 'uri' | 'size' | 'modified' | 'disk'> {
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
  return causedBy(failure(name, `${excerpt(reason instanceof Error ? reason.message : String(reason))}.`), error);
}

export function guarded<Result>(name: string, work: () => Result, failure = unreadableFile): Result {
  try {
    return work();
  } catch (error) {
    throw asFileError(error, name, failure);
  }
}

export function storedFile(files: FileSystem, path: string, { size, modified }: FileStatus): Stored {
  const escaped = path.replace(/[^\w!$&'()*+,./:;=@~\u0080-\uffff-]/g, encodeURIComponent);
  function open(): StoredRanges {
    if (!files.status(path)) throw fileChanged(path);
    const file = files.open(path);
    const { status } = file;
    if (status.size !== size || status.modified !== modified) {
      file.close();
      throw fileChanged(path);
    }
    return {
      *read(start, end, spare) {
        checkRange(path, size, start, end);
        yield;
        const bytes = spare?.subarray(0, end - start) ?? new Uint8Array(end - start);
        for (let at = 0, count; at < bytes.length; at += count) {
          count = guarded(path, () => file.read(bytes.subarray(at), start + at));
          if (count === 0) throw fileChanged(path);
        }
        return bytes;
      },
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

export function isUrl(path: string): boolean {
  return /^https?:\/\//i.test(path);
}

/** Fetches once, so that inference and every scan see the same bytes. */
export function* download(url: string, settings: Settings): Task<Stored> {
  // Passwords and signed queries stay out of messages and plans.
  const name = url.replace(/\/\/[^/]*@/, '//').replace(/[?#].*/s, '');
  const setting = 'flintframe.limit.downloadSize';
  const limit = settings.count(setting);
  const stop = new AbortController();
  try {
    if (/^[^/]*\/\/[^/]*@/.test(url)) throw unreadableFile(name, 'A URL cannot hold a user or a password.');
    const response = yield* wait(fetch(url, { signal: stop.signal }));
    if (response.status === 404) throw pathNotFound(name);
    if (!response.ok || response.status === 206) throw unreadableFile(name, `The server answered ${response.status}.`);
    const parts: Uint8Array[] = [];
    const reader = response.body?.getReader();
    for (let size = 0; reader;) {
      const { done, value } = yield* wait(reader.read());
      if (done) break;
      if ((size += value.length) > limit) throw limitExceeded(`The size of ${quoteValue(name)}`, limit, setting);
      parts.push(value);
    }
    return storedBytes(joinBytes(parts), name, name);
  } catch (error) {
    throw asFileError(error, name);
  } finally {
    stop.abort();
  }
}

// The one interface to the places that have paths: a disk, an HTTP server and an S3 bucket.
import { fileAccessDenied } from '../errors/files.js';
import type { Environment } from '../plan/environment.js';
import type { FileStatus } from '../platform/platform.js';
import { type Task, wait } from '../task.js';
import { diskStore } from './disk.js';
import type { Sink } from './sink.js';
import { type Stored, fileSystemFor } from './stored.js';

export interface Entry extends FileStatus {
  readonly path: string;
}

/** Which of a folder's entries to list. `prefix` and `after` only spare a server the names that `isWanted` refuses. */
export interface Listing {
  readonly prefix?: string;
  readonly after?: string;
  isWanted(name: string): boolean;
}

/** Paths are absolute, with `/` between their parts. Failures are SparkErrors. */
export interface Store {
  /** HTTP has no folders, and cannot be written. */
  readonly kind: 'disk' | 'http' | 's3';
  absolute(path: string): string;
  status(path: string): Task<FileStatus | undefined>;
  /** In order of name. What is no folder has no entries. */
  list(folder: string, listing: Listing): Task<Entry[]>;
  /** The files at any depth under a folder, but for hidden ones and those in hidden folders. */
  walk(folder: string): Task<Entry[]>;
  file(path: string, status: FileStatus): Stored;
  /**
   * It runs under `whenReady`.
   * @param replaces All that is at the path may be deleted.
   */
  stage(path: string, replaces: boolean): Staging;
}

/**
 * Says, for what is at the target now, which paths the output replaces. They are relative to the target, and `''` is the
 * whole of it. A path with no output is deleted.
 */
export type CommitPlan = (old: FileStatus | undefined) => Task<readonly string[]>;

/** The output of one write, which no reader sees before the commit. It must be closed. */
export interface Staging {
  readonly target: string;
  /** @param file Relative to the target, or `''` if that is one file. */
  sink(file: string): Sink;
  /** Waits until the sinks can take more. */
  drain(): Task<void>;
  /** Takes the one file out of the output, to be read while another is written in its place. */
  withdraw?(): Stored;
  commit(plan: CommitPlan): Task<void>;
  /** Clears away what was not committed. That goes on even if nobody waits for it. */
  close(): Promise<void> | undefined;
}

export type StoreRights = Pick<Environment, 'settings' | 'allowFileAccess' | 'credentials'>;

export interface UrlOptions {
  readonly headers?: ReadonlyMap<string, string>;
  /** The files will be read by ranges, not from start to end. */
  readonly byRanges?: boolean;
}

export function isUrl(path: string): boolean {
  return /^https?:\/\//i.test(path);
}

export function* storeFor(path: string, rights: StoreRights, options: UrlOptions = {}): Task<Store> {
  if (!rights.allowFileAccess) throw fileAccessDenied(path);
  if (isUrl(path)) return (yield* wait(import('./remote/http.js'))).httpStore(path, rights, options);
  if (/^s3a?:\/\//i.test(path)) return (yield* wait(import('./s3/store.js'))).s3Store(path, rights);
  return diskStore(fileSystemFor(path, rights));
}

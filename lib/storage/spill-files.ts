// Temporary files for what does not fit in memory. All is synchronous, and folders and files are plain data that may be
// posted to a worker thread.
import { platform } from '#platform';
import { limitExceeded } from '../errors/general.js';
import { spillFailed } from '../errors/storage.js';
import type { Environment } from '../plan/environment.js';
import type { FileSystem } from '../platform/platform.js';
import { childOf, parentOf } from './glob.js';
import { clearAbandoned, ownedName, ownedPaths } from './leftovers.js';
import { fileSystemFor, guarded } from './stored.js';

const PREFIX = 'flintframe-spill';
const LIMIT = 'flintframe.spill.limit';
/** With no limit given, the rest is left for other programs. */
const SHARE_OF_FREE_SPACE = 0.9;

export type SpillRights = Pick<Environment, 'settings' | 'allowFileAccess'>;

/** The files of one action or one stream, which the limit bounds together. */
export interface SpillFolder {
  readonly path: string;
  readonly limit: number;
  /** One number in shared memory: the bytes of all its files. */
  readonly used: BigInt64Array;
}

/** One thread appends to it. A copy that is posted to another thread can read what was there by then. */
export interface SpillFile {
  readonly folder: SpillFolder;
  readonly path: string;
  size: number;
}

const openFolders = new Set<string>();
let removesAtExit = false;

/** A session without file access spills only into a folder that the program named. */
export function canSpill({ settings, allowFileAccess }: SpillRights): boolean {
  const isAllowed = allowFileAccess || settings.get('flintframe.spill.directory') !== '';
  return platform.files !== undefined && isAllowed && settings.size(LIMIT) !== 0;
}

function onDisk<Result>(folder: string, work: (files: FileSystem) => Result): Result {
  return guarded(folder, () => work(fileSystemFor(folder, { allowFileAccess: true })), spillFailed);
}

/**
 * Call it only if `canSpill`, and `closeSpillFolder` in a `finally`. Only this user can enter the folder.
 * @nodeOnly
 */
export function openSpillFolder({ settings }: SpillRights): SpillFolder {
  const given = settings.get('flintframe.spill.directory') || (platform.files?.temporaryFolder() ?? '');
  return onDisk(given, (files) => {
    const directory = files.absolute(given);
    files.makeFolders(directory);
    clearAbandoned(files, ownedPaths(files, directory, PREFIX));
    if (!removesAtExit) platform.processes?.atExit(() => openFolders.forEach((path) => closeSpillFolder({ path })));
    removesAtExit = true;
    const limit = settings.size(LIMIT) ?? Math.floor(SHARE_OF_FREE_SPACE * files.freeSpace(directory));
    const path = childOf(directory, ownedName(PREFIX));
    files.makeFolder(path, 'private');
    openFolders.add(path);
    return { path, limit, used: new BigInt64Array(new SharedArrayBuffer(8)) };
  });
}

/** Removes the folder with all its files. A thread that still appends to one then fails. @nodeOnly */
export function closeSpillFolder({ path }: Pick<SpillFolder, 'path'>): void {
  try {
    platform.files?.remove(path);
    openFolders.delete(path);
  } catch {
    // A thread made a file meanwhile, or the system holds one. It is tried again when the process ends.
  }
}

/** Nothing is on the disk until the first append. @nodeOnly */
export function createSpillFile(folder: SpillFolder): SpillFile {
  return { folder, path: childOf(folder.path, crypto.randomUUID()), size: 0 };
}

/**
 * Gives the offset at which the bytes begin. Each call opens the file, so hand it tens of kilobytes at a time.
 * @nodeOnly
 */
export function appendToSpillFile(file: SpillFile, bytes: Uint8Array): number {
  const { path, limit, used } = file.folder;
  const added = BigInt(bytes.length);
  try {
    if (Atomics.add(used, 0, added) + added > limit) throw limitExceeded('The size of the spilled data', limit, LIMIT);
    onDisk(parentOf(path), (files) => files.append(file.path, bytes, false));
  } catch (error) {
    Atomics.sub(used, 0, added);
    throw error;
  }
  file.size += bytes.length;
  return file.size - bytes.length;
}

/**
 * @param into Has room for the range, and may be shared memory. Without it, the bytes begin a buffer of their own.
 * @nodeOnly
 */
export function readSpillFile(file: SpillFile, start: number, end: number, into?: Uint8Array): Uint8Array {
  const bytes = into?.subarray(0, end - start) ?? new Uint8Array(end - start);
  if (bytes.length === 0) return bytes;
  return onDisk(parentOf(file.folder.path), (files) => {
    const opened = files.open(file.path);
    try {
      for (let at = 0, count; at < bytes.length; at += count) {
        count = opened.read(bytes.subarray(at), start + at);
        if (count === 0) throw new Error('A file was cut short');
      }
      return bytes;
    } finally {
      opened.close();
    }
  });
}

/** Gives its bytes back to the limit. One thread calls it, with the file at its full size. @nodeOnly */
export function removeSpillFile(file: SpillFile): void {
  onDisk(parentOf(file.folder.path), (files) => files.remove(file.path));
  Atomics.sub(file.folder.used, 0, BigInt(file.size));
  file.size = 0;
}

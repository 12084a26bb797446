// Temporary folders carry the name of their process, so that a later one can tell what a killed one left.
import { platform } from '#platform';
import type { FileSystem } from '../platform/platform.js';
import { baseName, childOf } from './glob.js';

const OWNER = /-by-(\w+)-[\da-f]{8}(\.\w+)?$/;
const DAY = 86_400_000;

/** A name that begins with `prefix`, which no other process and no other call gives. @nodeOnly */
export function ownedName(prefix: string): string {
  return `${prefix}-by-${platform.processes?.ownName()}-${crypto.randomUUID().slice(0, 8)}`;
}

function lastChange(files: FileSystem, path: string): number {
  const status = files.status(path);
  const inner = status?.isFolder ? files.list(path).map((name) => lastChange(files, childOf(path, name))) : [];
  return inner.reduce((latest, time) => Math.max(latest, time), status?.modified ?? 0);
}

/**
 * Whether its process has ended. That of another machine counts as ended after `patience` ms with no change.
 * @nodeOnly
 */
export function isAbandoned(files: FileSystem, path: string, patience = DAY): boolean {
  const isRunning = platform.processes?.isRunning(OWNER.exec(baseName(path))?.[1] ?? '');
  return isRunning === undefined ? Date.now() - lastChange(files, path) > patience : !isRunning;
}

/** The paths in a folder whose names `ownedName` made from this prefix, or a longer one. @nodeOnly */
export function ownedPaths(files: FileSystem, folder: string, prefix: string): string[] {
  try {
    const names = files.list(folder).filter((name) => name.startsWith(prefix) && OWNER.test(name));
    return names.map((name) => childOf(folder, name));
  } catch {
    // It is missing, or this user may not list it.
    return [];
  }
}

/** Hands `clear` each of the paths that is this user's and abandoned. One that cannot be cleared stays. @nodeOnly */
export function clearAbandoned(
  files: FileSystem,
  paths: readonly string[],
  clear: (path: string) => unknown = files.remove,
  patience = DAY,
): void {
  for (const path of paths) {
    try {
      if (files.isOwn(path) && isAbandoned(files, path, patience)) clear(path);
    } catch {
      // Another process may be clearing it too.
    }
  }
}

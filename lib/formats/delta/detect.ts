// Tells a Delta table from a plain folder, without loading its reader.
import { baseName, childOf, isPartition, parentOf } from '../../storage/glob.js';
import type { Store } from '../../storage/store.js';
import { type Task, orNothing } from '../../task.js';

export const DELTA = 'delta';
export const LOG_FOLDER = '_delta_log';

/** The Delta table that a path is, or is a file, a partition or the log of. What may not be looked at counts as none. */
export function* deltaTableAround(store: Store, path: string, isFile: boolean): Task<string | undefined> {
  if (store.kind === 'http') return undefined;
  for (let folder = isFile ? parentOf(path) : path; ; folder = parentOf(folder)) {
    if ((yield* orNothing(store.status(childOf(folder, LOG_FOLDER))))?.isFolder) return folder;
    if (!isPartition(baseName(folder)) && baseName(folder) !== LOG_FOLDER) return undefined;
  }
}

import { unwritableFile } from '../errors/files.js';
import { lazyLibrary } from '../platform/lazy-library.js';
import type { FileSystem } from '../platform/platform.js';
import type { Task } from '../task.js';
import { childOf, isHidden } from './glob.js';
import type { Entry, Listing, Staging, Store } from './store.js';
import { guarded, storedFile } from './stored.js';

const staging = lazyLibrary('./flintframe-staging.js', () => import('./disk-staging.js'));

/** @nodeOnly */
export function diskStore(files: FileSystem): Store {
  function* list(folder: string, { isWanted }: Listing): Task<Entry[]> {
    yield;
    return guarded(folder, () =>
      (files.status(folder)?.isFolder ? files.list(folder) : []).filter(isWanted).flatMap((name) => {
        const path = childOf(folder, name);
        const status = guarded(path, () => files.status(path));
        return status ? [{ ...status, path }] : [];
      }),
    );
  }
  function* walk(folder: string, found: Entry[] = []): Task<Entry[]> {
    for (const entry of yield* list(folder, { isWanted: (name) => !isHidden(name) })) {
      if (entry.isFolder) yield* walk(entry.path, found);
      else found.push(entry);
    }
    return found;
  }
  function stage(path: string, replaces: boolean): Staging {
    const { DiskStaging } = staging();
    const target = files.status(path) ? files.real(path) : path;
    if (replaces && childOf(files.real(files.absolute('.')), '').startsWith(childOf(target, '')))
      throw unwritableFile(target, 'Overwriting it would delete the folder that this program runs in.');
    return new DiskStaging(files, target);
  }
  return {
    kind: 'disk',
    absolute: (path) => guarded(path, () => files.absolute(path)),
    *status(path) {
      yield;
      return guarded(path, () => files.status(path));
    },
    list,
    walk,
    file: (path, status) => storedFile(files, path, status),
    stage,
  };
}

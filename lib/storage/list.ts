// Finds the files that a read names.
import { invalidOption, nestedFolder, pathNotFound } from '../errors/files.js';
import type { FileInput } from '../plan/relation.js';
import { lazyLibrary } from '../platform/lazy-library.js';
import { type Task, whenReady } from '../task.js';
import { childOf, expandGlob, isGlob, isHidden, isPartition, parentOf } from './glob.js';
import type { Source } from './source.js';
import { type Entry, type Store, type StoreRights, type UrlOptions, storeFor } from './store.js';
import { type Stored, sizeOf, storedBlob, storedBytes } from './stored.js';
import { sourceOf } from './unpack.js';
import { isZip, zippedSources } from './zip.js';

const streams = lazyLibrary('./flintframe-streams.js', () => import('./streams.js'));

export interface ListedFile {
  readonly source: Source;
  /** The names of the `key=value` folders that lead to it. */
  readonly folders: readonly string[];
}

/** Which of the files under the inputs a read wants. */
export interface Selection extends UrlOptions {
  /** Take the files of all folders, and no partitions. */
  readonly isRecursive: boolean;
  /** The folder at which partitions begin. */
  readonly basePath?: string;
  isWanted(file: Pick<Source, 'name' | 'modified'>): boolean;
  /** Picks, by their names, the data among the files of a zip archive. */
  isOfFormat(name: string): boolean;
  /** The data is itself a zip archive, so only a file named `.zip` is unpacked. */
  readonly keepsArchives?: boolean;
  /** Looks at the first file or folder that a path names or a glob matches, before it is listed. */
  inspect?(store: Store, root: Entry, isNamed: boolean): Task<void>;
}

interface Found {
  readonly stored: Stored;
  readonly folders: readonly string[];
}

export function* listFiles(
  inputs: readonly FileInput[],
  selection: Selection,
  rights: StoreRights,
): Task<ListedFile[]> {
  const { settings } = rights;
  const { isWanted, isOfFormat } = selection;
  const listed: ListedFile[] = [];
  for (const input of inputs) {
    const found = yield* find(input, selection, rights);
    for (const { stored, folders } of found) {
      // A response that is made on demand may not be the same again, so none is left waiting for the others.
      if (inputs.length > 1 && typeof input === 'string') yield* sizeOf(stored);
      const mayBeArchive = (found.length === 1 && !selection.keepsArchives) || /\.zip$/i.test(stored.name);
      if (!(mayBeArchive && !stored.isPlain && (yield* isZip(stored)))) {
        if (isWanted(stored)) listed.push({ source: sourceOf(stored, settings), folders });
        continue;
      }
      const entries = (yield* zippedSources(stored, settings)).filter(
        (entry) => isWanted(entry) && !entry.name.slice(stored.name.length).split('/').some(isHidden),
      );
      const data = entries.filter(({ name }) => isOfFormat(name));
      for (const source of data.length > 0 ? data : entries) {
        const inner = source.name.slice(stored.name.length).split('/').slice(0, -1);
        listed.push({ source, folders: [...folders, ...inner.filter(isPartition)] });
      }
    }
  }
  return listed;
}

function* find(input: FileInput, selection: Selection, rights: StoreRights): Task<Found[]> {
  if (input instanceof Uint8Array) return [{ stored: storedBytes(input), folders: [] }];
  if (input instanceof Blob) return [{ stored: storedBlob(input), folders: [] }];
  if (typeof input !== 'string')
    return [{ stored: (yield* whenReady(streams)).storedStream(input, rights), folders: [] }];
  const store = yield* storeFor(input, rights, selection);
  if (input === '') throw pathNotFound(input);
  const path = store.absolute(input);
  const status = yield* store.status(path);
  const roots = status
    ? [{ ...status, path }]
    : isGlob(input) && store.kind !== 'http'
      ? yield* expandGlob(store, path)
      : [];
  if (roots.length === 0) throw pathNotFound(path);
  if (selection.inspect) yield* selection.inspect(store, roots[0], status !== undefined);
  const found: Found[][] = [];
  for (const root of roots) found.push(yield* filesUnder(store, root, selection));
  return found.flat();
}

function* filesUnder(store: Store, root: Entry, { isRecursive, basePath }: Selection): Task<Found[]> {
  const outer = basePath === undefined || store.kind === 'http' ? [] : foldersFromBase(store, root, basePath);
  const all = (root.isFolder ? yield* store.walk(root.path) : [root]).map((entry) => ({
    stored: store.file(entry.path, entry),
    folders: [...outer, ...entry.path.slice(childOf(root.path, '').length).split('/').slice(0, -1)],
  }));
  if (isRecursive) return all.map(({ stored }) => ({ stored, folders: [] }));
  // As in Spark, a folder's own files hide its other folders. With none, Spark would find no rows and say nothing.
  const reached = all.filter(({ folders }) => folders.every(isPartition));
  const isPartitioned = all.some(({ folders }) => folders.some(isPartition));
  const missed = all.find(({ folders }) => !folders.every(isPartition));
  if (missed && (isPartitioned || reached.length === 0)) throw nestedFolder(missed.stored.name);
  return reached;
}

function foldersFromBase(store: Store, root: Entry, basePath: string): string[] {
  const base = childOf(store.absolute(basePath), '');
  const folder = childOf(root.isFolder ? root.path : parentOf(root.path), '');
  if (!folder.startsWith(base)) throw invalidOption('basePath', basePath, 'a folder that holds the files');
  return folder.slice(base.length).split('/').filter(isPartition);
}

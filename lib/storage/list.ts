// Finds the files that a read names.
import { fileAccessDenied, invalidOption, nestedFolder, pathNotFound } from '../errors/files.js';
import type { Environment } from '../plan/environment.js';
import type { FileInput } from '../plan/relation.js';
import type { FileSystem } from '../platform/platform.js';
import type { Settings } from '../settings.js';
import type { Task } from '../task.js';
import { parseTimestamp } from '../values/datetime/iso-text.js';
import type { FormatOptions } from '../formats/options.js';
import { baseName, childOf, expandGlob, isGlob, isHidden, nameMatcher, parentOf } from './glob.js';
import type { Source } from './source.js';
import { type Stored, download, fileSystemFor, guarded, isUrl, storedBlob, storedBytes, storedFile } from './stored.js';
import { sourceOf } from './unpack.js';
import { isZip, zippedSources } from './zip.js';

export interface ListedFile {
  readonly source: Source;
  /** The names of the `key=value` folders that lead to it. */
  readonly folders: readonly string[];
}

interface Found {
  readonly stored: Stored;
  readonly folders: readonly string[];
}

const isPartition = (name: string): boolean => name.indexOf('=') > 0;

/** @param isOfFormat Picks, by their names, the data among the files of a zip archive. */
export function* listFiles(
  inputs: readonly FileInput[],
  options: FormatOptions,
  environment: Environment,
  isOfFormat: (name: string) => boolean,
): Task<ListedFile[]> {
  const { settings } = environment;
  const isWanted = fileFilter(options, settings);
  const listed: ListedFile[] = [];
  for (const input of inputs) {
    const found = yield* find(input, options, environment);
    for (const { stored, folders } of found) {
      if (!((found.length === 1 || /\.zip$/i.test(stored.name)) && (yield* isZip(stored)))) {
        if (isWanted(stored)) listed.push({ source: sourceOf(stored, settings), folders });
        continue;
      }
      const entries = (yield* zippedSources(stored, settings)).filter(
        (entry) => isWanted(entry) && !entry.name.slice(stored.name.length).split('/').some(isHidden),
      );
      const data = options.has('pathGlobFilter') ? [] : entries.filter(({ name }) => isOfFormat(name));
      for (const source of data.length > 0 ? data : entries) {
        const inner = source.name.slice(stored.name.length).split('/').slice(0, -1);
        listed.push({ source, folders: [...folders, ...inner.filter(isPartition)] });
      }
    }
  }
  return listed;
}

function* find(input: FileInput, options: FormatOptions, environment: Environment): Task<Found[]> {
  if (input instanceof Uint8Array) return [{ stored: storedBytes(input), folders: [] }];
  if (typeof input !== 'string') return [{ stored: storedBlob(input), folders: [] }];
  if (!environment.allowFileAccess) throw fileAccessDenied(input);
  if (isUrl(input)) return [{ stored: yield* download(input, environment.settings), folders: [] }];
  const files = fileSystemFor(input, environment);
  return guarded(input, () => {
    const path = files.absolute(input);
    const roots = input === '' ? [] : files.status(path) ? [path] : isGlob(input) ? expandGlob(files, path) : [];
    if (roots.length === 0) throw pathNotFound(input && path);
    return roots.flatMap((root) => filesUnder(files, root, options));
  });
}

function filesUnder(files: FileSystem, root: string, options: FormatOptions): Found[] {
  const all: Found[] = [];
  function visit(path: string, folders: readonly string[]): void {
    const status = files.status(path);
    if (status?.isFolder) {
      const inner = path === root ? folders : [...folders, baseName(path)];
      for (const name of files.list(path)) if (!isHidden(name)) visit(childOf(path, name), inner);
    } else if (status) all.push({ stored: storedFile(files, path, status), folders });
  }
  visit(root, foldersFromBase(files, root, options.text('basePath')));
  if (options.flag('recursiveFileLookup')) return all.map(({ stored }) => ({ stored, folders: [] }));
  // As in Spark, a folder's own files hide its other folders. With none, Spark would find no rows and say nothing.
  const reached = all.filter(({ folders }) => folders.every(isPartition));
  const isPartitioned = all.some(({ folders }) => folders.some(isPartition));
  const missed = all.find(({ folders }) => !folders.every(isPartition));
  if (missed && (isPartitioned || reached.length === 0)) throw nestedFolder(missed.stored.name);
  return reached;
}

function foldersFromBase(files: FileSystem, root: string, basePath: string | undefined): string[] {
  if (basePath === undefined) return [];
  const base = childOf(files.absolute(basePath), '');
  const folder = childOf(files.status(root)?.isFolder ? root : parentOf(root), '');
  if (!folder.startsWith(base)) throw invalidOption('basePath', basePath, 'a folder that holds the files');
  return folder.slice(base.length).split('/').filter(isPartition);
}

function fileFilter(options: FormatOptions, settings: Settings): (file: Pick<Source, 'name' | 'modified'>) => boolean {
  const [after = -Infinity, before = Infinity] = ['modifiedAfter', 'modifiedBefore'].map((name) => {
    const text = options.text(name);
    if (text === undefined) return undefined;
    const micros = parseTimestamp(text, options.zone(settings));
    if (micros === null) throw invalidOption(name, text, 'a time such as 2024-06-01T13:00:00');
    return Number(micros) / 1000;
  });
  const matches = nameMatcher(options.text('pathGlobFilter') ?? '*');
  return ({ name, modified }) => modified > after && modified < before && matches(baseName(name));
}

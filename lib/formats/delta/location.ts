// The files of a table, by the names that its log gives them.
import { deltaFileGone } from '../../errors/delta.js';
import { isFileChanged, unreadableFile } from '../../errors/files.js';
import { causedBy } from '../../errors/spark-error.js';
import { quoteValue, withoutSecrets } from '../../errors/text.js';
import type { Settings } from '../../settings.js';
import { childOf } from '../../storage/glob.js';
import type { Source } from '../../storage/source.js';
import type { Entry, Store } from '../../storage/store.js';
import { sourceOf } from '../../storage/unpack.js';
import type { Task } from '../../task.js';

const SCHEMES = { disk: /^(file:|\/)/i, http: /^https?:/i, s3: /^s3[an]?:/i };

export class Location {
  constructor(
    readonly store: Store,
    readonly root: string,
    readonly settings: Settings,
  ) {}

  /** @param uri Relative to `folder`, or absolute. A remote table cannot name a file on the disk. */
  resolve(uri: string, folder = this.root): string {
    const { store } = this;
    const decoded = store.kind === 'http' ? uri : uri.replace(/(%[\da-f]{2})+/gi, decodedOrSame);
    if (!/^([a-z][a-z\d+.-]*:)?\//i.test(uri)) return childOf(folder, decoded);
    if (SCHEMES[store.kind].test(uri)) return store.absolute(/^file:/i.test(uri) ? uri : decoded);
    throw unreadableFile(this.root, `Its log names ${quoteValue(withoutSecrets(uri))}, in another kind of storage.`);
  }

  open(entry: Entry): Source {
    return sourceOf(this.store.file(entry.path, entry), this.settings);
  }

  /** @param size With it, a server is not asked until the file is read. */
  *find(path: string, size?: number, modified = 0): Task<Source> {
    const isKnown = size !== undefined && this.store.kind !== 'disk';
    const status = isKnown ? { isFolder: false, size, modified } : yield* this.store.status(path);
    if (!status || status.isFolder) throw deltaFileGone(path);
    return this.open({ ...status, path });
  }
}

function decodedOrSame(escapes: string): string {
  try {
    return decodeURIComponent(escapes);
  } catch {
    return escapes;
  }
}

/** Says what it means for a Delta table that a file is not there when it is read. */
export function* expectingFile<Item, Result>(
  { name }: Source,
  work: Generator<Item, Result, void>,
): Generator<Item, Result, void> {
  try {
    return yield* work;
  } catch (error) {
    throw isFileChanged(error) ? causedBy(deltaFileGone(name), error) : error;
  }
}

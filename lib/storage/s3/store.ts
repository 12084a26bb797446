// Amazon S3, and the services that speak its protocol.
import { unwritableFile } from '../../errors/files.js';
import type { FileStatus } from '../../platform/platform.js';
import type { Task } from '../../task.js';
import { baseName, childOf, isHidden, parentOf } from '../glob.js';
import { type Reply, requesting } from '../remote/exchange.js';
import { rangedFile } from '../remote/ranged-file.js';
import type { Entry, Listing, Store, StoreRights } from '../store.js';
import { type Stored, escapedPath } from '../stored.js';
import { S3Client, locationOf } from './client.js';
import { type ListRequest, listObjects, statusOf } from './objects.js';
import { S3Staging } from './staging.js';

/** Without the empty objects by which tools mark folders. */
function withoutMarkers(entries: readonly Entry[]): Entry[] {
  const folders = new Set<string>();
  for (const { path, isFolder } of entries)
    for (
      let folder = isFolder ? path : parentOf(path);
      folder.includes('//') && !folders.has(folder);
      folder = parentOf(folder)
    )
      folders.add(folder);
  const isMarker = ({ path, size }: Entry): boolean =>
    path.endsWith('/') || (size === 0 && (path.endsWith('_$folder$') || folders.has(path)));
  return entries.filter((entry) => entry.isFolder || !isMarker(entry));
}

export function s3Store(first: string, rights: StoreRights): Store {
  const client = new S3Client(rights);
  const scheme = first.slice(0, first.indexOf(':')).toLowerCase();
  function* entriesOf(folder: string, request: ListRequest): Task<Entry[]> {
    return withoutMarkers(yield* requesting((signal) => listObjects(client, folder, request, signal)));
  }
  function* list(folder: string, listing: Listing): Task<Entry[]> {
    const entries = yield* entriesOf(folder, { shallow: listing });
    return entries.filter(({ path }) => listing.isWanted(baseName(path))).sort((a, b) => (a.path < b.path ? -1 : 1));
  }
  function* walk(folder: string): Task<Entry[]> {
    const { length } = childOf(folder, '');
    return (yield* entriesOf(folder, {})).filter(({ path }) => !path.slice(length).split('/').some(isHidden));
  }
  function file(path: string, { size, modified, tag }: FileStatus): Stored {
    const get = (range: string | undefined, signal: AbortSignal): Promise<Reply> =>
      client.send({ method: 'GET', path, headers: range ? { range } : {}, tolerated: [404, 416] }, signal);
    // Not every service quotes a tag in its listings.
    const version = { size, tag: tag?.replaceAll('"', '') };
    return rangedFile(
      { name: path, settings: client.settings, version, get, isRaw: true },
      { uri: escapedPath(path), size, modified },
    );
  }
  return {
    kind: 's3',
    absolute(path) {
      const { bucket, key } = locationOf(path);
      return `${scheme}://${bucket}/${key}`.replace(/\/$/, '');
    },
    status: (path) => requesting((signal) => statusOf(client, path, signal)),
    list,
    walk,
    file,
    stage(path, replaces) {
      if (replaces && locationOf(path).key === '') throw unwritableFile(path, 'Overwriting it would empty the bucket.');
      return new S3Staging(client, path, replaces);
    },
  };
}

// Looks up and lists the objects of a bucket. A folder is a prefix that some key has.
import { unreadableFile } from '../../errors/files.js';
import type { FileStatus } from '../../platform/platform.js';
import { childOf } from '../glob.js';
import type { Entry } from '../store.js';
import { type S3Client, locationOf } from './client.js';

const FOLDER: FileStatus = { isFolder: true, size: 0, modified: 0 };

export interface ListRequest {
  /** Only the folder's own entries, and of those only the names with this prefix, and after that name. */
  readonly shallow?: { readonly prefix?: string; readonly after?: string };
  readonly onlyFirst?: boolean;
}

/** The paths of keys that end in a slash do so too. */
export async function listObjects(
  client: S3Client,
  folder: string,
  { shallow, onlyFirst }: ListRequest,
  signal: AbortSignal,
): Promise<Entry[]> {
  const { root, key } = locationOf(childOf(folder, ''));
  // XML cannot hold every character of a key, so keys are asked for in URL encoding.
  const query: Record<string, string> = { 'list-type': '2', 'encoding-type': 'url' };
  query.prefix = key + (shallow?.prefix ?? '');
  if (shallow) query.delimiter = '/';
  if (shallow?.after) query['start-after'] = key + shallow.after;
  if (onlyFirst) query['max-keys'] = '1';
  const entries: Entry[] = [];
  for (const tokens = new Set<string | undefined>([undefined]); ;) {
    const { document } = await client.ask({ method: 'GET', path: root, query, subject: folder }, signal);
    const { Contents = [], CommonPrefixes = [], IsTruncated, NextContinuationToken: token, EncodingType } = document;
    const pathOf = (name = ''): string =>
      `${root}/${EncodingType === 'url' ? new URLSearchParams(`=${name.replaceAll('&', '%26')}`).get('') : name}`;
    for (const { Key, Size, LastModified = '', ETag: tag } of Contents)
      entries.push({
        path: pathOf(Key),
        isFolder: false,
        size: Number(Size),
        modified: Date.parse(LastModified) || 0,
        tag,
      });
    for (const { Prefix } of CommonPrefixes) entries.push({ ...FOLDER, path: pathOf(Prefix).slice(0, -1) });
    if (IsTruncated === 'false' || (onlyFirst && entries.length > 0)) break;
    if (tokens.has(token)) throw unreadableFile(folder, "The server's listing is not valid, or does not go on.");
    tokens.add(token);
    query['continuation-token'] = token as string;
  }
  // What lies outside the folder must be neither read nor deleted.
  if (entries.some(({ path, size }) => !`${path}/`.startsWith(`${root}/${key}`) || !(size >= 0)))
    throw unreadableFile(folder, "The server's listing is not valid.");
  return entries;
}

export async function statusOf(client: S3Client, path: string, signal: AbortSignal): Promise<FileStatus | undefined> {
  const isRoot = locationOf(path).key === '';
  const head = isRoot ? undefined : await client.ask({ method: 'HEAD', path, tolerated: [403, 404] }, signal);
  const file = head?.status === 200 && {
    isFolder: false,
    size: Number(head.header('content-length')),
    modified: Date.parse(head.header('last-modified') ?? '') || 0,
    tag: head.header('etag'),
  };
  if (file && file.size > 0) return file;
  // Some tools mark a folder with an empty object.
  const inside = await listObjects(client, path, { onlyFirst: true }, signal).catch((error: unknown) => {
    if (file) return [];
    throw error;
  });
  if (inside.length > 0 || isRoot) return FOLDER;
  // Only the answer to a GET says why it is refused.
  if (head?.status === 403)
    await client.ask({ method: 'GET', path, headers: { range: 'bytes=0-0' }, tolerated: [404] }, signal);
  return file || undefined;
}

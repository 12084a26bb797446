// Requests for a range of one version of a remote file.
import { fileChanged, unreadableFile } from '../../errors/files.js';
import { limitExceeded } from '../../errors/general.js';
import { quoteValue } from '../../errors/text.js';
import type { Settings } from '../../settings.js';
import { type Reply, Setback, retrying } from './exchange.js';

/** What tells one content of a file from another, as far as its server says. */
export interface Version {
  size?: number;
  tag?: string;
  modified?: string;
}

/** Where a reply's body lies in the file. */
export interface Placement extends Version {
  readonly start: number;
}

export interface RemoteObject {
  readonly name: string;
  readonly settings: Settings;
  /** Its bytes come as they are stored, whatever their Content-Encoding. */
  readonly isRaw?: boolean;
  /** It learns what it lacks from the first reply. */
  readonly version: Version;
  /** Gives a reply of 200, 206, 404, 410 or 416, and fails on any other. */
  get(range: string | undefined, signal: AbortSignal): Promise<Reply>;
}

export function checkDownloadSize({ name, settings }: RemoteObject, size: number): void {
  const setting = 'flintframe.limit.downloadSize';
  const limit = settings.count(setting);
  if (size > limit) throw limitExceeded(`The size of a download from ${quoteValue(name)}`, limit, setting);
}

export const isEncoded = (reply: Reply): boolean =>
  /gzip|deflate|br|zstd/i.test(reply.header('content-encoding') ?? '');

/** `undefined` for a part that does not say which it is, as under CORS with Content-Range not exposed. */
export function placementOf(reply: Reply): Placement | undefined {
  const known = { tag: reply.header('etag')?.replace(/^W\/|"/g, ''), modified: reply.header('last-modified') };
  const length = reply.header('content-length');
  if (reply.status === 200)
    return { ...known, start: 0, size: length && !isEncoded(reply) ? Number(length) : undefined };
  const [, start, size] = /^bytes (\d+)-\d+\/(\d+)$/i.exec(reply.header('content-range')?.trim() ?? '') ?? [];
  return size === undefined ? undefined : { ...known, start: Number(start), size: Number(size) };
}

function isSame(known: Version, seen: Version): boolean {
  const agree = (key: keyof Version): boolean => (known[key] ?? seen[key]) === (seen[key] ?? known[key]);
  // Mirrors of one file may differ in its time.
  return agree('size') && (known.tag !== undefined && seen.tag !== undefined ? agree('tag') : agree('modified'));
}

/** Asks for the bytes from `start` on. A server that ignores ranges begins earlier, as the result tells. */
export async function requestFrom(
  object: RemoteObject,
  start: number,
  end: number | undefined,
  signal: AbortSignal,
): Promise<{ reply: Reply; position: number }> {
  const { name, version } = object;
  const isWhole = start === 0 && end === undefined;
  const reply = await object.get(isWhole ? undefined : `bytes=${start}-${end === undefined ? '' : end - 1}`, signal);
  try {
    if (reply.status >= 400) throw fileChanged(name);
    const placement = placementOf(reply);
    if (!placement || placement.start > start)
      throw unreadableFile(name, 'The server sent another part than was asked.');
    if (placement.start > 0 && isEncoded(reply) && !object.isRaw)
      throw unreadableFile(name, 'The server compressed a part of it.');
    if (!isSame(version, placement)) throw fileChanged(name);
    version.tag ??= placement.tag;
    version.modified ??= placement.modified;
    return { reply, position: placement.start };
  } catch (error) {
    reply.close();
    throw error;
  }
}

/** A body that is cut is taken up where it ended. */
export async function fetchRange(
  object: RemoteObject,
  start: number,
  end: number,
  signal: AbortSignal,
): Promise<Uint8Array> {
  const bytes = new Uint8Array(end - start);
  let next = start;
  async function attempt(): Promise<void> {
    const { reply, position } = await requestFrom(object, next, end, signal);
    for (let at = position; next < end;) {
      const piece = await reply.read();
      if (!piece) throw new Setback('The connection was cut.');
      const wanted = piece.subarray(next - at, end - at);
      bytes.set(wanted, next - start);
      next += wanted.length;
      at += piece.length;
    }
    reply.close();
  }
  await retrying(attempt, { ...object, signal, progress: () => next });
  return bytes;
}

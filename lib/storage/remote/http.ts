// Files behind http(s) URLs. The first request is a GET like all the others, as a signed URL allows no other method.
import { invalidArgument } from '../../errors/general.js';
import { noFileSystem, unreadableFile } from '../../errors/files.js';
import { quoteValue, withoutSecrets } from '../../errors/text.js';
import type { FileStatus } from '../../platform/platform.js';
import type { Settings } from '../../settings.js';
import type { Task } from '../../task.js';
import type { Entry, Store, StoreRights, UrlOptions } from '../store.js';
import type { Stored } from '../stored.js';
import { charsetIn } from './content-type.js';
import { download } from './download.js';
import { type Reply, Setback, bodyOf, exchange, requesting, retrying } from './exchange.js';
import { type RemoteObject, isEncoded, placementOf } from './range-requests.js';
import { SMALL_SPAN, rangedFile } from './ranged-file.js';

const MOST_REDIRECTS = 20;

type HeaderValues = Readonly<Record<string, string>>;

function checkedUrl(name: string, text: string, base?: URL): URL {
  if (!URL.canParse(text, base?.href)) throw unreadableFile(name, `It ${base ? 'redirects to' : 'is'} no valid URL.`);
  const url = new URL(text, base);
  if (!/^https?:$/.test(url.protocol)) throw unreadableFile(name, 'It redirects to another protocol than HTTP.');
  if (url.username || url.password)
    throw unreadableFile(name, 'A URL cannot hold a user or a password. Give the option `headers`.');
  return url;
}

function checkedHeaders(headers: UrlOptions['headers'] = new Map()): HeaderValues {
  for (const [name, value] of headers) {
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name) || /^(range|host|content-length|transfer-encoding)$/i.test(name))
      throw invalidArgument('The option `headers` has a name that is not valid, or that flintframe sets itself.');
    if (/[^\t -~\x80-\xff]/.test(value))
      throw invalidArgument(`The header ${quoteValue(name)} has a character that HTTP does not allow.`);
  }
  return Object.fromEntries(Array.from(headers, ([name, value]) => [name.toLowerCase(), value]));
}

/** @param given They go only to the URL's own origin. */
function objectAt(name: string, first: URL, given: HeaderValues, settings: Settings): RemoteObject {
  async function get(range: string | undefined, signal: AbortSignal): Promise<Reply> {
    for (let [url, own, redirects] = [first, given, 0]; redirects <= MOST_REDIRECTS; redirects++) {
      const headers = range ? { ...own, range } : own;
      const isPrivate = Object.keys(own).length > 0;
      const reply = await exchange({ url: url.href, method: 'GET', headers, signal, isPrivate }, settings);
      const { status } = reply;
      if ([200, 404, 410].includes(status) || (range && [206, 416].includes(status))) return reply;
      if (status > 200 && status < 206) return { ...reply, status: 200 };
      reply.close();
      const location = status >= 300 && status < 400 ? reply.header('location') : undefined;
      if (location === undefined) throw unreadableFile(name, `The server answered ${status}.`);
      url = checkedUrl(name, location, url);
      if (url.origin !== first.origin) own = {};
    }
    throw unreadableFile(name, `It redirects more than ${MOST_REDIRECTS} times.`);
  }
  return { name, settings, version: {}, get };
}

/** Gives `undefined` if there is no such file. */
async function open(
  object: RemoteObject,
  rights: StoreRights,
  byRanges: boolean,
  signal: AbortSignal,
): Promise<Stored | undefined> {
  const { name } = object;
  const reply = await object.get(byRanges ? `bytes=0-${SMALL_SPAN - 1}` : undefined, signal);
  const placement = reply.status < 400 ? placementOf(reply) : undefined;
  if (placement?.start !== 0 || (reply.status === 206 && isEncoded(reply))) {
    reply.close();
    return byRanges && reply.status !== 404 ? open(object, rights, false, signal) : undefined;
  }
  const { size, tag, modified } = placement;
  Object.assign(object.version, { size, tag, modified });
  const facts = { uri: name, modified: 0, encoding: charsetIn(reply.header('content-type')) };
  if (size === undefined || reply.status === 200) return download(object, reply, rights).stored(facts, size);
  return rangedFile(object, { ...facts, size }, await headOf(reply));
}

/** What is missing of it is asked for again when it is read. */
async function headOf(reply: Reply): Promise<Uint8Array> {
  return bodyOf(reply, SMALL_SPAN).catch((error: unknown) => {
    if (error instanceof Setback && !error.details.isStall) return new Uint8Array(0);
    throw error;
  });
}

/** Paths are URLs without their query, which may be a secret. That of `url` goes with each request under it. */
export function httpStore(url: string, rights: StoreRights, options: UrlOptions): Store {
  const root = withoutSecrets(url);
  const { origin, search } = checkedUrl(root, url);
  const headers = checkedHeaders(options.headers);
  const opened = new Map<string, Stored>();
  function objectOf(path: string): RemoteObject {
    const own = checkedUrl(path, path === root ? url : path);
    if (own.origin !== origin) throw unreadableFile(path, `It lies on another server than ${quoteValue(root)}.`);
    own.search = search;
    return objectAt(path, own, headers, rights.settings);
  }
  function* status(path: string): Task<FileStatus | undefined> {
    const object = objectOf(path);
    const stored = yield* requesting((signal) =>
      retrying(() => open(object, rights, options.byRanges ?? false, signal), { ...object, signal }),
    );
    if (!stored) return undefined;
    opened.set(path, stored);
    return { isFolder: false, size: stored.size, modified: Date.parse(object.version.modified ?? '') || 0 };
  }
  function* noEntries(): Task<Entry[]> {
    yield;
    return [];
  }
  return {
    kind: 'http',
    absolute: (path) => (path === url ? root : path),
    status,
    list: noEntries,
    walk: noEntries,
    file: (path, { size }) =>
      opened.get(path) ?? rangedFile({ ...objectOf(path), version: { size } }, { uri: path, size, modified: 0 }),
    stage() {
      throw noFileSystem(root);
    },
  };
}

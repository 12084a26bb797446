// A Node stream, a Web stream or a Response as a file.
import { withoutSecrets } from '../errors/text.js';
import { unreadableFile } from '../errors/files.js';
import type { StreamInput } from '../plan/relation.js';
import { charsetIn } from './remote/content-type.js';
import type { SpillRights } from './spill-files.js';
import { type Feed, Spool } from './spool.js';
import { type Stored, asFileError } from './stored.js';

type Pieces = AsyncIterator<unknown>;

/** What a Node stream tells of itself. */
interface NodeStream {
  readonly path?: unknown;
  readonly readableDidRead?: boolean;
}

/** A stream can be read once, so all who read it share what came. */
const known = new WeakMap<StreamInput, Stored>();

export function storedStream(input: StreamInput, rights: SpillRights): Stored {
  const stored = known.get(input) ?? ('bodyUsed' in input ? ofResponse(input, rights) : ofStream(input, rights));
  known.set(input, stored);
  return stored;
}

const alreadyRead = (name: string): Error => unreadableFile(name, 'Something else has begun to read it.');

function ofResponse(response: Response, rights: SpillRights): Stored {
  const uri = withoutSecrets(response.url);
  const name = uri || '(Response)';
  if (!response.ok || response.status === 206) throw unreadableFile(name, `The server answered ${response.status}.`);
  if (response.bodyUsed) throw alreadyRead(name);
  const feed = feedOf(piecesOf(response.body ?? new Blob().stream(), name), name);
  const encoding = charsetIn(response.headers.get('content-type'));
  return new Spool(name, feed, rights).stored({ uri, modified: 0, encoding });
}

function ofStream(stream: Exclude<StreamInput, Response>, rights: SpillRights): Stored {
  const { path, readableDidRead } = stream as NodeStream;
  const name = typeof path === 'string' ? path : '(stream)';
  if (readableDidRead) throw alreadyRead(name);
  return new Spool(name, feedOf(piecesOf(stream, name), name), rights).stored({ uri: '', modified: 0 });
}

function piecesOf(stream: Exclude<StreamInput, Response>, name: string): Pieces {
  if (!('getReader' in stream)) return stream[Symbol.asyncIterator]();
  if (stream.locked) throw alreadyRead(name);
  // Not every browser can iterate over a stream.
  const reader = stream.getReader();
  return { next: () => reader.read() as Promise<IteratorResult<unknown>> };
}

function feedOf(pieces: Pieces, name: string): Feed {
  const encoder = new TextEncoder();
  /** The first half of a surrogate pair, until the second comes. */
  let half = '';
  let failure: Error | undefined;
  function bytesOf(piece: unknown): Uint8Array {
    if (ArrayBuffer.isView(piece)) return new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength);
    if (piece instanceof ArrayBuffer) return new Uint8Array(piece);
    if (typeof piece !== 'string') throw unreadableFile(name, 'It gives neither bytes nor text. fromAsync takes rows.');
    const text = half + piece;
    half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    return encoder.encode(text.slice(0, text.length - half.length));
  }
  return {
    async next() {
      // An iterator that has failed says next that it is done.
      if (failure) throw failure;
      try {
        const { done, value } = await pieces.next();
        return done ? undefined : bytesOf(value);
      } catch (error) {
        throw (failure = asFileError(error, name));
      }
    },
  };
}

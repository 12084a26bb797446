import { unreadableFile } from '../errors/files.js';
import type { Pause, Task } from '../task.js';
import type { DiskFile, Progress } from '../vector/table.js';
import { joinBytes } from '../bytes.js';

/** Pieces of a file among pauses, which their reader passes on. A piece is valid only until the next is asked for. */
export type Chunks<Chunk = Uint8Array> = Generator<Chunk | Pause, void, void>;

export type ByteRange = readonly [start: number, end: number];

/** Random access to a file. It must be closed. */
export interface Ranges {
  readonly size: number;
  /**
   * Bytes that the caller may keep and must not change. A range past the end fails: the file is cut short.
   * @param spare Room for the range, which may be used for the result.
   */
  read(start: number, end: number, spare?: Uint8Array): Task<Uint8Array>;
  /**
   * Tells of ranges that will be read, whole or in parts, in this order and after those told before. A remote file
   * merges near ones and fetches some megabytes ahead. Reading a later range drops the earlier ones not yet fetched.
   */
  expect?(ranges: readonly ByteRange[]): void;
  close(): void;
}

/** One file, wherever it lies. It can be read any number of times. */
export interface Source {
  /** For messages: a path, a URL, or what kind of input it is. */
  readonly name: string;
  /** As `_metadata.file_path` gives it. */
  readonly uri: string;
  /** As stored, so before unpacking. Of a stream whose end has not come, it is a guess. */
  readonly size: number;
  /** Milliseconds since 1970. */
  readonly modified: number;
  /** The character encoding that its server declared. */
  readonly encoding?: string;
  /** For a whole file on a disk, which any thread can open. */
  readonly disk?: DiskFile;
  /** While `size` is a guess: waits for the stream's end. */
  readonly measure?: () => Task<unknown>;
  /** For a remote file: asks for the part of it that is read first. */
  prefetch?(): void;
  /** The content in order, unpacked, in pieces that are never empty. The stored bytes are counted into `progress`. */
  chunks(progress?: Progress): Chunks;
  /** The content, unpacked. A compressed file is held in memory for it. */
  ranges(): Task<Ranges>;
}

export const CHUNK_SIZE = 2 ** 18;

export function isChunk<Chunk extends Uint8Array | string>(item: Chunk | Pause): item is Chunk {
  return item !== undefined && !(item instanceof Promise);
}

/** The first `most` bytes, or all. */
export function* readBytes(chunks: Chunks, most = Infinity): Task<Uint8Array> {
  const parts: Uint8Array[] = [];
  let left = most;
  for (const item of chunks) {
    if (isChunk(item)) {
      parts.push(item.slice(0, left));
      if ((left -= item.length) <= 0) break;
    }
    yield isChunk(item) ? undefined : item;
  }
  return joinBytes(parts);
}

/** The same bytes, with a first piece of at least `count` of them unless there are fewer in all. */
export function* withHead(chunks: Chunks, count: number): Chunks {
  let head: Uint8Array | undefined = new Uint8Array(0);
  for (const item of chunks) {
    if (!head || !isChunk(item)) yield item;
    else if (head.length + item.length < count) head = joinBytes([head, item]);
    else {
      yield head.length > 0 ? joinBytes([head, item]) : item;
      head = undefined;
    }
  }
  if (head?.length) yield head;
}

export function* piecesOf(bytes: Uint8Array, size = CHUNK_SIZE): Generator<Uint8Array, void, void> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export function checkRange(name: string, size: number, start: number, end: number): void {
  if (!(start >= 0 && start <= end && end <= size)) throw unreadableFile(name, 'It is cut short or damaged.');
}

export function rangesOfBytes(name: string, bytes: Uint8Array): Ranges {
  return {
    size: bytes.length,
    *read(start, end) {
      checkRange(name, bytes.length, start, end);
      yield;
      return bytes.subarray(start, end);
    },
    close: () => undefined,
  };
}

// The files in a zip archive, found through its directory so that each can be streamed by itself.
import { unreadableFile } from '../errors/files.js';
import type { Settings } from '../settings.js';
import type { Task } from '../task.js';
import type { Progress } from '../vector/table.js';
import { hasBytesAt, utf8Text, viewOf } from '../bytes.js';
import { unpackDeflate } from './compression/deflate.js';
import { checkExpansion, expansionCheck } from './expansion.js';
import { crc32 } from './crc32.js';
import { type Chunks, type Source, isChunk, rangesOfBytes, readBytes } from './source.js';
import { type Stored, headOf, sizeOf, storedChunks, storedRange } from './stored.js';
import { damagedArchive, unpacked } from './unpack.js';

const signature = (third: number): number[] => [0x50, 0x4b, third, third + 1];
const [DIRECTORY_ENTRY, LOCAL_HEADER, END] = [1, 3, 5].map(signature);
const ZIP64_LOCATOR = signature(6);
const [END_SIZE, LOCATOR_SIZE, ZIP64_END_SIZE, ENTRY_SIZE, LOCAL_SIZE] = [22, 20, 56, 46, 30];
const LONGEST_COMMENT = 0xffff;
const IN_ZIP64_FIELD = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];

interface Entry {
  readonly name: string;
  readonly isReadable: boolean;
  readonly method: number;
  readonly crc: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

export function* isZip(stored: Stored): Task<boolean> {
  const head = yield* headOf(stored);
  return hasBytesAt(head, 0, LOCAL_HEADER) || hasBytesAt(head, 0, END);
}

/** The files of an archive of data. */
export function* zippedSources(archive: Stored, settings: Settings): Task<Source[]> {
  const sources = yield* archiveEntries(archive, settings);
  const has = (entry: string): boolean => sources.some(({ name }) => name === `${archive.name}/${entry}`);
  if (has('[Content_Types].xml') || has('META-INF/manifest.xml'))
    throw unreadableFile(archive.name, 'It is a workbook or another office document. The format `excel` reads .xlsx.');
  return sources;
}

export function* archiveEntries(archive: Stored, settings: Settings): Task<Source[]> {
  const entries = entriesOf(yield* directoryOf(archive), archive.name).filter(({ name }) => !name.endsWith('/'));
  const total = entries.reduce((sum, { size }) => sum + size, 0);
  checkExpansion(archive.name, archive.size, total, settings);
  return entries.map((entry) => {
    const name = `${archive.name}/${entry.name}`;
    const chunks = (progress?: Progress): Chunks => entryChunks(archive, entry, name, settings, progress);
    return {
      name,
      uri: `${archive.uri}/${entry.name}`,
      size: entry.packedSize,
      modified: archive.modified,
      chunks,
      *ranges() {
        return rangesOfBytes(name, yield* readBytes(chunks()));
      },
    };
  });
}

const longAt = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

function* directoryOf(archive: Stored): Task<Uint8Array> {
  const size = yield* sizeOf(archive);
  const tail = yield* storedRange(archive, Math.max(0, size - LOCATOR_SIZE - END_SIZE - LONGEST_COMMENT), size);
  let at = tail.length - END_SIZE;
  while (at >= 0 && !hasBytesAt(tail, at, END)) at--;
  if (at < 0) throw damagedArchive(archive.name);
  const view = viewOf(tail);
  let [length, start] = [view.getUint32(at + 12, true), view.getUint32(at + 16, true)];
  if (hasBytesAt(tail, at - LOCATOR_SIZE, ZIP64_LOCATOR)) {
    const position = longAt(view, at - LOCATOR_SIZE + 8);
    const end = viewOf(yield* storedRange(archive, position, position + ZIP64_END_SIZE));
    [length, start] = [longAt(end, 40), longAt(end, 48)];
  }
  return yield* storedRange(archive, start, start + length);
}

function entriesOf(directory: Uint8Array, archive: string): Entry[] {
  const view = viewOf(directory);
  const entries: Entry[] = [];
  for (let at = 0; at < directory.length;) {
    if (at + ENTRY_SIZE > directory.length || !hasBytesAt(directory, at, DIRECTORY_ENTRY))
      throw damagedArchive(archive);
    const [flags, method, nameSize, extraSize, commentSize] = [8, 10, 28, 30, 32].map((field) =>
      view.getUint16(at + field, true),
    );
    const extraStart = at + ENTRY_SIZE + nameSize;
    const longs = zip64Values(directory.subarray(extraStart, extraStart + extraSize));
    const [size, packedSize, offset] = [24, 20, 42]
      .map((field) => view.getUint32(at + field, true))
      .map((value) => (value === IN_ZIP64_FIELD ? (longs.shift() ?? value) : value));
    const name = utf8Text(directory.subarray(at + ENTRY_SIZE, extraStart));
    const isReadable = (flags & 1) === 0 && (method === STORED || method === DEFLATED);
    entries.push({ name, isReadable, method, crc: view.getUint32(at + 16, true), size, packedSize, offset });
    at = extraStart + extraSize + commentSize;
  }
  return entries;
}

function zip64Values(extra: Uint8Array): number[] {
  const view = viewOf(extra);
  for (let at = 0; at + 4 <= extra.length; at += 4 + view.getUint16(at + 2, true)) {
    if (view.getUint16(at, true) !== 1) continue;
    const length = Math.min(view.getUint16(at + 2, true), extra.length - at - 4) >> 3;
    return Array.from({ length }, (_, index) => longAt(view, at + 4 + 8 * index));
  }
  return [];
}

function* entryChunks(archive: Stored, entry: Entry, name: string, settings: Settings, progress?: Progress): Chunks {
  if (!entry.isReadable) throw unreadableFile(name, 'It is encrypted, or packed by another method than deflate.');
  const header = viewOf(yield* storedRange(archive, entry.offset, entry.offset + LOCAL_SIZE));
  const start = entry.offset + LOCAL_SIZE + header.getUint16(26, true) + header.getUint16(28, true);
  const packed = storedChunks(archive, start, start + entry.packedSize, progress);
  let [size, crc] = [0, 0];
  const check = expansionCheck(name, settings);
  for (const item of entry.method === DEFLATED
    ? unpacked(unpackDeflate, packed, check, () => damagedArchive(name))
    : packed) {
    if (isChunk(item)) [size, crc] = [size + item.length, crc32(item, crc)];
    yield item;
  }
  if (size !== entry.size || crc !== entry.crc) throw damagedArchive(name);
}

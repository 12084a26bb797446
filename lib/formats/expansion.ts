// Refuses compression bombs, where possible before they are unpacked.
import { limitExceeded } from '../errors/general.js';
import { quoteValue } from '../errors/text.js';
import type { Settings } from '../settings.js';
import { viewOf } from './bytes.js';

/** Content that unpacks to no more than this is no bomb, whatever its ratio, and can be unpacked in one go. */
export const SMALL_CONTENT = 2 ** 26;

const ZSTD_MAGIC = 0xfd2fb528;
const LARGEST_ZSTD_BLOCK = 2 ** 17;
const [RUN_BLOCK, COMPRESSED_BLOCK] = [1, 2];

export type ExpansionCheck = (packed: number, unpacked: number) => void;

export function checkExpansion(name: string, packed: number, unpacked: number, settings: Settings): void {
  if (unpacked <= SMALL_CONTENT) return;
  const setting = 'flintframe.limit.compressionRatio';
  const limit = settings.count(setting);
  if (unpacked > packed * limit) throw limitExceeded(`The compression ratio of ${quoteValue(name)}`, limit, setting);
}

export function expansionCheck(name: string, settings: Settings): ExpansionCheck {
  return (packed, unpacked) => checkExpansion(name, packed, unpacked, settings);
}

/** The size that a Snappy block says it unpacks to. */
export function snappySize(bytes: Uint8Array): number {
  const length = bytes.findIndex((byte) => byte < 128) + 1;
  return bytes.subarray(0, length).reduceRight((size, byte) => size * 128 + (byte & 127), 0);
}

/** The most that Zstandard frames can unpack to, from the headers of their blocks: a frame's own figure may lie. */
export function zstdSizeBound(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  let size = 0;
  for (let at = 0; at < bytes.length;) {
    if (view.getUint32(at, true) !== ZSTD_MAGIC) {
      // A frame to be skipped.
      at += 8 + view.getUint32(at + 4, true);
      continue;
    }
    const flags = bytes[at + 4];
    const oneSegment = (flags >> 5) & 1;
    at += 6 - oneSegment + [0, 1, 2, 4][flags & 3] + [oneSegment, 2, 4, 8][flags >> 6];
    for (let last = 0; !last;) {
      const header = view.getUint16(at, true) | (view.getUint8(at + 2) << 16);
      const [kind, length] = [(header >> 1) & 3, header >> 3];
      size += kind === COMPRESSED_BLOCK ? LARGEST_ZSTD_BLOCK : length;
      at += 3 + (kind === RUN_BLOCK ? 1 : length);
      last = header & 1;
    }
    at += flags & 4;
  }
  return size;
}

// Writes deflate and gzip. Segments are deflated apart and end on a whole byte, so that threads can make one stream.
// Outside Node, fflate must have been loaded.
import { platform } from '#platform';
import { joinBytes, viewOf } from '../../bytes.js';
import type { Task } from '../../task.js';
import { crc32, joinedCrc32 } from '../crc32.js';
import { fflate } from './libraries.js';

/** Each segment starts with an empty window, which makes CSV under 1% larger at this size. */
export const SEGMENT_BYTES = 2 ** 19;
/** Deflate, no name, no time, made on Unix. */
export const GZIP_HEADER: Uint8Array = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3);
const EMPTY_LAST_BLOCK = Uint8Array.of(3, 0);

/** Of some bytes before they were deflated. */
export interface Summary {
  readonly size: number;
  readonly crc: number;
}

export interface Segment extends Summary {
  readonly deflated: Uint8Array;
}

function deflatedBlocks(bytes: Uint8Array): Uint8Array {
  const native = platform.deflate?.(bytes);
  if (native) return native;
  const pieces: Uint8Array[] = [];
  const deflater = new (fflate().Deflate)((piece) => void pieces.push(piece));
  deflater.push(bytes);
  deflater.flush(true);
  return joinBytes(pieces);
}

export function segmentOf(bytes: Uint8Array): Segment {
  return { deflated: deflatedBlocks(bytes), size: bytes.length, crc: crc32(bytes) };
}

export function* segmentsOf(chunks: readonly Uint8Array[]): Task<Segment[]> {
  const bytes = chunks.length === 1 ? chunks[0] : joinBytes(chunks);
  const segments: Segment[] = [];
  for (let start = 0; start < bytes.length; start += SEGMENT_BYTES) {
    segments.push(segmentOf(bytes.subarray(start, start + SEGMENT_BYTES)));
    yield;
  }
  return segments;
}

export function joinedSummary(first: Summary, second: Summary): Summary {
  return { size: first.size + second.size, crc: joinedCrc32(first.crc, second.crc, second.size) };
}

/** What follows the last segment. */
export function gzipEnding({ size, crc }: Summary): Uint8Array {
  const trailer = new Uint8Array(8);
  viewOf(trailer).setUint32(0, crc, true);
  viewOf(trailer).setUint32(4, size, true);
  return joinBytes([EMPTY_LAST_BLOCK, trailer]);
}

export const deflate = (bytes: Uint8Array): Uint8Array => joinBytes([deflatedBlocks(bytes), EMPTY_LAST_BLOCK]);

export function gzip(bytes: Uint8Array): Uint8Array {
  const segment = segmentOf(bytes);
  return joinBytes([GZIP_HEADER, segment.deflated, gzipEnding(segment)]);
}

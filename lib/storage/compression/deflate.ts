// Deflate, bare as in a zip archive and as the members of a gzip file.
import { NO_BYTES, joinBytes, viewOf } from '../../bytes.js';
import { whenReady } from '../../task.js';
import { crc32 } from '../crc32.js';
import { type Chunks, piecesOf } from '../source.js';
import { Damage, type Input, ensure } from './input.js';
import { fflate } from './libraries.js';

/** Deflate expands a thousandfold at most, so that a step of this size gives a bounded piece. */
const STEP = 2 ** 14;
const TRAILER = 8;
/** A member's end is told once the next one's header has come, which may have 64 kB of extra fields. */
const STEPS_KEPT = 6;

interface Inflater {
  push(bytes: Uint8Array, isLast: boolean): void;
}

function* pushAll(input: Input, inflater: Inflater, made: Uint8Array[], recent: Uint8Array[] = []): Chunks {
  for (let step; step !== NO_BYTES;) {
    step = (yield* input.hasMore()) ? input.takeArrived(STEP).slice() : NO_BYTES;
    recent.push(step);
    try {
      inflater.push(step, step === NO_BYTES);
    } catch {
      throw new Damage();
    }
    for (let size = recent.reduce((sum, { length }) => sum + length, 0); size > STEPS_KEPT * STEP;)
      size -= recent.splice(0, 1)[0].length;
    for (const piece of made.splice(0)) yield* piecesOf(piece);
  }
}

export function* unpackDeflate(input: Input): Chunks {
  const made: Uint8Array[] = [];
  yield* pushAll(input, new (yield* whenReady(fflate)).Inflate((piece) => void made.push(piece)), made);
}

/** The library reads no trailer, so each member's is looked up in the recent input. */
export function* unpackGzip(input: Input): Chunks {
  const [made, recent]: Uint8Array[][] = [[], []];
  let [size, crc] = [0, 0];
  function endMember(end: number): void {
    const tail = lastBytes(recent, input.position - end + TRAILER);
    const trailer = viewOf(tail);
    ensure(tail.length === input.position - end + TRAILER);
    ensure(trailer.getUint32(0, true) === crc && trailer.getUint32(4, true) === size % 2 ** 32);
    [size, crc] = [0, 0];
  }
  const inflater = new (yield* whenReady(fflate)).Gunzip((piece) => {
    [size, crc] = [size + piece.length, crc32(piece, crc)];
    made.push(piece);
  });
  inflater.onmember = endMember;
  yield* pushAll(input, inflater, made, recent);
  endMember(input.position);
}

/** Fewer, if the pieces do not have so many. */
function lastBytes(pieces: readonly Uint8Array[], count: number): Uint8Array {
  let [first, size] = [pieces.length, 0];
  while (first > 0 && size < count) size += pieces[--first].length;
  return (first === pieces.length - 1 ? pieces[first] : joinBytes(pieces.slice(first))).subarray(-count);
}

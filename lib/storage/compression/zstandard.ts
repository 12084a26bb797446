// Zstandard's frames. The library unpacks their blocks, but checks neither their size nor their checksum.
import { joinBytes, viewOf } from '../../bytes.js';
import { type Task, whenReady } from '../../task.js';
import { XxHash64Stream } from '../../values/hash/xxhash64.js';
import { CHUNK_SIZE, type Chunks } from '../source.js';
import { compiledZstandard } from './compiled-zstandard.js';
import { Damage, type Input, Unsupported, ensure } from './input.js';
import { zstd } from './libraries.js';

const [MAGIC, SKIPPABLE] = [0xfd2fb528, 0x184d2a5];
const [RUN_BLOCK, LARGEST_BLOCK] = [1, 2 ** 17];
/** What the `zstd` command takes unless it is told otherwise. */
const LARGEST_WINDOW = 2 ** 27;

interface Frame {
  readonly window: number;
  readonly size?: number;
  readonly hasChecksum: boolean;
}

interface BlockDecoder {
  unpack(block: Uint8Array, isLast: boolean): Uint8Array[];
  close(): void;
}

function* readNumber(input: Input, length: number): Task<number> {
  return (yield* input.take(length)).reduceRight((value, byte) => 256 * value + byte, 0);
}

function* readFrame(input: Input): Task<Frame> {
  const flags = yield* readNumber(input, 1);
  ensure((flags & 8) === 0);
  const isOneSegment = (flags & 0x20) !== 0;
  const descriptor = yield* readNumber(input, isOneSegment ? 0 : 1);
  if (yield* readNumber(input, [0, 1, 2, 4][flags & 3])) throw new Unsupported('It was compressed with a dictionary.');
  const sizeLength = [isOneSegment ? 1 : 0, 2, 4, 8][flags >> 6];
  const size = (yield* readNumber(input, sizeLength)) + (sizeLength === 2 ? 256 : 0);
  const window = isOneSegment ? size : 2 ** (7 + (descriptor >> 3)) * (8 + (descriptor & 7));
  const needed = sizeLength > 0 ? Math.min(size, window) : window;
  if (needed > LARGEST_WINDOW) throw new Unsupported('It needs a window of over 128 MB. Compress it without --long.');
  return { window: needed, size: sizeLength > 0 ? size : undefined, hasChecksum: (flags & 4) !== 0 };
}

/** A header with nothing but a window that is large enough, which is all that the library is told. */
function plainHeader(window: number): Uint8Array {
  const header = Uint8Array.of(0, 0, 0, 0, 0, Math.ceil(Math.log2(Math.max(window, 1024)) - 10) << 3);
  viewOf(header).setUint32(0, MAGIC, true);
  return header;
}

/** Call it under `whenReady`. */
function blockDecoder(): BlockDecoder {
  const stream = compiledZstandard()?.stream();
  if (stream)
    return {
      unpack: (block) => Array.from(stream.unpack(block), (piece) => piece.slice()),
      close: () => stream.close(),
    };
  const made: Uint8Array[] = [];
  const decoder = new (zstd().Decompress)((piece) => void made.push(piece));
  return {
    unpack(block, isLast) {
      decoder.push(block, isLast);
      return made.splice(0);
    },
    close: () => undefined,
  };
}

function* unpackFrame(input: Input, decoder: BlockDecoder): Chunks {
  const frame = yield* readFrame(input);
  const hash = new XxHash64Stream();
  let size = 0;
  for (let lead = [plainHeader(frame.window)], isLast = false; !isLast; lead = []) {
    const [low, middle, high] = yield* input.peek(3);
    const length = ((low >> 1) & 3) === RUN_BLOCK ? 1 : (low >> 3) | (middle << 5) | (high << 13);
    ensure(length <= LARGEST_BLOCK);
    isLast = (low & 1) === 1;
    const block = joinBytes([...lead, yield* input.take(3 + length)]);
    let made: Uint8Array[];
    try {
      made = decoder.unpack(block, isLast);
    } catch {
      throw new Damage();
    }
    for (const piece of made) {
      size += piece.length;
      if (frame.hasChecksum) hash.add(piece);
      if (piece.length > 0) yield piece;
    }
  }
  ensure(size === (frame.size ?? size));
  if (frame.hasChecksum) ensure((yield* readNumber(input, 4)) === hash.finish().low >>> 0);
}

export function* unpackZstandard(input: Input): Chunks {
  do {
    const magic = yield* readNumber(input, 4);
    if (magic === MAGIC) {
      const decoder = yield* whenReady(blockDecoder);
      try {
        yield* unpackFrame(input, decoder);
      } finally {
        decoder.close();
      }
    } else {
      ensure(magic >>> 4 === SKIPPABLE);
      for (let left = yield* readNumber(input, 4); left > 0; left -= CHUNK_SIZE)
        yield* input.take(Math.min(left, CHUNK_SIZE));
    }
  } while (yield* input.hasMore());
}

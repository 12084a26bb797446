// Snappy: in WebAssembly where the page's policy allows it, which is several times faster, and else in JS.
import { joinBytes } from '../../bytes.js';
import { lazyLibrary } from '../../platform/lazy-library.js';
import { argumentGiven, instantiate } from '../../platform/webassembly.js';
import { batchCopy } from '../../vector/region.js';
import { type Compress, type Decoder, LARGEST_UNPACKED_AT_ONCE, joinBlocks, keepBlock } from '../codecs.js';

const compiled = lazyLibrary('hysnappy', () => import('hysnappy'));
const portable = lazyLibrary('snappyjs', async () => (await import('snappyjs')).default);

/** Most compressors start afresh after each 64 kB, so a multiple of that can be unpacked by itself. */
const BLOCK_SIZE = 2 ** 17;
/** From this code on, a literal's length follows its tag, in one to four bytes. */
const LONG_LITERAL = 60;

/** Room for the most that is packed or unpacked at once, after the library's own data and stack. */
const [MEMORY_SIZE, FREE_MEMORY] = [3 * LARGEST_UNPACKED_AT_ONCE, 2 ** 17];

type Routine = (input: number, size: number, output: number) => number;
/** Takes its input in parts, and gives a view that is valid until its next call. */
type Coder = (input: readonly Uint8Array[], size: number) => Uint8Array;

let unpack: Coder | undefined;
let pack: Coder | undefined;

/** @param sizeOf The size of the output, from what the routine returns and the room that it had, or -1. */
function compiledCoder(
  name: 'compress' | 'uncompress',
  start: () => unknown,
  sizeOf: (result: number, room: number) => number,
): Coder | undefined {
  const exports = instantiate<Record<typeof name, Routine>>(
    () => argumentGiven(WebAssembly, 'Module', start),
    MEMORY_SIZE,
  );
  if (!exports) return undefined;
  const { memory, [name]: routine } = exports;
  return (input, room) => {
    const output = input.reduce((at, { length }) => at + length, FREE_MEMORY);
    // The routines copy in whole words.
    const shortfall = output + room + BLOCK_SIZE - memory.buffer.byteLength;
    if (shortfall > 0) memory.grow(Math.ceil(shortfall / 2 ** 16));
    const heap = new Uint8Array(memory.buffer);
    // The compressor does not clear its hash table, whose stale entries would make its output depend on earlier calls.
    if (name === 'compress') heap.fill(0, 0, FREE_MEMORY);
    input.reduce((at, part) => (heap.set(part, at), at + part.length), FREE_MEMORY);
    const size = sizeOf(routine(FREE_MEMORY, output - FREE_MEMORY, output), room);
    if (size < 0) throw new RangeError('Snappy data is malformed');
    return heap.subarray(output, output + size);
  };
}

function portableCoder(name: 'compress' | 'uncompress'): Coder {
  const routine = portable()[name];
  return (input) => routine(joinBytes(input));
}

function headerLength(bytes: Uint8Array): number {
  for (let at = 0; at < bytes.length; at++) if (bytes[at] < 128) return at + 1;
  return 0;
}

/** The size that Snappy's bytes say they unpack to. */
export function snappySize(bytes: Uint8Array): number {
  let size = 0;
  for (let at = headerLength(bytes) - 1; at >= 0; at--) size = size * 128 + (bytes[at] & 127);
  return size;
}

function headerOf(size: number): Uint8Array {
  const header: number[] = [];
  for (; size >= 128; size >>>= 7) header.push(size | 128);
  return Uint8Array.of(...header, size);
}

/** The length of a long literal, whose tag is at `at`. */
function literalLength(bytes: Uint8Array, at: number): number {
  let length = 0;
  for (let byte = (bytes[at] >> 2) - LONG_LITERAL + 1; byte > 0; byte--) length = length * 256 + bytes[at + byte];
  return length + 1;
}

const isLongLiteral = (tag: number): boolean => (tag & 3) === 0 && tag >> 2 >= LONG_LITERAL;
const longTagLength = (tag: number): number => (tag >> 2) - LONG_LITERAL + 2;

/** For each tag, the bytes that it gives and, above those, the bytes that it takes. 0 for a long literal. */
const TAGS = Uint16Array.from({ length: 256 }, (_, tag) => {
  const gives = (tag & 3) === 1 ? ((tag >> 2) & 7) + 4 : (tag >> 2) + 1;
  return isLongLiteral(tag) ? 0 : gives | ([1 + gives, 2, 3, 5][tag & 3] << 8);
});

/** Where the tags end that give just `size` bytes, or -1. */
function endOfTags(bytes: Uint8Array, at: number, size: number): number {
  while (size > 0 && at < bytes.length) {
    const sizes = TAGS[bytes[at]];
    if (sizes !== 0) {
      size = (size - (sizes & 255)) | 0;
      at = (at + (sizes >> 8)) | 0;
    } else {
      const length = literalLength(bytes, at);
      if (!(length <= size)) return -1;
      size = (size - length) | 0;
      at = (at + longTagLength(bytes[at]) + length) | 0;
    }
  }
  return size === 0 ? at : -1;
}

/** The content, if it is all long literals, as packed numbers and hashes mostly are. That needs no decoder. */
function literalsOf(bytes: Uint8Array, size: number): Uint8Array[] | undefined {
  const literals: Uint8Array[] = [];
  let at = headerLength(bytes);
  let total = 0;
  while (bytes.length > size && at < bytes.length && isLongLiteral(bytes[at])) {
    const start = at + longTagLength(bytes[at]);
    at = start + literalLength(bytes, at);
    total += at - start;
    literals.push(bytes.subarray(start, at));
  }
  return at === bytes.length && total === size ? literals : undefined;
}

function* blocksOf(bytes: Uint8Array, size: number, coder: Coder): Generator<Uint8Array, void, void> {
  for (let [at, done] = [headerLength(bytes), 0]; done < size; done += BLOCK_SIZE) {
    const length = Math.min(BLOCK_SIZE, size - done);
    const end = endOfTags(bytes, at, length);
    let block: Uint8Array | undefined;
    try {
      if (end >= 0) block = coder([headerOf(length), bytes.subarray(at, end)], length);
    } catch {
      // The format lets a copy reach back into an earlier block. If it was damage, that shows again below.
    }
    if (!block) return yield coder([bytes], size).subarray(done);
    yield block;
    at = end;
  }
}

/** Call it under `whenReady`. */
export function snappyDecoder(): Decoder {
  const coder = (unpack ??=
    compiledCoder('uncompress', compiled().snappyUncompressor, (fault, size) => (fault ? -1 : size)) ??
    portableCoder('uncompress'));
  const checked = (bytes: Uint8Array, size: number): Uint8Array => {
    if (snappySize(bytes) !== size) throw new RangeError("a page's size is wrong");
    return bytes;
  };
  const blocks = (bytes: Uint8Array, size: number): ReturnType<typeof blocksOf> =>
    blocksOf(checked(bytes, size), size, coder);
  return {
    decode(bytes, size, spare) {
      const literals = literalsOf(checked(bytes, size), size);
      if (literals) return literals.length === 1 ? literals[0] : joinBlocks(literals, size, spare);
      if (size > LARGEST_UNPACKED_AT_ONCE) return joinBlocks(blocks(bytes, size), size, spare);
      return keepBlock(coder([bytes], size), spare);
    },
    blocks,
  };
}

/** Call it under `whenReady`. */
export function snappyCompressor(): Compress {
  const coder = (pack ??=
    compiledCoder('compress', compiled().snappyCompressor, (size) => size) ?? portableCoder('compress'));
  return (bytes) => batchCopy(coder([bytes], Math.ceil(1.2 * bytes.length)));
}

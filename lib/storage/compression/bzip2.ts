// bzip2, block by block. A block is Huffman codes of a move-to-front coding of the Burrows-Wheeler transform of runs.
import { CHUNK_SIZE, type Chunks } from '../source.js';
import { Damage, type Input, Unsupported, ensure } from './input.js';

const SIGNATURE = 0x425a68;
const [BLOCK_MARK, END_MARK] = [0x314159265359, 0x177245385090];
const BLOCK_UNIT = 100_000;
const [LONGEST_CODE, SYMBOLS_PER_SELECTOR] = [20, 50];
const LARGEST_BLOCK_HEADER = 2 ** 16;
/** After this many equal bytes comes the count of further ones. */
const RUN_START = 4;

/** This CRC-32 takes the highest bit first, unlike gzip's. */
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte << 24;
  for (let bit = 0; bit < 8; bit++) remainder = remainder < 0 ? (remainder << 1) ^ 0x04c11db7 : remainder << 1;
  return remainder;
});

class Bits {
  constructor(
    private readonly bytes: Uint8Array,
    public position: number,
  ) {}

  /** Up to 24 bits. Past the end they are 0. */
  peek(count: number): number {
    const { bytes, position } = this;
    const at = position >> 3;
    const word = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
    return (word << (position & 7)) >>> (32 - count);
  }

  skip(count: number): void {
    ensure((this.position += count) <= 8 * this.bytes.length);
  }

  take(count: number): number {
    if (count > 24) return this.take(count - 24) * 2 ** 24 + this.take(24);
    const value = this.peek(count);
    this.skip(count);
    return value;
  }
}

/** A canonical Huffman code. */
class Code {
  /** For each length: the first code that is longer, padded to the longest length. */
  private readonly limits = new Int32Array(LONGEST_CODE + 1);
  /** For each length: what takes its codes to their places in `symbols`. */
  private readonly offsets = new Int32Array(LONGEST_CODE + 1);
  private readonly symbols: number[] = [];

  constructor(lengths: readonly number[]) {
    for (let length = 1, code = 0; length <= LONGEST_CODE; length++, code *= 2) {
      this.offsets[length] = this.symbols.length - code;
      for (const [symbol, own] of lengths.entries()) if (own === length) this.symbols.push(symbol);
      code = this.symbols.length - this.offsets[length];
      ensure(code <= 2 ** length);
      this.limits[length] = code << (LONGEST_CODE - length);
    }
  }

  next(bits: Bits): number {
    const ahead = bits.peek(LONGEST_CODE);
    let length = 1;
    while (length <= LONGEST_CODE && ahead >= this.limits[length]) length++;
    ensure(length <= LONGEST_CODE);
    bits.skip(length);
    return this.symbols[(ahead >> (LONGEST_CODE - length)) + this.offsets[length]];
  }
}

function usedBytes(bits: Bits): Uint8Array {
  const setIn = (mask: number): number[] => [...Array(16).keys()].filter((bit) => mask & (0x8000 >> bit));
  return Uint8Array.from(setIn(bits.take(16)).flatMap((high) => setIn(bits.take(16)).map((low) => 16 * high + low)));
}

/** The code of each group of symbols. */
function codesOf(bits: Bits, symbolCount: number): Code[] {
  const order = [...Array(bits.take(3)).keys()];
  const selectors = Array.from({ length: bits.take(15) }, () => {
    let place = 0;
    while (bits.take(1)) place++;
    ensure(place < order.length);
    order.unshift(...order.splice(place, 1));
    return order[0];
  });
  const codes = order.map(() => {
    let length = bits.take(5);
    const lengths = Array.from({ length: symbolCount }, () => {
      while (bits.take(1)) length += bits.take(1) ? -1 : 1;
      ensure(length >= 1 && length <= LONGEST_CODE);
      return length;
    });
    return new Code(lengths);
  });
  return selectors.map((selector) => codes[selector]);
}

/** Fills `block` with the transformed bytes, and gives their number. */
function readTransformed(bits: Bits, block: Int32Array): number {
  const recent = usedBytes(bits);
  ensure(recent.length > 0);
  const endSymbol = recent.length + 1;
  let [size, run, weight] = [0, 0, 1];
  for (const code of codesOf(bits, endSymbol + 1)) {
    for (let left = SYMBOLS_PER_SELECTOR; left > 0; left--) {
      const symbol = code.next(bits);
      // The symbols 0 and 1 are the digits, 1 and 2, of how often the most recent byte repeats.
      if (symbol < 2) {
        run += weight << symbol;
        weight *= 2;
        ensure(size + run <= block.length);
        continue;
      }
      for (weight = 1; run > 0; run--) block[size++] = recent[0];
      if (symbol === endSymbol) return size;
      ensure(size < block.length);
      const byte = recent[symbol - 1];
      for (let place = symbol - 1; place > 0; place--) recent[place] = recent[place - 1];
      block[size++] = recent[0] = byte;
    }
  }
  throw new Damage();
}

/** Puts above each byte the position of the one that follows it in the text. */
function link(block: Int32Array, size: number): void {
  const starts = new Int32Array(257);
  for (let at = 0; at < size; at++) starts[block[at] + 1]++;
  for (let byte = 1; byte < 256; byte++) starts[byte] += starts[byte - 1];
  for (let at = 0; at < size; at++) block[starts[block[at] & 0xff]++] |= at << 8;
}

function textOf(block: Int32Array, size: number, origin: number): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  const room = Math.min(size, CHUNK_SIZE) + 256;
  let [piece, filled] = [new Uint8Array(room), 0];
  let [previous, repeats] = [-1, 0];
  for (let left = size, entry = block[origin]; left > 0; left--) {
    entry = block[entry >> 8];
    const byte = entry & 0xff;
    if (repeats === RUN_START) {
      piece.fill(previous, filled, (filled += byte));
      repeats = 0;
    } else {
      repeats = byte === previous ? repeats + 1 : 1;
      piece[filled++] = previous = byte;
    }
    if (filled <= room - 256) continue;
    pieces.push(piece.subarray(0, filled));
    [piece, filled] = [new Uint8Array(room), 0];
  }
  return filled > 0 ? [...pieces, piece.subarray(0, filled)] : pieces;
}

function checksumOf(pieces: readonly Uint8Array[]): number {
  let crc = -1;
  for (const piece of pieces)
    for (let at = 0; at < piece.length; at++) crc = (crc << 8) ^ CRC_TABLE[(crc >>> 24) ^ piece[at]];
  return ~crc;
}

function readBlock(bits: Bits, block: Int32Array): Uint8Array[] {
  if (bits.take(1)) throw new Unsupported('It has the randomised blocks of bzip2 before version 0.9.5.');
  const origin = bits.take(24);
  const size = readTransformed(bits, block);
  ensure(origin < size);
  link(block, size);
  return textOf(block, size, origin);
}

/** Takes any number of streams, one after another, as parallel compressors write them. */
export function* unpackBzip2(input: Input): Chunks {
  let block = new Int32Array(0);
  do {
    const header = new Bits(yield* input.take(4), 0);
    const [signature, level] = [header.take(24), header.take(8) - 0x30];
    ensure(signature === SIGNATURE && level >= 1 && level <= 9);
    if (block.length !== level * BLOCK_UNIT) block = new Int32Array(level * BLOCK_UNIT);
    for (let combined = 0, offset = 0; ;) {
      const bits = new Bits(yield* input.peek(LARGEST_BLOCK_HEADER + (block.length * LONGEST_CODE) / 8), offset);
      const [mark, checksum] = [bits.take(48), bits.take(32) | 0];
      if (mark === END_MARK) {
        ensure(checksum === combined);
        input.advance(Math.ceil(bits.position / 8));
        break;
      }
      ensure(mark === BLOCK_MARK);
      const pieces = readBlock(bits, block);
      ensure(checksumOf(pieces) === checksum);
      combined = ((combined << 1) | (combined >>> 31)) ^ checksum;
      input.advance(bits.position >> 3);
      offset = bits.position & 7;
      yield* pieces;
    }
  } while (yield* input.hasMore());
}

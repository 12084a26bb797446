// The delta encodings, and the splitting of byte streams. Each is undone for a whole page at once.
import { copyBytes, viewOf } from '../../../bytes.js';
import type { Utf8Vector, Vector } from '../../../vector/vector.js';
import type { Space } from '../../binary/space.js';
import type { ValueDecoder } from './decoder.js';
import { tooFewValues } from './page-body.js';
import { numberAt } from './runs.js';

const malformed = (): RangeError => new RangeError('a page of deltas is malformed');

/** Reads lists of integers in DELTA_BINARY_PACKED, one after another. */
export class DeltaReader {
  at = 0;
  /** The words of the latest number. */
  private low = 0;
  private high = 0;

  /** @param most The levels of the page, which no list outnumbers. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly most: number,
  ) {}

  /** Integers of one or two words each, the low one first. Sums wrap around, so a sign makes no difference. */
  integers(words: 1 | 2): Int32Array {
    const { bytes } = this;
    const view = viewOf(bytes);
    const [blockSize, miniblocks, count] = [this.size(), this.size(), this.size()];
    const perMiniblock = blockSize / miniblocks;
    if (count > this.most || !(perMiniblock > 0) || perMiniblock % 8 !== 0 || perMiniblock > 2 ** 24) throw malformed();
    const output = new Int32Array(words * count);
    this.zigzag();
    let { low, high } = this;
    output.set([low, high].slice(0, Math.min(words, output.length)));
    for (let index = 1; index < count;) {
      this.zigzag();
      const { low: leastLow, high: leastHigh } = this;
      const widths = this.at;
      this.at += miniblocks;
      for (let miniblock = 0; miniblock < miniblocks && index < count; miniblock++) {
        const [width, start] = [bytes[widths + miniblock], this.at];
        const end = Math.min(count, index + perMiniblock);
        if (!(width <= 64) || start + ((end - index) * width) / 8 > bytes.length) throw malformed();
        this.at += (perMiniblock * width) / 8;
        const inWords = width <= 25 && this.at + 4 <= bytes.length;
        const mask = ~(-1 << width);
        for (let bit = 0; index < end; index++, bit += width) {
          const delta = inWords
            ? (view.getInt32(start + (bit >> 3), true) >> (bit & 7)) & mask
            : numberAt(bytes, start, bit, Math.min(32, width));
          const sum = (low >>> 0) + (leastLow >>> 0) + (delta >>> 0);
          low = sum | 0;
          output[words * index] = low;
          if (words === 1) continue;
          const deltaHigh = width > 32 ? numberAt(bytes, start, bit + 32, width - 32) : 0;
          output[2 * index + 1] = high = (high + leastHigh + deltaHigh + ((sum / 2 ** 32) | 0)) | 0;
        }
      }
    }
    return output;
  }

  /** Byte arrays in DELTA_LENGTH_BYTE_ARRAY. */
  byteArrays(): Utf8Vector {
    const lengths = this.integers(1);
    const bytes = this.bytes.subarray(this.at);
    const offsets = new Int32Array(lengths.length + 1);
    for (let index = 0; index < lengths.length; index++) {
      if (lengths[index] < 0 || offsets[index] + lengths[index] > bytes.length) throw malformed();
      offsets[index + 1] = offsets[index] + lengths[index];
    }
    return spansOf(bytes, offsets);
  }

  /** Byte arrays in DELTA_BYTE_ARRAY: each begins with some of the one before. `claim` is told their size first. */
  prefixedByteArrays(claim: (size: number) => void): Utf8Vector {
    const shared = this.integers(1);
    const suffixes = this.byteArrays();
    if (suffixes.values.length !== shared.length) throw malformed();
    const offsets = new Int32Array(shared.length + 1);
    let [size, previous] = [0, 0];
    for (let index = 0; index < shared.length; index++) {
      if (shared[index] < 0 || shared[index] > previous) throw malformed();
      previous = shared[index] + suffixes.ends[index] - suffixes.values[index];
      offsets[index + 1] = size += previous;
    }
    claim(size);
    const bytes = new Uint8Array(size);
    const [from, into] = [viewOf(suffixes.bytes), viewOf(bytes)];
    for (let index = 0; index < shared.length; index++) {
      if (index > 0) copyBytes(into, offsets[index - 1], offsets[index - 1] + shared[index], into, offsets[index]);
      copyBytes(from, suffixes.values[index], suffixes.ends[index], into, offsets[index] + shared[index]);
    }
    return spansOf(bytes, offsets);
  }

  private varint(): void {
    this.low = this.high = 0;
    for (let shift = 0, byte = 128; byte >= 128; shift += 7) {
      if (this.at >= this.bytes.length || shift > 63) throw malformed();
      byte = this.bytes[this.at++];
      if (shift < 32) this.low |= (byte & 127) << shift;
      if (shift >= 28) this.high |= shift === 28 ? (byte & 127) >> 4 : (byte & 127) << (shift - 32);
    }
  }

  private size(): number {
    this.varint();
    if (this.high !== 0 || this.low < 0) throw malformed();
    return this.low;
  }

  private zigzag(): void {
    this.varint();
    const sign = -(this.low & 1);
    this.low = ((this.low >>> 1) | (this.high << 31)) ^ sign;
    this.high = (this.high >>> 1) ^ sign;
  }
}

function spansOf(bytes: Uint8Array, offsets: Int32Array): Utf8Vector {
  return { layout: 'utf8', values: offsets.subarray(0, -1), ends: offsets.subarray(1), nulls: null, bytes };
}

/** Hands out byte arrays that have all been found. */
export class SpanDecoder implements ValueDecoder {
  private at = 0;

  constructor(private readonly spans: Utf8Vector) {}

  read(count: number, space: Space): Vector {
    const { at, spans } = this;
    this.skip(count);
    const [values, ends] = [space.ints(count), space.ints(count)];
    values.set(spans.values.subarray(at, at + count));
    ends.set(spans.ends.subarray(at, at + count));
    return { layout: 'utf8', values, ends, nulls: null, bytes: spans.bytes };
  }

  skip(count: number): void {
    if ((this.at += count) > this.spans.values.length) throw tooFewValues();
  }
}

/** BYTE_STREAM_SPLIT has all the values' first bytes, then all their second ones, and so on. */
export function joinStreams(bytes: Uint8Array, width: number): Uint8Array {
  const count = bytes.length / width;
  if (!Number.isInteger(count)) throw tooFewValues();
  const plain = new Uint8Array(bytes.length);
  for (let stream = 0, from = 0; stream < width; stream++)
    for (let at = stream; at < plain.length; at += width) plain[at] = bytes[from++];
  return plain;
}

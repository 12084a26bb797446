// Avro's encoding of numbers and byte strings.
import { malformedAvro } from '../../errors/avro.js';
import { exact } from '../../values/exact.js';
import type { Exact } from '../../values/value.js';
import { withRoom } from '../../grow.js';
import { copyBytes, viewOf } from '../../bytes.js';
import { storeWords } from '../../vector/words.js';

/** Seven groups of seven bits always make a safe integer. */
const SAFE_SCALE = 2 ** 49;
const MOST_LONG_BYTES = 10;

const [lows, highs] = [new Int32Array(1), new Int32Array(1)];

export class AvroInput {
  private readonly view: DataView;
  position = 0;

  constructor(private readonly source: Uint8Array) {
    this.view = viewOf(source);
  }

  get remaining(): number {
    return this.source.length - this.position;
  }

  byte(): number {
    return this.source[this.advance(1)];
  }

  long(): Exact {
    let folded = 0;
    for (let scale = 1; scale < SAFE_SCALE; scale *= 128) {
      const byte = this.byte();
      folded += (byte & 127) * scale;
      if (byte < 128) return folded % 2 === 0 ? folded / 2 : -(folded + 1) / 2;
    }
    let big = BigInt(folded);
    for (let shift = 49n; shift < 70n; shift += 7n) {
      const byte = this.byte();
      big |= BigInt(byte & 127) << shift;
      if (byte < 128) return exact(BigInt.asIntN(64, (big >> 1n) ^ -(big & 1n)));
    }
    throw malformedAvro('a number has too many bytes');
  }

  float(): number {
    return this.view.getFloat32(this.advance(4), true);
  }

  double(): number {
    return this.view.getFloat64(this.advance(8), true);
  }

  /** `count` bytes, or as many as the number before them says. They share the source's memory. */
  bytes(count = Number(this.long())): Uint8Array {
    return this.source.subarray(this.advance(count), this.position);
  }

  private advance(count: number): number {
    if (count < 0 || count > this.remaining) throw malformedAvro('they end too early');
    return (this.position += count) - count;
  }
}

export class AvroOutput {
  private buffer = new Uint8Array(256);
  private view = viewOf(this.buffer);
  length = 0;

  byte(value: number): void {
    const at = this.reserve(1);
    this.buffer[at] = value;
  }

  long(value: Exact): void {
    storeWords(value, lows, highs, 0);
    this.words(lows[0], highs[0]);
  }

  /** A long, as its two halves. */
  words(low: number, high: number): void {
    let at = this.reserve(MOST_LONG_BYTES);
    const { buffer } = this;
    const sign = high >> 31;
    high = ((high << 1) | (low >>> 31)) ^ sign;
    low = (low << 1) ^ sign;
    for (; high !== 0 || (low & ~127) !== 0; high >>>= 7) {
      buffer[at++] = low | 128;
      low = (low >>> 7) | (high << 25);
    }
    buffer[at] = low;
    this.length = at + 1;
  }

  float(value: number): void {
    const at = this.reserve(4);
    this.view.setFloat32(at, value, true);
  }

  double(value: number): void {
    const at = this.reserve(8);
    this.view.setFloat64(at, Number.isNaN(value) ? NaN : value, true);
  }

  fixed(bytes: Uint8Array): void {
    const at = this.reserve(bytes.length);
    this.buffer.set(bytes, at);
  }

  bytes(bytes: Uint8Array): void {
    this.long(bytes.length);
    this.fixed(bytes);
  }

  /** As `bytes`, for a stretch of them. */
  span(from: DataView, start: number, end: number): void {
    this.words(end - start, 0);
    const at = this.reserve(end - start);
    copyBytes(from, start, end, this.view, at);
  }

  /** Gives what was written, and starts again. */
  take(): Uint8Array {
    const written = this.buffer.slice(0, this.length);
    this.length = 0;
    return written;
  }

  private reserve(count: number): number {
    if (this.length + count > this.buffer.length) {
      this.buffer = withRoom(this.buffer, this.length + count);
      this.view = viewOf(this.buffer);
    }
    return (this.length += count) - count;
  }
}

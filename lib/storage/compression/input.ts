import { NO_BYTES } from '../../bytes.js';
import type { Task } from '../../task.js';
import { type Chunks, isChunk } from '../source.js';

/** What a decoder throws at data that breaks its format or its checksum. */
export class Damage extends Error {}

/** What a decoder throws at a part of its format that it lacks. The message is a whole sentence. */
export class Unsupported extends Error {}

export function ensure(isValid: boolean): asserts isValid {
  if (!isValid) throw new Damage();
}

/** Compressed bytes as a decoder takes them: so many at a time, whatever the pieces they come in. */
export class Input {
  /** How many have been passed. */
  position = 0;
  private buffer: Uint8Array = NO_BYTES;
  private start = 0;
  private end = 0;

  constructor(private readonly chunks: Chunks) {}

  /** The next `count` bytes, or fewer at the end. They are valid until the next call. */
  *peek(count: number): Task<Uint8Array> {
    while (this.end - this.start < count) {
      const { done, value } = this.chunks.next();
      if (done) break;
      if (isChunk(value)) this.append(value);
      else yield value;
    }
    return this.buffer.subarray(this.start, Math.min(this.end, this.start + count));
  }

  advance(count: number): void {
    this.start += count;
    this.position += count;
  }

  *take(count: number): Task<Uint8Array> {
    const bytes = yield* this.peek(count);
    ensure(bytes.length === count);
    this.advance(count);
    return bytes;
  }

  /** Up to `most` of the bytes that are here already. */
  takeArrived(most: number): Uint8Array {
    const bytes = this.buffer.subarray(this.start, Math.min(this.end, this.start + most));
    this.advance(bytes.length);
    return bytes;
  }

  *hasMore(): Task<boolean> {
    return (yield* this.peek(1)).length > 0;
  }

  private append(piece: Uint8Array): void {
    const { buffer, start, end } = this;
    if (end + piece.length > buffer.length) {
      const needed = end - start + piece.length;
      if (2 * needed > buffer.length) this.buffer = new Uint8Array(2 * needed);
      this.buffer.set(buffer.subarray(start, end));
      [this.start, this.end] = [0, end - start];
    }
    this.buffer.set(piece, this.end);
    this.end += piece.length;
  }
}

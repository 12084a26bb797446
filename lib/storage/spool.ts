// Bytes that arrive once and in order, kept so that they can be read again: first in memory, then in a spill file.
import { NO_BYTES } from '../bytes.js';
import { memoryLimitExceeded } from '../errors/execution.js';
import { quoteValue } from '../errors/text.js';
import { type Task, wait } from '../task.js';
import { CHUNK_SIZE, checkRange } from './source.js';
import { LastingSpillFile, type SpillRights, bytesBeforeSpilling } from './lasting-spill-file.js';
import type { Stored, StoredRanges } from './stored.js';

/** Where a spool's bytes come from. It is asked for no more than readers need. */
export interface Feed {
  /** The bytes need last only until the next call. After a failure it may be called again. */
  next(): Promise<Uint8Array | undefined>;
  /** Tells that the last reader has left, or that one has come. */
  idle?(isIdle: boolean): void;
}

/** What an estimate takes for content whose end has not come. */
const GUESSED_SIZE = 2 ** 20;

export class Spool {
  /** The bytes that have arrived. */
  length = 0;
  isComplete = false;
  /** Of CHUNK_SIZE each: the bytes, or their offset in the file. The last is being filled. */
  private readonly blocks: (Uint8Array | number)[] = [];
  private readonly file: LastingSpillFile;
  private pulling?: Promise<void>;
  /** Bytes arrived that could not be kept. */
  private loss?: unknown;
  private readers = 0;

  constructor(
    private readonly name: string,
    private readonly feed: Feed,
    private readonly rights: SpillRights,
  ) {
    this.file = new LastingSpillFile(rights);
  }

  /** @param declaredSize What the content will come to, if that is known. */
  stored(facts: Pick<Stored, 'uri' | 'modified' | 'encoding'>, declaredSize?: number): Stored {
    const size = (): number => declaredSize ?? (this.isComplete ? this.length : Math.max(this.length, GUESSED_SIZE));
    return {
      ...facts,
      name: this.name,
      get size() {
        return size();
      },
      isSizeGuessed: () => declaredSize === undefined && !this.isComplete,
      measure: (most) => this.measure(most, declaredSize),
      open: () => this.open(),
    };
  }

  /** Takes the next piece from the feed. Those who ask at once share it. */
  pull(): Promise<void> {
    return (this.pulling ??= this.takePiece().finally(() => (this.pulling = undefined)));
  }

  private async takePiece(): Promise<void> {
    if (this.loss) throw this.loss;
    const piece = await this.feed.next();
    try {
      if (piece) this.append(piece);
      else this.complete();
    } catch (error) {
      this.feed.idle?.(true);
      throw (this.loss = error);
    }
  }

  private append(piece: Uint8Array): void {
    const { blocks } = this;
    for (let at = 0; at < piece.length;) {
      const filled = this.length % CHUNK_SIZE;
      if (filled === 0) blocks.push(this.nextBlock());
      const part = piece.subarray(at, at + CHUNK_SIZE - filled);
      (blocks[blocks.length - 1] as Uint8Array).set(part, filled);
      at += part.length;
      this.length += part.length;
    }
  }

  private nextBlock(): Uint8Array {
    const { blocks, length, rights } = this;
    const full = blocks[blocks.length - 1] as Uint8Array;
    if (length > bytesBeforeSpilling(rights.settings) && this.file.isUsable()) {
      blocks[blocks.length - 1] = this.file.append(full);
      return full;
    }
    const limit = rights.settings.size('flintframe.memory.limit') ?? Infinity;
    if (length > limit) throw memoryLimitExceeded(`the content of ${quoteValue(this.name)}`, length, limit);
    return new Uint8Array(CHUNK_SIZE);
  }

  private complete(): void {
    const last = this.blocks.pop() as Uint8Array | undefined;
    if (last) this.blocks.push(last.slice(0, this.length - this.blocks.length * CHUNK_SIZE));
    this.isComplete = true;
  }

  private *fill(end: number): Task<void> {
    yield;
    while (this.length < end && !this.isComplete) yield* wait(this.pull());
  }

  private *measure(most: number, declaredSize: number | undefined): Task<number> {
    if (declaredSize !== undefined) return Math.min(most, declaredSize);
    const reader = this.open();
    try {
      yield* this.fill(most);
      return Math.min(most, this.length);
    } finally {
      reader.close();
    }
  }

  private copy(start: number, end: number, spare?: Uint8Array): Uint8Array {
    const bytes = spare?.subarray(0, end - start) ?? new Uint8Array(end - start);
    for (let at = start; at < end;) {
      const block = this.blocks[Math.floor(at / CHUNK_SIZE)];
      const from = at % CHUNK_SIZE;
      const to = Math.min(CHUNK_SIZE, from + end - at);
      if (typeof block === 'number') this.file.read(block + from, block + to, bytes.subarray(at - start));
      else bytes.set(block.subarray(from, to), at - start);
      at += to - from;
    }
    return bytes;
  }

  private *read(start: number, end: number, spare?: Uint8Array): Task<Uint8Array> {
    yield* this.fill(end);
    checkRange(this.name, this.length, start, end);
    return this.copy(start, end, spare);
  }

  private *readSome(start: number, spare: Uint8Array): Task<Uint8Array> {
    yield* this.fill(start + 1);
    return start < this.length ? this.copy(start, Math.min(this.length, start + spare.length), spare) : NO_BYTES;
  }

  private open(): StoredRanges {
    if (this.readers++ === 0) this.feed.idle?.(false);
    return {
      read: (start, end, spare) => this.read(start, end, spare),
      readSome: (start, spare) => this.readSome(start, spare),
      close: () => void (--this.readers === 0 && this.feed.idle?.(true)),
    };
  }
}

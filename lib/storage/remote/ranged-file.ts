// A remote file that is read by ranges: near ones are merged, and those that a reader expects are fetched ahead.
import { joinBytes } from '../../bytes.js';
import { type Task, wait } from '../../task.js';
import { type ByteRange, checkRange } from '../source.js';
import type { Stored, StoredRanges } from '../stored.js';
import { type RemoteObject, checkDownloadSize } from './range-requests.js';
import { LARGEST_SPAN, type Span, SpanCache } from './span-cache.js';

/** Fewer bytes than this are not worth a request: it is the least that is fetched, and the widest gap that is bridged. */
export const SMALL_SPAN = 2 ** 16;
/** A file of this size is fetched whole. */
const SMALL_FILE = 2 ** 18;
const MOST_AHEAD = 2 ** 25;

const sizeOf = (spans: readonly Span[]): number => spans.reduce((sum, { start, end }) => sum + end - start, 0);

class RangeReader {
  /** The expected ranges that are not yet requested, the next one last. */
  private planned: ByteRange[] = [];
  private ahead: Span[] = [];
  /** As much as was read is fetched ahead, so that a query that stops early has moved little. */
  private consumed = 0;
  /** Of a run of reads that follow each other and were not expected. */
  private run = { start: 0, end: 0 };

  constructor(
    private readonly cache: SpanCache,
    private readonly object: RemoteObject,
    private readonly size: number,
  ) {}

  expect(ranges: readonly ByteRange[]): void {
    const valid = ranges.filter(([start, end]) => start >= 0 && start < end && end <= this.size);
    this.planned = [...valid.reverse(), ...this.planned];
  }

  *read(start: number, end: number): Task<Uint8Array> {
    checkRange(this.object.name, this.size, start, end);
    checkDownloadSize(this.object, end - start);
    const isExpected = this.advanceTo(start, end);
    const reach = isExpected ? end : this.widen(start, end);
    const spans = this.cache.cover(start, end, reach, this.ahead);
    this.consumed += end - start;
    this.ahead = this.ahead.filter((span) => !spans.includes(span) || span.end > end);
    const window = Math.min(MOST_AHEAD, SMALL_FILE + this.consumed);
    while (isExpected && this.planned.length > 0 && sizeOf(this.ahead) < window) this.requestNext(0);
    yield;
    for (const span of spans) if (!span.bytes) yield* wait(span.arrival);
    const parts = spans.map((span) =>
      (span.bytes as Uint8Array).subarray(Math.max(0, start - span.start), end - span.start),
    );
    return parts.length === 1 ? parts[0] : joinBytes(parts);
  }

  /** Forgets what was expected before this range. Tells whether it was expected itself. */
  private advanceTo(start: number, end: number): boolean {
    const requested = this.ahead.findIndex((span) => span.start <= start && start < span.end);
    if (requested >= 0) {
      this.ahead.splice(0, requested);
      return true;
    }
    const index = this.planned.findLastIndex(([from, to]) => from <= start && start < to);
    if (index < 0) return false;
    this.planned.splice(index, Infinity, [start, this.planned[index][1]]);
    this.ahead = [];
    this.requestNext(end - start);
    return true;
  }

  /** Requests the next expected range with its neighbours, or the first part of a long one. */
  private requestNext(least: number): void {
    const { planned } = this;
    const most = Math.max(least, Math.min(LARGEST_SPAN, SMALL_FILE + Math.floor(this.consumed / 4)));
    let [start, end] = planned.pop() as ByteRange;
    if (end - start > most + SMALL_SPAN) {
      planned.push([start + most, end]);
      end = start + most;
    }
    for (let next = planned.at(-1); next; next = planned.at(-1)) {
      const [from, to] = [Math.min(start, next[0]), Math.max(end, next[1])];
      const gap = to - from - (end - start) - (next[1] - next[0]);
      if (gap > SMALL_SPAN || to - from > most) break;
      [start, end] = [from, to];
      planned.pop();
    }
    this.ahead.push(...this.cache.cover(start, end).filter((span) => !this.ahead.includes(span)));
  }

  /** Guesses at what follows a read that was not expected. Gives how far to fetch. */
  private widen(start: number, end: number): number {
    const { size, cache } = this;
    if (size <= SMALL_FILE) cache.cover(0, size);
    else if (end === size) cache.cover(Math.min(start, size - SMALL_SPAN), size);
    const follows = start >= this.run.start && start <= this.run.end;
    this.run = { start: follows ? this.run.start : start, end };
    return Math.min(size, Math.max(end, start + Math.min(LARGEST_SPAN, SMALL_SPAN + start - this.run.start)));
  }
}

/** @param head The first bytes, if they have been fetched. */
export function rangedFile(
  object: RemoteObject,
  facts: Pick<Stored, 'uri' | 'size' | 'modified' | 'encoding'>,
  head?: Uint8Array,
): Stored {
  const { name } = object;
  const { size } = facts;
  const cache = new SpanCache(object);
  if (head) cache.add(0, head);
  // Unpacking is told by the first bytes, which are not worth a request of their own here.
  const isPlain = !head && /\.parquet$/i.test(name);
  let readers = 0;
  function open(): StoredRanges {
    const reader = new RangeReader(cache, object, size);
    readers++;
    return {
      read: (start, end) => reader.read(start, end),
      expect: (ranges) => reader.expect(ranges),
      close: () => void (--readers === 0 && cache.cancel()),
    };
  }
  function prefetch(): void {
    if (size <= SMALL_FILE) cache.cover(0, size);
    else cache.cover(isPlain ? size - SMALL_SPAN : 0, isPlain ? size : SMALL_SPAN);
  }
  return { ...facts, name, isPlain, open, prefetch };
}

// The spans of a remote file that have been fetched or are on their way, which all its readers share.
import { type Weak, weakly } from '../../platform/weak.js';
import { type RemoteObject, fetchRange } from './range-requests.js';

export const LARGEST_SPAN = 2 ** 23;
const MOST_IN_FLIGHT = 4;
const MOST_KEPT_BYTES = 2 ** 26;
/** What a span counts for at least, which bounds their number. */
const LEAST_COST = 2 ** 15;

export interface Span {
  readonly start: number;
  readonly end: number;
  readonly arrival: Promise<void>;
  bytes?: Uint8Array;
}

/** The spans of all files, oldest first. They are held weakly, so that they go with their DataFrame. */
const kept: { readonly cost: number; readonly span: Weak<Span>; readonly spans: Weak<Set<Span>> }[] = [];
let keptBytes = 0;

function keep(span: Span, spans: Set<Span>): void {
  const cost = Math.max(LEAST_COST, span.end - span.start);
  kept.push({ cost, span: weakly(span), spans: weakly(spans) });
  for (keptBytes += cost; keptBytes > MOST_KEPT_BYTES;) {
    const [oldest] = kept.splice(0, 1);
    keptBytes -= oldest.cost;
    oldest.spans.deref()?.delete(oldest.span.deref() as Span);
  }
}

export class SpanCache {
  private readonly spans = new Set<Span>();
  private readonly pending = new Map<Span, AbortController>();
  private readonly queue: (() => void)[] = [];
  private inFlight = 0;

  constructor(private readonly object: RemoteObject) {}

  add(start: number, bytes: Uint8Array): void {
    const span = { start, end: start + bytes.length, bytes, arrival: Promise.resolve() };
    this.spans.add(span);
    keep(span, this.spans);
  }

  /**
   * The spans that hold a range, in order. What is missing is requested.
   * @param reach A request for the end of the range goes on to here.
   * @param held Spans that the caller has, which the cache may have dropped.
   */
  cover(start: number, end: number, reach = end, held: readonly Span[] = []): Span[] {
    const near = [...held, ...this.spans].filter((span) => span.end > start && span.start < reach);
    const found: Span[] = [];
    for (let at = start; at < end; at = found[found.length - 1].end) {
      const following = near.filter((span) => span.start > at).map((span) => span.start);
      const holder = near.find((span) => span.start <= at && at < span.end);
      found.push(holder ?? this.request(at, Math.min(reach, at + LARGEST_SPAN, ...following)));
    }
    return found;
  }

  /** Stops the requests, as nobody waits for them. */
  cancel(): void {
    for (const [span, stop] of this.pending) {
      this.spans.delete(span);
      stop.abort();
    }
  }

  private request(start: number, end: number): Span {
    const stop = new AbortController();
    const arrive = (bytes: Uint8Array): void => {
      span.bytes = bytes;
      keep(span, this.spans);
    };
    const arrival = this.inTurn(() => fetchRange(this.object, start, end, stop.signal)).then(arrive);
    const span: Span = { start, end, arrival };
    this.spans.add(span);
    this.pending.set(span, stop);
    void arrival.catch(() => this.spans.delete(span)).finally(() => this.pending.delete(span));
    return span;
  }

  private async inTurn(send: () => Promise<Uint8Array>): Promise<Uint8Array> {
    if (this.inFlight < MOST_IN_FLIGHT) this.inFlight++;
    else await new Promise<void>((resume) => this.queue.push(resume));
    try {
      return await send();
    } finally {
      const next = this.queue.shift();
      if (next) next();
      else this.inFlight--;
    }
  }
}

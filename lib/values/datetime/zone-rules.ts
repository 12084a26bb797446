// A region's offsets from UTC, learnt from Intl one span of time at a time. All values are in seconds.
import { DAYS_PER_400_YEARS, SECONDS_PER_DAY, daysOf } from './calendar.js';

/** No region left local mean time before this. */
const FIRST = daysOf(1800, 1, 1) * SECONDS_PER_DAY;
/** From here on, the rules repeat with the calendar. With FIRST, that bounds the number of spans. */
const REPEATING = daysOf(2100, 1, 1) * SECONDS_PER_DAY;
const CYCLE = DAYS_PER_400_YEARS * SECONDS_PER_DAY;
const SPAN = 2 ** 24;
/** About six days: shorter than the time for which any region has left an offset before returning to it. */
const PROBE = 2 ** 19;

/** An offset, the second at which the next takes over, that offset, and so on up to the span's end. */
type Span = readonly number[];

export class RegionRules {
  private readonly spans = new Array<Span | undefined>(Math.ceil((REPEATING + CYCLE - FIRST) / SPAN)).fill(undefined);

  /** @param format Must show the zone as `longOffset`, in English. */
  constructor(private readonly format: Intl.DateTimeFormat) {}

  offsetAt(epochSecond: number): number {
    let second = Math.max(epochSecond, FIRST);
    if (second >= REPEATING + CYCLE) second = REPEATING + ((second - REPEATING) % CYCLE);
    const index = Math.floor((second - FIRST) / SPAN);
    const span = (this.spans[index] ??= this.survey(FIRST + index * SPAN));
    let position = 0;
    while (second >= span[position + 1]) position += 2;
    return span[position];
  }

  private survey(start: number): Span {
    let offset = this.ask(start);
    const span = [offset];
    for (let end = start + PROBE; end <= start + SPAN; end += PROBE) {
      const offsetAtEnd = this.ask(end);
      for (let from = end - PROBE; offset !== offsetAtEnd;) {
        from = this.firstChange(from, end, offset);
        offset = this.ask(from);
        span.push(from, offset);
      }
    }
    return [...span, Infinity];
  }

  private firstChange(from: number, to: number, offset: number): number {
    while (to - from > 1) {
      const middle = Math.floor((from + to) / 2);
      if (this.ask(middle) === offset) from = middle;
      else to = middle;
    }
    return to;
  }

  private ask(second: number): number {
    const match = /GMT([-+−])(\d+)(?::(\d+))?(?::(\d+))?/.exec(this.format.format(second * 1000));
    if (!match) return 0;
    const size = Number(match[2]) * 3600 + Number(match[3] ?? 0) * 60 + Number(match[4] ?? 0);
    return match[1] === '+' ? size : 0 - size;
  }
}

// A region's offsets from UTC, learnt from Intl one span of time at a time. Offsets and times are in seconds.
import type { Exact } from '../value.js';
import { DAYS_PER_400_YEARS, MICROS_PER_SECOND, SECONDS_PER_DAY, daysOf } from './calendar.js';
import { secondOf } from './clock.js';

/** No region left local mean time before this. */
const FIRST = daysOf(1800, 1, 1) * SECONDS_PER_DAY;
/** From here on, the rules repeat with the calendar. With FIRST, that bounds the number of spans. */
const REPEATING = daysOf(2100, 1, 1) * SECONDS_PER_DAY;
const CYCLE = DAYS_PER_400_YEARS * SECONDS_PER_DAY;
const SPAN = 2 ** 24;
/** About six days: shorter than the time for which any region has left an offset before returning to it. */
const PROBE = 2 ** 19;

/** From 1900 to 2100, time is cut into cells of about three days, so that most offsets take one look at a table. */
const FIRST_CELL = daysOf(1900, 1, 1) * SECONDS_PER_DAY;
const CELL = 2 ** 18;
const CELL_COUNT = Math.ceil((REPEATING - FIRST_CELL) / CELL);
const CELLS_PER_MICRO = 1 / (CELL * MICROS_PER_SECOND);
const CELL_OF_EPOCH = -FIRST_CELL / CELL;
/** More than any offset. A cell and its two margins are shorter than PROBE. */
const MARGIN = SECONDS_PER_DAY + 60;
/** A cell holds one of these, or else twice its offset plus one. */
const [UNKNOWN, NEAR_A_CHANGE] = [0, 2];

/** An offset, the second at which the next takes over, that offset, and so on up to the span's end. */
type Span = readonly number[];

export class RegionRules {
  private readonly spans = new Array<Span | undefined>(Math.ceil((REPEATING + CYCLE - FIRST) / SPAN)).fill(undefined);

  private readonly cells = new Int32Array(CELL_COUNT);

  /** @param format Must show the zone as `longOffset`, in English. */
  constructor(private readonly format: Intl.DateTimeFormat) {}

  offsetOfInstant(micros: Exact): number {
    const cell = this.cellOf(micros);
    return cell & 1 ? cell >> 1 : this.lookUpInstant(micros);
  }

  /** The offset at a time on the wall clock, chosen as `Zone.toInstant` says. */
  offsetOfLocal(micros: Exact, preferred: number | undefined): number {
    const cell = this.cellOf(micros);
    return cell & 1 ? cell >> 1 : this.lookUpLocal(micros, preferred);
  }

  private cellOf(micros: Exact): number {
    const position = typeof micros === 'number' ? micros * CELLS_PER_MICRO + CELL_OF_EPOCH : -1;
    return position >= 0 && position < CELL_COUNT ? this.cells[position | 0] : NEAR_A_CHANGE;
  }

  private fillCell(micros: Exact): void {
    if (this.cellOf(micros) !== UNKNOWN) return;
    const index = Math.floor(Number(micros) * CELLS_PER_MICRO + CELL_OF_EPOCH);
    const start = FIRST_CELL + index * CELL;
    const offset = this.offsetAt(start - MARGIN);
    this.cells[index] = offset === this.offsetAt(start + CELL + MARGIN) ? 2 * offset + 1 : NEAR_A_CHANGE;
  }

  private lookUpInstant(micros: Exact): number {
    this.fillCell(micros);
    return this.offsetAt(secondOf(micros));
  }

  private lookUpLocal(micros: Exact, preferred: number | undefined): number {
    this.fillCell(micros);
    const second = secondOf(micros);
    const before = this.offsetAt(second - SECONDS_PER_DAY);
    const after = this.offsetAt(second + SECONDS_PER_DAY);
    if (before === after || this.offsetAt(second - after) !== after) return before;
    return preferred !== after && this.offsetAt(second - before) === before ? before : after;
  }

  private offsetAt(epochSecond: number): number {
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

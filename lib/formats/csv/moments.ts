// Dates and times in digits, read straight from bytes: `2024-01-31T09:30+01:00`, `1/31/2024 9:30 AM`, `31.01.2024`.
// What this refuses is read as text, by `dateReadings`, and the two agree on what it takes.
import { MINUS, POINT, ZERO } from '../../values/cast/quick-values.js';
import { MICROS_PER_SECOND, daysOf, isValidDate } from '../../values/datetime/calendar.js';

const [SPACE, PLUS, SLASH, COLON] = [0x20, 0x2b, 0x2f, 0x3a];
const [A, C, M, P, T, U, Z] = [...'ACMPTUZ'].map((letter) => letter.charCodeAt(0));
const FRACTION_UNITS = [0, 1e5, 1e4, 1e3, 100, 10, 1, 0.1, 0.01, 0.001];

export class MomentScanner {
  // What `scan` found.
  /** Whether the day and the month come before the year, and differ, so that their order matters. */
  isOrdered = false;
  /** Whether Spark's cast reads it too. */
  isIso = false;
  hasTime = false;
  hasOffset = false;
  secondOfDay = 0;
  micros = 0;
  /** In seconds. */
  offset = 0;

  private year = 0;
  /** As they stand: after a year, the month and the day. */
  private first = 0;
  private next = 0;
  private bytes: Uint8Array = new Uint8Array(0);
  private at = 0;
  private end = 0;
  private digits = 0;

  /** Whether the bytes have one of the forms. The date may still not exist. */
  scan(bytes: Uint8Array, start: number, end: number): boolean {
    this.bytes = bytes;
    this.at = start;
    this.end = end;
    this.hasTime = this.hasOffset = false;
    this.secondOfDay = this.micros = this.offset = 0;
    if (!this.scanDate()) return false;
    if (this.at === end) return true;
    this.hasTime = true;
    return (this.takes(SPACE) || this.takes(T)) && this.scanTime() && (this.at === end || this.scanOffset());
  }

  exists(isDayFirst: boolean): boolean {
    const { year, first, next } = this;
    return this.isOrdered && isDayFirst ? isValidDate(year, next, first) : isValidDate(year, first, next);
  }

  /** The date's number, or NaN if there is no such day. */
  days(isDayFirst: boolean): number {
    const { year, first, next } = this;
    if (!this.exists(isDayFirst)) return NaN;
    return this.isOrdered && isDayFirst ? daysOf(year, next, first) : daysOf(year, first, next);
  }

  /** Since midnight. */
  timeOfDay(): number {
    return this.secondOfDay * MICROS_PER_SECOND + this.micros;
  }

  private scanDate(): boolean {
    const lead = this.number();
    const isYearFirst = this.digits === 4;
    const mark = this.bytes[this.at++];
    if ((!isYearFirst && !this.wasShort()) || (mark !== MINUS && mark !== SLASH && mark !== POINT)) return false;
    const middle = this.number();
    const isPadded = this.digits === 2;
    if (!this.wasShort() || !this.takes(mark)) return false;
    const last = this.number();
    this.year = isYearFirst ? lead : last;
    this.first = isYearFirst ? middle : lead;
    this.next = isYearFirst ? last : middle;
    this.isOrdered = !isYearFirst && lead !== middle;
    this.isIso = isYearFirst && mark === MINUS && isPadded && this.digits === 2;
    return this.year > 0 && (isYearFirst ? this.wasShort() : this.digits === 4);
  }

  private scanTime(): boolean {
    let hour = this.number();
    if (!this.wasShort() || !this.takes(COLON)) return false;
    const minute = this.sixtieth();
    let second = 0;
    if (this.takes(COLON)) {
      second = this.sixtieth();
      if (this.takes(POINT)) {
        const fraction = this.number();
        if (this.digits === 0 || this.digits > 9) return false;
        const unit = FRACTION_UNITS[this.digits];
        this.micros = this.digits <= 6 ? fraction * unit : Math.floor(fraction / Math.round(1 / unit));
      }
    } else if (this.at < this.end) this.isIso = false;
    if (this.takes(SPACE)) {
      this.isIso = false;
      if (this.at === this.end) return false;
    }
    const half = this.bytes[this.at];
    if (this.at + 2 === this.end && (half === A || half === P) && this.bytes[this.at + 1] === M) {
      if (hour > 12) return false;
      hour = (hour % 12) + (half === P ? 12 : 0);
      this.isIso = false;
      this.at += 2;
    }
    this.secondOfDay = hour * 3600 + minute * 60 + second;
    return hour < 24 && minute >= 0 && second >= 0;
  }

  private scanOffset(): boolean {
    this.hasOffset = true;
    const sign = this.bytes[this.at++];
    if (sign === Z) return this.at === this.end;
    if (sign === U) return this.takes(T) && this.takes(C) && this.at === this.end;
    const lead = this.number();
    const isJoined = this.digits === 4;
    if ((sign !== PLUS && sign !== MINUS) || (!isJoined && this.digits !== 2)) return false;
    const hours = isJoined ? Math.floor(lead / 100) : lead;
    const minutes = isJoined ? lead % 100 : this.takes(COLON) ? this.sixtieth() : 0;
    this.offset = (sign === MINUS ? -60 : 60) * (hours * 60 + minutes);
    return this.at === this.end && hours < 18 && minutes >= 0 && minutes < 60;
  }

  /** Takes the digits that come, and counts them in `digits`. Past nine, the value is of no use. */
  private number(): number {
    const { bytes, end, at: start } = this;
    let value = 0;
    let at = start;
    for (let digit; at < end && (digit = bytes[at] - ZERO) >>> 0 <= 9; at++) value = (Math.imul(value, 10) + digit) | 0;
    this.digits = at - start;
    this.at = at;
    return value;
  }

  /** Minutes or seconds, or -1. */
  private sixtieth(): number {
    const value = this.number();
    return this.digits === 2 && value < 60 ? value : -1;
  }

  private wasShort(): boolean {
    return this.digits === 1 || this.digits === 2;
  }

  private takes(byte: number): boolean {
    if (this.at >= this.end || this.bytes[this.at] !== byte) return false;
    this.at++;
    return true;
  }
}

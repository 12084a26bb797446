// Time zones, named and resolved as java.time does it.
import { invalidTimeZone } from '../../errors/datetime.js';
import { boundedCache } from '../bounded-cache.js';
import { add } from '../exact.js';
import type { Exact } from '../value.js';
import { MICROS_PER_SECOND } from './calendar.js';
import { twoDigits } from './digits.js';
import { RegionRules } from './zone-rules.js';

const ZONES_KEPT = 1024;
const LARGEST_OFFSET = 18 * 3600;

export class Zone {
  /** @param rules For a zone whose offset is not `fixedOffset` at all times. */
  constructor(
    readonly id: string,
    private readonly fixedOffset: number,
    private readonly rules?: RegionRules,
  ) {}

  get isFixed(): boolean {
    return this.rules === undefined;
  }

  /** The seconds by which the wall clock is ahead of UTC at an instant. */
  offsetAt(micros: Exact): number {
    return this.rules === undefined ? this.fixedOffset : this.rules.offsetOfInstant(micros);
  }

  toLocal(micros: Exact): Exact {
    const offset = this.offsetAt(micros);
    return offset === 0 ? micros : add(micros, offset * MICROS_PER_SECOND);
  }

  /**
   * A time that the clocks skipped moves forward by the length of the gap. One that they repeated is taken the first
   * time round, unless `preferredOffset` is that of the second.
   */
  toInstant(localMicros: Exact, preferredOffset?: number): Exact {
    const offset = this.rules === undefined ? this.fixedOffset : this.rules.offsetOfLocal(localMicros, preferredOffset);
    return offset === 0 ? localMicros : add(localMicros, -offset * MICROS_PER_SECOND);
  }
}

export const UTC = new Zone('UTC', 0);

/** The abbreviations that Java takes as ids. */
const SHORT_IDS = new Map(
  Object.entries({
    ACT: 'Australia/Darwin',
    AET: 'Australia/Sydney',
    AGT: 'America/Argentina/Buenos_Aires',
    ART: 'Africa/Cairo',
    AST: 'America/Anchorage',
    BET: 'America/Sao_Paulo',
    BST: 'Asia/Dhaka',
    CAT: 'Africa/Harare',
    CNT: 'America/St_Johns',
    CST: 'America/Chicago',
    CTT: 'Asia/Shanghai',
    EAT: 'Africa/Addis_Ababa',
    ECT: 'Europe/Paris',
    EST: '-05:00',
    HST: '-10:00',
    IET: 'America/Indiana/Indianapolis',
    IST: 'Asia/Kolkata',
    JST: 'Asia/Tokyo',
    MIT: 'Pacific/Apia',
    MST: '-07:00',
    NET: 'Asia/Yerevan',
    NST: 'Pacific/Auckland',
    PLT: 'Asia/Karachi',
    PNT: 'America/Phoenix',
    PRT: 'America/Puerto_Rico',
    PST: 'America/Los_Angeles',
    SST: 'Pacific/Guadalcanal',
    VST: 'Asia/Ho_Chi_Minh',
  }),
);

/** `+05:30`, with seconds if there are any. */
export function offsetText(offset: number): string {
  const size = Math.abs(offset);
  const seconds = size % 60 === 0 ? '' : `:${twoDigits(size % 60)}`;
  return `${offset < 0 ? '-' : '+'}${twoDigits(Math.floor(size / 3600))}:${twoDigits(Math.floor(size / 60) % 60)}${seconds}`;
}

/** The offset in seconds, or `undefined` if the fields are out of range. */
export function offsetOf(sign: string, hours: string, minutes = '0', seconds = '0'): number | undefined {
  const size = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  if (size > LARGEST_OFFSET || Number(minutes) > 59 || Number(seconds) > 59) return undefined;
  return sign === '-' ? 0 - size : size;
}

function offsetZone(id: string): Zone | null {
  const match = /^(UTC|GMT|UT|)([+-])(?:(\d)|(\d\d)(?:(:?)(\d\d)(?:\5(\d\d))?)?)$/.exec(id);
  if (!match) return null;
  const [, prefix, sign, digit, hours = digit, , minutes, seconds] = match;
  const offset = offsetOf(sign, hours, minutes, seconds);
  if (offset === undefined) return null;
  return new Zone(offset === 0 ? prefix || 'Z' : prefix + offsetText(offset), offset);
}

function regionZone(id: string): Zone | null {
  // Intl ignores case, and Java does not.
  if (!/^[A-Z][\w+-]+(\/[A-Z][\w+-]*){0,2}$/.test(id) || /^.*\/[A-Z]{4,}|^[A-Z]{3,}\//.test(id)) return null;
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone: id, timeZoneName: 'longOffset', year: 'numeric' });
  } catch {
    return null;
  }
  const known = format.resolvedOptions().timeZone;
  return known !== id && known.toLowerCase() === id.toLowerCase() ? null : new Zone(id, 0, new RegionRules(format));
}

/** The zone with an id, or null if there is none. */
export const findZone = boundedCache(ZONES_KEPT, (given: string): Zone | null => {
  // Spark also takes one digit for the hours or the minutes of an offset.
  const id = SHORT_IDS.get(given) ?? given.replace(/([+-])(\d):/, '$10$2:').replace(/([+-]\d\d):(\d)$/, '$1:0$2');
  if (id === 'UTC') return UTC;
  if (['Z', 'GMT', 'UT', 'Etc/UTC', 'Etc/GMT'].includes(id)) return new Zone(id, 0);
  return /^(UTC|GMT|UT|)[+-]/.test(id) ? offsetZone(id) : regionZone(id);
});

export function zoneOf(id: string): Zone {
  const zone = findZone(id);
  if (!zone) throw invalidTimeZone(id);
  return zone;
}

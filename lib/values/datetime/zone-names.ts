// The English names of zones, for the pattern letters z and v.
import { unsupported } from '../../errors/general.js';
import { quoteValue } from '../../errors/text.js';
import { boundedCache } from '../bounded-cache.js';
import type { Exact } from '../value.js';
import { civilOf, daysOf } from './calendar.js';
import { dayOf, microsOf } from './clock.js';
import { type Zone, zoneOf } from './zone.js';

/**
 * Intl has few of Java's abbreviations. Each row is a zone, then the standard, daylight and generic abbreviations of
 * all the zones that share its full name. An ambiguous abbreviation is read as the first zone that has it.
 */
const ABBREVIATIONS = `UTC UTC UTC UTC, America/New_York EST EDT ET, America/Chicago CST CDT CT, America/Denver MST MDT MT,
  America/Los_Angeles PST PDT PT, America/Anchorage AKST AKDT AKT, Pacific/Honolulu HST HDT HST,
  America/Halifax AST ADT AT, America/St_Johns NST NDT NT, America/Sao_Paulo BRT BRST BRT,
  America/Argentina/Buenos_Aires ART ARST ART, America/Santiago CLT CLST CLT, America/Bogota COT COST COT,
  Europe/London GMT BST BT, Europe/Dublin GMT IST IT, Europe/Lisbon WET WEST WET, Europe/Paris CET CEST CET, Europe/Bucharest EET EEST EET,
  Europe/Moscow MSK MSD MT, Africa/Johannesburg SAST SAST SAT, Africa/Lagos WAT WAST WAT, Africa/Nairobi EAT EAST EAT,
  Africa/Maputo CAT CAST CAT, Asia/Kolkata IST IDT IT, Asia/Jerusalem IST IDT IT, Asia/Dubai GST GST GT,
  Asia/Karachi PKT PKST PKT, Asia/Kathmandu NPT NPST NPT, Asia/Bangkok ICT ICST ICT, Asia/Jakarta WIB WIST WIB,
  Asia/Singapore SGT SGST SGT, Asia/Hong_Kong HKT HKST HKT, Asia/Shanghai CST CDT CT, Asia/Tokyo JST JDT JT,
  Asia/Seoul KST KDT KT, Australia/Perth AWST AWDT AWT, Australia/Adelaide ACST ACDT ACT, Australia/Sydney AEST AEDT AET,
  Australia/Lord_Howe LHST LHDT LHT, Pacific/Auckland NZST NZDT NZT, Pacific/Apia WSST WSDT WST`;

/** Java reads these abbreviations as zones that few would mean by them. */
const ODD_READINGS = [
  ['Africa/Abidjan', 'IST'],
  ['Pacific/Bougainville', 'BST'],
  ['America/Punta_Arenas', 'CLT'],
  ['Atlantic/South_Georgia', 'GST'],
  ['America/Rio_Branco', 'ACST'],
];

const abbreviationRows = (): string[][] => ABBREVIATIONS.split(',').map((row) => row.trim().split(' '));

/** A day in each half of a year, the one in standard time first. */
function seasons(zone: Zone, year: number): Exact[] {
  const days = [microsOf(daysOf(year, 1, 15)), microsOf(daysOf(year, 7, 15))];
  return days.sort((left, right) => zone.offsetAt(left) - zone.offsetAt(right));
}

/** Standard, daylight and generic. Java gives today's names to all times. */
const fullNames = boundedCache(256, (id: string): string[] => {
  const [winter, summer] = seasons(zoneOf(id), 2024);
  const nameAt = (micros: Exact, timeZoneName: 'long' | 'longGeneric'): string =>
    new Intl.DateTimeFormat('en-US', { timeZone: id, timeZoneName })
      .formatToParts(Number(micros) / 1000)
      .find((part) => part.type === 'timeZoneName')?.value ?? id;
  const standard = nameAt(winter, 'long');
  return [standard, nameAt(summer, 'long'), id === 'UTC' ? standard : nameAt(winter, 'longGeneric')];
});

const shortNames = boundedCache(256, (id: string): string[] => {
  const rows = abbreviationRows().filter(([model]) => fullNames(model)[0] === fullNames(id)[0]);
  const row = rows.find(([model]) => fullNames(model)[1] === fullNames(id)[1]) ?? rows[0];
  if (!row) throw unsupported(`The abbreviated name of the time zone ${quoteValue(id)}`);
  return row.slice(1);
});

export function zoneName(zone: Zone, micros: Exact, full: boolean, generic: boolean): string {
  if (zone.id === 'GMT' && full) return 'Greenwich Mean Time';
  if (zone.isFixed && !zone.id.endsWith('UTC')) return zone.id;
  const names = (full ? fullNames : shortNames)(zone.isFixed ? 'UTC' : zone.id);
  if (generic) return names[2];
  const [winter] = seasons(zone, civilOf(dayOf(micros)).year);
  return names[zone.offsetAt(micros) - zone.offsetAt(winter) >= 1800 ? 1 : 0];
}

/** The names that can be parsed, the longest first, each with the id of its zone. */
export const zonesByName = boundedCache(2, (full: boolean): (readonly [name: string, id: string])[] =>
  [...(full ? [] : ODD_READINGS), ...abbreviationRows()]
    .flatMap(([id, ...short]) => (full ? fullNames(id) : short).map((name) => [name.toLowerCase(), id] as const))
    .sort(([left], [right]) => right.length - left.length),
);

/** For legacy patterns, where a name stands for one offset all year: the names in lower case, with their seconds. */
export function offsetsByName(): (readonly [name: string, offset: number])[] {
  return abbreviationRows().flatMap(([id, ...short]) => {
    const zone = zoneOf(id);
    const standard = zone.offsetAt(seasons(zone, 2024)[0]);
    return [short, fullNames(id)].flatMap((names) =>
      names.slice(0, 2).map((name, isDaylight) => [name.toLowerCase(), standard + isDaylight * 3600] as const),
    );
  });
}

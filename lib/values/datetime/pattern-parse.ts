// Reads text into fields by the parts of a pattern, as java.time's strict parser does, without regard to case.
import { digitsAt } from './digits.js';
import { ABSENT, type ParsedFields, slotOf } from './pattern-resolve.js';
import { type LetterPart, type NumberPart, type OffsetStyle, type Part, offsetStyle } from './pattern-syntax.js';
import { zonesByName } from './zone-names.js';
import { UTC, findZone, offsetOf } from './zone.js';

/** Gives the position after what it read, or FAILED. */
export type Reader = (text: string, at: number, fields: ParsedFields) => number;

const FAILED = -1;
const [PLUS, MINUS] = [0x2b, 0x2d];
const OFFSET = slotOf('X');

function store({ values }: ParsedFields, slot: number, value: number, end: number): number {
  if (values[slot] !== ABSENT && values[slot] !== value) return FAILED;
  values[slot] = value;
  return end;
}

function countDigits(text: string, at: number, most: number): number {
  let count = 0;
  while (count < most && at + count < text.length && digitsAt(text, at + count, 1) >= 0) count++;
  return count;
}

function hasWord(text: string, at: number, lowerCase: string): boolean {
  if (at + lowerCase.length > text.length) return text.slice(at).toLowerCase() === lowerCase;
  for (let index = 0; index < lowerCase.length; index++) {
    const code = text.charCodeAt(at + index);
    if (code >= 0x80) return text.slice(at, at + lowerCase.length).toLowerCase() === lowerCase;
    if ((code >= 0x41 && code <= 0x5a ? code + 0x20 : code) !== lowerCase.charCodeAt(index)) return false;
  }
  return true;
}

/** The digits that a number must leave for those of fixed width that follow it directly, as in `yyyyMMdd`. */
function digitsReserved(parts: readonly Part[], index: number): number {
  let reserved = 0;
  for (let next = parts[++index]; next?.kind === 'number' || next?.kind === 'fraction'; next = parts[++index]) {
    if (next.kind === 'fraction' && next.count > 1) break;
    if (next.kind === 'number' && next.least !== next.most) return 0;
    reserved += next.kind === 'number' ? next.most : 1;
  }
  return reserved;
}

function numberReader({ field, least, most, sign }: NumberPart, reserved: number): Reader {
  const slot = slotOf(field);
  const base = most === 2 && (field === 'u' || field === 'y') ? 2000 : 0;
  return (text, at, fields) => {
    const first = text.charCodeAt(at);
    const plus = first === PLUS;
    const minus = first === MINUS;
    if ((plus && sign !== 'whenWide') || (minus && sign === 'never')) return FAILED;
    const start = plus || minus ? at + 1 : at;
    const found = countDigits(text, start, most + reserved);
    const count = Math.max(least, found - reserved);
    if (found < least || (sign === 'whenWide' && !minus && plus !== count > least)) return FAILED;
    const value = digitsAt(text, start, count);
    return minus && value === 0 ? FAILED : store(fields, slot, minus ? -value : base + value, start + count);
  };
}

function offsetReader({ gmt, zero, separator, needsMinutes, takesSeconds }: OffsetStyle): Reader {
  const minutes = `(?:${separator}(\\d\\d)${takesSeconds ? `(?:${separator}(\\d\\d))?` : ''})${needsMinutes ? '' : '?'}`;
  const form = new RegExp(
    `${gmt ? 'GMT' : ''}([+-])(\\d\\d${gmt === 'short' ? '?' : ''})${minutes}|${zero.replace('+', '\\+')}`,
    'iy',
  );
  return (text, at, fields) => {
    form.lastIndex = at;
    const match = form.exec(text);
    if (!match) return FAILED;
    const offset = match[1] ? offsetOf(match[1], match[2], match[3], match[4]) : 0;
    return offset === undefined ? FAILED : store(fields, OFFSET, offset, form.lastIndex);
  };
}

const ZONE_ID = /(?:UTC|GMT|UT)?[+-]\d\d:\d\d(?::\d\d)?|[A-Z][a-z]+(?:\/[\w+-]+)+|(?:UTC|GMT|UT|Z)(?![a-z])/iy;

function zoneReader({ letter, count }: LetterPart<'zone'>): Reader {
  const names = letter === 'V' ? [] : zonesByName(count === 4);
  return (text, at, fields) => {
    ZONE_ID.lastIndex = at;
    const id =
      ZONE_ID.exec(text)?.[0] ??
      (letter === 'V' ? /^(?:[CEMW]ET|[A-Z]ST\d[A-Z]DT)/i.exec(text.slice(at))?.[0] : undefined);
    const found = id ? [id, id.includes('/') ? id : id.toUpperCase()] : names.find(([name]) => hasWord(text, at, name));
    const zone = found && (found[1] === 'Z' ? UTC : findZone(found[1]));
    if (!zone) return FAILED;
    fields.zone = zone;
    return at + found[0].length;
  };
}

function readerOf(part: Part, index: number, parts: readonly Part[]): Reader {
  switch (part.kind) {
    case 'literal': {
      const word = part.text.toLowerCase();
      return (text, at) => (hasWord(text, at, word) || text.startsWith(part.text, at) ? at + part.text.length : FAILED);
    }
    case 'number':
      return numberReader(part, part.least === part.most ? 0 : digitsReserved(parts, index));
    case 'name': {
      const slot = slotOf(part.field);
      const words = part.names.map((name, position) => ({ word: name.toLowerCase(), value: position + part.first }));
      words.sort((left, right) => right.word.length - left.word.length);
      return (text, at, fields) => {
        const found = words.find(({ word }) => hasWord(text, at, word));
        return found ? store(fields, slot, found.value, at + found.word.length) : FAILED;
      };
    }
    case 'fraction': {
      const slot = slotOf('S');
      return (text, at, fields) => {
        const count = countDigits(text, at, part.count);
        return count === 0 ? FAILED : store(fields, slot, digitsAt(text, at, count) * 10 ** (9 - count), at + count);
      };
    }
    case 'offset':
      return offsetReader(offsetStyle(part));
    case 'zone':
      return zoneReader(part);
    case 'optional': {
      const read = sequenceReader(part.parts);
      return (text, at, fields) => {
        const before = { values: fields.values.slice(), zone: fields.zone };
        const end = read(text, at, fields);
        if (end !== FAILED) return end;
        Object.assign(fields, before);
        return at;
      };
    }
  }
}

export function sequenceReader(parts: readonly Part[]): Reader {
  const readers = parts.map(readerOf);
  return (text, at, fields) => {
    for (let index = 0; index < readers.length && at !== FAILED; index++) at = readers[index](text, at, fields);
    return at;
  };
}

import { doubleText } from '../number/double-text.js';
import { type Json, JsonArray, JsonNumber } from './tree.js';

const NEEDS_ESCAPE = /["\\\p{Cc}]/u;

/** A JSON string as Spark writes one, with capitals in `\u001F`. */
export function quoteJson(text: string): string {
  if (!NEEDS_ESCAPE.test(text)) return `"${text}"`;
  const json = JSON.stringify(text);
  if (!json.includes('\\u')) return json;
  return json.replace(/\\(?:u(.{4})|.)/g, (escape, hex?: string) =>
    hex === undefined ? escape : `\\u${hex.toUpperCase()}`,
  );
}

/** NaN and the infinities go in quotes. */
export function floatingJson(value: number, spell = doubleText): string {
  return Number.isFinite(value) ? spell(value) : `"${value}"`;
}

/** A value as Spark copies it: with no blanks, and with every fraction rounded to a double. */
export function compactJson(json: Json): string {
  if (typeof json === 'string') return quoteJson(json);
  if (json === null || typeof json !== 'object') return String(json);
  if (json instanceof JsonNumber) return json.integral ? String(BigInt(json.text)) : floatingJson(json.toDouble());
  if (json instanceof JsonArray) return `[${json.items.map(compactJson).join(',')}]`;
  return `{${json.keys.map((key, index) => `${quoteJson(key)}:${compactJson(json.values[index])}`).join(',')}}`;
}

/** A value as it was written. */
export function sourceJson(json: Json): string {
  if (json === null || typeof json !== 'object') return Object.is(json, -0) ? '-0' : compactJson(json);
  return json instanceof JsonNumber ? json.text : json.source;
}

/** Writes the UTF-16 code units that a pattern finds as escapes. */
export function escapeUnits(json: string, units: RegExp): string {
  return json.replace(units, (unit) => `\\u${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`);
}

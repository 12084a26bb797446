import { notJson } from '../../errors/json.js';
import { JsonParser } from '../json/parse.js';
import { type Json, JsonArray, JsonNumber } from '../json/tree.js';
import { BIGINT, BOOLEAN, DOUBLE, STRING } from '../../types/data-type.js';
import { exact, fitsLong } from '../exact.js';
import { VARIANT_NULL, type Variant, arrayVariant, decimalVariant, objectVariant, scalarVariant } from './variant.js';

const MOST_DIGITS = 38;

function numberVariant(number: JsonNumber): Variant {
  const parts = /^(-?\d+)(?:\.(\d+))?$/.exec(number.text);
  if (parts) {
    const [, whole, fraction = ''] = parts;
    const digits = whole + fraction;
    const unscaled = digits.length < 16 ? Number(digits) + 0 : exact(BigInt(digits));
    if (number.integral && fitsLong(unscaled)) return scalarVariant(BIGINT, unscaled);
    const precision = Math.max(digits.replace(/^-?0*/, '').length, fraction.length);
    if (precision <= MOST_DIGITS) return decimalVariant(unscaled, fraction.length);
  }
  return scalarVariant(DOUBLE, number.toDouble());
}

/** Gives `undefined` if an object repeats a key. */
export function variantOfJson(json: Json): Variant | undefined {
  if (json === null) return VARIANT_NULL;
  if (typeof json === 'number') return scalarVariant(BIGINT, json + 0);
  if (typeof json !== 'object') return scalarVariant(typeof json === 'string' ? STRING : BOOLEAN, json);
  if (json instanceof JsonNumber) return numberVariant(json);
  const values = (json instanceof JsonArray ? json.items : json.values).map(variantOfJson);
  if (!values.every((value) => value !== undefined)) return undefined;
  const variant = json instanceof JsonArray ? arrayVariant(values) : objectVariant(json.keys, values);
  return typeof variant === 'string' ? undefined : variant;
}

export function parseVariant(text: string, parser = new JsonParser()): Variant {
  const json = parser.read(text);
  if (json === undefined) throw notJson(text, `${parser.fault.problem} at character ${parser.fault.offset + 1}`);
  const variant = variantOfJson(json);
  if (variant === undefined) throw notJson(text, 'an object repeats a key');
  return variant;
}

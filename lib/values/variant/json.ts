import { notJson } from '../../errors/json.js';
import { MOST_DIGITS } from '../../types/decimals.js';
import { JsonParser } from '../json/parse.js';
import { type Json, JsonArray, JsonNumber } from '../json/tree.js';
import { BIGINT, BOOLEAN, DOUBLE, STRING } from '../../types/data-type.js';
import { fitsLong } from '../exact.js';
import { parseDecimal } from '../number/decimal.js';
import { VARIANT_NULL, type Variant, arrayVariant, decimalVariant, objectVariant, scalarVariant } from './variant.js';

function numberVariant(number: JsonNumber): Variant {
  const decimal = /e/i.test(number.text) ? null : parseDecimal(number.text);
  if (decimal && number.integral && fitsLong(decimal.unscaled)) return scalarVariant(BIGINT, decimal.unscaled);
  if (decimal && Math.max(decimal.precision, decimal.scale) <= MOST_DIGITS)
    return decimalVariant(decimal.unscaled, decimal.scale);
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
  const json = parser.parse(text);
  if (json === undefined) {
    const { problem, offset } = parser.fault;
    throw notJson(text, `${problem} at character ${parser.textOf(0, offset).length + 1}`);
  }
  const variant = variantOfJson(json);
  if (variant === undefined) throw notJson(text, 'an object repeats a key');
  return variant;
}

// Values in a form that can be compared: text for all that must agree exactly, and the numbers that have a tolerance.
import type { Decimal } from 'decimal.js';
import { Descent, entriesOf, fieldsOf, itemsOf, kindOf } from '../../lib/js/classify.js';
import { Settings } from '../../lib/settings.js';
import type { DataType } from '../../lib/types/data-type.js';
import { isIntegral } from '../../lib/types/predicates.js';
import { encodeBase64 } from '../../lib/values/text/base64.js';

export interface Comparable {
  /** All of the value, for people. */
  readonly text: string;
  /** The same, with a mark in place of each of `numbers`. */
  readonly shape: string;
  readonly numbers: readonly number[];
}

const exactly = (text: string): Comparable => ({ text, shape: text, numbers: [] });

export function joined(open: string, parts: readonly Comparable[], close: string): Comparable {
  return {
    text: open + parts.map(({ text }) => text).join(', ') + close,
    shape: open + parts.map(({ shape }) => shape).join(', ') + close,
    numbers: parts.flatMap(({ numbers }) => numbers),
  };
}

export const labelled = (label: string, value: Comparable): Comparable => joined(`${label}: `, [value], '');

export const nameText = (name: string): string => (/^\w+$/.test(name) ? name : JSON.stringify(name));

const byLabel = ([a]: readonly [string, unknown], [b]: readonly [string, unknown]): number => (a < b ? -1 : 1);

/** A whole number is exact, unless its column's type has fractions. */
function numberOf(value: number | bigint | Decimal, type: DataType | undefined): Comparable {
  const number = Number(value);
  const isWhole = typeof value === 'object' ? value.isInteger() : Number.isInteger(number);
  const text = typeof value === 'object' ? value.toFixed() : String(isWhole ? BigInt(value) : value);
  const isExact = !Number.isFinite(number) || (type ? isIntegral(type) : isWhole);
  return isExact ? exactly(text) : { text, shape: '#', numbers: [number] };
}

/** @param type That of the column, where a DataFrame gives one. */
export function comparable(value: unknown, type?: DataType, descent = new Descent(Settings.initial)): Comparable {
  const inner = (part: unknown, partType?: DataType): Comparable =>
    descent.into(value, () => comparable(part, partType, descent));
  const kind = kindOf(value);
  switch (kind) {
    case 'null':
      return exactly('null');
    case 'number':
    case 'bigint':
    case 'decimal':
      return numberOf(value as number, type);
    case 'string':
    case 'boolean':
      return exactly(JSON.stringify(value));
    case 'instant':
      return exactly(String(new Date(Number(value)).toJSON()));
    case 'binary':
      return exactly(`binary(${encodeBase64(value as Uint8Array)})`);
    case 'array': {
      const elementType = type?.kind === 'array' ? type.elementType : undefined;
      const items = Array.from(itemsOf(value), (item) => inner(item, elementType));
      return joined('[', items, ']');
    }
    case 'map': {
      const valueType = type?.kind === 'map' ? type.valueType : undefined;
      const entries = entriesOf(value).map(([key, item]) => [inner(key).text, item] as const);
      const parts = entries.sort(byLabel).map(([key, item]) => labelled(key, inner(item, valueType)));
      return joined('map(', parts, ')');
    }
    case 'struct': {
      const types = new Map(type?.kind === 'struct' ? type.fields.map(({ name, dataType }) => [name, dataType]) : []);
      const fields = Object.entries(fieldsOf(value)).sort(byLabel);
      const parts = fields.map(([name, item]) => labelled(nameText(name), inner(item, types.get(name))));
      return joined('{ ', parts, ' }');
    }
    default:
      return exactly(`${kind}(${String(value)})`);
  }
}

import type { DataType } from '../../types/data-type.js';
import { calendarIntervalText, dayTimeText, yearMonthText } from '../datetime/interval-text.js';
import { dateText, timestampText } from '../datetime/iso-text.js';
import { UTC, type Zone } from '../datetime/zone.js';
import { exactText } from '../exact.js';
import { decimalText, scientificText } from '../number/decimal.js';
import { doubleText, floatText } from '../number/double-text.js';
import { hexText } from '../text/hex.js';
import { decodeUtf8 } from '../text/utf8.js';
import type { Exact, MapValue, Value } from '../value.js';
import { variantJson } from '../variant/text.js';
import type { Variant } from '../variant/variant.js';

/**
 * `show` has NULL in capitals and bytes in hexadecimal. `legacy` is a cast that writes tiny decimals with an exponent.
 * `bracketed` is Spark 3.0's cast, with square brackets around everything and nothing for a NULL.
 */
export type TextStyle = 'cast' | 'legacy' | 'show' | 'bracketed';

/** Gives the text of a value that is not NULL. */
export function textOf(type: DataType, zone: Zone, style: TextStyle = 'cast'): (value: NonNullable<Value>) => string {
  return writerOf(type, zone, style) as (value: Value) => string;
}

function writerOf(type: DataType, zone: Zone, style: TextStyle): (value: never) => string {
  const isBracketed = style === 'bracketed';
  const [open, close] = isBracketed ? '[]' : '{}';
  const nullText = isBracketed ? '' : style === 'show' ? 'NULL' : 'null';
  const inner = (own: DataType): ((value: Value, isFirst: boolean) => string) => {
    const write = textOf(own, zone, style);
    return (value, isFirst) => {
      const gap = isFirst || (isBracketed && value === null) ? '' : ' ';
      return gap + (value === null ? nullText : write(value));
    };
  };
  switch (type.kind) {
    case 'bigint':
      return exactText;
    case 'float':
      return floatText;
    case 'double':
      return doubleText;
    case 'decimal':
      return (value: Exact) => (style === 'legacy' ? scientificText : decimalText)(value, type.scale);
    case 'binary':
      return style === 'show' ? (bytes: Uint8Array) => `[${hexText(bytes, true)}]` : decodeUtf8;
    case 'date':
      return dateText;
    case 'timestamp':
    case 'timestamp_ntz':
      return (micros: Exact) => timestampText(micros, type.kind === 'timestamp' ? zone : UTC);
    case 'yearMonthInterval':
      return (months: number) => yearMonthText(months, type);
    case 'dayTimeInterval':
      return (micros: Exact) => dayTimeText(micros, type);
    case 'interval':
      return calendarIntervalText;
    case 'variant':
      return (value: Variant) => variantJson(value, zone);
    case 'array': {
      const element = inner(type.elementType);
      return (items: readonly Value[]) => `[${items.map((item, index) => element(item, index === 0)).join()}]`;
    }
    case 'map': {
      const [key, item] = [inner(type.keyType), inner(type.valueType)];
      return ({ keys, values }: MapValue) =>
        open + keys.map((name, index) => `${key(name, index === 0)} ->${item(values[index], false)}`).join() + close;
    }
    case 'struct': {
      const fields = type.fields.map(({ dataType }) => inner(dataType));
      return (values: readonly Value[]) =>
        open + values.map((value, index) => fields[index](value, index === 0)).join() + close;
    }
    default:
      return String;
  }
}

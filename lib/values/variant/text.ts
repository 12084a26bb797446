import { floatingJson, quoteJson } from '../json/text.js';
import type { DataType } from '../../types/data-type.js';
import { dateText, timestampText } from '../datetime/iso-text.js';
import { UTC, type Zone, offsetText } from '../datetime/zone.js';
import { subtract } from '../exact.js';
import { decimalText } from '../number/decimal.js';
import { floatText } from '../number/double-text.js';
import { encodeBase64 } from '../text/base64.js';
import type { Exact, Value } from '../value.js';
import type { Variant } from './variant.js';

function instantText(micros: Exact, zone: Zone): string {
  const minutes = Math.trunc(Number(subtract(zone.toLocal(micros), micros)) / 60e6);
  return timestampText(micros, zone) + (minutes === 0 ? '+00:00' : offsetText(minutes * 60));
}

function scalarJson(type: DataType, value: Value, zone: Zone): string {
  switch (type.kind) {
    case 'string':
      return quoteJson(value as string);
    case 'double':
      return floatingJson(value as number);
    case 'float':
      return floatingJson(value as number, floatText);
    case 'decimal':
      return decimalText(value as Exact, type.scale);
    case 'binary':
      return `"${encodeBase64(value as Uint8Array)}"`;
    case 'date':
      return `"${dateText(value as number)}"`;
    case 'timestamp':
      return `"${instantText(value as Exact, zone)}"`;
    case 'timestamp_ntz':
      return `"${timestampText(value as Exact, UTC)}"`;
    default:
      return String(value as Exact | boolean | null);
  }
}

export function variantJson({ content }: Variant, zone: Zone): string {
  if (content.kind === 'scalar') return scalarJson(content.type, content.value, zone);
  let members = '';
  for (let index = 0; index < content.values.length; index++) {
    if (index > 0) members += ',';
    if (content.kind === 'object') members += `${quoteJson(content.keys[index])}:`;
    members += variantJson(content.values[index], zone);
  }
  return content.kind === 'array' ? `[${members}]` : `{${members}}`;
}

// Values to JSON text.
import type { DataType, StructType } from '../../types/data-type.js';
import { textOf } from '../../values/cast/to-text.js';
import { UTC } from '../../values/datetime/zone.js';
import { escapeUnits, floatingJson, quoteJson } from '../../values/json/text.js';
import { scientificText } from '../../values/number/decimal.js';
import { floatText } from '../../values/number/double-text.js';
import { encodeBase64 } from '../../values/text/base64.js';
import type { Exact, MapValue, Value } from '../../values/value.js';
import { variantJson } from '../../values/variant/text.js';
import type { Variant } from '../../values/variant/variant.js';
import type { JsonOptions } from './options.js';

type Writer = (value: Value) => string;

/** A map's key, as Spark's internal value prints: a date is its count of days. */
function keyWriter(type: DataType): Writer {
  if (type.kind === 'array' || type.kind === 'struct') {
    const parts =
      type.kind === 'array' ? [keyWriter(type.elementType)] : type.fields.map((field) => keyWriter(field.dataType));
    return (value) => {
      const texts = (value as readonly Value[]).map((item, index) =>
        item === null ? 'null' : parts[index % parts.length](item),
      );
      return `[${texts.join(',')}]`;
    };
  }
  if (/^(date|timestamp|yearMonth|dayTime)/.test(type.kind)) return (value) => String(value as Exact);
  return textOf(type, UTC, 'cast') as Writer;
}

function braces({ pretty }: JsonOptions, depth: number): (members: readonly string[]) => string {
  if (!pretty) return (members) => `{${members.join(',')}}`;
  const line = `\n${'  '.repeat(depth)}`;
  return (members) => (members.length === 0 ? '{ }' : `{${line}  ${members.join(`,${line}  `)}${line}}`);
}

function structWriter({ fields }: StructType, options: JsonOptions, depth: number): Writer {
  const labels = fields.map(({ name }) => quoteJson(name) + (options.pretty ? ' : ' : ':'));
  const writers = fields.map(({ dataType }) => nullableWriter(dataType, options, depth + 1));
  const enclose = braces(options, depth);
  return (value) => {
    const row = value as readonly Value[];
    const members: string[] = [];
    for (let index = 0; index < writers.length; index++) {
      if (row[index] !== null || !options.ignoreNullFields) members.push(labels[index] + writers[index](row[index]));
    }
    return enclose(members);
  };
}

function writer(type: DataType, options: JsonOptions, depth: number): Writer {
  const { scalars, pretty } = options;
  switch (type.kind) {
    case 'string':
      return (value) => quoteJson(value as string);
    case 'double':
      return (value) => floatingJson(value as number);
    case 'float':
      return (value) => floatingJson(value as number, floatText);
    case 'decimal':
      return (value) => scientificText(value as Exact, type.scale);
    case 'binary':
      return (value) => `"${encodeBase64(value as Uint8Array)}"`;
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz': {
      const format = scalars.formatter(type);
      return (value) => quoteJson(format(value as Exact));
    }
    case 'interval':
    case 'yearMonthInterval':
    case 'dayTimeInterval': {
      const format = textOf(type, UTC, 'cast') as Writer;
      return (value) => `"${format(value)}"`;
    }
    case 'variant':
      return (value) => variantJson(value as Variant, scalars.zone);
    case 'struct':
      return structWriter(type, options, depth);
    case 'array': {
      const element = nullableWriter(type.elementType, options, depth);
      return (value) => {
        const items = (value as readonly Value[]).map(element);
        return pretty ? `[${items.map((item) => ` ${item}`).join(',')} ]` : `[${items.join(',')}]`;
      };
    }
    case 'map': {
      const [key, item] = [keyWriter(type.keyType), nullableWriter(type.valueType, options, depth + 1)];
      const [enclose, colon] = [braces(options, depth), pretty ? ' : ' : ':'];
      return (value) => {
        const { keys, values } = value as MapValue;
        return enclose(keys.map((name, index) => quoteJson(key(name)) + colon + item(values[index])));
      };
    }
    default:
      return (value) => String(value as Exact | boolean);
  }
}

function nullableWriter(type: DataType, options: JsonOptions, depth: number): Writer {
  const write = writer(type, options, depth);
  return (value) => (value === null ? 'null' : write(value));
}

export function jsonGenerator(type: DataType, options: JsonOptions): Writer {
  const write = nullableWriter(type, options, 0);
  return options.asciiOnly ? (value) => escapeUnits(write(value), /[\u0080-\uffff]/g) : write;
}

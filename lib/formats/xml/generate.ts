// Rows to XML text.
import { unsupported } from '../../errors/general.js';
import { invalidXmlCharacter, invalidXmlName } from '../../errors/xml.js';
import type { DataType, StructType } from '../../types/data-type.js';
import { sqlName } from '../../types/type-text.js';
import { textOf } from '../../values/cast/to-text.js';
import { UTC } from '../../values/datetime/zone.js';
import { scientificText } from '../../values/number/decimal.js';
import type { Exact, MapValue, Value } from '../../values/value.js';
import type { XmlOptions } from './options.js';

/** An element that is being put together. */
interface Parts {
  attributes: string;
  content: string | undefined;
  hasElements: boolean;
}

type MemberWriter = (parts: Parts, name: string, value: Value) => void;
type ContentWriter = (parts: Parts, value: Value) => void;

const NAME = /^[\p{L}_:][\p{L}\p{N}\p{M}_:.·-]*$/u;
const ESCAPES = new Map(Object.entries({ '&': '&amp;', '<': '&lt;', '"': '&quot;', ']]>': ']]&gt;' }));
const IN_TEXT = /[&<]|\]\]>|[^\P{Cc}\t\n]/gu;
const IN_ATTRIBUTE = /[&<"\p{Cc}]/gu;

function escaped(text: string, special: RegExp): string {
  return text.replace(special, (found) => {
    if (found < ' ' && !'\t\n\r'.includes(found)) throw invalidXmlCharacter(text);
    return ESCAPES.get(found) ?? `&#x${found.charCodeAt(0).toString(16)};`;
  });
}

export function checkedName(name: string, { validateName }: XmlOptions): string {
  if (validateName && !NAME.test(name)) throw invalidXmlName(name);
  return name;
}

function scalarText(type: DataType, { scalars }: XmlOptions): (value: Value) => string {
  if (type.kind === 'decimal') return (value) => scientificText(value as Exact, type.scale);
  if (type.kind === 'date' || type.kind === 'timestamp' || type.kind === 'timestamp_ntz') {
    return scalars.formatter(type) as (value: Value) => string;
  }
  if (/interval$|variant|struct|map|array/i.test(type.kind)) {
    return () => {
      throw unsupported(`Writing ${sqlName(type)} as XML text`);
    };
  }
  return textOf(type, UTC, type.kind === 'binary' ? 'show' : 'cast') as (value: Value) => string;
}

function lineStart({ indent }: XmlOptions, depth: number): string {
  return indent === '' ? '' : `\n${indent.repeat(depth)}`;
}

function contentWriter(type: DataType, options: XmlOptions, depth: number): ContentWriter {
  switch (type.kind) {
    case 'struct': {
      const members = type.fields.map(({ dataType }) => memberWriter(dataType, options, depth + 1));
      return (parts, row) => {
        members.forEach((write, index) => {
          write(parts, type.fields[index].name, (row as readonly Value[])[index]);
        });
      };
    }
    case 'map': {
      if (type.keyType.kind !== 'string') throw unsupported(`Writing ${sqlName(type)} as XML`);
      const write = memberWriter(type.valueType, options, depth + 1);
      return (parts, map) => {
        const { keys, values } = map as MapValue;
        keys.forEach((key, index) => {
          write(parts, key as string, values[index]);
        });
      };
    }
    case 'array': {
      const write = memberWriter(type, options, depth + 1);
      return (parts, items) => {
        write(parts, options.arrayElementName, items);
      };
    }
    default: {
      const text = scalarText(type, options);
      return (parts, value) => (parts.content = escaped(text(value), IN_TEXT));
    }
  }
}

function elementWriter(type: DataType, options: XmlOptions, depth: number): (name: string, value: Value) => string {
  const write = contentWriter(type, options, depth);
  const line = lineStart(options, depth);
  return (name, value) => {
    const parts: Parts = { attributes: '', content: undefined, hasElements: false };
    if (value === null) parts.content = escaped(options.nullValue ?? '', IN_TEXT);
    else write(parts, value);
    const start = `<${checkedName(name, options)}${parts.attributes}`;
    return parts.content === undefined
      ? `${start}/>`
      : `${start}>${parts.content}${parts.hasElements ? line : ''}</${name}>`;
  };
}

/** A field is an attribute or the element's own text if its name says so, and else a child: one for each of an array. */
function memberWriter(type: DataType, options: XmlOptions, depth: number): MemberWriter {
  const { attributePrefix, valueTag, nullValue } = options;
  const itemType = type.kind === 'array' ? type.elementType : type;
  const [element, text] = [elementWriter(itemType, options, depth), scalarText(itemType, options)];
  const attributeText = scalarText(type, options);
  const line = lineStart(options, depth);
  return (parts, name, value) => {
    if (value === null && nullValue === undefined) return;
    if (name !== valueTag && attributePrefix !== '' && name.startsWith(attributePrefix)) {
      const given = value === null ? (nullValue ?? '') : attributeText(value);
      parts.attributes += ` ${checkedName(name.slice(attributePrefix.length), options)}="${escaped(given, IN_ATTRIBUTE)}"`;
      return;
    }
    for (const item of type.kind === 'array' && value !== null ? (value as readonly Value[]) : [value]) {
      if (item === null && nullValue === undefined) continue;
      parts.content ??= '';
      if (name === valueTag) parts.content += escaped(item === null ? (nullValue ?? '') : text(item), IN_TEXT);
      else {
        parts.content += line + element(name, item);
        parts.hasElements = true;
      }
    }
  };
}

/** @param depth How many elements stand around each row. */
export function xmlGenerator(schema: StructType, options: XmlOptions, depth: number): (row: Value) => string {
  const write = elementWriter(schema, options, depth);
  return (row) => write(options.rowTag ?? 'ROW', row);
}

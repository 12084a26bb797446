// An element to a row of a given schema. As in Spark, the first value that does not fit ends the row.
import { excerpt, quoteName, quoteValue } from '../../errors/text.js';
import { type DataType, STRING, type StructType } from '../../types/data-type.js';
import { sqlName } from '../../types/type-text.js';
import { castKernel } from '../../values/cast/cast.js';
import { UTC } from '../../values/datetime/zone.js';
import { parseDouble } from '../../values/number/double-text.js';
import type { Value } from '../../values/value.js';
import { attributesOf, fieldName, textsOf, trimmed } from './members.js';
import type { XmlOptions } from './options.js';
import { type XmlElement, type XmlNode, isElement } from './parse.js';

/** A value that does not fit its field's type. */
class XmlMisfit {
  field: string | undefined;
  constructor(
    readonly text: string,
    readonly type: DataType,
  ) {}

  get problem(): string {
    return `The value ${quoteValue(this.text)} of ${quoteName(this.field ?? '')} is no ${excerpt(sqlName(this.type))}.`;
  }
}

type Converter<From> = (from: From) => Value | XmlMisfit;

const BOOLEANS = new Map(Object.entries({ true: true, 1: true, false: false, 0: false }));

/** Spark reads `1.5 kg` as 1.5. */
const leadingNumber = (text: string): string => /^[+-]?\d*\.?\d*(E-?\d+)?/.exec(text)?.[0] ?? '';

function textParser(type: DataType, { scalars, lossless }: XmlOptions): (text: string) => Value {
  switch (type.kind) {
    case 'string':
      return (text) => text;
    case 'boolean':
      return (text) => BOOLEANS.get(text.toLowerCase()) ?? null;
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint': {
      const cast = castKernel(STRING, type, 'try', UTC);
      return (text) => (/^[+-]?\d+$/.test(text) ? cast(text) : null);
    }
    case 'double':
    case 'float':
      return (text) => {
        if (/^[+-]?(inf|nan)/i.test(text) && !/^[+-]?(Infinity|NaN)$/.test(text)) return null;
        const value =
          parseDouble(text) ??
          parseDouble(lossless ? scalars.plainNumber(text) : leadingNumber(scalars.plainNumber(text)));
        return value !== null && type.kind === 'float' ? Math.fround(value) : value;
      };
    case 'decimal': {
      const cast = castKernel(STRING, type, 'try', UTC);
      return (text) => cast(scalars.plainNumber(text));
    }
    case 'date':
      return scalars.parseDate;
    case 'timestamp':
      return scalars.parseTimestamp;
    case 'timestamp_ntz':
      return scalars.parseTimestampNtz;
    default:
      return () => null;
  }
}

function textConverter(type: DataType, options: XmlOptions): Converter<string> {
  const parse = textParser(type, options);
  return (given) => {
    const text = trimmed(given, options);
    if (options.nullValues.includes(text) || (text === '' && type.kind !== 'string' && options.lossless)) return null;
    return parse(text) ?? new XmlMisfit(text, type);
  };
}

/** What stands inside an element, as Spark gives it to a STRING field: with its tags, and with no escapes. */
function innerText(nodes: readonly XmlNode[]): string {
  let text = '';
  for (const node of nodes) {
    if (typeof node === 'string') text += node;
    else if (isElement(node)) {
      const attributes = node.attributes.map(([name, value]) => ` ${name}="${value}"`).join('');
      text += `<${node.name}${attributes}>${innerText(node.children)}</${node.name}>`;
    }
  }
  return text;
}

function mapConverter(type: DataType, valueType: DataType, options: XmlOptions): Converter<XmlElement> {
  const [ofText, ofElement] = [textConverter(valueType, options), elementConverter(valueType, options)];
  return (element) => {
    const texts = textsOf(element);
    if (!element.children.some(isElement)) return texts.length === 0 ? null : new XmlMisfit(texts[0], type);
    const entries = new Map(attributesOf(element, options).map(([name, text]) => [name, ofText(text)]));
    for (const child of element.children)
      if (isElement(child)) entries.set(fieldName(child.name, options), ofElement(child));
    for (const text of texts) entries.set(options.valueTag, ofText(text));
    const values = [...entries.values()];
    return (
      values.find((value) => value instanceof XmlMisfit) ?? { keys: [...entries.keys()], values: values as Value[] }
    );
  };
}

function elementConverter(type: DataType, options: XmlOptions): Converter<XmlElement> {
  if (type.kind === 'map') return mapConverter(type, type.valueType, options);
  if (type.kind === 'struct') {
    const fill = rowFiller(type, options);
    return (element) => {
      const row = type.fields.map((): Value => null);
      return fill(element, row) ?? row;
    };
  }
  const convert = textConverter(type, options);
  return ({ children }) => {
    const text = innerText(children);
    return type.kind !== 'string' && text.trim() === '' ? null : convert(text);
  };
}

/** Gives the function that puts an element's attributes, children and text into a row of NULLs. */
export function rowFiller(
  { fields }: StructType,
  options: XmlOptions,
): (element: XmlElement, row: Value[]) => XmlMisfit | undefined {
  const positions = new Map(fields.map(({ name }, index) => [options.fold(name), index]));
  const itemTypes = fields.map(({ dataType }) => (dataType.kind === 'array' ? dataType.elementType : dataType));
  const ofText = itemTypes.map((type) => textConverter(type, options));
  const ofElement = itemTypes.map((type) => elementConverter(type, options));
  const wildcard = positions.get(options.fold(options.wildcardColName));

  function put<From>(
    row: Value[],
    at: number | undefined,
    converters: readonly Converter<From>[],
    from: From,
  ): XmlMisfit | undefined {
    if (at === undefined) return undefined;
    const value = converters[at](from);
    if (value instanceof XmlMisfit) {
      value.field ??= fields[at].name;
      return value;
    }
    if (fields[at].dataType.kind === 'array') ((row[at] ??= []) as Value[]).push(value);
    else row[at] = value;
    return undefined;
  }

  const positionOf = (name: string): number | undefined => positions.get(options.fold(name));
  const valuePosition = positionOf(options.valueTag);
  return (element, row) => {
    let misfit: XmlMisfit | undefined;
    for (const [name, text] of attributesOf(element, options)) misfit ??= put(row, positionOf(name), ofText, text);
    for (const child of element.children) {
      if (isElement(child))
        misfit ??= put(row, positionOf(fieldName(child.name, options)) ?? wildcard, ofElement, child);
      else if (typeof child === 'string' && child.trim() !== '') misfit ??= put(row, valuePosition, ofText, child);
    }
    return misfit;
  };
}

import {
  ArrayType,
  BIGINT,
  BOOLEAN,
  DATE,
  DOUBLE,
  type DataType,
  STRING,
  StructType,
  VOID,
  field,
} from '../../types/data-type.js';
import { fitsLong } from '../../values/exact.js';
import { decimalTypeOf, widerScalar } from '../../values/inferred-types.js';
import { attributesOf, fieldName, textsOf, trimmed } from './members.js';
import type { XmlOptions } from './options.js';
import { type XmlElement, isElement } from './parse.js';

/** Codes and phone numbers, whose zeros and plus sign a number would lose. */
const NUMBER_LIKE = /^(\+\d|-?0\d)/;
const ISO_DATE = /^\d{4}-\d\d-\d\d/;

function numberType(text: string, options: XmlOptions): DataType | undefined {
  if (!/^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/.test(text)) return undefined;
  if (options.lossless && NUMBER_LIKE.test(text)) return STRING;
  const integral = /^[+-]?\d+$/.test(text);
  if (integral && (text.length < 19 || fitsLong(BigInt(text)))) return BIGINT;
  if (integral && options.lossless) return decimalTypeOf(text) ?? STRING;
  return options.prefersDecimal ? (decimalTypeOf(text) ?? DOUBLE) : DOUBLE;
}

function textType(given: string, options: XmlOptions): DataType {
  const text = trimmed(given, options);
  if (text === '') return VOID;
  if (!options.inferSchema) return STRING;
  if (/^(true|false)$/i.test(text)) return BOOLEAN;
  const number = numberType(text, options);
  if (number) return number;
  const { scalars } = options;
  const iso = ISO_DATE.test(text);
  if ((options.hasDateFormat || (iso && text.length === 10)) && scalars.parseDate(text) !== null) return DATE;
  // Spark takes even a bare time of day for a timestamp, and gives it today's date.
  const mayBeTimestamp = options.hasTimestampFormat || (options.lossless ? iso : text === text.trim());
  return (mayBeTimestamp ? scalars.timestampTypeOf(text) : undefined) ?? STRING;
}

/** What has been seen under one name. It grows in place. */
export class XmlShape {
  /** The type of the elements that held only text. */
  private scalar: DataType = VOID;
  private fields: Map<string, XmlShape> | undefined;
  private repeats = false;
  private elements = 0;
  /** The parent's count of elements when this name was last seen in it. */
  private seenAt = -1;

  constructor(
    private readonly options: XmlOptions,
    private readonly name = '',
  ) {}

  addRow(element: XmlElement): void {
    this.elements++;
    for (const [name, text] of attributesOf(element, this.options)) this.member(name).addText(text);
    for (const child of element.children) {
      if (isElement(child)) this.member(fieldName(child.name, this.options)).add(child);
    }
    for (const text of textsOf(element)) this.member(this.options.valueTag).addText(text);
  }

  /** Gives `undefined` for a struct with no fields, which Spark drops. */
  type(): DataType | undefined {
    const item = this.itemType();
    return item && this.repeats ? new ArrayType(item) : item;
  }

  private itemType(): DataType | undefined {
    const { fields, scalar, options } = this;
    if (!fields) return scalar !== VOID ? scalar : this.elements > 0 ? undefined : STRING;
    if (scalar !== VOID) {
      if (!fields.has(options.fold(options.valueTag))) return STRING;
      const value = this.shapeOf(options.valueTag);
      value.scalar = widerScalar(value.scalar, scalar);
    }
    const kept = [...fields.values()].flatMap((shape) => {
      const type = shape.type();
      return type ? [field(shape.name, type)] : [];
    });
    return new StructType(kept.sort((left, right) => (left.name < right.name ? -1 : 1)));
  }

  private shapeOf(name: string): XmlShape {
    const fields = (this.fields ??= new Map<string, XmlShape>());
    const key = this.options.fold(name);
    let shape = fields.get(key);
    if (!shape) fields.set(key, (shape = new XmlShape(this.options, name)));
    return shape;
  }

  private member(name: string): XmlShape {
    const shape = this.shapeOf(name);
    shape.repeats ||= shape.seenAt === this.elements;
    shape.seenAt = this.elements;
    return shape;
  }

  private addText(text: string): void {
    if (this.scalar !== STRING) this.scalar = widerScalar(this.scalar, textType(text, this.options));
  }

  private add(element: XmlElement): void {
    const hasAttributes = element.attributes.length > 0 && !this.options.excludeAttribute;
    if (hasAttributes || element.children.some(isElement)) this.addRow(element);
    else this.addText(textsOf(element).join(''));
  }
}

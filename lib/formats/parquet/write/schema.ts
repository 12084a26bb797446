// The Parquet schema that Spark gives a table.
import { noStoredType } from '../../../errors/columnar.js';
import { BINARY, type DataType, type StructField, field } from '../../../types/data-type.js';
import { CONVERTED_TYPES, LOGICAL_TYPES, PHYSICAL_TYPES, type PhysicalType, REPETITIONS } from '../metadata.js';
import type { Levels } from '../schema.js';
import type { Fields } from './thrift.js';

export const WIDE_DECIMAL_BYTES = 16;
const MICROS = { 2: {} };

export interface WrittenLeaf extends Levels {
  readonly path: readonly string[];
  readonly type: DataType;
  readonly physical: PhysicalType;
}

/** A column or a part of one. A leaf has no children, and the index of its `WrittenLeaf`. */
export interface WrittenNode {
  readonly type: DataType;
  readonly isOptional: boolean;
  readonly children: readonly WrittenNode[];
  readonly leaf?: number;
}

const converted = (name: string): Fields => ({ 6: CONVERTED_TYPES.indexOf(name) });
const logical = (name: string, detail: Fields = {}): Fields => ({ 10: { [LOGICAL_TYPES.indexOf(name)]: detail } });
const annotated = (name: string): Fields => ({ ...converted(name), ...logical(name) });

/** The physical type, and the annotations in the fields of a schema element. */
function storageOf(type: DataType): [PhysicalType, Fields?] | undefined {
  if (type.kind === 'decimal') {
    const { precision, scale } = type;
    const fields = {
      ...converted('DECIMAL'),
      7: scale,
      8: precision,
      ...logical('DECIMAL', { 1: scale, 2: precision }),
    };
    if (precision > 18) return ['FIXED_LEN_BYTE_ARRAY', { ...fields, 2: WIDE_DECIMAL_BYTES }];
    return [precision <= 9 ? 'INT32' : 'INT64', fields];
  }
  const stored: Partial<Record<DataType['kind'], [PhysicalType, Fields?]>> = {
    boolean: ['BOOLEAN'],
    tinyint: ['INT32', converted('INT_8')],
    smallint: ['INT32', converted('INT_16')],
    int: ['INT32'],
    bigint: ['INT64'],
    float: ['FLOAT'],
    double: ['DOUBLE'],
    string: ['BYTE_ARRAY', annotated('STRING')],
    binary: ['BYTE_ARRAY'],
    date: ['INT32', annotated('DATE')],
    timestamp: ['INT64', { ...converted('TIMESTAMP_MICROS'), ...logical('TIMESTAMP', { 1: true, 2: MICROS }) }],
    timestamp_ntz: ['INT64', logical('TIMESTAMP', { 1: false, 2: MICROS })],
    yearMonthInterval: ['INT32'],
    dayTimeInterval: ['INT64'],
  };
  return stored[type.kind];
}

function partsOf(type: DataType): readonly StructField[] {
  if (type.kind === 'array') return [field('element', type.elementType)];
  if (type.kind === 'map') return [field('key', type.keyType, false), field('value', type.valueType)];
  if (type.kind === 'variant') return [field('value', BINARY, false), field('metadata', BINARY, false)];
  return type.kind === 'struct' ? type.fields.map((own) => ({ ...own, nullable: true })) : [];
}

export class WrittenSchema {
  /** Depth first, as the footer lists them. */
  readonly elements: Fields[] = [];
  readonly leaves: WrittenLeaf[] = [];
  readonly columns: readonly WrittenNode[];

  constructor(table: DataType) {
    const fields = partsOf(table);
    this.elements.push({ 4: 'spark_schema', 5: fields.length });
    this.columns = fields.map((own) => this.node(own, [], { definition: 0, repetition: 0 }));
  }

  private node(
    { name, dataType: type, nullable }: StructField,
    parents: readonly string[],
    above: Levels,
  ): WrittenNode {
    const element = { 3: REPETITIONS.indexOf(nullable ? 'OPTIONAL' : 'REQUIRED'), 4: name };
    const parts = partsOf(type);
    const path = [...parents, name];
    const levels = { ...above, definition: above.definition + Number(nullable) };
    if (parts.length === 0) {
      const [physical, fields] = storageOf(type) ?? [];
      if (!physical) throw noStoredType('Parquet', path[0], type);
      this.elements.push({ ...element, 1: PHYSICAL_TYPES.indexOf(physical), ...fields });
      return {
        type,
        isOptional: nullable,
        children: [],
        leaf: this.leaves.push({ ...levels, path, type, physical }) - 1,
      };
    }
    if (type.kind === 'array' || type.kind === 'map') {
      const entries = type.kind === 'array' ? 'list' : 'key_value';
      this.elements.push({ ...element, 5: 1, ...annotated(type.kind === 'array' ? 'LIST' : 'MAP') });
      this.elements.push({ 3: REPETITIONS.indexOf('REPEATED'), 4: entries, 5: parts.length });
      path.push(entries);
      levels.definition++;
      levels.repetition++;
    } else this.elements.push({ ...element, 5: parts.length });
    return { type, isOptional: nullable, children: parts.map((part) => this.node(part, path, levels)) };
  }
}

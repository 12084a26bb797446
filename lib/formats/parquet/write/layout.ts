// The Parquet schema that Spark gives a table, and the splitting of nested values among its leaves.
import type { SchemaElement } from 'hyparquet';
import { noStoredType } from '../../../errors/columnar.js';
import { BINARY, type DataType, type StructField, type StructType, field } from '../../../types/data-type.js';
import type { MapValue, Value } from '../../../values/value.js';
import { encodeVariant } from '../../../values/variant/binary.js';
import type { Variant } from '../../../values/variant/variant.js';
import { type Batch, type Vector, valuesOf } from '../../../vector/vector.js';
import { PendingLeaf } from './leaf.js';
import { WIDE_DECIMAL_BYTES } from './plain.js';

/** Adds a value to the leaves under a node. With `undefined`, something above is NULL or empty at `definition`. */
type Shredder = (value: Value | undefined, definition: number, repetition: number) => void;

function leafElement(type: DataType): Omit<SchemaElement, 'name'> | undefined {
  if (type.kind === 'decimal') {
    const { precision, scale } = type;
    const stored = precision <= 9 ? 'INT32' : precision <= 18 ? 'INT64' : 'FIXED_LEN_BYTE_ARRAY';
    return {
      type: stored,
      type_length: precision > 18 ? WIDE_DECIMAL_BYTES : undefined,
      converted_type: 'DECIMAL',
      precision,
      scale,
      logical_type: { type: 'DECIMAL', precision, scale },
    };
  }
  const timestamp = (isAdjustedToUTC: boolean): Omit<SchemaElement, 'name'> => ({
    type: 'INT64',
    logical_type: { type: 'TIMESTAMP', isAdjustedToUTC, unit: 'MICROS' },
  });
  const elements: Partial<Record<DataType['kind'], Omit<SchemaElement, 'name'>>> = {
    boolean: { type: 'BOOLEAN' },
    tinyint: { type: 'INT32', converted_type: 'INT_8' },
    smallint: { type: 'INT32', converted_type: 'INT_16' },
    int: { type: 'INT32' },
    bigint: { type: 'INT64' },
    float: { type: 'FLOAT' },
    double: { type: 'DOUBLE' },
    string: { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } },
    binary: { type: 'BYTE_ARRAY' },
    date: { type: 'INT32', converted_type: 'DATE', logical_type: { type: 'DATE' } },
    timestamp: { ...timestamp(true), converted_type: 'TIMESTAMP_MICROS' },
    timestamp_ntz: timestamp(false),
    yearMonthInterval: { type: 'INT32' },
    dayTimeInterval: { type: 'INT64' },
  };
  return elements[type.kind];
}

/** The schema's elements in the order that Parquet lists them, and its leaves. */
export class Layout {
  readonly elements: SchemaElement[] = [];
  readonly leaves: PendingLeaf[] = [];
  private readonly columns: readonly ((vector: Vector) => void)[];

  constructor({ fields }: StructType) {
    this.elements.push({ name: 'spark_schema', num_children: fields.length });
    this.columns = fields.map((own) => {
      const shred = this.node({ ...own, nullable: true }, []);
      const leaf = this.leaves[this.leaves.length - 1];
      return leaf.path.length === 1
        ? (vector) => leaf.addVector(vector)
        : (vector) => valuesOf(vector).forEach((value) => shred(value, 0, 0));
    });
  }

  add({ columns }: Batch): void {
    this.columns.forEach((add, index) => add(columns[index]));
  }

  /** Lists an element, and gives its path. */
  private declare(element: SchemaElement, parents: readonly SchemaElement[]): SchemaElement[] {
    this.elements.push(element);
    return [...parents, element];
  }

  private node({ name, dataType, nullable }: StructField, parents: readonly SchemaElement[]): Shredder {
    const shred = this.present({ name, repetition_type: nullable ? 'OPTIONAL' : 'REQUIRED' }, dataType, parents);
    return (value, definition, repetition) =>
      shred(value ?? undefined, definition + Number(nullable && value != null), repetition);
  }

  private present(own: SchemaElement, type: DataType, parents: readonly SchemaElement[]): Shredder {
    if (type.kind === 'array' || type.kind === 'map') {
      const parts =
        type.kind === 'array'
          ? [field('element', type.elementType)]
          : [field('key', type.keyType, false), field('value', type.valueType)];
      const annotation = type.kind === 'array' ? 'LIST' : 'MAP';
      const outer = this.declare(
        { ...own, num_children: 1, converted_type: annotation, logical_type: { type: annotation } },
        parents,
      );
      const path = this.declare(
        { name: type.kind === 'array' ? 'list' : 'key_value', repetition_type: 'REPEATED', num_children: parts.length },
        outer,
      );
      const depth = path.filter((element) => element.repetition_type === 'REPEATED').length;
      const shredders = parts.map((part) => this.node(part, path));
      return (value, definition, repetition) => {
        const lists =
          value === undefined
            ? []
            : type.kind === 'array'
              ? [value as readonly Value[]]
              : [(value as MapValue).keys, (value as MapValue).values];
        shredders.forEach((shred, index) => {
          if (!lists[index]?.length) shred(undefined, definition, repetition);
          lists[index]?.forEach((item, position) => shred(item, definition + 1, position === 0 ? repetition : depth));
        });
      };
    }
    if (type.kind === 'variant' || (type.kind === 'struct' && type.fields.length > 0)) {
      const parts =
        type.kind === 'struct'
          ? type.fields.map((part) => ({ ...part, nullable: true }))
          : [field('value', BINARY, false), field('metadata', BINARY, false)];
      const path = this.declare({ ...own, num_children: parts.length }, parents);
      const shredders = parts.map((part) => this.node(part, path));
      return (value, definition, repetition) => {
        const encoded = type.kind === 'variant' && value !== undefined ? encodeVariant(value as Variant) : undefined;
        const values = encoded ? [encoded.value, encoded.metadata] : (value as readonly Value[] | undefined);
        shredders.forEach((shred, index) => shred(values?.[index], definition, repetition));
      };
    }
    const element = leafElement(type);
    if (!element) throw noStoredType('Parquet', (parents.at(0) ?? own).name, type);
    const leaf = new PendingLeaf(this.declare({ ...own, ...element }, parents));
    this.leaves.push(leaf);
    return (value, definition, repetition) => leaf.add(value, definition, repetition);
  }
}

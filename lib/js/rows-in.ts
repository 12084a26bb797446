// JS rows and columns as a table in memory.
import { emptySchema, fieldCountMismatch, unevenColumns, wrongArgument } from '../errors/api.js';
import { locate } from '../errors/place.js';
import { quoteName } from '../errors/text.js';
import type { Settings } from '../settings.js';
import { BIGINT, DOUBLE, type DataType, FLOAT, INT, SMALLINT, StructType, TINYINT, field } from '../types/data-type.js';
import { type Table, memoryTable } from '../vector/table.js';
import type { Batch, Vector } from '../vector/vector.js';
import { entriesOf, fieldsOf, itemsOf, kindOf } from './classify.js';
import { type BuiltColumn, ColumnBuilder } from './column-builder.js';

export interface TypedBatch {
  readonly schema: StructType;
  readonly batch: Batch;
}

function typedBatch(columns: readonly BuiltColumn[], length: number): TypedBatch {
  const batch = { length, columns: columns.map(({ vector }) => vector) };
  return { schema: new StructType(columns.map((column) => column.field)), batch };
}

function tableOf({ schema, batch }: TypedBatch): Table {
  return memoryTable(schema, batch.length > 0 ? [batch] : []);
}

function listOf(value: unknown, what: string): readonly unknown[] {
  if (typeof value !== 'object' || value === null || !(Symbol.iterator in value))
    throw wrongArgument(what, 'an array or another iterable', value);
  return itemsOf(value);
}

function gathered(name: string, values: ArrayLike<unknown>): ColumnBuilder {
  const builder = new ColumnBuilder(name, values.length);
  for (let row = 0; row < values.length; row++) builder.set(row, values[row]);
  return builder;
}

/** A row that is no plain object, as one with no inherited properties. */
function plainRow(row: unknown, index: number): Readonly<Record<string, unknown>> {
  const kind = typeof row === 'object' ? kindOf(row) : undefined;
  if (kind !== 'struct' && kind !== 'map') throw wrongArgument(`The row at index ${index}`, 'an object', row);
  return kind === 'map' ? Object.fromEntries(entriesOf(row)) : { ...fieldsOf(row) };
}

/** One pass over the objects. While a row has its keys in the order of the one before, none is looked up. */
function gatherObjects(rows: readonly unknown[]): Map<string, ColumnBuilder> {
  const builders = new Map<string, ColumnBuilder>();
  const expected: ColumnBuilder[] = [];
  for (let index = 0; index < rows.length; index++) {
    const given = rows[index] as Readonly<Record<string, unknown>> | null | undefined;
    const row = given?.constructor === Object ? given : plainRow(given, index);
    let position = 0;
    for (const name in row) {
      if (position === expected.length || expected[position].name !== name) {
        expected[position] = builders.get(name) ?? new ColumnBuilder(name, rows.length);
        builders.set(name, expected[position]);
      }
      expected[position++].set(index, row[name]);
    }
  }
  return builders;
}

function gatherTuples(rows: readonly unknown[], names: readonly string[]): ColumnBuilder[] {
  const builders = names.map((name) => new ColumnBuilder(name, rows.length));
  for (let index = 0; index < rows.length; index++) {
    const row = listOf(rows[index], `The row at index ${index}`);
    if (row.length !== names.length)
      throw locate(fieldCountMismatch(row.length, names.length), `the row at index ${index}`);
    for (let column = 0; column < row.length; column++) builders[column].set(index, row[column]);
  }
  return builders;
}

function gatherRows(rows: readonly unknown[], names: readonly string[] | undefined, typed: boolean): ColumnBuilder[] {
  if (kindOf(rows[0]) === 'array')
    return gatherTuples(rows, names ?? Array.from(itemsOf(rows[0]), (_, index) => `_${index + 1}`));
  const builders = gatherObjects(rows);
  if (!names) return [...builders.values()];
  if (typed || names.every((name) => builders.has(name))) {
    // A builder serves one column, so a name that the schema repeats is gathered again.
    const taken = (name: string, index: number): ColumnBuilder | undefined =>
      (names.indexOf(name) === index ? builders : gatherObjects(rows)).get(name);
    return names.map((name, index) => taken(name, index) ?? new ColumnBuilder(name, rows.length));
  }
  if (names.length !== builders.size) throw fieldCountMismatch(builders.size, names.length);
  return [...builders.values()];
}

/** A struct type, the names of the columns, or the type of the one column `value`. */
export type GivenSchema = DataType | readonly string[] | undefined;

export function tableFromRows(data: unknown, schema: GivenSchema, settings: Settings): Table {
  return tableOf(batchFromRows(data, schema, settings));
}

export function batchFromRows(data: unknown, schema: GivenSchema, settings: Settings): TypedBatch {
  const rows = listOf(data, 'The rows');
  if (schema && 'kind' in schema) {
    const fields = schema.kind === 'struct' ? schema.fields : [field('value', schema)];
    const names = fields.map(({ name }) => name);
    const builders = schema.kind === 'struct' ? gatherRows(rows, names, true) : [gathered('value', rows)];
    const columns = builders.map((builder, index) => builder.finish(fields[index], settings));
    return typedBatch(columns, rows.length);
  }
  if (rows.length === 0) throw emptySchema();
  const columns = gatherRows(rows, schema, false).map((builder, index) => {
    const built = builder.finish(undefined, settings);
    return { ...built, field: { ...built.field, name: schema?.[index] ?? builder.name } };
  });
  return typedBatch(columns, rows.length);
}

const TYPED_ARRAYS: Readonly<Record<string, DataType | undefined>> = {
  Int8Array: TINYINT,
  Uint8Array: SMALLINT,
  Uint8ClampedArray: SMALLINT,
  Int16Array: SMALLINT,
  Uint16Array: INT,
  Int32Array: INT,
  Uint32Array: BIGINT,
  BigInt64Array: BIGINT,
  Float32Array: FLOAT,
  Float64Array: DOUBLE,
};

function columnFrom(name: string, values: unknown, settings: Settings): BuiltColumn {
  const tag = ArrayBuffer.isView(values) ? (values as Int8Array)[Symbol.toStringTag] : '';
  const type = TYPED_ARRAYS[tag as string];
  const declared = type && field(name, type);
  if (!declared || (tag as string) === 'BigInt64Array')
    return gathered(name, listOf(values, `The column ${quoteName(name)}`)).finish(declared, settings);
  const numbers = values as ArrayLike<number>;
  const vector: Vector =
    type === BIGINT || type === FLOAT || type === DOUBLE
      ? { layout: 'float64', values: new Float64Array(numbers), nulls: null }
      : { layout: 'int32', values: new Int32Array(numbers), nulls: null };
  return { field: declared, vector };
}

export function tableFromColumns(entries: readonly (readonly [string, unknown])[], settings: Settings): Table {
  const columns = entries.map(([name, values]) => columnFrom(name, values, settings));
  const length = columns[0]?.vector.values.length ?? 0;
  const uneven = columns.find(({ vector }) => vector.values.length !== length);
  if (uneven) throw unevenColumns(uneven.field.name, uneven.vector.values.length, length);
  return tableOf(typedBatch(columns, length));
}

// The rows of an async iterable as a table, converted part by part so that they need not fit in memory.
import { wrongArgument } from '../errors/api.js';
import { locate } from '../errors/place.js';
import { SparkError, causedBy } from '../errors/spark-error.js';
import { sourceFailed } from '../errors/storage.js';
import { quoteName } from '../errors/text.js';
import type { Settings } from '../settings.js';
import { BatchSpool, bytesOfBatch } from '../storage/batch-spool.js';
import type { SpillRights } from '../storage/spill-files.js';
import { StructType, VOID } from '../types/data-type.js';
import { containsType, sameType } from '../types/predicates.js';
import { type Table, memoryTable } from '../vector/table.js';
import { type Batch, valuesOf, vectorOf } from '../vector/vector.js';
import { type GivenSchema, type TypedBatch, batchFromRows } from './rows-in.js';
import { toWider, widerInferred } from './widen-inferred.js';

const [FIRST_ROWS, MOST_ROWS] = [16, 16_384];
const PART_BYTES = 2 ** 22;

interface Part {
  readonly schema: StructType;
  readonly batch: () => Batch;
}

/** A cursor may fill one object again for each row. */
function snapshotOf(row: unknown): unknown {
  if (Array.isArray(row)) return row.slice();
  return row?.constructor === Object ? { ...row } : row;
}

async function* rowsFrom(source: AsyncIterable<unknown>, sizeOfNext: () => number): AsyncGenerator<unknown[]> {
  let [rows, count] = [[] as unknown[], 0];
  try {
    for await (const row of source) {
      count++;
      if (rows.push(snapshotOf(row)) < sizeOfNext()) continue;
      yield rows;
      rows = [];
    }
  } catch (error) {
    throw error instanceof SparkError ? error : causedBy(sourceFailed(count, error), error);
  }
  if (rows.length > 0 || count === 0) yield rows;
}

/** The columns of a part under the types of the whole. */
function widened({ schema: own, batch }: Part, schema: StructType): Batch {
  const { length, columns } = batch();
  if (sameType(own, schema)) return { length, columns };
  const vectors = schema.fields.map(({ name, dataType }) => {
    const index = own.fields.findIndex((column) => column.name === name);
    const type = own.fields[index]?.dataType ?? VOID;
    if (index >= 0 && sameType(type, dataType)) return columns[index];
    const values = index < 0 ? new Array<null>(length).fill(null) : valuesOf(columns[index]);
    return vectorOf(dataType, values.map(toWider(type, dataType)));
  });
  return { length, columns: vectors };
}

function tableOf(parts: readonly Part[], schema: StructType, rows: number): Table {
  return {
    schema,
    description: `${rows} rows of an async iterable`,
    estimatedRows: rows,
    *scan(request) {
      for (const part of parts) yield* memoryTable(schema, [widened(part, schema)]).scan(request);
    },
  };
}

function converted(rows: readonly unknown[], given: GivenSchema, settings: Settings, first: number): TypedBatch {
  try {
    return batchFromRows(rows, given, settings);
  } catch (error) {
    if (error instanceof SparkError && first > 0) error.message += `\nIndexes count from the row at index ${first}.`;
    throw error;
  }
}

export async function tableFromAsyncRows(source: unknown, given: GivenSchema, rights: SpillRights): Promise<Table> {
  if (typeof source !== 'object' || source === null || !(Symbol.asyncIterator in source || Symbol.iterator in source))
    throw wrongArgument('The rows', 'an async iterable', source);
  const spool = new BatchSpool(rights);
  const parts: Part[] = [];
  let [count, partSize] = [0, FIRST_ROWS];
  let whole: StructType | undefined;
  try {
    for await (const rows of rowsFrom(source as AsyncIterable<unknown>, () => partSize)) {
      // Arrays must all be as long as the first.
      const names = given ?? (Array.isArray(rows[0]) ? whole?.fields.map(({ name }) => name) : undefined);
      const { schema, batch } = converted(rows, names, rights.settings, count);
      whole = whole && !sameType(whole, schema) ? widerColumns(whole, schema) : schema;
      parts.push({ schema, batch: spool.keep(batch, !containsType(schema, ({ kind }) => kind === 'variant')) });
      count += rows.length;
      const fitting = Math.ceil((rows.length * PART_BYTES) / (bytesOfBatch(batch) + 1));
      partSize = Math.min(MOST_ROWS, 8 * partSize, fitting);
    }
  } catch (error) {
    spool.discard();
    throw error;
  }
  return tableOf(parts, whole as StructType, count);
}

function widerColumns(before: StructType, next: StructType): StructType {
  for (const column of next.fields) {
    try {
      widerInferred(before, new StructType([column]));
    } catch (error) {
      throw locate(error, `the column ${quoteName(column.name)}`);
    }
  }
  return widerInferred(before, next) as StructType;
}

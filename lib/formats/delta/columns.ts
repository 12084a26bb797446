// A table's columns as its users see them, and as its files and its log name them.
import { deltaFeature } from '../../errors/delta.js';
import { invalidPartitionValue, unreadableFile } from '../../errors/files.js';
import { quoteName } from '../../errors/text.js';
import type { Settings } from '../../settings.js';
import { parseDataType } from '../../sql/parse.js';
import { ArrayType, type DataType, MapType, STRING, type StructField, StructType } from '../../types/data-type.js';
import { type TypeJson, typeOfJson } from '../../types/json.js';
import { sqlName } from '../../types/type-text.js';
import { castKernel } from '../../values/cast/cast.js';
import type { Value } from '../../values/value.js';
import { nullableSchema } from '../schemas.js';
import type { DataFile } from './actions.js';
import type { Snapshot } from './snapshot.js';

export interface Columns {
  readonly logical: StructType;
  /** The same columns in the same order. */
  readonly physical: StructType;
  /** The values of a file's partition columns, by their index. */
  partitionOf(file: DataFile): Map<number, Value>;
}

function mapFields(type: DataType, change: (field: StructField) => StructField): DataType {
  if (type.kind === 'array') return new ArrayType(mapFields(type.elementType, change));
  if (type.kind === 'map') return new MapType(mapFields(type.keyType, change), mapFields(type.valueType, change));
  if (type.kind !== 'struct') return type;
  return new StructType(type.fields.map((own) => change({ ...own, dataType: mapFields(own.dataType, change) })));
}

function withoutBookkeeping({ metadata = {}, ...rest }: StructField): StructField {
  const kept = Object.entries(metadata).filter(([key]) => !/^(delta|parquet)\./.test(key));
  return kept.length > 0 ? { ...rest, metadata: Object.fromEntries(kept) } : rest;
}

function schemaIn({ metadata }: Snapshot, table: string): StructType {
  function named(name: string): DataType {
    try {
      return parseDataType(name);
    } catch {
      throw deltaFeature(table, `the type ${name}`);
    }
  }
  try {
    const type = typeOfJson(JSON.parse(metadata.schemaString) as TypeJson, named);
    if (type.kind === 'struct') return nullableSchema(type);
  } catch (error) {
    if (!(error instanceof TypeError || error instanceof SyntaxError)) throw error;
  }
  throw unreadableFile(table, 'The schema in its log is damaged.');
}

function physicalSchema(schema: StructType, { protocol, metadata }: Snapshot, table: string): StructType {
  const canMap = protocol.minReaderVersion === 2 || protocol.readerFeatures?.includes('columnMapping');
  const mode = (canMap && metadata.configuration?.['delta.columnMapping.mode']?.toLowerCase()) || 'none';
  if (!['none', 'name', 'id'].includes(mode)) throw deltaFeature(table, `the column mapping mode ${mode}`);
  function stored({ name, dataType, metadata: notes }: StructField): StructField {
    if (mode === 'none') return { name, dataType, nullable: true };
    const [physicalName, id] = [notes?.['delta.columnMapping.physicalName'], notes?.['delta.columnMapping.id']];
    if (typeof physicalName !== 'string' || (mode === 'id' && typeof id !== 'number'))
      throw unreadableFile(table, `Its log does not say how the column ${quoteName(name)} is stored.`);
    return {
      name: physicalName,
      dataType,
      nullable: true,
      ...(mode === 'id' && { metadata: { 'parquet.field.id': id } }),
    };
  }
  return mapFields(schema, stored) as StructType;
}

export function columnsOf(snapshot: Snapshot, table: string, settings: Settings): Columns {
  const schema = schemaIn(snapshot, table);
  const physical = physicalSchema(schema, snapshot, table);
  const partitions = (snapshot.metadata.partitionColumns ?? []).map((name) => {
    const index = schema.fields.findIndex((own) => own.name.toLowerCase() === name.toLowerCase());
    if (index < 0) throw unreadableFile(table, `Its schema lacks the partition column ${quoteName(name)}.`);
    const { name: key, dataType } = physical.fields[index];
    return { index, name, key, dataType, cast: castKernel(STRING, dataType, 'try', settings.zone) };
  });
  function partitionOf({ partitionValues }: DataFile): Map<number, Value> {
    const texts = Object.entries(partitionValues ?? {});
    return new Map(
      partitions.map(({ index, name, key, dataType, cast }) => {
        const text = texts.find(([own]) => own.toLowerCase() === key.toLowerCase())?.[1];
        const value = text ? cast(text) : null;
        if (text && value === null) throw invalidPartitionValue(name, text, sqlName(dataType));
        return [index, value];
      }),
    );
  }
  return { logical: mapFields(schema, withoutBookkeeping) as StructType, physical, partitionOf };
}

// Scatters the rows of batches to `key=value` folders.
import { invalidPartitionType, onlyPartitionColumns } from '../errors/files.js';
import { unresolvedColumn } from '../errors/names.js';
import type { Settings } from '../settings.js';
import { StructType } from '../types/data-type.js';
import { sqlName } from '../types/type-text.js';
import { textOf } from '../values/cast/to-text.js';
import type { Value } from '../values/value.js';
import { takeBatch } from '../vector/take.js';
import { type Batch, valueAt } from '../vector/vector.js';
import { partitionFolder } from './partitions.js';
import { checkDistinctNames } from './schemas.js';

export interface Splitter {
  /** The columns that are left for the files. */
  readonly schema: StructType;
  readonly isPartitioned: boolean;
  /** The rows of each folder, by its relative path. */
  split(batch: Batch): (readonly [folder: string, rows: Batch])[];
}

export function splitterOf(whole: StructType, partitionBy: readonly string[], settings: Settings): Splitter {
  if (partitionBy.length === 0) return { schema: whole, isPartitioned: false, split: (batch) => [['', batch]] };
  const { fields } = whole;
  const keys = partitionBy.map((name) => {
    const index = fields.findIndex((field) => settings.fold(field.name) === settings.fold(name));
    if (index < 0)
      throw unresolvedColumn(
        [name],
        fields.map((field) => [field.name]),
      );
    const { dataType } = fields[index];
    if (['array', 'map', 'struct', 'variant', 'interval', 'void'].includes(dataType.kind))
      throw invalidPartitionType(name, sqlName(dataType));
    return { index, text: textOf(dataType, settings.zone, 'cast') };
  });
  checkDistinctNames(new StructType(keys.map(({ index }) => fields[index])), settings);
  const kept = [...fields.keys()].filter((index) => !keys.some((key) => key.index === index));
  if (kept.length === 0) throw onlyPartitionColumns();

  function folderNames({ columns, length }: Batch, { index, text }: (typeof keys)[number]): string[] {
    const known = new Map<Value, string>();
    return Array.from({ length }, (_, row) => {
      const value = valueAt(columns[index], row);
      const name = known.get(value) ?? partitionFolder(fields[index].name, value === null ? null : text(value));
      known.set(value, name);
      return name;
    });
  }

  return {
    schema: new StructType(kept.map((index) => fields[index])),
    isPartitioned: true,
    split(batch) {
      const paths = keys
        .map((key) => folderNames(batch, key))
        .reduce((outer, inner) => outer.map((path, row) => `${path}/${inner[row]}`));
      const groups = new Map<string, number[]>();
      paths.forEach((path, row) => groups.get(path)?.push(row) ?? groups.set(path, [row]));
      const rest = { length: batch.length, columns: kept.map((index) => batch.columns[index]) };
      return [...groups].map(([folder, rows]) => [folder, takeBatch(rest, Int32Array.from(rows))]);
    },
  };
}

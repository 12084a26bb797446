// Tells which `key=value` folder each row of a write belongs in.
import { invalidPartitionType, onlyPartitionColumns } from '../errors/files.js';
import { unresolvedColumn } from '../errors/names.js';
import type { Settings } from '../settings.js';
import { StructType } from '../types/data-type.js';
import { sqlName } from '../types/type-text.js';
import { textOf } from '../values/cast/to-text.js';
import type { Value } from '../values/value.js';
import { type Batch, type Vector, pickColumns, valueAt } from '../vector/vector.js';
import { partitionFolder } from './partitions.js';
import { checkDistinctNames } from './schemas.js';

export interface Splitter {
  /** The columns that are left for the files. */
  readonly schema: StructType;
  readonly isPartitioned: boolean;
  /** The relative path of each row's folder, and the columns that are left. */
  split(batch: Batch): { readonly folders: readonly string[]; readonly rest: Batch };
}

export function splitterOf(whole: StructType, partitionBy: readonly string[], settings: Settings): Splitter {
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

  /** A path is spelt once in a batch. */
  function innerFolders(outer: readonly string[], column: Vector, { index, text }: (typeof keys)[number]): string[] {
    const known = new Map<string, Map<Value, string>>();
    return outer.map((parent, row) => {
      const value = valueAt(column, row);
      let children = known.get(parent);
      if (!children) known.set(parent, (children = new Map<Value, string>()));
      let path = children.get(value);
      if (path === undefined) {
        const name = partitionFolder(fields[index].name, value === null ? null : text(value));
        children.set(value, (path = parent ? `${parent}/${name}` : name));
      }
      return path;
    });
  }

  return {
    schema: keys.length > 0 ? new StructType(kept.map((index) => fields[index])) : whole,
    isPartitioned: keys.length > 0,
    split: (batch) => ({
      folders: keys.reduce(
        (outer, key) => innerFolders(outer, batch.columns[key.index], key),
        new Array<string>(batch.length).fill(''),
      ),
      rest: pickColumns(batch, kept),
    }),
  };
}

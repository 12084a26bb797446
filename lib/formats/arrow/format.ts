import { storedTypeMismatch } from '../../errors/columnar.js';
import type { Settings } from '../../settings.js';
import type { Pause, Task } from '../../task.js';
import { type DataType, type StructField, StructType } from '../../types/data-type.js';
import { innerTypes, sameType } from '../../types/predicates.js';
import type { Stream } from '../../vector/stream.js';
import { nullVector } from '../../vector/take.js';
import { type Batch, type Vector, sliceBatch } from '../../vector/vector.js';
import { reportingDamage } from '../binary/damage.js';
import { indexOfName, schemaOfFiles, usingRanges } from '../binary/stored-schemas.js';
import { mapVector } from '../binary/wide-numbers.js';
import { widening } from '../binary/widening.js';
import { NO_BYTES } from '../../bytes.js';
import { expansionCheck } from '../../storage/expansion.js';
import type { Format } from '../format.js';
import type { Ranges, Source } from '../../storage/source.js';
import { batchesOfArrow, fieldOfArrow } from './decode.js';
import { arrowBytesOf } from './encode.js';
import { tablesOf } from './ipc.js';
import { type ArrowTable, flechette } from './library.js';

const isTable = (item: ArrowTable | Pause): item is ArrowTable => item !== undefined && 'schema' in item;

function schemaOfFile(file: Source, settings: Settings): Task<StructType> {
  return usingRanges(file, function* (ranges) {
    for (const item of tablesOf(ranges, expansionCheck(file.name, settings))) {
      if (isTable(item)) return new StructType(item.schema.fields.map(fieldOfArrow));
      yield item;
    }
    return new StructType([]);
  });
}

function converted(vector: Vector, name: string, stored: DataType, wanted: DataType): Vector {
  const convert = sameType(stored, wanted)
    ? 'same'
    : innerTypes(stored).length === 0
      ? widening(stored, wanted)
      : undefined;
  if (!convert) throw storedTypeMismatch([name], stored, wanted);
  return convert === 'same' ? vector : mapVector(vector, wanted, convert);
}

function* scanArrow(
  ranges: Ranges,
  fields: readonly StructField[],
  batchSize: number,
  file: string,
  settings: Settings,
): Stream {
  for (const table of tablesOf(ranges, expansionCheck(file, settings))) {
    if (!isTable(table)) {
      yield table;
      continue;
    }
    const names = table.schema.fields.map(({ name }) => name ?? '');
    const indexes = fields.map(({ name }) => indexOfName(names, name, settings.caseSensitive));
    const present = indexes
      .filter((index) => index >= 0)
      .map((index) => ({ index, field: fieldOfArrow(table.schema.fields[index]) }));
    for (const { length, columns: stored } of batchesOfArrow(table, present)) {
      const columns = fields.map(({ name, dataType }, column) => {
        const at = present.findIndex(({ index }) => index === indexes[column]);
        return at < 0 ? nullVector(length) : converted(stored[at], name, present[at].field.dataType, dataType);
      });
      for (let start = 0; start < length; start += batchSize)
        yield sliceBatch({ length, columns }, start, start + batchSize);
    }
  }
}

export const arrowFormat: Format = {
  extensions: ['.arrow', '.arrows', '.feather', '.ipc'],

  *open(files, context) {
    const schema =
      context.schema ??
      (yield* schemaOfFiles(files, context, (file) => reportingDamage('Arrow', schemaOfFile(file, context.settings))));
    return {
      schema,
      scan: (file, { columns, batchSize, progress }) =>
        usingRanges(file, function* (ranges) {
          const fields = columns.map((index) => schema.fields[index]);
          yield* reportingDamage('Arrow', scanArrow(ranges, fields, batchSize, file.name, context.settings));
          progress.bytes += file.size;
        }),
    };
  },

  encoder(schema, { options }) {
    const form = options.choice('ipc', ['file', 'stream']) ?? 'file';
    flechette();
    return () => {
      const batches: Batch[] = [];
      return { write: (batch) => (batches.push(batch), NO_BYTES), end: () => arrowBytesOf(schema, batches, form) };
    };
  },
};

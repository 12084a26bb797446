import { repeatedColumn } from '../../errors/files.js';
import { claimMemory } from '../../heap.js';
import { type ExpansionCheck, expansionCheck } from '../../storage/expansion.js';
import type { Ranges, Source } from '../../storage/source.js';
import type { Task } from '../../task.js';
import { type StructField, StructType } from '../../types/data-type.js';
import type { Stream } from '../../vector/stream.js';
import { nullVector } from '../../vector/take.js';
import type { Vector } from '../../vector/vector.js';
import { reportingDamage } from '../binary/damage.js';
import { indexOfName, schemaOfFiles, usingRanges } from '../binary/stored-schemas.js';
import type { Encoder, FileReader, FormatContext, ReadContext } from '../format.js';
import { ColumnLoader, rangesOf, storedColumns } from './body.js';
import { tooFewValues } from './buffers.js';
import { BYTES_PER_ROW, type Reading, vectorOfArrow } from './decode.js';
import { contentsOf } from './ipc.js';
import { flechette } from './flechette.js';
import { MESSAGE, layoutOf } from './metadata.js';
import { fieldOfArrow } from './types.js';
import { IpcWriter } from './writer.js';

function* schemaOfFile(file: Ranges): Task<StructType> {
  return new StructType((yield* contentsOf(file)).fields.map(fieldOfArrow));
}

function* scanArrow(
  file: Ranges,
  wanted: readonly StructField[],
  options: NonNullable<Reading['file']>,
  check: ExpansionCheck,
): Stream {
  const { fields, messages } = yield* contentsOf(file);
  const [names, types] = [fields.map(({ name }) => name ?? ''), fields.map(({ type }) => type)];
  const indexes = wanted.map(({ name }) => indexOfName(names, name, options.caseSensitive));
  const twin = indexes.find((index) => index >= 0 && names.lastIndexOf(names[index]) !== index);
  if (twin !== undefined) throw repeatedColumn(names[twin]);
  const loader = new ColumnLoader(file, check);
  for (const message of messages()) {
    if (!message || !('kind' in message)) yield message;
    else if (message.kind === MESSAGE.dictionary) loader.addDictionary(message);
    else if (message.kind === MESSAGE.batch) {
      const layout = layoutOf(message.header);
      const stored = storedColumns(types, layout, message);
      if (layout.rows < 0 || stored.some(({ length }) => length !== layout.rows)) throw tooFewValues();
      file.expect?.(indexes.flatMap((index) => (index < 0 ? [] : rangesOf(stored[index]))));
      if (indexes.includes(-1)) claimMemory(layout.rows * BYTES_PER_ROW, 'a column of Arrow data');
      const columns: Vector[] = [];
      for (const [position, { name, dataType }] of wanted.entries()) {
        const data = indexes[position] < 0 ? undefined : yield* loader.load(stored[indexes[position]]);
        columns.push(data ? vectorOfArrow(data, dataType, { path: [name], file: options }) : nullVector(layout.rows));
      }
      yield { length: layout.rows, columns };
    } else throw new RangeError('it has a second schema');
  }
}

export function* openArrow(files: readonly Source[], context: ReadContext): Task<FileReader> {
  const { settings } = context;
  const options = { caseSensitive: settings.caseSensitive, isDeclared: context.schema !== undefined };
  const schema =
    context.schema ??
    (yield* schemaOfFiles(files, context, (file) =>
      usingRanges(file, (ranges) => reportingDamage('Arrow', schemaOfFile(ranges))),
    ));
  return {
    schema,
    scan: (file, { columns, progress }) =>
      usingRanges(file, function* (ranges) {
        const fields = columns.map((index) => schema.fields[index]);
        yield* reportingDamage('Arrow', scanArrow(ranges, fields, options, expansionCheck(file.name, settings)));
        progress.bytes += file.size;
      }),
  };
}

export function arrowEncoder(schema: StructType, { options }: FormatContext): () => Encoder {
  const form = options.choice('ipc', ['file', 'stream']) ?? 'file';
  flechette();
  return () => new IpcWriter(schema, form);
}

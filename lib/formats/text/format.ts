// Plain text: a row for each line, or for each file.
import { typeNotInFormat } from '../../errors/files.js';
import { invalidArgument } from '../../errors/general.js';
import type { Task } from '../../task.js';
import { STRING, StructType, field } from '../../types/data-type.js';
import { sqlName } from '../../types/type-text.js';
import type { Stream } from '../../vector/stream.js';
import type { Progress } from '../../vector/table.js';
import { boxed, valuesOf } from '../../vector/vector.js';
import type { FileReader, Format, ReadContext } from '../format.js';
import { isUtf8Head, textEncoder } from './encode.js';
import { type Chunks, type Source, isChunk } from '../../storage/source.js';
import { checkRecordSize, textChunks } from './decode.js';

function checkSchema({ fields }: StructType): void {
  if (fields.length !== 1) throw invalidArgument(`A text file has one column, not ${fields.length}.`);
  const [{ name, dataType }] = fields;
  if (dataType.kind !== 'string') throw typeNotInFormat('Text', name, sqlName(dataType));
}

function* linesOf(file: Source, context: ReadContext, progress: Progress): Chunks<string[]> {
  const separator = context.options.lineSeparator();
  const isWhole = context.options.flag('wholetext');
  let [rest, tried] = ['', 0];
  for (const item of textChunks(file, context, progress)) {
    if (!isChunk(item)) {
      yield item;
      continue;
    }
    rest += item;
    // A long line is searched again only once it has doubled.
    if (!isWhole && (rest.length >= 2 * tried || rest.length > context.settings.count('flintframe.limit.recordSize'))) {
      // A last CR waits to see whether a LF follows.
      const lines = rest.split(separator ?? (rest.includes('\r') ? /\r\n|\n|\r(?!$)/ : '\n'));
      rest = lines.pop() ?? '';
      tried = rest.length;
      yield lines;
    } else if (!isWhole) continue;
    checkRecordSize(rest.length, file.name, context.settings);
  }
  const lines = isWhole ? [rest] : rest.split(separator ?? /\r\n|\n|\r/);
  yield lines.at(-1) === '' ? lines.slice(0, -1) : lines;
}

function* open(_: readonly Source[], context: ReadContext): Task<FileReader> {
  const schema = context.schema ?? new StructType([field('value', STRING)]);
  checkSchema(schema);
  yield;
  return {
    schema,
    *scan(file, { columns, batchSize, progress }): Stream {
      for (const item of linesOf(file, context, progress)) {
        if (!Array.isArray(item)) yield item;
        else {
          for (let at = 0; at < item.length; at += batchSize) {
            const lines = item.slice(at, at + batchSize);
            yield { length: lines.length, columns: columns.map(() => boxed(lines)) };
          }
        }
      }
    },
  };
}

export const textFormat: Format = {
  extensions: ['.txt'],
  open,
  encoder(schema, context) {
    checkSchema(schema);
    const ending = context.options.lineSeparator() ?? '\n';
    return () => {
      const encode = textEncoder(context.options);
      return {
        write: ({ columns, length }) => encode(length > 0 ? valuesOf(columns[0]).join(ending) + ending : ''),
        continues: isUtf8Head,
      };
    };
  },
};

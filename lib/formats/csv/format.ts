import { typeNotInFormat } from '../../errors/files.js';
import { STRING, type StructType } from '../../types/data-type.js';
import type { Value } from '../../values/value.js';
import { type Vector, valuesOf } from '../../vector/vector.js';
import { NO_BYTES, utf8Text } from '../../bytes.js';
import type { Encoder, Format, FormatContext } from '../format.js';
import { isUtf8Head, textEncoder } from '../text/encode.js';
import { dialectOf } from './dialect.js';
import { checkCellTypes, openCsv } from './open.js';
import { scanCsvPiece } from './pieces.js';
import { cellGuard, needsQuotedHeader } from './plain-reading.js';
import { recordWriter } from './record-writer.js';

function cellsOf(vector: Vector, write: (value: Value) => string): readonly string[] {
  if (vector.layout !== 'dictionary' || vector.dictionary.length > vector.values.length)
    return valuesOf(vector).map((value) => write(value));
  const written = vector.dictionary.map((value) => write(value));
  return Array.from(vector.values, (code, row) => (vector.nulls?.[row] ? write(null) : written[code]));
}

function csvEncoder(schema: StructType, context: FormatContext): () => Encoder {
  const { options, sparkDefaults } = context;
  checkCellTypes(schema);
  const { fields } = schema;
  const binary = fields.find(({ dataType }) => dataType.kind === 'binary');
  // Spark writes `[61 62]`, which no reader turns back into bytes.
  if (binary && !sparkDefaults) throw typeNotInFormat('CSV', binary.name, 'BINARY');
  const { separator, cell } = recordWriter(context);
  const { lineSeparator: ending = '\n', quote } = dialectOf(options, sparkDefaults);
  const names = fields.map(({ name }) => name);
  const writers = fields.map(({ dataType }, column) =>
    cell(dataType, column === 0, cellGuard(schema, column, context)),
  );
  const hasHeader = options.flag('header') ?? !sparkDefaults;
  const headerWith = (isQuoted: boolean): string =>
    names.map((name, column) => cell(STRING, column === 0, () => isQuoted)(name)).join(separator);
  const header = headerWith(needsQuotedHeader(names, context));
  // A lone NULL would make a blank line, which is no row.
  const blankLine = sparkDefaults ? '' : quote.repeat(2) + ending;
  return () => {
    const encode = textEncoder(options);
    return {
      start: () => (hasHeader ? encode(header + ending) : NO_BYTES),
      write({ columns, length }) {
        const cells = columns.map((vector, column) => cellsOf(vector, writers[column]));
        const [record, lines] = [new Array<string>(cells.length), new Array<string>(length)];
        for (let row = 0; row < length; row++) {
          for (let column = 0; column < cells.length; column++) record[column] = cells[column][row];
          const line = record.join(separator);
          lines[row] = line === '' ? blankLine : line + ending;
        }
        return encode(lines.join(''));
      },
      continues(head) {
        const text = `${utf8Text(head).replace(/^\ufeff/, '')}\n`;
        const beginsWith = (line: string): boolean => [ending, '\n', '\r'].some((end) => text.startsWith(line + end));
        return isUtf8Head(head) && (!hasHeader || [false, true].map(headerWith).some(beginsWith));
      },
    };
  };
}

export const csvFormat: Format = {
  extensions: ['.csv', '.tsv'],
  open: openCsv,
  scanPiece: scanCsvPiece,
  encoder: csvEncoder,
};

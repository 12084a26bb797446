// Writes batches as lines. Under the common options, a column goes from its layout to bytes with no JS strings.
import { NO_BYTES, utf8Text, viewOf } from '../../bytes.js';
import { typeNotInFormat } from '../../errors/files.js';
import { STRING, type StructType } from '../../types/data-type.js';
import { decodeUtf8, encodeUtf8 } from '../../values/text/utf8.js';
import type { Value } from '../../values/value.js';
import { asUtf8 } from '../../vector/text.js';
import { type Vector, boxed, isFixed, valuesOf } from '../../vector/vector.js';
import type { Encoder, FormatContext } from '../format.js';
import { isUtf8Head, textEncoder } from '../text/encode.js';
import { plainName } from '../text/encodings.js';
import { dialectOf } from './dialect.js';
import { type Cells, LineJoiner, type Quoting } from './lines.js';
import { checkCellTypes } from './open.js';
import { cellGuard, isGuardedByName, needsQuotedHeader } from './plain-reading.js';
import { byteOf } from './record-parser.js';
import { recordWriter, valueWriter } from './record-writer.js';
import { valueTexts } from './value-texts.js';

/** The dialect's bytes, if no option asks for more than `LineJoiner` does to text. */
function quotingOf({ options, sparkDefaults }: FormatContext): Quoting | undefined {
  const {
    separator,
    quote,
    escape,
    comment,
    lineSeparator = '\n',
    trimStart,
    trimEnd,
  } = dialectOf(options, sparkDefaults);
  const changesText = sparkDefaults || trimStart || trimEnd || options.flag('escapeFormulas');
  const areBytes = /^\p{ASCII}{3,4}$/u.test(separator[0] + quote + escape + comment) && separator.length === 1;
  const isCommon = areBytes && quote !== '' && escape !== '' && /^[\r\n]+$/.test(lineSeparator);
  if (changesText || !isCommon || options.flag('escapeQuotes') === false) return undefined;
  const quotesAll = options.flag('quoteAll') ?? false;
  return { separator: byteOf(separator), quote: byteOf(quote), escape: byteOf(escape), quotesAll };
}

/** Whole cells from JS strings. Those of a dictionary's entries are kept for as long as batches share it. */
function stringCells(write: (value: Value) => string): (vector: Vector) => Cells['texts'] {
  let [entries, written]: [readonly string[], string[]] = [[], []];
  return (vector) => {
    const isShared = vector.layout === 'dictionary' && vector.dictionary === entries;
    if (vector.layout !== 'dictionary' || (!isShared && vector.dictionary.length > vector.values.length))
      return asUtf8(boxed(valuesOf(vector).map((value) => (value === null ? null : write(value)))));
    if (!isShared) [entries, written] = [vector.dictionary, []];
    while (written.length < entries.length) written.push(write(entries[written.length]));
    return asUtf8({ ...vector, dictionary: written });
  };
}

function columnWriter(schema: StructType, column: number, context: FormatContext): (vector: Vector) => Cells {
  const { name, dataType } = schema.fields[column];
  const { cell } = recordWriter(context);
  const write = cell(dataType, column === 0, cellGuard(schema, column, context));
  const nullCell = encodeUtf8(write(null));
  const fromStrings = stringCells(write);
  const quoting = quotingOf(context);
  if (!quoting) return (vector) => ({ texts: fromStrings(vector), nullCell });

  const { separator, quote, comment } = dialectOf(context.options, context.sparkDefaults);
  const bare = {
    quoting,
    emptyCell: encodeUtf8(cell(STRING, column === 0)('')),
    comment: column === 0 ? byteOf(comment) : -1,
    name: viewOf(isGuardedByName(schema, column, context) ? encodeUtf8(name) : NO_BYTES),
  };
  if (dataType.kind === 'string' && schema.fields.length > 1) {
    return (vector) =>
      vector.layout === 'dictionary' && vector.dictionary.length <= vector.values.length
        ? { texts: fromStrings(vector), nullCell }
        : { texts: asUtf8(vector), nullCell, bare };
  }
  const fromValues = valueTexts(dataType, valueWriter(dataType, context) as (value: Value) => string, context);
  const mayNeedQuotes = quoting.quotesAll || /[\w.:+-]/.test(separator + quote + comment);
  return (vector) =>
    fromValues && (isFixed(vector) || vector.layout === 'int64')
      ? { texts: fromValues(vector), nullCell, bare: mayNeedQuotes ? bare : undefined }
      : { texts: fromStrings(vector), nullCell };
}

export function csvEncoder(schema: StructType, context: FormatContext): () => Encoder {
  const { options, sparkDefaults } = context;
  checkCellTypes(schema);
  const { fields } = schema;
  const binary = fields.find(({ dataType }) => dataType.kind === 'binary');
  // Spark writes `[61 62]`, which no reader turns back into bytes.
  if (binary && !sparkDefaults) throw typeNotInFormat('CSV', binary.name, 'BINARY');
  const { separator, cell } = recordWriter(context);
  const { lineSeparator: ending = '\n', quote } = dialectOf(options, sparkDefaults);
  const names = fields.map(({ name }) => name);
  const hasHeader = options.flag('header') ?? !sparkDefaults;
  const headerWith = (isQuoted: boolean): string =>
    names.map((name, column) => cell(STRING, column === 0, () => isQuoted)(name)).join(separator);
  const header = headerWith(needsQuotedHeader(names, context));
  // A lone NULL would make a blank line, which is no row.
  const blankLine = sparkDefaults ? '' : quote.repeat(2) + ending;
  const isUtf8 = plainName(options.encoding() ?? 'UTF-8') === 'utf8';
  // The files of one write share these, which keep nothing of a batch once it is written.
  const writers = fields.map((_, column) => columnWriter(schema, column, context));
  const joiner = new LineJoiner(encodeUtf8(separator), encodeUtf8(ending), encodeUtf8(blankLine));
  return () => {
    const encode = textEncoder(options);
    return {
      start: () => (hasHeader ? encode(header + ending) : NO_BYTES),
      write({ columns, length }) {
        const cells = columns.map((vector, column) => writers[column](vector));
        const lines = joiner.join(cells, length);
        return isUtf8 ? lines : encode(decodeUtf8(lines));
      },
      continues(head) {
        const text = `${utf8Text(head).replace(/^\ufeff/, '')}\n`;
        const beginsWith = (line: string): boolean => [ending, '\n', '\r'].some((end) => text.startsWith(line + end));
        return isUtf8Head(head) && (!hasHeader || [false, true].map(headerWith).some(beginsWith));
      },
    };
  };
}

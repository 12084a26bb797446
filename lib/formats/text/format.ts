// Plain text: a row for each line, or for each file.
import { copyBytes, viewOf } from '../../bytes.js';
import { typeNotInFormat } from '../../errors/files.js';
import { invalidArgument } from '../../errors/general.js';
import type { Source } from '../../storage/source.js';
import type { Task } from '../../task.js';
import { STRING, StructType, field } from '../../types/data-type.js';
import { sqlName } from '../../types/type-text.js';
import { Needle, findEither } from '../../values/text/byte-search.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import type { Stream } from '../../vector/stream.js';
import { asUtf8, totalSpan } from '../../vector/text.js';
import { type Utf8Vector, type Vector, batchOf, sliceBatch } from '../../vector/vector.js';
import { lineExtents, sourceOfLines } from '../extents.js';
import type { FileReader, FileRequest, Format, ReadContext } from '../format.js';
import { isUtf8Head, utf8Encoder } from './encode.js';
import { type Cut, cutStretches } from './stretches.js';

function checkSchema({ fields }: StructType): void {
  if (fields.length !== 1) throw invalidArgument(`A text file has one column, not ${fields.length}.`);
  const [{ name, dataType }] = fields;
  if (dataType.kind !== 'string') throw typeNotInFormat('Text', name, sqlName(dataType));
}

const [LINE_FEED, RETURN] = [10, 13];

/** The starts and the ends of the whole lines of some bytes, and last among the starts that of what is left. */
function cutLines(bytes: Uint8Array, isLast: boolean, separator?: Needle): [starts: number[], ends: number[]] {
  const view = viewOf(bytes);
  const { length } = bytes;
  const [starts, ends]: number[][] = [[0], []];
  for (let start = 0; start < length; starts.push(start)) {
    let end = separator ? separator.find(view, start, length) : findEither(view, start, length, LINE_FEED, RETURN);
    if (end < 0) end = length;
    const mayBePair = !separator && end < length && bytes[end] === RETURN;
    // A last CR waits to see whether a LF follows.
    if (!isLast && end >= (mayBePair ? length - 1 : length)) break;
    ends.push(end);
    start = Math.min(length, end + (separator?.length ?? (mayBePair && bytes[end + 1] === LINE_FEED ? 2 : 1)));
  }
  return [starts, ends];
}

function* scanText(file: Source, { columns, batchSize, progress }: FileRequest, context: ReadContext): Stream {
  const given = context.options.lineSeparator();
  const separator = given === undefined ? undefined : new Needle(encodeUtf8(given));
  const isWhole = context.options.flag('wholetext');
  const ready: Vector[] = [];
  const cut: Cut = (bytes, isLast) => {
    if (isWhole && (!isLast || bytes.length === 0)) return 0;
    const [starts, ends] = isWhole ? [[0, bytes.length], [bytes.length]] : cutLines(bytes, isLast, separator);
    const used = starts.pop() as number;
    const spans = { values: new Int32Array(starts), ends: new Int32Array(ends) };
    ready.push({ layout: 'utf8', ...spans, nulls: null, bytes: bytes.slice(0, columns.length > 0 ? used : 0) });
    return used;
  };
  for (const pause of cutStretches(file, context, cut, progress)) {
    for (const lines of ready.splice(0)) {
      const batch = batchOf(lines.values.length, new Array<Vector>(columns.length).fill(lines));
      for (let start = 0; start < batch.length; start += batchSize) yield sliceBatch(batch, start, start + batchSize);
    }
    yield pause;
  }
}

function* open(_: readonly Source[], context: ReadContext): Task<FileReader> {
  const schema = context.schema ?? new StructType([field('value', STRING)]);
  checkSchema(schema);
  yield;
  return {
    schema,
    scan: (file, request) => scanText(file, request, context),
    cut: context.options.flag('wholetext') ? undefined : (file) => lineExtents(file, context),
  };
}

function joinLines(lines: Utf8Vector, ending: DataView): Uint8Array {
  const { values: starts, ends } = lines;
  const joined = new Uint8Array(totalSpan(lines) + starts.length * ending.byteLength);
  const [from, into] = [viewOf(lines.bytes), viewOf(joined)];
  for (let row = 0, at = 0; row < starts.length; row++, at += ending.byteLength) {
    copyBytes(from, starts[row], ends[row], into, at);
    at += ends[row] - starts[row];
    copyBytes(ending, 0, ending.byteLength, into, at);
  }
  return joined;
}

export const textFormat: Format = {
  extensions: ['.txt'],
  open,
  scanSplit: (extent, request, context) => scanText(sourceOfLines(extent), request, context),
  morselRows: 2 ** 16,

  encoder(schema, context) {
    checkSchema(schema);
    const ending = viewOf(encodeUtf8(context.options.lineSeparator() ?? '\n'));
    return () => {
      const encode = utf8Encoder(context.options);
      return {
        write: ({ columns }) => encode(joinLines(asUtf8(columns[0]), ending)),
        continues: isUtf8Head,
      };
    };
  },
};

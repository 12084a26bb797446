// XML files, in which each element named by the option `rowTag` is a row.
import { typeNotInFormat } from '../../errors/files.js';
import { quoteValue } from '../../errors/text.js';
import { rowTagMissing } from '../../errors/xml.js';
import { type Task, whenReady } from '../../task.js';
import type { StructType } from '../../types/data-type.js';
import { containsType } from '../../types/predicates.js';
import { sqlName } from '../../types/type-text.js';
import type { Value } from '../../values/value.js';
import type { Progress } from '../../vector/table.js';
import { rowsOf } from '../../vector/vector.js';
import type { Encoder, FileReader, FormatContext, ReadContext } from '../format.js';
import { type RecordFormat, openRecords } from './records.js';
import { withExactTimestamps } from '../scalar-formats.js';
import { textEncoder } from '../text/encode.js';
import { type Chunks, type Source, readBytes } from '../../storage/source.js';
import { textChunks } from '../text/decode.js';
import { rowFiller } from './convert.js';
import { xmlCutter } from './cut.js';
import { checkedName, xmlGenerator } from './generate.js';
import { XmlShape } from './infer.js';
import { xmlOptions } from './options.js';
import { type XmlElement, xmlParser } from './parse.js';

const HEAD_SIZE = 200;

/** A declaration of UTF-8 or UTF-16 is not taken on trust: editors leave it as it is, and the bytes show the truth. */
function* declaredText(file: Source, context: ReadContext, progress?: Progress): Chunks<string> {
  const { options, sparkDefaults } = context;
  const head = String.fromCharCode(...(yield* readBytes(file.chunks(), HEAD_SIZE)));
  const encoding = /^<\?xml[^>]*\sencoding\s*=\s*["'](?!utf)([\w.-]+)/i.exec(head)?.[1];
  const applies = encoding !== undefined && !sparkDefaults && options.encoding() === undefined;
  if (applies) context.detected('encoding', encoding);
  yield* textChunks(file, applies ? { ...context, options: options.over({ encoding }) } : context, progress);
}

export function* openXml(files: readonly Source[], context: ReadContext): Task<FileReader> {
  const { settings, sparkDefaults } = context;
  const options = xmlOptions(context.options, settings, !sparkDefaults);
  const { rowTag } = options;
  if (rowTag === undefined) throw rowTagMissing();
  const parse = yield* whenReady(() => xmlParser(settings.count('flintframe.limit.nesting')));
  const format: RecordFormat<XmlElement> = {
    text: (file, progress) => declaredText(file, context, progress),
    cutter: (sink) => xmlCutter(sink, rowTag, parse, !sparkDefaults),
    inference() {
      const shape = new XmlShape(options);
      return { add: shape.addRow.bind(shape), type: () => shape.type() };
    },
    filler(schema) {
      const fill = rowFiller(schema, options);
      return (element, row) => {
        const misfit = fill(element, row);
        return misfit && { problem: misfit.problem };
      };
    },
  };
  const reader = yield* openRecords(format, files, context);
  if (reader.rows === 0 && !sparkDefaults)
    context.warn(`No element is named ${quoteValue(rowTag)}. Check the option \`rowTag\`.`);
  return reader;
}

export function xmlEncoder(
  schema: StructType,
  { options: given, settings, sparkDefaults }: FormatContext,
): () => Encoder {
  const options = xmlOptions(withExactTimestamps(given, sparkDefaults), settings);
  const { rowTag } = options;
  if (rowTag === undefined) throw rowTagMissing();
  // Spark writes BINARY in a form that it cannot read back.
  const unfit = sparkDefaults ? /interval$|variant/i : /interval$|variant|binary/i;
  const column = schema.fields.find(({ dataType }) => containsType(dataType, ({ kind }) => unfit.test(kind)));
  if (column) throw typeNotInFormat('XML', column.name, sqlName(column.dataType));
  const element = xmlGenerator(schema, options, 1);
  const generate = (row: Value): string => {
    const text = element(row);
    // Spark's reader skips a row that is a bare empty tag.
    return text === `<${rowTag}/>` ? `<${rowTag}></${rowTag}>` : text;
  };
  const rootTag = (given.text('rootTag') ?? 'ROWS').trim();
  const rootName = checkedName(rootTag.split(/\s/)[0], options);
  const encoding = given.encoding() ?? 'UTF-8';
  const declaration = given.text('declaration') ?? `version="1.0" encoding="${encoding}" standalone="yes"`;
  return () => {
    const encode = textEncoder(given);
    return {
      start: () => encode(`${declaration && `<?xml ${declaration}?>\n`}<${rootTag}>\n`),
      write: (batch) =>
        encode(
          rowsOf(batch)
            .map((row) => `${options.indent}${generate(row)}\n`)
            .join(''),
        ),
      end: () => encode(`</${rootName}>\n`),
    };
  };
}

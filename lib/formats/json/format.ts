// JSON Lines and JSON documents. Files are written as JSON Lines.
import { typeNotInFormat } from '../../errors/files.js';
import { StructType, VARIANT, field } from '../../types/data-type.js';
import { sqlName } from '../../types/type-text.js';
import type { Json } from '../../values/json/tree.js';
import { rowsOf } from '../../vector/vector.js';
import type { Format } from '../format.js';
import { type RecordFormat, openRecords } from '../records.js';
import { withExactTimestamps } from '../scalar-formats.js';
import { isUtf8Head, textEncoder } from '../text/encode.js';
import { lineExtents, sourceOfLines } from '../extents.js';
import { textChunks } from '../text/decode.js';
import { JsonConversion, hasOnlyTextKeys } from './convert.js';
import { JsonCutter } from './cut.js';
import { misfitFlaw } from './flaws.js';
import { jsonGenerator } from './generate.js';
import { JsonShape } from './infer.js';
import { jsonOptions } from './options.js';

export const jsonFormat: Format = {
  extensions: ['.json', '.jsonl', '.ndjson'],
  *open(files, context) {
    context.options.lineSeparator();
    const options = jsonOptions(context.options, context.settings);
    const unfit = context.schema?.fields.find(({ dataType }) => !hasOnlyTextKeys(dataType));
    if (unfit) throw typeNotInFormat('JSON', unfit.name, sqlName(unfit.dataType));
    const format: RecordFormat<Json> = {
      text: (file, progress) => textChunks(file, context, progress),
      cutter: (sink, file) => new JsonCutter(sink, file.name, context, options).cut,
      inference: () => new JsonShape(options, !context.sparkDefaults),
      filler(schema) {
        const conversion = new JsonConversion(options, true);
        const fill = conversion.rowFiller(schema);
        return (json, row) => {
          fill(json, row);
          const misfit = conversion.takeMisfit();
          return misfit && misfitFlaw(misfit);
        };
      },
    };
    const single = options.singleVariantColumn;
    const schema = single === undefined ? context.schema : new StructType([field(single, VARIANT)]);
    const reader = yield* openRecords(format, files, { ...context, schema });
    return { ...reader, cut: (file) => lineExtents(file, context) };
  },
  *scanPiece(extent, request, context) {
    const lines = sourceOfLines(extent);
    yield* (yield* jsonFormat.open([lines], context)).scan(lines, request);
  },
  encoder(schema, context) {
    const options = jsonOptions(withExactTimestamps(context.options, context.sparkDefaults), context.settings);
    const [generate, ending] = [jsonGenerator(schema, options), context.options.lineSeparator() ?? '\n'];
    return () => {
      const encode = textEncoder(context.options);
      return {
        write: (batch) =>
          encode(
            rowsOf(batch)
              .map((row) => generate(row) + ending)
              .join(''),
          ),
        continues: (head) => isUtf8Head(head) && /^\s*(\{[^\r\n]|$)/.test(new TextDecoder().decode(head)),
      };
    };
  },
};

// JSON Lines and JSON documents. Files are written as JSON Lines.
import { typeNotInFormat } from '../../errors/files.js';
import { StructType, VARIANT, field } from '../../types/data-type.js';
import { sqlName } from '../../types/type-text.js';
import { rowsOf } from '../../vector/vector.js';
import type { Format } from '../format.js';
import { withExactTimestamps } from '../scalar-formats.js';
import { isUtf8Head, textEncoder } from '../text/encode.js';
import { lineExtents, sourceOfLines } from '../extents.js';
import { hasOnlyTextKeys } from './convert.js';
import type { JsonLayout } from './cut.js';
import { jsonGenerator } from './generate.js';
import { jsonOptions } from './options.js';
import { corruptColumnOf, scanJson } from './scan.js';
import { surveyJson } from './survey.js';

export const jsonFormat: Format = {
  extensions: ['.json', '.jsonl', '.ndjson'],
  *open(files, context) {
    context.options.lineSeparator();
    const options = jsonOptions(context.options, context.settings);
    const unfit = context.schema?.fields.find(({ dataType }) => !hasOnlyTextKeys(dataType));
    if (unfit) throw typeNotInFormat('JSON', unfit.name, sqlName(unfit.dataType));
    const single = options.singleVariantColumn;
    const schema = single === undefined ? context.schema : new StructType([field(single, VARIANT)]);
    const { layout, ...known } = schema ? { schema, layout: undefined } : yield* surveyJson(files, context);
    const settled = { ...context, schema: known.schema };
    corruptColumnOf(settled);
    return {
      ...known,
      scan: (file, request) => scanJson(file, request, settled, layout),
      *cut(file) {
        return (yield* lineExtents(file, context))?.map((extent) => ({ ...extent, detail: layout ?? 'lines' }));
      },
    };
  },
  scanPiece: (extent, request, context) =>
    scanJson(sourceOfLines(extent), request, context, extent.detail as JsonLayout),
  morselRows: 2 ** 14,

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

// JSON Lines and JSON documents. Files are written as JSON Lines.
import { typeNotInFormat } from '../../errors/files.js';
import { orNothing } from '../../task.js';
import { StructType, VARIANT, field } from '../../types/data-type.js';
import { sqlName } from '../../types/type-text.js';
import { encoders } from '../encoders.js';
import type { FileReader, Format } from '../format.js';
import { lineExtents, sourceOfLines } from '../extents.js';
import { hasOnlyTextKeys } from './convert.js';
import type { JsonLayout } from './cut.js';
import { jsonOptions } from './options.js';
import { corruptColumnOf, scanJson } from './scan.js';
import { statisticsOfHead } from './statistics.js';
import { surveyJson } from './schema.js';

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
    const scan: FileReader['scan'] = (file, request) => scanJson(file, request, settled, layout);
    // Only a file on a disk is cheap to begin again. A damaged row is for the query's own scan to report.
    const sampling = !schema && files[0].disk && statisticsOfHead((request) => scan(files[0], request), known);
    return {
      ...known,
      statistics: sampling ? yield* orNothing(sampling) : undefined,
      scan,
      *cut(file) {
        return (yield* lineExtents(file, context))?.map((extent) => ({ ...extent, detail: layout ?? 'lines' }));
      },
    };
  },
  scanSplit: (extent, request, context) =>
    scanJson(sourceOfLines(extent), request, context, extent.detail as JsonLayout),
  morselRows: 2 ** 14,
  encoder: (schema, context) => encoders().jsonEncoder(schema, context),
};

import { encoders } from '../encoders.js';
import type { Format } from '../format.js';
import { openCsv } from './open.js';
import { scanCsvSplit } from './splits.js';

export const csvFormat: Format = {
  extensions: ['.csv', '.tsv'],
  open: openCsv,
  scanSplit: (extent, request, context) => scanCsvSplit(extent, request, context),
  morselRows: 2 ** 14,
  encoder: (schema, context) => encoders().csvEncoder(schema, context),
};

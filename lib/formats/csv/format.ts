import { encoders } from '../encoders.js';
import type { Format } from '../format.js';
import { openCsv } from './open.js';
import { scanCsvPiece } from './pieces.js';

export const csvFormat: Format = {
  extensions: ['.csv', '.tsv'],
  open: openCsv,
  scanPiece: scanCsvPiece,
  morselRows: 2 ** 14,
  encoder: (schema, context) => encoders().csvEncoder(schema, context),
};

import type { Format } from '../format.js';
import { csvEncoder } from './encoder.js';
import { openCsv } from './open.js';
import { scanCsvPiece } from './pieces.js';

export const csvFormat: Format = {
  extensions: ['.csv', '.tsv'],
  open: openCsv,
  scanPiece: scanCsvPiece,
  morselRows: 2 ** 14,
  encoder: csvEncoder,
};

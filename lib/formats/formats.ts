import { unknownFormat } from '../errors/files.js';
import { PACKED_NAME } from '../storage/unpack.js';
import { arrowFormat } from './arrow/format.js';
import { avroFormat } from './avro/format.js';
import { csvFormat } from './csv/format.js';
import { DELTA } from './delta/detect.js';
import { excelFormat } from './excel/format.js';
import type { Format } from './format.js';
import { jsonFormat } from './json/format.js';
import { parquetFormat } from './parquet/format.js';
import { textFormat } from './text/format.js';
import { xmlFormat } from './xml/format.js';

const FORMATS = new Map<string, Format>([
  ['csv', csvFormat],
  ['json', jsonFormat],
  ['text', textFormat],
  ['parquet', parquetFormat],
  ['avro', avroFormat],
  ['arrow', arrowFormat],
  ['xml', xmlFormat],
  ['excel', excelFormat],
]);

export function isFormat(name: string): boolean {
  return FORMATS.has(name.toLowerCase()) || name.toLowerCase() === DELTA;
}

/** With no name, it is the format that the path's extension names, and else Parquet. */
export function formatNamed(name: string, path = ''): { name: string; format: Format } {
  const chosen = name || ([...FORMATS].find(([, format]) => hasExtension(path, format))?.[0] ?? 'parquet');
  const format = FORMATS.get(chosen.toLowerCase());
  if (!format) throw unknownFormat(chosen, [...FORMATS.keys(), DELTA]);
  return { name: chosen.toLowerCase(), format };
}

export function hasExtension(path: string, { extensions }: Format): boolean {
  const plain = path.toLowerCase().replace(PACKED_NAME, '');
  return extensions.some((extension) => plain.endsWith(extension));
}

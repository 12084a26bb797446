import type { Settings } from '../../settings.js';
import type { Task } from '../../task.js';
import type { StructType } from '../../types/data-type.js';
import { reportingDamage } from '../binary/damage.js';
import { schemaOfFiles, usingRanges } from '../binary/stored-schemas.js';
import { expansionCheck } from '../../storage/expansion.js';
import type { FileRequest, Format } from '../format.js';
import type { Source } from '../../storage/source.js';
import { readFooter, schemaOf } from './footer.js';
import { rowGroupExtents, scanRowGroups } from './pieces.js';
import { type ParquetScan, scanParquet } from './scan.js';
import { ParquetEncoder } from './write/encoder.js';

const CODECS = { snappy: 'SNAPPY', gzip: 'GZIP', none: 'UNCOMPRESSED', uncompressed: 'UNCOMPRESSED' } as const;

function scanOf(
  schema: StructType,
  { columns, predicates, batchSize }: FileRequest,
  file: string,
  settings: Settings,
): ParquetScan {
  return {
    fields: columns.map((index) => schema.fields[index]),
    predicates: predicates.map((predicate) => ({ ...predicate, column: columns.indexOf(predicate.column) })),
    batchSize,
    caseSensitive: settings.caseSensitive,
    check: expansionCheck(file, settings),
  };
}

export const parquetFormat: Format = {
  extensions: ['.parquet'],
  compressesItself: true,

  *open(files, context) {
    const rowCounts: number[] = [];
    const schemaOfFile = (file: Source): Task<StructType> =>
      usingRanges(file, function* (ranges) {
        const footer = yield* readFooter(ranges);
        rowCounts.push(Number(footer.metadata.num_rows));
        return schemaOf(footer);
      });
    const schema =
      context.schema ??
      (yield* schemaOfFiles(files, context, (file) => reportingDamage('Parquet', schemaOfFile(file))));
    return {
      schema,
      rows: rowCounts.length === files.length ? rowCounts.reduce((sum, count) => sum + count, 0) : undefined,
      scan: (file, request) =>
        usingRanges(file, function* (ranges) {
          yield* scanParquet(ranges, yield* readFooter(ranges), scanOf(schema, request, file.name, context.settings));
          request.progress.bytes += file.size;
        }),
      cut: (file) => rowGroupExtents(file, context.settings),
    };
  },

  scanPiece: (extent, request, { schema, settings }) =>
    scanRowGroups(extent, scanOf(schema, request, extent.file.path, settings)),

  encoder(schema, { options }) {
    const codec = CODECS[options.choice('compression', ['snappy', 'gzip', 'none', 'uncompressed']) ?? 'snappy'];
    // The first is made now, since making one checks the schema and loads the library.
    const made = [new ParquetEncoder(schema, codec)];
    return () => made.pop() ?? new ParquetEncoder(schema, codec);
  },
};

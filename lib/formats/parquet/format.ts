import type { Task } from '../../task.js';
import type { StructType } from '../../types/data-type.js';
import type { Format } from '../format.js';
import type { Source } from '../sources/source.js';
import { schemaOfFiles, usingRanges } from '../stored-schemas.js';
import { readFooter, schemaOf } from './footer.js';
import { scanParquet } from './scan.js';
import { ParquetEncoder } from './write.js';

const CODECS = { snappy: 'SNAPPY', gzip: 'GZIP', none: 'UNCOMPRESSED', uncompressed: 'UNCOMPRESSED' } as const;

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
    const schema = context.schema ?? (yield* schemaOfFiles(files, context, schemaOfFile));
    return {
      schema,
      rows: rowCounts.length === files.length ? rowCounts.reduce((sum, count) => sum + count, 0) : undefined,
      scan: (file, { columns, predicates, batchSize, progress }) =>
        usingRanges(file, function* (ranges) {
          const fields = columns.map((index) => schema.fields[index]);
          const usable = predicates.map((predicate) => ({ ...predicate, column: columns.indexOf(predicate.column) }));
          yield* scanParquet(ranges, yield* readFooter(ranges), { fields, predicates: usable, batchSize });
          progress.bytes += file.size;
        }),
    };
  },

  encoder(schema, { options }) {
    const codec = CODECS[options.choice('compression', ['snappy', 'gzip', 'none', 'uncompressed']) ?? 'snappy'];
    // The first is made now, since making one checks the schema and loads the library.
    const made = [new ParquetEncoder(schema, codec)];
    return () => made.pop() ?? new ParquetEncoder(schema, codec);
  },
};

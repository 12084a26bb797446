// Settles the schema of some Parquet files from their footers.
import { expansionCheck } from '../../storage/expansion.js';
import type { Source } from '../../storage/source.js';
import type { Task } from '../../task.js';
import { INT, type StructField, type StructType, VOID } from '../../types/data-type.js';
import type { ColumnStatistics } from '../../vector/statistics.js';
import { reportingDamage } from '../binary/damage.js';
import { schemaOfFiles, usingRanges, withVoidAs } from '../binary/stored-schemas.js';
import type { FileReader, ReadContext } from '../format.js';
import { type Footer, readFooter } from './footer.js';
import { extentsOf } from './splits.js';
import { scanParquet } from './scan.js';
import { childFor } from './schema.js';
import { boundsOf, estimatesOf, statisticsFor } from './statistics.js';
import { schemaOf } from './types.js';

/** About so many footers are kept for the optimiser's estimates. */
const SAMPLED_FOOTERS = 32;

function estimatesFor(field: StructField, footers: readonly Footer[], rows: number): ColumnStatistics {
  const chunks = footers.flatMap(({ root, groups }) => {
    const leaf = childFor(root, field, false);
    if (leaf?.kind !== 'leaf') return [];
    return groups.map(({ rows: own, chunks: stored }) => {
      const chunk = stored[leaf.index];
      const statistics = chunk ? statisticsFor(chunk, leaf) : {};
      return { rows: own, statistics, bounds: boundsOf(statistics, own, leaf, field.dataType, false) };
    });
  });
  return estimatesOf(chunks, rows);
}

export function* openParquet(files: readonly Source[], context: ReadContext): Task<FileReader> {
  const { options, settings } = context;
  const isDeclared = context.schema !== undefined;
  const ignoresFailures = options.flag('ignoreCorruptFiles') || options.flag('ignoreMissingFiles');
  const sampled: Footer[] = [];
  const seen = { files: 0, bytes: 0, rows: 0 };
  const schemaOfFile = (file: Source): Task<StructType> =>
    usingRanges(file, function* (ranges) {
      const footer = yield* readFooter(ranges);
      if (seen.files++ % Math.ceil(files.length / SAMPLED_FOOTERS) === 0 || file === files.at(-1)) sampled.push(footer);
      seen.bytes += file.size;
      seen.rows += footer.groups.reduce((sum, group) => sum + group.rows, 0);
      return schemaOf(footer, VOID);
    });
  // A column that is marked as always NULL takes its type from other files, and else is an INT, as in Spark.
  const schema =
    context.schema ??
    withVoidAs(INT, yield* schemaOfFiles(files, context, (file) => reportingDamage('Parquet', schemaOfFile(file))));
  const size = files.reduce((sum, file) => sum + file.size, 0);
  const rows = seen.files === files.length ? seen.rows : Math.ceil((seen.rows * size) / seen.bytes);
  const estimates: ColumnStatistics[] = [];
  return {
    schema,
    rows: isDeclared ? undefined : rows,
    decodesLate: true,
    statistics: (column) => (estimates[column] ??= estimatesFor(schema.fields[column], sampled, rows)),
    scan: (file, request) =>
      usingRanges(file, function* (ranges) {
        const check = expansionCheck(file.name, settings);
        yield* scanParquet(ranges, yield* readFooter(ranges), { schema, request, settings, check, isDeclared });
        request.progress.bytes += file.size;
      }),
    // The rest of a file that fails is passed over, which its splits could not know of each other.
    cut: ignoresFailures
      ? undefined
      : (file, columns) =>
          extentsOf(
            file,
            columns.map((column) => schema.fields[column]),
            settings,
            isDeclared,
          ),
  };
}

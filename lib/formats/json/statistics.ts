// Estimates of a JSON file's columns for the optimiser, from its first rows. Those say nothing sure of bounds.
import type { Task } from '../../task.js';
import type { StructType } from '../../types/data-type.js';
import { innerTypes } from '../../types/predicates.js';
import { type ColumnStatistics, statisticsOfSample } from '../../vector/statistics.js';
import { type Stream, isBatch } from '../../vector/stream.js';
import { sliceVector, valuesOf } from '../../vector/vector.js';
import type { FileRequest } from '../format.js';

const SAMPLE_SIZE = 2048;
/** No plan for fewer rows is slow enough to repay reading the sample. */
const ROWS_WORTH_SAMPLING = 20_000;

/** @nodeOnly */
export function* statisticsOfHead(
  scan: (request: FileRequest) => Stream,
  { schema, rows = 0 }: { readonly schema: StructType; readonly rows?: number },
): Task<((column: number) => ColumnStatistics | undefined) | undefined> {
  const columns = [...schema.fields.keys()].filter((column) => innerTypes(schema.fields[column].dataType).length === 0);
  if (rows < ROWS_WORTH_SAMPLING || columns.length === 0) return undefined;
  const progress = { rows: 0, bytes: 0, totalBytes: 0 };
  for (const item of scan({ columns, predicates: [], batchSize: SAMPLE_SIZE, progress })) {
    if (!isBatch(item)) yield item;
    else if (item.length > 0) {
      const known = new Map<number, ColumnStatistics>();
      for (const [position, vector] of item.columns.entries()) {
        const { distinct, nullFraction } = statisticsOfSample(valuesOf(sliceVector(vector, 0, SAMPLE_SIZE)), rows);
        known.set(columns[position], { distinct, nullFraction });
      }
      return (column) => known.get(column);
    }
  }
  return undefined;
}

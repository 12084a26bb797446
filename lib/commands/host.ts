import type { Environment } from '../plan/environment.js';
import type { FunctionRegistry } from '../plan/function.js';
import type { Relation } from '../plan/relation.js';
import type { SqlParameters } from '../sql/parse.js';
import type { Task } from '../task.js';
import { STRING, type StructField, StructType, field } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import type { Stream } from '../vector/stream.js';
import { memoryTable } from '../vector/table.js';
import { batchOfRows } from '../vector/vector.js';

/** What commands need of the engine. */
export interface Host {
  environment: Environment;
  readonly builtIns: FunctionRegistry;
  sql(text: string, parameters?: SqlParameters): Relation;
  pin(query: Relation): Relation;
  schema(relation: Relation): Task<StructType>;
  explain(relation: Relation, isAnalyzed?: boolean): Task<string>;
  run(relation: Relation): Task<{ readonly schema: StructType; readonly batches: Stream }>;
}

/** A command's result. A column that is only named holds text. */
export function resultOf(
  columns: readonly (string | StructField)[] = [],
  rows: readonly (readonly Value[])[] = [],
): Relation {
  const fields = columns.map((column) => (typeof column === 'string' ? field(column, STRING) : column));
  const batches =
    rows.length > 0
      ? [
          batchOfRows(
            fields.map(({ dataType }) => dataType),
            rows,
          ),
        ]
      : [];
  return { kind: 'local', table: memoryTable(new StructType(fields), batches) };
}

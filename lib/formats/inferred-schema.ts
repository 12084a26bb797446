// The schema of JSON or XML files, from the fields that their records have shown.
import { STRING, type StructField, StructType, field } from '../types/data-type.js';
import type { FileReader, ReadContext } from './format.js';
import { corruptColumnName, fileParseMode } from './parse-mode.js';

export type FileSchema = Omit<FileReader, 'scan'>;

/** Adds the column for the text of damaged records, if there are any to keep. */
export function inferredSchema(
  found: readonly StructField[],
  { rows, damagedRows }: { readonly rows: number; readonly damagedRows: number },
  context: ReadContext,
): FileSchema {
  let fields = found;
  const corrupt = corruptColumnName(context.options, context.settings);
  if (damagedRows > 0 && fileParseMode(context) === 'PERMISSIVE') {
    const others = fields.filter(({ name }) => name !== corrupt);
    fields = [...others, field(corrupt, STRING)].sort((left, right) => (left.name < right.name ? -1 : 1));
  }
  return { schema: new StructType(fields), rows: damagedRows > 0 ? undefined : rows };
}

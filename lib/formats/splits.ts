// The rows of one split of a file, on any thread.
import { internalError } from '../errors/general.js';
import type { Settings } from '../settings.js';
import type { FileSplit, Table } from '../vector/table.js';
import { withConstants } from './constant-columns.js';
import { splitContext } from './context.js';
import { formatNamed } from './formats.js';

/** @nodeOnly */
export function tableOfSplit(split: FileSplit, settings: Settings): Table {
  const { format } = formatNamed(split.format);
  const context = { ...splitContext(split.options, settings), schema: split.schema };
  return {
    schema: split.schema,
    description: `a split of ${split.file.path}`,
    estimatedRows: split.rows ?? 0,
    scan: (request) =>
      withConstants(split.constants, split.types, request, (own) => {
        if (!format.scanSplit) throw internalError(`${split.format} files have no splits`);
        return format.scanSplit(split, own, context);
      }),
  };
}

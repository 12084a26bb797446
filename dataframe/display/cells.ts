// The first rows of a query as text, for any kind of table.
import { escapeControls } from '../../lib/errors/text.js';
import { integerArgument } from '../../lib/js/arguments.js';
import type { Task } from '../../lib/task.js';
import type { StructType } from '../../lib/types/data-type.js';
import { textOf } from '../../lib/values/cast/to-text.js';
import type { Zone } from '../../lib/values/datetime/zone.js';
import { repairText } from '../../lib/values/text/utf8.js';
import type { Value } from '../../lib/values/value.js';
import { consume } from '../../lib/vector/stream.js';
import type { Progress } from '../../lib/vector/table.js';
import { type Batch, rowsOf } from '../../lib/vector/vector.js';
import { type Source, sliced } from '../results.js';

export interface Cells {
  readonly names: readonly string[];
  readonly rows: readonly (readonly string[])[];
  readonly truncated: boolean;
  /** Says that the query has more rows, if it has. */
  readonly footer?: string;
}

const USUAL_WIDTH = 20;
const MOST_ROWS = 2 ** 31 - 2;
const SHORT_ESCAPES = new Map(Array.from('\n\r\t\f\b\v\x07', (control, at) => [control, `\\${'nrtfbva'[at]}`]));

/** Control characters as escapes: Spark's where it has one. */
export function visible(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => SHORT_ESCAPES.get(control) ?? escapeControls(control));
}

function cut(text: string, width: number): string {
  if (width <= 0 || text.length <= width) return text;
  const kept = text.slice(0, width < 4 ? width : width - 3);
  // Half of a surrogate pair prints as Java prints it.
  return kept.replace(/[\ud800-\udbff]$/, '?') + (width < 4 ? '' : '...');
}

/** Gives the function that turns a batch into rows of whole cells. */
export function batchTexts({ fields }: StructType, zone: Zone): (batch: Batch) => string[][] {
  const texts = fields.map(({ dataType }) => textOf(dataType, zone, 'show'));
  const cell = (value: Value, index: number): string =>
    value === null ? 'NULL' : visible(repairText(texts[index](value)));
  return (batch) => rowsOf(batch).map((row) => row.map(cell));
}

export function* firstCells(
  { backend, relation }: Source,
  progress: Progress,
  count: unknown,
  truncate: unknown,
): Task<Cells> {
  const most =
    count === Infinity ? MOST_ROWS : Math.min(Math.max(integerArgument(count, 'The number of rows'), 0), MOST_ROWS);
  const width = typeof truncate === 'boolean' ? Number(truncate) * USUAL_WIDTH : integerArgument(truncate, 'truncate');
  const { schema, batches } = yield* backend.run(sliced(relation, 'limit', most + 1), progress);
  const textsOf = batchTexts(schema, backend.settings.zone);
  const rows: string[][] = [];
  yield* consume(batches, (batch) => {
    for (const row of textsOf(batch)) rows.push(row.map((text) => cut(text, width)));
  });
  return {
    names: schema.fields.map(({ name }) => visible(name)),
    rows: rows.slice(0, most),
    truncated: width > 0,
    footer: rows.length > most ? `only showing top ${most} ${most === 1 ? 'row' : 'rows'}` : undefined,
  };
}

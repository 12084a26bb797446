// Asks a table for a scan's columns, and tells it what the scan's conditions let it leave out.
import { nullOnError } from '../errors/spark-error.js';
import { positionsOf } from '../expression/columns.js';
import { type Cell, interpret } from '../expression/interpret.js';
import { type Program, compileProgram, readingFrom } from '../expression/program.js';
import { filterSteps } from '../expression/steps.js';
import { newColumn } from '../plan/bound-nodes.js';
import { conjuncts, isVolatile, referencesOf } from '../plan/bound-tree.js';
import type { Bound, Reference } from '../plan/bound.js';
import type { Scan, ScanColumn } from '../plan/plan.js';
import type { Settings } from '../settings.js';
import { INT } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import { fieldOfValue, fieldOfVector, ownRows } from '../vector/fields.js';
import { type Stream, isBatch } from '../vector/stream.js';
import type { RowFilter, ScanRequest } from '../vector/table.js';
import { type Batch, type Vector, batchOf, sliceBatch } from '../vector/vector.js';
import type { Execution } from './execution.js';
import { predicateOf } from './scan-predicates.js';

/** In batches. Spark's Parquet pages have 20,000 rows, a little more than one. */
const LONGEST_UNCUT = 1.25;

function chosenFrom(columns: Scan['columns'], references: readonly Reference[]): ScanColumn[] {
  const available = columns.map(({ column }) => column);
  return positionsOf(references, available).map((position) => columns[position]);
}

/** The table's columns that hold some of a scan's. */
const indexesOf = (columns: readonly ScanColumn[]): number[] => [...new Set(columns.map(({ index }) => index))];

/** From a batch of the table's columns, as `indexesOf` lists them, to the vectors of the scan's. */
function extractorOf(columns: readonly ScanColumn[]): (batch: Batch) => readonly Vector[] {
  const indexes = indexesOf(columns);
  if (indexes.length === columns.length && columns.every(({ field }) => !field)) return (batch) => batch.columns;
  const positions = new Map(indexes.map((index, position) => [index, position]));
  return (batch) =>
    columns.map(({ column, index, field }) => {
      const vector = batch.columns[positions.get(index) as number];
      return field ? fieldOfVector(vector, field.within, field.path, column.type) : vector;
    });
}

function fieldsOf(columns: readonly ScanColumn[]): ScanRequest['fields'] {
  const paths = new Map<number, (readonly number[])[]>();
  for (const { index, field } of columns) paths.set(index, [...(paths.get(index) ?? []), field?.path ?? []]);
  return new Map([...paths].filter(([, own]) => own.every((path) => path.length > 0)));
}

function rowFilterOf(conditions: readonly Bound[], available: Scan['columns'], settings: Settings): RowFilter {
  const inputs = [...referencesOf(conditions).values()];
  const columns = chosenFrom(available, inputs);
  const extract = extractorOf(columns);
  const rowNumber = newColumn({ type: INT, nullable: false, text: 'row' });
  let run: Program['run'] | undefined;
  const passing = nullOnError((batch: Batch) => {
    run ??= readingFrom([...inputs, rowNumber], compileProgram(conditions.flatMap(filterSteps), [rowNumber], settings));
    const rows = { layout: 'int32', values: ownRows(batch.length), nulls: null } as const;
    return run(batchOf(batch.length, [...extract(batch), rows])).columns[0].values as Int32Array;
  });
  return { columns: indexesOf(columns), select: (batch) => passing(batch) ?? undefined };
}

/** A filter for each run of conditions that needs no column beyond those of its first and of the runs before. */
function rowFiltersOf(conditions: readonly Bound[], available: Scan['columns'], settings: Settings): RowFilter[] {
  const runs: Bound[][] = [];
  const seen = new Map<number, Reference>();
  for (const condition of conditions) {
    const before = seen.size;
    if (referencesOf([condition], seen).size > before || runs.length === 0) runs.push([condition]);
    else runs[runs.length - 1].push(condition);
  }
  return runs.map((run) => rowFilterOf(run, available, settings));
}

/** A row on which one fails must reach the engine's own filter, which raises the error. */
function untilOneFails(filters: readonly RowFilter[]): RowFilter[] {
  let hasFailed = false;
  return filters.map(({ columns, select }) => ({
    columns,
    select(batch) {
      const rows = hasFailed ? undefined : select(batch);
      hasFailed = !rows;
      return rows;
    },
  }));
}

function mayHold(condition: Bound, available: Scan['columns'], constants: ReadonlyMap<number, Value>): boolean {
  const cells = new Map<number, Cell>();
  for (const { column, index, field } of chosenFrom(available, [...referencesOf([condition]).values()])) {
    const value = constants.get(index);
    if (value === undefined) return true;
    cells.set(column.id, { value: field ? fieldOfValue(value, field.within, field.path) : value });
  }
  // A failure is left for the filter to raise, if a row gets that far.
  return nullOnError(() => interpret(condition, cells)() === true)() ?? true;
}

interface Hints extends Required<Pick<ScanRequest, 'predicates' | 'filters' | 'mayMatch'>> {
  /** What they were made for. */
  readonly key: readonly unknown[];
}

/** For rows in memory, of which there is nothing to leave unread. */
const NO_HINTS: Hints = { key: [], predicates: [], filters: [], mayMatch: () => true };

/** Each morsel of a scan asks again, and compiling costs more than a morsel that is skipped. */
const latestHints = new WeakMap<Scan['columns'], Hints>();

function hintsOf(plan: Scan, references: readonly Reference[], settings: Settings): Hints {
  const key = [plan.hints, settings, references.map(({ id }) => id).join()];
  const latest = latestHints.get(plan.columns);
  if (latest?.key.every((part, index) => part === key[index])) return latest;
  const paths = new Map(
    plan.columns.map(({ column, index, field }) => [column.id, { column: index, path: field?.path }]),
  );
  const usesOnly = (known: { has(id: number): boolean }) => (condition: Bound) =>
    [...referencesOf([condition]).keys()].every((id) => known.has(id));
  const conditions = plan.hints
    .flatMap(conjuncts)
    .filter((hint) => !isVolatile(hint))
    .filter(usesOnly(paths));
  const { columns } = plan;
  const hints: Hints = {
    key,
    predicates: conditions.flatMap((condition) => predicateOf(condition, paths) ?? []),
    filters: rowFiltersOf(conditions.filter(usesOnly(referencesOf(references))), columns, settings),
    mayMatch: (constants) => conditions.every((condition) => mayHold(condition, columns, constants)),
  };
  latestHints.set(columns, hints);
  return hints;
}

export function scanRequest(
  plan: Scan,
  references: readonly Reference[],
  { batchSize, progress, settings }: Pick<Execution, 'batchSize' | 'progress' | 'settings'>,
): ScanRequest {
  const chosen = chosenFrom(plan.columns, references);
  const { predicates, filters, mayMatch } = plan.table.content ? NO_HINTS : hintsOf(plan, references, settings);
  const [columns, fields] = [indexesOf(chosen), fieldsOf(chosen)];
  return { columns, fields, predicates, filters: untilOneFails(filters), mayMatch, batchSize, progress };
}

export function scan(plan: Scan, columns: readonly Reference[], execution: Execution): Stream {
  const extract = extractorOf(chosenFrom(plan.columns, columns));
  return scanned(() => plan.table.scan(scanRequest(plan, columns, execution)), extract, execution);
}

function* scanned(open: () => Stream, extract: (batch: Batch) => readonly Vector[], execution: Execution): Stream {
  const { batchSize, progress } = execution;
  for (const item of open()) {
    if (!isBatch(item)) yield item;
    else if (item.length === 0) yield;
    else {
      progress.rows += item.length;
      const batch = batchOf(item.length, extract(item));
      if (item.length <= batchSize * LONGEST_UNCUT) yield batch;
      else yield* inEqualSlices(batch, batchSize);
    }
  }
}

function* inEqualSlices(batch: Batch, most: number): Stream {
  const step = Math.ceil(batch.length / Math.ceil(batch.length / most));
  for (let start = 0; start < batch.length; start += step) yield sliceBatch(batch, start, start + step);
}

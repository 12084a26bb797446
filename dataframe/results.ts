// Reads a query's result into JS values.
import { traceCall, withUserStack } from '../lib/errors/call-trace.js';
import { kept } from '../lib/execute/memory.js';
import { booleanArgument, choiceArgument, integerArgument } from '../lib/js/arguments.js';
import { literalFromJs } from '../lib/js/literal.js';
import { type JsRow, columnReader, rowReader } from '../lib/js/rows-out.js';
import { type ValueOptions, templateOf } from '../lib/js/to-js.js';
import { type Expression, callOf } from '../lib/plan/expression.js';
import type { Relation, Slice } from '../lib/plan/relation.js';
import { type Task, whenReady } from '../lib/task.js';
import type { Value } from '../lib/values/value.js';
import { type Stream, consume, isBatch } from '../lib/vector/stream.js';
import type { Progress } from '../lib/vector/table.js';
import { type Batch, rowsOf } from '../lib/vector/vector.js';
import type { Backend } from './backend.js';
import { type ActionOptions, Driver } from './driver.js';

const BYTES_PER_OBJECT = 32;
const BYTES_PER_SLOT = 8;

/** What an action that gives rows takes. */
export interface CollectOptions extends ActionOptions, ValueOptions {}

/** A relation, and where it runs. */
export interface Source {
  readonly backend: Backend;
  readonly relation: Relation;
}

export function sliced(input: Relation, kind: Slice['kind'], count: unknown): Relation {
  return { kind, input, count: literalFromJs(integerArgument(count, 'The number of rows')) };
}

function valueOptions(options: ValueOptions | undefined): ValueOptions {
  const json = booleanArgument(options?.json ?? false, 'The option json');
  const dates = options?.dates ?? (json ? 'string' : 'date');
  const decimals = options?.decimals ?? (json ? 'string' : 'decimal');
  return {
    json,
    bigint: booleanArgument(options?.bigint ?? false, 'The option bigint'),
    dates: choiceArgument(dates, 'The option dates', ['date', 'dayjs', 'string']),
    decimals: choiceArgument(decimals, 'The option decimals', ['decimal', 'number', 'string']),
  };
}

/** Closes the stream if what is to read it cannot be made. */
function* readerFor<Reader>(batches: Stream, make: () => Reader): Task<Reader> {
  try {
    return yield* whenReady(make);
  } catch (error) {
    batches.return();
    throw error;
  }
}

function* openRows(
  { backend, relation }: Source,
  progress: Progress,
  options: ValueOptions | undefined,
): Task<{ batches: Stream; width: number; append: (batch: Batch, rows: JsRow[]) => void }> {
  const checked = valueOptions(options);
  const { zone } = backend.settings;
  const { schema, batches } = yield* backend.run(relation, progress);
  return {
    batches,
    width: schema.fields.length,
    append: yield* readerFor(batches, () => rowReader(schema, zone, checked)),
  };
}

export function* collectRows(source: Source, progress: Progress, options?: ValueOptions): Task<JsRow[]> {
  const { batches, width, append } = yield* openRows(source, progress, options);
  const rows: JsRow[] = [];
  const bytesPerRow = BYTES_PER_OBJECT + width * BYTES_PER_SLOT;
  yield* consume(kept(batches, source.backend.settings, 'the result of collect()', bytesPerRow), (batch) =>
    append(batch, rows),
  );
  return rows;
}

export function* collectColumns(
  { backend, relation }: Source,
  progress: Progress,
  options?: ValueOptions,
): Task<JsRow> {
  const checked = valueOptions(options);
  const { schema, batches } = yield* backend.run(relation, progress);
  const { result, read } = yield* readerFor(batches, () => ({
    result: templateOf(schema.fields.map(({ name }) => name)),
    read: columnReader(schema, backend.settings.zone, checked),
  }));
  const columns = schema.fields.map(({ name }): unknown[] => (result[name] = []));
  const bytesPerRow = columns.length * BYTES_PER_SLOT;
  yield* consume(kept(batches, backend.settings, 'the result of toColumns()', bytesPerRow), (batch) =>
    read(batch).forEach((values, index) => {
      for (let row = 0; row < batch.length; row++) columns[index].push(values[row]);
    }),
  );
  return result;
}

function* nextBatch(batches: Stream): Task<Batch | undefined> {
  for (let step = batches.next(); !step.done; step = batches.next()) {
    yield isBatch(step.value) ? undefined : step.value;
    if (isBatch(step.value)) return step.value;
  }
  return undefined;
}

export async function* iterateRows(source: Source, options?: CollectOptions): AsyncGenerator<JsRow, void, undefined> {
  const driver = new Driver(options);
  const call = traceCall();
  const run = <Result>(task: Task<Result>): Promise<Result> =>
    driver.run(task).catch((error: unknown) => Promise.reject(withUserStack(error, call)));
  const { batches, append } = await run(openRows(source, driver.progress, options));
  try {
    for (let batch; (batch = await run(nextBatch(batches)));) {
      const rows: JsRow[] = [];
      append(batch, rows);
      for (const row of rows) {
        // The next task fails with the signal's reason.
        if (options?.signal?.aborted) break;
        yield row;
      }
      await driver.giveWay();
    }
    driver.report();
  } finally {
    batches.return();
  }
}

/** The values of some aggregates over all the rows, as the engine holds them. */
export function* aggregated(
  { backend, relation }: Source,
  progress: Progress,
  aggregates: readonly Expression[],
): Task<Value[]> {
  const whole: Relation = { kind: 'aggregate', input: relation, grouping: { kind: 'keys', keys: [] }, aggregates };
  let values: Value[] = [];
  yield* consume((yield* backend.run(whole, progress)).batches, (batch) => (values = rowsOf(batch)[0] ?? values));
  return values;
}

export function* countRows(source: Source, progress: Progress): Task<number> {
  return Number((yield* aggregated(source, progress, [callOf('count', literalFromJs(1))]))[0]);
}

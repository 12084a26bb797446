// Runs statements, and prints or writes their results.
import { wrongUsage } from '../../lib/errors/command-line.js';
import { SparkError } from '../../lib/errors/spark-error.js';
import { escapeControls, quoteValue } from '../../lib/errors/text.js';
import { formatNamed } from '../../lib/formats/formats.js';
import { FormatOptions } from '../../lib/formats/options.js';
import { formatOfName } from '../../lib/formats/recognize.js';
import { checkDistinctNames } from '../../lib/formats/schemas.js';
import { statementsOf } from '../../lib/sql/script.js';
import { type Task, wait, whenReady } from '../../lib/task.js';
import { isBatch } from '../../lib/vector/stream.js';
import type { Progress } from '../../lib/vector/table.js';
import type { DataFrame } from '../data-frame.js';
import { firstCells } from '../display/cells.js';
import { gridText } from '../display/text-table.js';
import { type ActionOptions, perform } from '../driver.js';
import type { Session } from '../session.js';
import type { Output } from './arguments.js';
import { ProgressBar } from './progress.js';

const BINARY_FORMATS = new Set(['parquet', 'arrow', 'avro']);

/** Keeps line breaks and tabs, and nothing else that a terminal would act on. */
export function inert(text: string): string {
  return text.replace(/[^\n\t]+/g, escapeControls);
}

/** Resolves once the reader has taken it, so that a slow pipe holds the query back. */
export function print(content: string | Uint8Array): Promise<void> {
  return new Promise((resolve) => process.stdout.write(content, () => resolve()));
}

export function printError(error: unknown): void {
  const message = error instanceof SparkError ? error.message : `[INTERNAL_ERROR] ${String(error)}`;
  process.stderr.write(`${inert(message)}\n`);
}

function* printEncoded(
  frame: DataFrame,
  name: string,
  output: Output,
  bar: ProgressBar,
  progress: Progress,
): Task<void> {
  const { isTTY } = process.stdout;
  if (isTTY && BINARY_FORMATS.has(name)) throw wrongUsage(`A terminal cannot show ${name}. Give --output.`);
  const { settings } = frame.backend;
  const { schema, batches } = yield* frame.backend.run(frame.relation, progress);
  if (name !== 'csv') checkDistinctNames(schema, settings);
  const options = new FormatOptions(Object.entries(output.options));
  const sparkDefaults = settings.flag('flintframe.files.sparkDefaults');
  const { format } = formatNamed(name);
  if (options.has('compression') && !format.compressesItself) throw wrongUsage(`Compressed ${name} needs --output.`);
  const encoder = (yield* whenReady(() => format.encoder(schema, { options, settings, sparkDefaults })))();
  // The header waits for the first rows, so that a query that fails at once prints nothing.
  let header = encoder.start?.();
  function* emit(bytes: Uint8Array | undefined): Task<void> {
    if (isTTY) bar.close();
    for (const part of [header, bytes])
      if (part) yield* wait(print(isTTY ? inert(new TextDecoder().decode(part)) : part));
    header = undefined;
  }
  for (const item of batches) {
    if (isBatch(item)) yield* emit(encoder.write(item));
    else yield item;
  }
  yield* emit(encoder.end?.());
}

async function deliver(frame: DataFrame, output: Output, bar: ProgressBar, action: ActionOptions): Promise<void> {
  const { path, format, options, mode = 'error', maxRows } = output;
  if (path !== undefined) {
    const name = format ?? formatOfName(path);
    if (!name) throw wrongUsage(`The extension of ${quoteValue(path)} names no format. Give --format.`);
    await frame.write
      .format(name)
      .mode(mode)
      .options(options)
      .save(path, { ...action });
  } else if (format) await perform((progress) => printEncoded(frame, format, output, bar, progress), action);
  else {
    const cells = await perform((progress) => firstCells(frame, progress, maxRows, false), action);
    bar.close();
    await print(`${gridText(cells).trimEnd()}\n`);
  }
}

/** Tables are printed for every statement that has a result. Data is given for the last statement only. */
export async function runScript(session: Session, script: string, output: Output, signal: AbortSignal): Promise<void> {
  const statements = statementsOf(script);
  const isData = output.path !== undefined || output.format !== undefined;
  for (const [index, statement] of statements.entries()) {
    const bar = new ProgressBar();
    const action = { signal, onProgress: bar.update };
    try {
      const frame = session.sql(statement);
      const isLast = index === statements.length - 1;
      if ((await frame.schema(action)).fields.length === 0) {
        if (isLast && output.path !== undefined) throw wrongUsage('The last statement has no result to write.');
      } else if (isLast || !isData) await deliver(frame, output, bar, action);
    } finally {
      bar.close();
    }
  }
}

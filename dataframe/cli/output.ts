// Prints or writes a result.
import { wrongUsage } from '../../lib/errors/command-line.js';
import { SparkError } from '../../lib/errors/spark-error.js';
import { escapeControls, quoteValue } from '../../lib/errors/text.js';
import { formatNamed } from '../../lib/formats/formats.js';
import { FormatOptions } from '../../lib/formats/options.js';
import { formatOfName } from '../../lib/formats/recognize.js';
import { checkDistinctNames } from '../../lib/formats/schemas.js';
import { type Task, wait, whenReady } from '../../lib/task.js';
import { isBatch } from '../../lib/vector/stream.js';
import type { Progress } from '../../lib/vector/table.js';
import type { DataFrame } from '../data-frame.js';
import { batchTexts, firstCells } from '../display/cells.js';
import { gridText } from '../display/text-table.js';
import { type ActionOptions, perform } from '../driver.js';
import { MARKDOWN, type Output } from './arguments.js';
import { fitted } from './fit-table.js';
import { markdownHeader, markdownRow } from './markdown.js';
import type { ProgressBar } from './progress.js';

const BINARY_FORMATS = new Set(['parquet', 'arrow', 'avro', 'excel']);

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

function* printMarkdown({ backend, relation }: DataFrame, bar: ProgressBar, progress: Progress): Task<void> {
  const { schema, batches } = yield* backend.run(relation, progress);
  const textsOf = batchTexts(schema, backend.settings.zone);
  let header = markdownHeader(schema);
  function* emit(text: string): Task<void> {
    if (process.stdout.isTTY) bar.close();
    yield* wait(print(header + text));
    header = '';
  }
  for (const item of batches) {
    if (isBatch(item)) yield* emit(textsOf(item).map(markdownRow).join(''));
    else yield item;
  }
  yield* emit('');
}

export async function deliver(
  frame: DataFrame,
  output: Output,
  bar: ProgressBar,
  action: ActionOptions,
): Promise<void> {
  const { path, format, options, mode = 'error', maxRows } = output;
  if (path !== undefined) {
    const name = format ?? formatOfName(path);
    if (!name) throw wrongUsage(`The extension of ${quoteValue(path)} names no format. Give --format.`);
    await frame.write
      .format(name)
      .mode(mode)
      .options(options)
      .save(path, { ...action });
  } else if (format === MARKDOWN) await perform((progress) => printMarkdown(frame, bar, progress), action);
  else if (format) await perform((progress) => printEncoded(frame, format, output, bar, progress), action);
  else {
    const cells = await perform((progress) => firstCells(frame, progress, maxRows, false), action);
    bar.close();
    const { isTTY, columns } = process.stdout;
    await print(`${gridText(isTTY && columns > 0 ? fitted(cells, columns) : cells).trimEnd()}\n`);
  }
}

// In-process, readers detect what their options leave open. A server does not, so a read where that matters is refused.
import { builtIns } from '../../functions/built-ins.js';
import { Engine } from '../../lib/engine.js';
import { undetectedOptions } from '../../lib/errors/connect.js';
import { SparkError } from '../../lib/errors/spark-error.js';
import { quoteValue } from '../../lib/errors/text.js';
import { joinBytes } from '../../lib/bytes.js';
import { DELTA } from '../../lib/formats/delta/detect.js';
import { isFormat } from '../../lib/formats/formats.js';
import type { Read } from '../../lib/plan/relation.js';
import type { Settings } from '../../lib/settings.js';
import { runAsync } from '../../lib/task.js';
import type { StructType } from '../../lib/types/data-type.js';
import { ddlText } from '../../lib/types/type-text.js';
import { collectBatches } from '../../lib/vector/stream.js';
import { type Table, memoryTable } from '../../lib/vector/table.js';
import { type Batch, rowsOf } from '../../lib/vector/vector.js';
import type { Draft } from './plan/draft.js';
import type { Server } from './server.js';
import { type Sent, textEntries } from './wire/codec.js';

type Options = ReadonlyMap<string, string>;

const SAMPLE_LINES = 1000;
const LONGEST_LINE = 2 ** 16;
const LINE_END = Uint8Array.of(10);
/** The options that choose which files are read. */
const LISTING = ['pathglobfilter', 'recursivefilelookup', 'modifiedbefore', 'modifiedafter', 'basepath'];
/** A partition's value that we keep as text, and Spark reads as a number. */
const PADDED_NUMBER = /\/[^/=]+=(0\d\d+|(\+|%2B|%252B)\d+)\//i;
const ADVICE = new Map([
  ['csv', 'Give header, sep, encoding and either inferSchema or a schema'],
  ['json', 'Give multiLine, encoding and a schema'],
  ['xml', 'Give rowTag, encoding and a schema'],
]);

async function rowsHere(read: Read, settings: Settings): Promise<{ schema: StructType; batches: Batch[] }> {
  const engine = new Engine(builtIns, true);
  engine.environment = { ...engine.environment, settings };
  const { schema, batches } = await runAsync(engine.run(read));
  return { schema, batches: await runAsync(collectBatches(batches)) };
}

export async function readHere(read: Read, settings: Settings): Promise<Table> {
  const { schema, batches } = await rowsHere(read, settings);
  return memoryTable(schema, batches);
}

/** The first lines of one of the files. */
async function sampleOf(lines: Sent<'Relation'>, server: Server): Promise<Uint8Array> {
  const expressions = [`substring(CAST(value AS BINARY), 1, ${LONGEST_LINE})`, '_metadata.file_path'].map(
    (expression) => ({ expressionString: { expression } }),
  );
  const rows = await server.rows({ limit: { input: { project: { input: lines, expressions } }, limit: SAMPLE_LINES } });
  return joinBytes(rows.flatMap(([line, file]) => (file === rows[0][1] ? [line as Uint8Array, LINE_END] : [])));
}

/** What a read gives, in a form to compare, or nothing if it fails. A sample may end inside a record. */
async function outcomeOf(read: Read, settings: Settings): Promise<{ schema: string; rows: string } | undefined> {
  const options = new Map([...read.options].filter(([name]) => !LISTING.includes(name))).set('mode', 'PERMISSIVE');
  try {
    const { schema, batches } = await rowsHere({ ...read, options }, settings);
    const exactly = (_: string, value: unknown): unknown => (typeof value === 'bigint' ? `${value}` : value);
    return { schema: ddlText(schema), rows: JSON.stringify(batches.flatMap(rowsOf), exactly) };
  } catch (error) {
    if (error instanceof SparkError) return undefined;
    throw error;
  }
}

/**
 * Reads the start of a file twice in this process: as we would, and as Spark does under the options that are `sent`.
 * Fails if the two tables differ.
 */
export async function checkSameTable(read: Read, sent: Options, paths: readonly string[], draft: Draft): Promise<void> {
  const { server, settings } = draft;
  // A Delta table's log gives its schema and its partitions.
  if (!isFormat(read.format) || read.format === DELTA) return;
  const options = textEntries([...sent].filter(([name]) => LISTING.includes(name)));
  const lines = { read: { dataSource: { format: 'text', schema: 'value STRING', paths, options } } };
  if (!read.schema && settings.flag('spark.sql.sources.partitionColumnTypeInference.enabled')) {
    const { inputFiles } = await server.channel.call('AnalyzePlan', { inputFiles: { plan: { root: lines } } });
    if (inputFiles?.files.some((file) => PADDED_NUMBER.test(file)))
      throw undetectedOptions(paths[0], "Give a schema that has the partition columns' types");
  }
  const advice = ADVICE.get(read.format);
  if (!advice) return;
  const sample = { ...read, inputs: [await sampleOf(lines, server)] };
  const ours = await outcomeOf(sample, settings);
  const theirs = await outcomeOf({ ...sample, options: sent }, settings.with('flintframe.files.sparkDefaults', 'true'));
  // What Spark cannot read fails on the server, in Spark's words.
  if (!theirs || (ours?.schema === theirs.schema && ours.rows === theirs.rows)) return;
  throw undetectedOptions(paths[0], ours ? `${advice} (in-process it is ${quoteValue(ours.schema)})` : advice);
}

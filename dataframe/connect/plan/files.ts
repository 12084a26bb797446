// Reads and writes on the server. Our defaults that are plain options go with them.
import { invalidArgument, unsupported } from '../../../lib/errors/general.js';
import type { WriteRequest } from '../../../lib/formats/encode.js';
import { FormatOptions } from '../../../lib/formats/options.js';
import { formatNamed } from '../../../lib/formats/formats.js';
import { withExactTimestamps } from '../../../lib/formats/scalar-formats.js';
import type { Read } from '../../../lib/plan/relation.js';
import type { Settings } from '../../../lib/settings.js';
import { jsonOfType } from '../../../lib/types/to-json.js';
import { checkSameTable, readHere } from '../detection.js';
import { type Sent, textEntries } from '../wire/codec.js';
import type { Draft } from './draft.js';
import { tableMessage } from './local-rows.js';

type Options = ReadonlyMap<string, string>;

const SAVE_MODES = { append: 1, overwrite: 2, error: 3, ignore: 4 };
const DOWNLOAD = /^https?:\/\//i;

const keepsSparkDefaults = (settings: Settings): boolean => settings.flag('flintframe.files.sparkDefaults');
const doubledQuotes = (given: Options): { escape: string } => ({ escape: given.get('quote') || '"' });
const under = (given: Options, defaults: Record<string, string>): Options =>
  new Map([...Object.entries(defaults), ...given]);

/** A server would pass over an option that is only ours, and give other rows. */
function checkServerKnows(format: string, given: Options): void {
  if (format !== 'csv' && format !== 'xml') return;
  const options = new FormatOptions(given);
  const ours = {
    skipLines: options.integer('skipLines'),
    skipFooter: options.count('skipFooter'),
    formattedNumbers: options.flag('formattedNumbers'),
    decimalSeparator: options.text('decimalSeparator') === ',',
  };
  const name = Object.entries(ours).find(([, value]) => value)?.[0];
  if (name) throw unsupported(`The option \`${name}\` on a Spark server`);
  if (options.list('nullValue').length > 1) throw unsupported('A list for `nullValue` on a Spark server');
}

function readOptions(format: string, given: Options): Options {
  if (format === 'csv') return under(given, { mode: 'FAILFAST', multiline: 'true', ...doubledQuotes(given) });
  if (format === 'json' || format === 'xml') return under(given, { mode: 'FAILFAST' });
  return format === 'parquet' ? under(given, { mergeschema: 'true' }) : given;
}

function writeOptions(format: string, given: Options): Options {
  if (!['csv', 'json', 'xml'].includes(format)) return given;
  const exact = withExactTimestamps(new FormatOptions(given), false);
  const patterns = Object.fromEntries(
    ['timestampformat', 'timestampntzformat'].map((name) => [name, exact.text(name) ?? '']),
  );
  if (format !== 'csv') return under(given, patterns);
  const spaces = { ignoreleadingwhitespace: 'false', ignoretrailingwhitespace: 'false' };
  return under(given, { header: 'true', ...doubledQuotes(given), ...spaces, ...patterns });
}

export async function readMessage(read: Read, draft: Draft): Promise<Sent<'Relation'>> {
  const { server, settings } = draft;
  const paths = read.inputs.filter((input): input is string => typeof input === 'string' && !DOWNLOAD.test(input));
  // Bytes and downloads are out of the server's reach.
  if (paths.length === 0 && read.inputs.length > 0) return tableMessage(await readHere(read, settings), server);
  if (paths.length < read.inputs.length)
    throw invalidArgument("One read cannot mix a server's paths with bytes or URLs.");
  const plain = keepsSparkDefaults(settings);
  const format = read.format || formatNamed('', plain ? '' : paths[0]).name;
  checkServerKnows(format, read.options);
  const options = plain ? read.options : readOptions(format, read.options);
  const schema = read.schema && JSON.stringify(jsonOfType(read.schema));
  const message = { read: { dataSource: { format, schema, paths, options: textEntries(options) } } };
  if (!plain && paths.length > 0) await checkSameTable({ ...read, format }, options, paths, draft);
  return message;
}

export function writeMessage(
  request: WriteRequest,
  input: Sent<'Relation'>,
  settings: Settings,
): Sent<'WriteOperation'> {
  const { path, table, mode, partitionBy } = request;
  const plain = keepsSparkDefaults(settings);
  const source = request.format || (plain || table ? undefined : formatNamed('', path).name);
  // A table is read back under the options that it was written with.
  const options = plain || table ? request.options : writeOptions(source ?? '', request.options);
  return {
    input,
    source,
    ...(table ? { table: { tableName: table.name, saveMethod: table.insert ? 2 : 1 } } : { path }),
    mode: SAVE_MODES[mode],
    partitioningColumns: partitionBy,
    options: textEntries([...options].filter(([name]) => table || name !== 'path')),
  };
}

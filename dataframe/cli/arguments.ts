// The command's arguments.
import { parseArgs } from 'node:util';
import { wrongUsage } from '../../lib/errors/command-line.js';
import { excerpt, quoteValue } from '../../lib/errors/text.js';
import { isFormat } from '../../lib/formats/formats.js';

export const HELP = `Runs Spark SQL on files, with no JVM.

Usage
  flintframe [options] "QUERY" [FILE...]
  flintframe [options] --file query.sql [FILE...]
  flintframe [options] [FILE...]             a shell
  flintframe [options] --types FILE...       each row type, as TypeScript and DDL

Each FILE (or folder, glob or URL) is a view under its base name, and NAME=FILE
names it otherwise. "-" is standard input, as the view stdin. A query can
also name a file itself: FROM 'flights.csv'.

Input
  -f, --file PATH           read the statements from PATH
      --input-format NAME   csv, json, parquet, arrow, avro, excel, xml, text or delta
      --option KEY=VALUE    an option for reading every FILE

Output
      --format NAME         table (the default), markdown, csv, json (JSON Lines) or
                            any other
  -n, --max-rows N          the most rows of a table (100)
  -o, --output PATH         write to PATH, in the format of its extension
      --mode MODE           if PATH exists: error (the default), overwrite, append, ignore
      --output-option KEY=VALUE

Session
      --conf KEY=VALUE      a setting, such as spark.sql.ansi.enabled=false
      --connect URL         run on a Spark Connect server, sc://host:port

  -h, --help
  -v, --version

Examples
  flintframe "SELECT origin, avg(delay) FROM flights GROUP BY ALL" flights.csv
  cat log.jsonl | flintframe "SELECT count(*) FROM stdin" -
  flintframe "SELECT * FROM sales" sales.csv --output sales.parquet`;

const OPTIONS = {
  file: { type: 'string', short: 'f' },
  'input-format': { type: 'string' },
  option: { type: 'string', multiple: true },
  format: { type: 'string' },
  'max-rows': { type: 'string', short: 'n', default: '100' },
  output: { type: 'string', short: 'o' },
  mode: { type: 'string' },
  'output-option': { type: 'string', multiple: true },
  conf: { type: 'string', multiple: true },
  connect: { type: 'string' },
  types: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

export const MARKDOWN = 'markdown';

export type Pairs = Readonly<Record<string, string>>;

export interface Reading {
  readonly format?: string;
  readonly options: Pairs;
}

export interface Output {
  /** With none, it is a table, or what the path's extension names. */
  readonly format?: string;
  readonly options: Pairs;
  readonly maxRows: number;
  readonly path?: string;
  readonly mode?: string;
}

export interface Invocation {
  readonly help: boolean;
  readonly version: boolean;
  readonly types: boolean;
  readonly query?: string;
  readonly queryFile?: string;
  readonly files: readonly string[];
  readonly reading: Reading;
  readonly output: Output;
  readonly conf: Pairs;
  readonly connect?: string;
}

/** No option has a line break in its name, so such an argument is SQL that opens with a comment. */
const opensWithComment = (argument: string): boolean => /^--[^=]*\n|^--\s/.test(argument);

function parsed(args: readonly string[]) {
  const [comments, others] = [args.filter(opensWithComment), args.filter((argument) => !opensWithComment(argument))];
  try {
    const { values, positionals } = parseArgs({ args: others, options: OPTIONS, allowPositionals: true });
    return { values, positionals: [...comments, ...positionals] };
  } catch (error) {
    throw wrongUsage(`${excerpt((error as Error).message.split(/\.\s/)[0])}.`);
  }
}

function pairsOf(flag: string, given: readonly string[] = []): Pairs {
  return Object.fromEntries(
    given.map((pair) => {
      const equals = pair.indexOf('=');
      if (equals < 1) throw wrongUsage(`--${flag} takes KEY=VALUE, not ${quoteValue(pair)}.`);
      return [pair.slice(0, equals), pair.slice(equals + 1)];
    }),
  );
}

function fileFormat(given: string | undefined): string | undefined {
  const name = given
    ?.toLowerCase()
    .replace(/^(jsonl|ndjson)$/, 'json')
    .replace(/^xlsx$/, 'excel');
  if (name !== undefined && !isFormat(name)) throw wrongUsage(`${quoteValue(name)} is not a format.`);
  return name;
}

export function outputFormat(given: string | undefined): string | undefined {
  const name = given?.toLowerCase();
  if (name === MARKDOWN || name === 'md') return MARKDOWN;
  return name === 'table' ? undefined : fileFormat(given);
}

export function rowCount(given: string): number {
  if (!/^\d{1,9}$/.test(given)) throw wrongUsage(`${quoteValue(given)} is not a number of rows.`);
  return Number(given);
}

/** @param isData Tells whether the first argument is a file rather than a query. */
export function invocationOf(args: readonly string[], isData: (argument: string) => boolean): Invocation {
  const { values, positionals } = parsed(args);
  const types = values.types ?? false;
  if (types && (positionals.length === 0 || (values.file ?? values.output ?? values.format) !== undefined))
    throw wrongUsage('--types takes files, and prints TypeScript.');
  const hasQuery = !types && values.file === undefined && positionals.length > 0 && !isData(positionals[0]);
  if (values.mode !== undefined && values.output === undefined) throw wrongUsage('--mode needs --output.');
  if (values.output !== undefined && /^(table|markdown|md)$/i.test(values.format ?? ''))
    throw wrongUsage('--output writes data, not a table.');
  // A server has formats of its own.
  const inputFormat = values.connect === undefined ? fileFormat(values['input-format']) : values['input-format'];
  return {
    help: values.help ?? false,
    version: values.version ?? false,
    types,
    query: hasQuery ? positionals[0] : undefined,
    queryFile: values.file,
    files: positionals.slice(Number(hasQuery)),
    reading: { format: inputFormat, options: pairsOf('option', values.option) },
    output: {
      format: outputFormat(values.format),
      options: pairsOf('output-option', values['output-option']),
      maxRows: rowCount(values['max-rows']),
      path: values.output,
      mode: values.mode,
    },
    conf: pairsOf('conf', values.conf),
    connect: values.connect,
  };
}

import { schemaArgument } from '../functions/inputs.js';
import type { FactOf, Lenient } from '../functions/typing/lenient.js';
import { wrongArgument } from '../lib/errors/api.js';
import { invalidArgument } from '../lib/errors/general.js';
import { flattened, stringArgument } from '../lib/js/arguments.js';
import type { FileInput, Read, StreamInput } from '../lib/plan/relation.js';
import type { StructType } from '../lib/types/data-type.js';
import { DataFrame } from './data-frame.js';
import {
  type AnyOptionName,
  type CsvReadOptions,
  type DeltaReadOptions,
  type OptionValue,
  type ReadOptionsOf,
  optionEntries,
  withOptions,
} from './format-options.js';
import type { Session } from './session.js';
import type { AnyArguments, CheckedRead, FormatName, KnownFormat, Reading } from './typing/files.js';
import type { Loaded } from './typing/frames.js';
import type { Keyword } from './typing/keywords.js';

/** The path of a file or a folder, a glob, an http(s) or s3 URL, or a file's content, whole or as a stream. */
export type FileSource =
  string | URL | Uint8Array | ArrayBuffer | Blob | ReadableStream | Response | AsyncIterable<Uint8Array | string>;

/**
 * Sources, one by one or in an array, and then perhaps options. Methods repeat it beside their type parameter, as editors
 * offer options only then.
 */
export type ReadArguments<Options> =
  | [source: FileSource | readonly FileSource[], options?: Options]
  | FileSource[]
  | [...sources: FileSource[], options: Options];

type CsvOptions = CsvReadOptions & ReadOptionsOf<'csv'>;

function isStream(source: unknown): source is StreamInput {
  if (typeof source !== 'object' || source === null) return false;
  return Symbol.asyncIterator in source || 'getReader' in source || ('bodyUsed' in source && 'status' in source);
}

/** A Node stream that fails with no listener ends the process. Its error is met when it is read. */
function quieted(stream: StreamInput): StreamInput {
  (stream as { on?(event: string, listener: () => void): unknown }).on?.('error', () => undefined);
  return stream;
}

/** No value is shown, as it may be a secret. */
function headersOf(given: object): Map<string, string> {
  const entries: unknown[][] = Symbol.iterator in given ? [...(given as Iterable<unknown[]>)] : Object.entries(given);
  const present = entries.filter(([, value]) => value != null);
  if (present.some(([name, value]) => typeof name !== 'string' || !['string', 'number'].includes(typeof value)))
    throw invalidArgument('The option `headers` takes an object of strings.');
  return new Map(present.map(([name, value]) => [name as string, String(value)]));
}

function inputOf(source: unknown): FileInput | undefined {
  if (isStream(source)) return source;
  if (typeof source === 'string' || source instanceof Uint8Array || source instanceof Blob) return source;
  return source instanceof URL ? source.href : source instanceof ArrayBuffer ? new Uint8Array(source) : undefined;
}

/**
 * Makes DataFrames of files. Nothing is read until an action. Each method that sets something gives a new reader.
 * A type argument, as in `read.csv<Flight>(…)`, gives the rows a type, which is not checked against the file. So does
 * a schema as DDL text.
 * @typeParam Schema Carries that text.
 */
export class DataFrameReader<out Schema = Lenient<unknown>> {
  declare protected readonly declared?: Schema;

  /** @internal */
  constructor(
    private readonly session: Session,
    private readonly request: Read = { kind: 'read', format: '', inputs: [], options: new Map() },
  ) {}

  /** The format for {@link load}, which otherwise goes by the extension and else reads Parquet. */
  format<const Name extends FormatName>(name: Name & KnownFormat<Name>): DataFrameReader<Schema> {
    return this.changed({ format: stringArgument(name, 'A format').toLowerCase() });
  }

  /** The columns, as DDL text or a struct type, which saves the pass that infers them. */
  schema<const Given extends string | StructType>(schema: Given): DataFrameReader<Lenient<Given>> {
    return this.changed({ schema: schemaArgument(schema, this.session.backend.settings) });
  }

  option(name: AnyOptionName, value: OptionValue | readonly string[]): DataFrameReader<Schema> {
    return this.options({ [stringArgument(name, "An option's name")]: value }) as DataFrameReader<Schema>;
  }

  options<const Options extends ReadOptionsOf>(
    options: Options,
  ): DataFrameReader<Lenient<Keyword<Options, 'schema', FactOf<Schema>>>> {
    const entries = optionEntries(options);
    const [schema, format] = [entries.get('schema'), entries.get('format')];
    for (const name of ['schema', 'format']) entries.delete(name);
    const [given, time] = [entries.get('headers'), entries.get('timestampasof')];
    const hasHeaders = typeof given === 'object' && given !== null;
    if (hasHeaders) entries.delete('headers');
    if (time instanceof Date) entries.set('timestampasof', time.toJSON() ?? String(time));
    const headers = hasHeaders ? headersOf(given) : this.request.headers;
    const reader = this.changed({ options: withOptions(this.request.options, entries), headers });
    const typed = schema == null ? reader : reader.schema(schema as string);
    return (format == null ? typed : typed.format(format as string)) as never;
  }

  /** Reads files in the {@link format}. */
  load<Row = unknown, const Args extends AnyArguments = AnyArguments>(
    ...args: Reading<Args, ReadOptionsOf>
  ): Loaded<Row, Schema, Args> {
    return this.frameOf(args);
  }

  /** Reads separated values. What the options do not say is detected, and a damaged row fails. */
  csv<Row = unknown, const Args extends AnyArguments = AnyArguments>(
    ...args: CheckedRead<Args, CsvOptions>
  ): Loaded<Row, Schema, Args> {
    return this.format('csv').frameOf(args);
  }

  /** Reads JSON Lines or JSON documents. */
  json<Row = unknown, const Args extends AnyArguments = AnyArguments>(
    ...args: CheckedRead<Args, ReadOptionsOf<'json'>>
  ): Loaded<Row, Schema, Args> {
    return this.format('json').frameOf(args);
  }

  /** Reads a row from each element that the option `rowTag` names. */
  xml<Row = unknown, const Args extends AnyArguments = AnyArguments>(
    ...args: CheckedRead<Args, ReadOptionsOf<'xml'>>
  ): Loaded<Row, Schema, Args> {
    return this.format('xml').frameOf(args);
  }

  /** Reads a row for each line, or with the option `wholetext` for each file, into the column `value`. */
  text<Row = unknown, const Args extends AnyArguments = AnyArguments>(
    ...args: Reading<Args, ReadOptionsOf<'text'>>
  ): Loaded<Row, Schema, Args> {
    return this.format('text').frameOf(args);
  }

  /** Reads Parquet. */
  parquet<Row = unknown, const Args extends AnyArguments = AnyArguments>(
    ...args: Reading<Args, ReadOptionsOf<'parquet'>>
  ): Loaded<Row, Schema, Args> {
    return this.format('parquet').frameOf(args);
  }

  /** Reads Avro container files. */
  avro<Row = unknown, const Args extends AnyArguments = AnyArguments>(
    ...args: Reading<Args, ReadOptionsOf<'avro'>>
  ): Loaded<Row, Schema, Args> {
    return this.format('avro').frameOf(args);
  }

  /** Reads Arrow IPC files or streams. */
  arrow<Row = unknown, const Args extends AnyArguments = AnyArguments>(
    ...args: Reading<Args, ReadOptionsOf<'arrow'>>
  ): Loaded<Row, Schema, Args> {
    return this.format('arrow').frameOf(args);
  }

  /** Reads one sheet of `.xlsx` workbooks: the first, or the one that the options `sheet` and `range` name. */
  excel<Row = unknown, const Args extends AnyArguments = AnyArguments>(
    ...args: Reading<Args, ReadOptionsOf<'excel'>>
  ): Loaded<Row, Schema, Args> {
    return this.format('excel').frameOf(args);
  }

  /** Reads a Delta Lake table: its latest version, or the one that `versionAsOf` or `timestampAsOf` names. */
  delta<Row = unknown>(path: string | URL, options: DeltaReadOptions = {}): DataFrame<Row> {
    return this.format('delta').frameOf([path, options]);
  }

  /** The same as the Session's `table`. */
  table<Row = unknown>(name: string): DataFrame<Row> {
    return this.session.table<Row>(name);
  }

  /** The row type exists only in the compiler, so the result fits whatever a method declares. */
  private frameOf(args: readonly unknown[]): never {
    const last = args.at(-1);
    const hasOptions = args.length > 1 && !Array.isArray(last) && inputOf(last) === undefined;
    const inputs = flattened(hasOptions ? args.slice(0, -1) : args).map((source) => {
      const input = inputOf(source);
      if (input === undefined) throw wrongArgument('A source', 'a path, a URL, bytes, a Blob or a stream', source);
      return isStream(input) ? quieted(input) : input;
    });
    const { request } = hasOptions ? this.options(last as ReadOptionsOf) : this;
    return new DataFrame(this.session, this.session.backend.pin({ ...request, inputs })) as never;
  }

  /** @internal Its headers may be secrets. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return 'DataFrameReader';
  }

  private changed(changes: Partial<Read>): DataFrameReader<never> {
    return new DataFrameReader(this.session, { ...this.request, ...changes });
  }
}

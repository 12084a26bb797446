import type { Lenient } from '../functions/typing/lenient.js';
import type { SaveMode, WriteRequest } from '../lib/formats/encode.js';
import { encoders } from '../lib/formats/encoders.js';
import { choiceArgument, namesArgument, stringArgument } from '../lib/js/arguments.js';
import { type Chunks, readBytes } from '../lib/storage/source.js';
import { whenReady } from '../lib/task.js';
import type { Progress } from '../lib/vector/table.js';
import { byteStream } from './byte-stream.js';
import { type ActionOptions, perform } from './driver.js';
import {
  type AnyOptionName,
  type OptionValue,
  type WriteOptions,
  optionEntries,
  withOptions,
} from './format-options.js';
import type { Source } from './results.js';
import type { NameList } from './typing/checks.js';
import type {
  CheckedWrite,
  EachPartition,
  FormatName,
  KnownFormat,
  KnownSaveMode,
  SaveModeName,
} from './typing/files.js';

const MODES = ['error', 'errorifexists', 'default', 'overwrite', 'append', 'ignore'] as const;

/**
 * Writes a DataFrame. A path that ends in the format's extension is one file, and any other is a folder of them. A
 * write appears whole or not at all. Each method that sets something gives a new writer.
 * @typeParam Columns A `Lenient` of the row type, so that a variable takes the writer of any DataFrame.
 */
export class DataFrameWriter<
  // eslint-disable-next-line @typescript-eslint/ban-ts-comment -- It goes into the declarations, for compilers of any version.
  /** @ts-ignore The compiler cannot see through the conditional types in the methods' signatures. */
  out Columns = Lenient<unknown>,
> {
  declare protected readonly columns?: Columns;

  /** @internal */
  constructor(
    private readonly source: Source,
    private readonly request: WriteRequest = {
      format: '',
      path: '',
      mode: 'error',
      options: new Map(),
      partitionBy: [],
    },
    private readonly action: ActionOptions = {},
  ) {}

  /** The format for {@link save}, {@link toBytes} and {@link toStream}. Without it the extension decides, and else it is Parquet. */
  format<const Name extends FormatName>(name: Name & KnownFormat<Name>): DataFrameWriter<Columns> {
    return this.changed({ format: stringArgument(name, 'A format').toLowerCase() });
  }

  /** What to do if the path exists: `'error'`, which is the default, `'overwrite'`, `'append'` or `'ignore'`. */
  mode<const Mode extends SaveModeName>(mode: Mode & KnownSaveMode<Mode>): DataFrameWriter<Columns> {
    const word = choiceArgument(stringArgument(mode, 'A mode').toLowerCase(), 'A mode', MODES);
    const chosen: SaveMode = word === 'errorifexists' || word === 'default' ? 'error' : word;
    return this.changed({ mode: chosen });
  }

  /** Puts the rows in `column=value` folders. */
  partitionBy<const Given extends readonly NameList[]>(
    ...columns: EachPartition<Given, Columns>
  ): DataFrameWriter<Columns> {
    return this.changed({ partitionBy: namesArgument(columns) });
  }

  option(name: AnyOptionName, value: OptionValue): DataFrameWriter<Columns> {
    return this.changed({ options: withOptions(this.request.options, optionEntries(new Map([[name, value]]))) });
  }

  options<const Options extends WriteOptions>(options: CheckedWrite<Options, Columns>): DataFrameWriter<Columns> {
    return this.under(options) as DataFrameWriter<Columns>;
  }

  /** Writes in the {@link format}, to `path` or else to the option of that name. */
  save<const Options extends WriteOptions>(path?: string, options?: CheckedWrite<Options, Columns>): Promise<void> {
    return this.saveUnder(path, options);
  }

  /** Writes a table of a cluster's catalog. In-process there are no stored tables, and it fails. */
  async saveAsTable<const Options extends WriteOptions>(
    name: string,
    options?: CheckedWrite<Options, Columns>,
  ): Promise<void> {
    const table = { name: stringArgument(name, "A table's name"), insert: false };
    return this.changed({ table }).saveUnder('', options);
  }

  /** Adds the rows, by position, to a table of a cluster's catalog, or with `overwrite` replaces its rows. */
  async insertInto(name: string, overwrite = this.request.mode === 'overwrite'): Promise<void> {
    const table = { name: stringArgument(name, "A table's name"), insert: true };
    return this.changed({ table, mode: overwrite ? 'overwrite' : 'append' }).save('');
  }

  /** The content of one file in the {@link format}, with no file system: for a download or a response. */
  async toBytes<const Options extends WriteOptions>(options?: CheckedWrite<Options, Columns>): Promise<Uint8Array> {
    const { request, action } = this.under(options);
    return perform((progress) => readBytes(this.chunks(request, progress)), action);
  }

  /**
   * The content of one file in the {@link format}, as a Web stream. The query runs as the stream is read, and stops if
   * that is cancelled. If the query fails, so does the stream.
   */
  toStream<const Options extends WriteOptions>(options?: CheckedWrite<Options, Columns>): ReadableStream<Uint8Array> {
    const { request, action } = this.under(options);
    return byteStream((progress) => this.chunks(request, progress), action);
  }

  /** Writes separated values, by default with a header and the quoting of RFC 4180. */
  csv<const Options extends WriteOptions>(
    path: string,
    options?: CheckedWrite<Options, Columns, 'csv'>,
  ): Promise<void> {
    return this.format('csv').saveUnder(path, options);
  }

  /** Writes JSON Lines. */
  json<const Options extends WriteOptions>(
    path: string,
    options?: CheckedWrite<Options, Columns, 'json'>,
  ): Promise<void> {
    return this.format('json').saveUnder(path, options);
  }

  /** Writes each row as an element that the option `rowTag` names. */
  xml<const Options extends WriteOptions>(
    path: string,
    options?: CheckedWrite<Options, Columns, 'xml'>,
  ): Promise<void> {
    return this.format('xml').saveUnder(path, options);
  }

  /** Writes the one column, of strings, as lines. */
  text<const Options extends WriteOptions>(
    path: string,
    options?: CheckedWrite<Options, Columns, 'text'>,
  ): Promise<void> {
    return this.format('text').saveUnder(path, options);
  }

  /** Writes Parquet. */
  parquet<const Options extends WriteOptions>(
    path: string,
    options?: CheckedWrite<Options, Columns, 'parquet'>,
  ): Promise<void> {
    return this.format('parquet').saveUnder(path, options);
  }

  /** Writes Avro container files. */
  avro<const Options extends WriteOptions>(
    path: string,
    options?: CheckedWrite<Options, Columns, 'avro'>,
  ): Promise<void> {
    return this.format('avro').saveUnder(path, options);
  }

  /** Writes Arrow IPC files. */
  arrow<const Options extends WriteOptions>(
    path: string,
    options?: CheckedWrite<Options, Columns, 'arrow'>,
  ): Promise<void> {
    return this.format('arrow').saveUnder(path, options);
  }

  /** Writes an `.xlsx` workbook of one sheet, which the option `sheet` names. Text is never written as a formula. */
  excel<const Options extends WriteOptions>(
    path: string,
    options?: CheckedWrite<Options, Columns, 'excel'>,
  ): Promise<void> {
    return this.format('excel').saveUnder(path, options);
  }

  private under(options: unknown): DataFrameWriter {
    const entries = optionEntries(options);
    const take = (name: string): never | undefined => {
      const value = entries.get(name) ?? undefined;
      entries.delete(name);
      return value as never;
    };
    const [format, mode, columns] = ['format', 'mode', 'partitionby'].map(take);
    const action = {
      signal: take('signal') ?? this.action.signal,
      onProgress: take('onprogress') ?? this.action.onProgress,
    };
    let writer: DataFrameWriter = new DataFrameWriter(
      this.source,
      { ...this.request, options: withOptions(this.request.options, entries) },
      action,
    );
    if (format !== undefined) writer = writer.format<string>(format);
    if (mode !== undefined) writer = writer.mode<string>(mode);
    return columns === undefined ? writer : writer.partitionBy(columns as string);
  }

  private async saveUnder(path: string | undefined, options: unknown): Promise<void> {
    const { request, action } = this.under(options);
    const { backend, relation } = this.source;
    const target = stringArgument(path ?? request.options.get('path'), 'The path');
    return perform((progress) => backend.write(relation, { ...request, path: target }, progress), action);
  }

  private *chunks(request: WriteRequest, progress: Progress): Chunks {
    const { backend, relation } = this.source;
    const [result, settings] = [yield* backend.run(relation, progress), backend.settings];
    yield* (yield* whenReady(encoders)).encodedChunks(request, result, settings);
  }

  private changed(changes: Partial<WriteRequest>): DataFrameWriter<Columns> {
    return new DataFrameWriter(this.source, { ...this.request, ...changes }, this.action);
  }
}

import { encodedChunks } from '../lib/formats/encode.js';
import type { SaveMode, WriteRequest } from '../lib/formats/write.js';
import { choiceArgument, namesArgument, stringArgument } from '../lib/js/arguments.js';
import { type Chunks, readBytes } from '../lib/storage/source.js';
import type { Progress } from '../lib/vector/table.js';
import { byteStream } from './byte-stream.js';
import { type ActionOptions, perform } from './driver.js';
import { type OptionValue, type WriteOptions, optionEntries, withOptions } from './format-options.js';
import type { Source } from './results.js';

const MODES = ['error', 'errorifexists', 'default', 'overwrite', 'append', 'ignore'] as const;

/**
 * Writes a DataFrame. A path that ends in the format's extension is one file, and any other is a folder of them. A
 * write appears whole or not at all. Each method that sets something gives a new writer.
 */
export class DataFrameWriter {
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
  format(name: string): DataFrameWriter {
    return this.changed({ format: stringArgument(name, 'A format').toLowerCase() });
  }

  /** What to do if the path exists: `'error'`, which is the default, `'overwrite'`, `'append'` or `'ignore'`. */
  mode(mode: string): DataFrameWriter {
    const word = choiceArgument(stringArgument(mode, 'A mode').toLowerCase(), 'A mode', MODES);
    const chosen: SaveMode = word === 'errorifexists' || word === 'default' ? 'error' : word;
    return this.changed({ mode: chosen });
  }

  /** Puts the rows in `column=value` folders. */
  partitionBy(...columns: (string | readonly string[])[]): DataFrameWriter {
    return this.changed({ partitionBy: namesArgument(columns) });
  }

  option(name: string, value: OptionValue): DataFrameWriter {
    return this.changed({ options: withOptions(this.request.options, optionEntries(new Map([[name, value]]))) });
  }

  options(options: WriteOptions): DataFrameWriter {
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
    let writer = new DataFrameWriter(
      this.source,
      { ...this.request, options: withOptions(this.request.options, entries) },
      action,
    );
    if (format !== undefined) writer = writer.format(format);
    if (mode !== undefined) writer = writer.mode(mode);
    return columns === undefined ? writer : writer.partitionBy(columns);
  }

  /** Writes in the {@link format}, to `path` or else to the option of that name. */
  async save(path?: string, options: WriteOptions = {}): Promise<void> {
    const { request, action } = this.options(options);
    const { backend, relation } = this.source;
    const target = stringArgument(path ?? request.options.get('path'), 'The path');
    return perform((progress) => backend.write(relation, { ...request, path: target }, progress), action);
  }

  /** Writes a table of a cluster's catalog. In-process there are no stored tables, and it fails. */
  async saveAsTable(name: string, options: WriteOptions = {}): Promise<void> {
    const table = { name: stringArgument(name, "A table's name"), insert: false };
    return this.changed({ table }).save('', options);
  }

  /** Adds the rows, by position, to a table of a cluster's catalog, or with `overwrite` replaces its rows. */
  async insertInto(name: string, overwrite = this.request.mode === 'overwrite'): Promise<void> {
    const table = { name: stringArgument(name, "A table's name"), insert: true };
    return this.changed({ table, mode: overwrite ? 'overwrite' : 'append' }).save('');
  }

  /** The content of one file in the {@link format}, with no file system: for a download or a response. */
  async toBytes(options: WriteOptions = {}): Promise<Uint8Array> {
    const { request, action } = this.options(options);
    return perform((progress) => readBytes(this.chunks(request, progress)), action);
  }

  /**
   * The content of one file in the {@link format}, as a Web stream. The query runs as the stream is read, and stops if
   * that is cancelled. If the query fails, so does the stream.
   */
  toStream(options: WriteOptions = {}): ReadableStream<Uint8Array> {
    const { request, action } = this.options(options);
    return byteStream((progress) => this.chunks(request, progress), action);
  }

  /** Writes separated values, by default with a header and the quoting of RFC 4180. */
  csv(path: string, options?: WriteOptions): Promise<void> {
    return this.format('csv').save(path, options);
  }

  /** Writes JSON Lines. */
  json(path: string, options?: WriteOptions): Promise<void> {
    return this.format('json').save(path, options);
  }

  /** Writes each row as an element that the option `rowTag` names. */
  xml(path: string, options?: WriteOptions): Promise<void> {
    return this.format('xml').save(path, options);
  }

  /** Writes the one column, of strings, as lines. */
  text(path: string, options?: WriteOptions): Promise<void> {
    return this.format('text').save(path, options);
  }

  /** Writes Parquet. */
  parquet(path: string, options?: WriteOptions): Promise<void> {
    return this.format('parquet').save(path, options);
  }

  /** Writes Avro container files. */
  avro(path: string, options?: WriteOptions): Promise<void> {
    return this.format('avro').save(path, options);
  }

  /** Writes Arrow IPC files. */
  arrow(path: string, options?: WriteOptions): Promise<void> {
    return this.format('arrow').save(path, options);
  }

  private *chunks(request: WriteRequest, progress: Progress): Chunks {
    const { backend, relation } = this.source;
    yield* encodedChunks(request, yield* backend.run(relation, progress), backend.settings);
  }

  private changed(changes: Partial<WriteRequest>): DataFrameWriter {
    return new DataFrameWriter(this.source, { ...this.request, ...changes }, this.action);
  }
}

import { typeArgument } from '../functions/inputs.js';
import type { LiteralValue } from '../functions/typing/js-values.js';
import type { RowOf } from '../functions/typing/row.js';
import { wrongArgument } from '../lib/errors/api.js';
import { failingHere } from '../lib/errors/call-trace.js';
import {
  booleanArgument,
  functionArgument,
  longArgument,
  namedEntriesArgument,
  namesArgument,
} from '../lib/js/arguments.js';
import { type GivenSchema, tableFromColumns, tableFromRows } from '../lib/js/rows-in.js';
import type { S3Credentials } from '../lib/plan/environment.js';
import { lazyLibrary } from '../lib/platform/lazy-library.js';
import { runAsync, whenReady } from '../lib/task.js';
import type { DataType } from '../lib/types/data-type.js';
import { type ArrowInput, arrowRelation } from './arrow.js';
import type { Backend } from './backend.js';
import { Catalog, viewRelation } from './catalog.js';
import { RuntimeConfig, type SettingValue } from './config.js';
import { DataFrame } from './data-frame.js';
import { byPosition } from './keywords.js';
import { LocalBackend } from './local-backend.js';
import { statementOf } from './sql-text.js';
import { TableValuedFunctions } from './table-functions.js';
import type { NamedAll, RowOfColumns, RowOfObjects, RowOfSchema } from './typing/steps.js';
import { UDFRegistration } from './udf-registration.js';
import { DataFrameReader } from './reader.js';

const asyncRows = lazyLibrary('./flintframe-async-rows.js', () => import('../lib/js/async-rows.js'));

/** What a Session starts with. */
export interface SessionOptions {
  /** Settings, under Spark's keys. */
  readonly conf?: Readonly<Record<string, SettingValue>>;
  /** With `false`, no path or URL is read or written. */
  readonly allowFileAccess?: boolean;
  /** Gives the credentials for S3, unless the settings have keys. A provider of the AWS SDK will do. */
  readonly credentials?: () => S3Credentials | undefined | Promise<S3Credentials | undefined>;
}

/** The values of a statement's parameters: a list for each `?`, or by name for each `:name`. */
export type SqlValues =
  readonly LiteralValue[] | Readonly<Record<string, LiteralValue>> | ReadonlyMap<string, LiteralValue>;

type Whole = number | bigint;

/** The arguments of {@link Session.range} by name. */
export interface RangeOptions {
  readonly start?: Whole;
  readonly end?: Whole;
  readonly step?: Whole;
  readonly numPartitions?: number;
}

/** Makes DataFrames, and holds the settings, views and functions that they see. */
export class Session {
  /** @internal */
  readonly backend: Backend;
  /** The settings. */
  readonly conf: RuntimeConfig;
  /** The views and functions. */
  readonly catalog: Catalog;
  /** Registers JS functions for SQL. */
  readonly udf: UDFRegistration;
  /** The functions that give a table. */
  readonly tvf: TableValuedFunctions;
  /** Makes DataFrames of files. */
  readonly read: DataFrameReader = new DataFrameReader(this);

  constructor(options?: SessionOptions);
  /** @internal */
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- The declarations leave this signature out.
  constructor(options: SessionOptions, backend: Backend);
  constructor(options: SessionOptions = {}, backend?: Backend) {
    const unknown = namedEntriesArgument(options, 'The options').find(
      ([key]) => !['conf', 'allowFileAccess', 'credentials'].includes(key),
    );
    if (unknown) throw wrongArgument("A Session's option", 'conf, allowFileAccess or credentials', unknown[0]);
    const allowFileAccess = booleanArgument(options.allowFileAccess ?? true, 'allowFileAccess');
    if (options.credentials != null) functionArgument(options.credentials, 'credentials');
    this.backend = backend ?? new LocalBackend(allowFileAccess, options.credentials);
    this.conf = new RuntimeConfig(this.backend);
    this.catalog = new Catalog(this.backend);
    this.udf = new UDFRegistration(this.backend);
    this.tvf = new TableValuedFunctions(this);
    for (const [key, value] of namedEntriesArgument(options.conf ?? {}, 'conf'))
      this.conf.set(key, value as SettingValue);
  }

  /**
   * A DataFrame of a copy of `rows`, which are objects or arrays. A second argument gives the schema: DDL text, a type,
   * or only the names. Types that are not given are inferred from all the rows.
   */
  createDataFrame<Given extends object>(rows: Iterable<Given>): DataFrame<RowOfObjects<Given>>;
  createDataFrame<const Schema extends string>(rows: Iterable<unknown>, schema: Schema): DataFrame<RowOfSchema<Schema>>;
  createDataFrame<const Names extends readonly string[]>(
    rows: Iterable<object>,
    names: Names,
  ): DataFrame<RowOf<NamedAll<Names>>>;
  createDataFrame<const Schema extends string | DataType | readonly string[]>(
    rows: Iterable<unknown>,
    options: { readonly schema: Schema },
  ): DataFrame<Schema extends readonly string[] ? RowOf<NamedAll<Schema>> : RowOfSchema<Schema>>;
  createDataFrame<Row = unknown>(rows: Iterable<unknown>, schema?: string | DataType | null): DataFrame<Row>;
  createDataFrame(rows: unknown, schema?: unknown): DataFrame {
    const given = this.givenSchema(schema);
    const table = failingHere(() => tableFromRows(rows, given, this.backend.settings));
    return new DataFrame(this, { kind: 'local', table });
  }

  /**
   * As {@link createDataFrame}, from an async iterable such as a database's cursor, which it reads to the end. What is
   * too large for memory goes to the spill folder.
   */
  fromAsync<Given extends object>(rows: AsyncIterable<Given>): Promise<DataFrame<RowOfObjects<Given>>>;
  fromAsync<const Schema extends string>(
    rows: AsyncIterable<unknown>,
    schema: Schema,
  ): Promise<DataFrame<RowOfSchema<Schema>>>;
  fromAsync<const Names extends readonly string[]>(
    rows: AsyncIterable<object>,
    names: Names,
  ): Promise<DataFrame<RowOf<NamedAll<Names>>>>;
  fromAsync<Row = unknown>(rows: AsyncIterable<unknown>, schema?: string | DataType | null): Promise<DataFrame<Row>>;
  async fromAsync(rows: unknown, schema?: unknown): Promise<DataFrame> {
    const { tableFromAsyncRows } = await runAsync(whenReady(asyncRows));
    const table = await tableFromAsyncRows(rows, this.givenSchema(schema), this.backend);
    return new DataFrame(this, { kind: 'local', table });
  }

  /** A DataFrame of a copy of `columns`: arrays or typed arrays of one length, by name. */
  fromColumns<Columns extends { readonly [Name in keyof Columns]: Iterable<unknown> }>(
    columns: Columns,
  ): DataFrame<RowOfColumns<Columns>> {
    const entries = namedEntriesArgument(columns, 'The columns');
    const table = failingHere(() => tableFromColumns(entries, this.backend.settings));
    return new DataFrame(this, { kind: 'local', table });
  }

  /** A DataFrame of an Arrow table, or of the bytes of an Arrow stream or file. */
  fromArrow<Row = unknown>(input: ArrowInput): DataFrame<Row> {
    return new DataFrame(this, arrowRelation(input));
  }

  /** The integers from `start` up to but not including `end`, in the column `id`. One argument is the end, from 0. */
  range(
    start: Whole | RangeOptions,
    end?: Whole | RangeOptions | null,
    step?: Whole | RangeOptions,
    numPartitions?: number,
  ): DataFrame<{ id: number }>;
  range(...given: unknown[]): DataFrame {
    const [first, second, by = 1] = byPosition('range', ['start', 'end', 'step', 'numPartitions'], given);
    const bounds = second == null ? [0, first, by] : [first ?? 0, second, by];
    const [start, end, step] = bounds.map((bound) => longArgument(bound, 'Each argument of range()'));
    return new DataFrame(this, { kind: 'range', start, end, step });
  }

  /**
   * The result of a SQL statement. A command takes effect at once. Values are bound, never spliced into the text, and
   * may be Columns, or DataFrames where a table stands. As a tagged template, each `${…}` is such a value.
   */
  sql<Row = unknown>(text: string, values?: SqlValues | null): DataFrame<Row>;
  sql<Row = unknown>(template: TemplateStringsArray, ...values: readonly LiteralValue[]): DataFrame<Row>;
  sql(text: unknown, ...values: readonly unknown[]): DataFrame {
    const relation = failingHere(() => this.backend.sql(...statementOf(text, values)));
    return new DataFrame(this, relation);
  }

  /** The view called `name`, as it is defined now. */
  table<Row = unknown>(name: string): DataFrame<Row> {
    return new DataFrame(this, viewRelation(this.backend, name));
  }

  private givenSchema(argument: unknown): GivenSchema {
    const [schema] = byPosition('createDataFrame', ['schema'], [argument]);
    if (schema == null) return undefined;
    return Array.isArray(schema) ? namesArgument(schema) : typeArgument(schema, this.backend.settings);
  }
}

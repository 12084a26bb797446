import type { Lenient } from '../functions/typing/lenient.js';
import { integerArgument, stringArgument } from '../lib/js/arguments.js';
import { opaque } from '../lib/js/classify.js';
import type { Relation, Slice } from '../lib/plan/relation.js';
import { parseMultipartName } from '../lib/sql/parse.js';
import type { StructType } from '../lib/types/data-type.js';
import { wrongArgument } from '../lib/errors/api.js';
import { noteBuilder } from '../lib/errors/call-trace.js';
import { type ArrowOptions, type ArrowOutput, collectArrow } from './arrow.js';
import type { Backend } from './backend.js';
import { firstCells } from './display/cells.js';
import { htmlTable } from './display/html-table.js';
import { outline } from './display/outline.js';
import { schemaTree } from './display/schema-tree.js';
import { type ShowOptions, showArguments } from './display/show-options.js';
import { gridText, verticalText } from './display/text-table.js';
import { type ActionOptions, perform, performSync } from './driver.js';
import { byPosition } from './keywords.js';
import {
  type CollectOptions,
  type Source,
  collectColumns,
  collectRows,
  countRows,
  iterateRows,
  sliced,
} from './results.js';
import type { Session } from './session.js';
import type { Collected } from './typing/collected.js';
import type { CollectedFrom } from './typing/unions.js';
import { DataFrameWriter } from './writer.js';

/** The arguments of `explain` by name. */
export interface ExplainOptions {
  readonly extended?: boolean;
  readonly mode?: 'analyze' | (string & {});
}

/** The methods of a {@link DataFrame} that run its query, describe it or name it. */
export abstract class DataFrameActions<Row, Exact> {
  declare protected readonly row?: Row;
  /**
   * The Session that made it.
   * @example range(1).sparkSession.sql('SELECT 1 + 1') // 2
   */
  readonly sparkSession: Session;
  /** @internal */
  relation: Relation;

  /** @internal */
  constructor(session: Session, relation: Relation) {
    this.sparkSession = session;
    this.relation = relation;
    noteBuilder(relation);
  }

  /** @internal */
  get backend(): Backend {
    return this.sparkSession.backend;
  }

  /** @internal */
  readonly [opaque] = true;

  /**
   * Writes the rows as files, or as a file's bytes.
   * @example read.json(await range(2).write.toBytes({ format: 'json' })) // ours: 0; 1
   */
  get write(): DataFrameWriter<Lenient<Row>> {
    return new DataFrameWriter(this);
  }

  /**
   * All the rows, as plain objects.
   * @example range(2).collect() // ours: [{"id":0},{"id":1}]
   */
  collect<const Options extends CollectOptions = object>(options?: Options): Promise<Collected<Row, Options, Exact>[]> {
    return perform((progress) => collectRows(this, progress, options), options) as never;
  }

  /**
   * Like {@link collect}, with no promise. In-process only.
   * @example range(2).collectSync() // ours: [{"id":0},{"id":1}]
   */
  collectSync<const Options extends CollectOptions = object>(options?: Options): Collected<Row, Options, Exact>[] {
    return performSync((progress) => collectRows(this, progress, options), options) as never;
  }

  /**
   * The first `count` rows.
   * @example range(9).take(1) // ours: [{"id":0}]
   */
  take<const Options extends CollectOptions = object>(
    count: number,
    options?: Options,
  ): Promise<Collected<Row, Options, Exact>[]> {
    return perform((progress) => collectRows(this.slice('limit', count), progress, options), options) as never;
  }

  /**
   * The last `count` rows.
   * @example range(9).tail(1) // ours: [{"id":8}]
   */
  tail<const Options extends CollectOptions = object>(
    count: number,
    options?: Options,
  ): Promise<Collected<Row, Options, Exact>[]> {
    return perform((progress) => collectRows(this.slice('tail', count), progress, options), options) as never;
  }

  /**
   * The first row, or `null` if there is none.
   * @example range(5, 9).first() // ours: {"id":5}
   */
  async first<const Options extends CollectOptions = object>(
    options?: Options,
  ): Promise<Collected<Row, Options, Exact> | null> {
    return (await this.take(1, options))[0] ?? null;
  }

  /**
   * With no count the same as {@link first}, and with one the same as {@link take}.
   * @example range(5, 9).head(1) // ours: [{"id":5}]
   */
  head(): Promise<Collected<Row, object, Exact> | null>;
  head<const Options extends CollectOptions = object>(
    count: number,
    options?: Options,
  ): Promise<Collected<Row, Options, Exact>[]>;
  // A union of DataFrames does not have the overload above. `ReturnType` and `Parameters` read the last.
  head<const Options extends CollectOptions = object, Self = unknown>(
    this: Self,
    count: number,
    options: Options | undefined,
  ): Promise<CollectedFrom<Self, Options>[]>;
  head(count: number, options?: CollectOptions): Promise<Collected<Row, object, Exact>[]>;
  head(count?: number, options?: CollectOptions): Promise<unknown> {
    return count === undefined ? this.first(options) : this.take(count, options);
  }

  /**
   * All the values, as an array for each column.
   * @example range(3).toColumns() // ours: {"id":[0,1,2]}
   */
  toColumns<const Options extends CollectOptions = object>(
    options?: Options,
  ): Promise<{ [Name in keyof Collected<Row, Options, Exact>]: Collected<Row, Options, Exact>[Name][] }> {
    return perform((progress) => collectColumns(this, progress, options), options) as never;
  }

  /**
   * All the rows as an Arrow table, or with `ipc` as Arrow's bytes.
   * @example fromArrow(await range(2).toArrow()) // ours: 0; 1
   */
  toArrow<const Options extends ArrowOptions = object>(options?: Options): Promise<ArrowOutput<Options>> {
    return perform((progress) => collectArrow(this, progress, options ?? {}), options) as never;
  }

  /**
   * The rows one by one, computed as they are asked for. `for await (const row of df)` does the same.
   * @example range(1e12).toLocalIterator().next() // ours: {"value":{"id":0},"done":false}
   */
  toLocalIterator<const Options extends CollectOptions = object>(
    options?: Options,
  ): AsyncGenerator<Collected<Row, Options, Exact>, void, undefined> {
    return iterateRows(this, options) as never;
  }

  [Symbol.asyncIterator](): AsyncGenerator<Collected<Row, object, Exact>, void, undefined> {
    return this.toLocalIterator();
  }

  /**
   * Calls `visit` with each row in turn, in this process, and waits for any promise that it gives.
   * @example range(5, 6).foreach((row) => console.log(`Row ${row.id}`)) // prints Row 5
   */
  async foreach<const Options extends CollectOptions = object>(
    visit: (row: Collected<Row, Options, Exact>) => unknown,
    options?: Options,
  ): Promise<void> {
    if (typeof visit !== 'function') throw wrongArgument('The argument of foreach()', 'a function', visit);
    for await (const row of this.toLocalIterator(options)) await visit(row);
  }

  /**
   * The number of rows.
   * @example range(3).count() // 3
   */
  count(options?: ActionOptions): Promise<number> {
    return perform((progress) => countRows(this, progress), options);
  }

  /**
   * Like {@link count}, with no promise. In-process only.
   * @example range(3).countSync() // ours: 3
   */
  countSync(options?: ActionOptions): number {
    return performSync((progress) => countRows(this, progress), options);
  }

  /**
   * Whether there is no row. It reads at most one.
   * @example range(0).isEmpty() // true
   */
  async isEmpty(options?: ActionOptions): Promise<boolean> {
    return (await perform((progress) => countRows(this.slice('limit', 1), progress), options)) === 0;
  }

  /**
   * Prints the first `count` rows, by default 20, as a table.
   * @param truncate The most characters of a cell: `true`, the default, is 20, and `false` is no limit.
   * @param vertical Gives each value a line of its own.
   * @example range(9).show({ n: 2, truncate: false }) // prints only showing top 2 rows
   */
  async show(
    count?: number | ShowOptions,
    truncate?: boolean | number | ShowOptions,
    vertical?: boolean | ShowOptions,
    options?: ActionOptions,
  ): Promise<void> {
    const shown = showArguments('show', [count, truncate, vertical], options);
    const cells = await perform((progress) => firstCells(this, progress, shown.count, shown.truncate), shown.action);
    console.log(shown.vertical ? verticalText(cells) : gridText(cells));
  }

  /**
   * Like {@link show}, with no promise. In-process only.
   * @example range(9).showSync(2) // prints only showing top 2 rows
   */
  showSync(
    count?: number | ShowOptions,
    truncate?: boolean | number | ShowOptions,
    vertical?: boolean | ShowOptions,
    options?: ActionOptions,
  ): void {
    const shown = showArguments('showSync', [count, truncate, vertical], options);
    const cells = performSync((progress) => firstCells(this, progress, shown.count, shown.truncate), shown.action);
    console.log(shown.vertical ? verticalText(cells) : gridText(cells));
  }

  /**
   * What {@link show} prints, as an HTML table whose text is escaped.
   * @example console.log(await fromColumns({ rule: ['a < b'] }).toHTML()) // prints <tr><td>a &lt; b</td></tr>
   */
  async toHTML(
    count?: number | Omit<ShowOptions, 'vertical'>,
    truncate?: boolean | number | Omit<ShowOptions, 'vertical'>,
    options?: ActionOptions,
  ): Promise<string> {
    const shown = showArguments('toHTML', [count, truncate], options);
    return htmlTable(
      await perform((progress) => firstCells(this, progress, shown.count, shown.truncate), shown.action),
    );
  }

  /**
   * The names, types and nullability of the columns. For a file it may read the file to find them.
   * @example String(await fromColumns({ id: [1], tag: ['x'] }).schema()) // ours: "struct<id:bigint,tag:string>"
   */
  schema(options?: ActionOptions): Promise<StructType> {
    return perform(() => this.backend.schema(this.relation), options);
  }

  /**
   * Like {@link schema}, with no promise. In-process only.
   * @example range(1).schemaSync().simpleString() // ours: "struct<id:bigint>"
   */
  schemaSync(): StructType {
    return performSync(() => this.backend.schema(this.relation));
  }

  /**
   * The names of the columns.
   * @example fromColumns({ id: [1], tag: ['x'] }).columns() // ["id","tag"]
   */
  async columns(options?: ActionOptions): Promise<string[]> {
    return (await this.schema(options)).fields.map(({ name }) => name);
  }

  /**
   * Each column's name and the text of its type.
   * @example fromColumns({ id: [1], tag: ['x'] }).dtypes() // [["id","bigint"],["tag","string"]]
   */
  async dtypes(options?: ActionOptions): Promise<[name: string, type: string][]> {
    return (await this.schema(options)).fields.map(({ name, dataType }) => [name, dataType.simpleString()]);
  }

  /**
   * Prints the schema as a tree, at most `levels` deep.
   * @example range(1).printSchema() // prints |-- id: long (nullable = false)
   */
  async printSchema(levels?: number | { readonly level?: number }, options?: ActionOptions): Promise<void> {
    const [level = 0] = byPosition('printSchema', ['level'], [levels]);
    console.log(schemaTree(await this.schema(options), integerArgument(level, 'The number of levels')));
  }

  /**
   * Prints the physical plan. The mode `'analyze'` runs the query, and adds each operator's estimated and real rows, time,
   * memory and spilled bytes. PySpark's other modes and `extended` change nothing.
   * @example range(9).where('id > 4').explain({ mode: 'analyze' }) // varies
   */
  async explain(
    ...form: [extended?: boolean | string | ExplainOptions | null, mode?: string | ExplainOptions]
  ): Promise<void> {
    const isAnalyzed = byPosition('explain', ['extended', 'mode'], form).some(
      (mode) => typeof mode === 'string' && mode.toLowerCase() === 'analyze',
    );
    console.log(await perform(() => this.backend.explain(this.relation, isAnalyzed)));
  }

  /**
   * Lets SQL and `table()` reach the query by `name`. It fails if the name is taken.
   * @example const spark = new Session();
   *   spark.range(2).createTempView('numbers');
   *   spark.sql('SELECT * FROM numbers') // ours: 0; 1
   */
  createTempView(name: string): void {
    this.createView(name, false, false);
  }

  /**
   * Like {@link createTempView}, replacing any view of that name.
   * @example const spark = new Session();
   *   spark.range(2).createOrReplaceTempView('numbers');
   *   spark.sql('SELECT * FROM numbers') // ours: 0; 1
   */
  createOrReplaceTempView(name: string): void {
    this.createView(name, false, true);
  }

  /**
   * Like {@link createTempView}, under `global_temp.name`.
   * @example const spark = new Session();
   *   spark.range(2).createGlobalTempView('numbers');
   *   spark.sql('SELECT * FROM global_temp.numbers') // ours: 0; 1
   */
  createGlobalTempView(name: string): void {
    this.createView(name, true, false);
  }

  /**
   * Like {@link createGlobalTempView}, replacing any view of that name.
   * @example const spark = new Session();
   *   spark.range(2).createOrReplaceGlobalTempView('numbers');
   *   spark.sql('SELECT * FROM global_temp.numbers') // ours: 0; 1
   */
  createOrReplaceGlobalTempView(name: string): void {
    this.createView(name, true, true);
  }

  /**
   * The query's source and its last steps. It runs nothing.
   * @example range(9).where('id > 4').toString() // ours: "DataFrame[range(0, 9, 1)] → filter"
   */
  toString(): string {
    return outline(this.relation);
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }

  private slice(kind: Slice['kind'], count: number): Source {
    return { backend: this.backend, relation: sliced(this.relation, kind, count) };
  }

  private createView(name: string, global: boolean, replace: boolean): void {
    const parts = parseMultipartName(stringArgument(name, "A view's name"));
    if (parts.length > 1) throw wrongArgument("A view's name", 'a name of one part', name);
    this.backend.createView({ name: parts[0], global }, this.relation, replace);
  }
}

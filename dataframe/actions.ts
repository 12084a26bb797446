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
import { DataFrameWriter } from './writer.js';

/** The methods of a {@link DataFrame} that run its query, describe it or name it. */
export abstract class DataFrameActions<out Row> {
  declare protected readonly row?: Row;
  /** The Session that made it. */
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

  /** Writes the rows as files, or as a file's bytes. */
  get write(): DataFrameWriter<Row> {
    return new DataFrameWriter(this);
  }

  /** All the rows, as plain objects. */
  collect<const Options extends CollectOptions = object>(options?: Options): Promise<Collected<Row, Options>[]> {
    return perform((progress) => collectRows(this, progress, options), options) as never;
  }

  /** Like {@link collect}, with no promise. In-process only. */
  collectSync<const Options extends CollectOptions = object>(options?: Options): Collected<Row, Options>[] {
    return performSync((progress) => collectRows(this, progress, options), options) as never;
  }

  /** The first `count` rows. */
  take<const Options extends CollectOptions = object>(
    count: number,
    options?: Options,
  ): Promise<Collected<Row, Options>[]> {
    return perform((progress) => collectRows(this.slice('limit', count), progress, options), options) as never;
  }

  /** The last `count` rows. */
  tail<const Options extends CollectOptions = object>(
    count: number,
    options?: Options,
  ): Promise<Collected<Row, Options>[]> {
    return perform((progress) => collectRows(this.slice('tail', count), progress, options), options) as never;
  }

  /** The first row, or `null` if there is none. */
  async first<const Options extends CollectOptions = object>(
    options?: Options,
  ): Promise<Collected<Row, Options> | null> {
    return (await this.take(1, options))[0] ?? null;
  }

  /** With no count the same as {@link first}, and with one the same as {@link take}. */
  head(): Promise<Collected<Row> | null>;
  head<const Options extends CollectOptions = object>(
    count: number,
    options?: Options,
  ): Promise<Collected<Row, Options>[]>;
  head(count?: number, options?: CollectOptions): Promise<unknown> {
    return count === undefined ? this.first(options) : this.take(count, options);
  }

  /** All the values, as an array for each column. */
  toColumns<const Options extends CollectOptions = object>(
    options?: Options,
  ): Promise<{ [Name in keyof Collected<Row, Options>]: Collected<Row, Options>[Name][] }> {
    return perform((progress) => collectColumns(this, progress, options), options) as never;
  }

  /** All the rows as an Arrow table, or with `ipc` as Arrow's bytes. */
  toArrow<const Options extends ArrowOptions = object>(options?: Options): Promise<ArrowOutput<Options>> {
    return perform((progress) => collectArrow(this, progress, options ?? {}), options) as never;
  }

  /** The rows one by one, computed as they are asked for. `for await (const row of df)` does the same. */
  toLocalIterator<const Options extends CollectOptions = object>(
    options?: Options,
  ): AsyncGenerator<Collected<Row, Options>, void, undefined> {
    return iterateRows(this, options) as never;
  }

  [Symbol.asyncIterator](): AsyncGenerator<Collected<Row>, void, undefined> {
    return this.toLocalIterator();
  }

  /** Calls `visit` with each row in turn, in this process, and waits for any promise that it gives. */
  async foreach<const Options extends CollectOptions = object>(
    visit: (row: Collected<Row, Options>) => unknown,
    options?: Options,
  ): Promise<void> {
    if (typeof visit !== 'function') throw wrongArgument('The argument of foreach()', 'a function', visit);
    for await (const row of this.toLocalIterator(options)) await visit(row);
  }

  /** The number of rows. */
  count(options?: ActionOptions): Promise<number> {
    return perform((progress) => countRows(this, progress), options);
  }

  /** Like {@link count}, with no promise. In-process only. */
  countSync(options?: ActionOptions): number {
    return performSync((progress) => countRows(this, progress), options);
  }

  /** Whether there is no row. It reads at most one. */
  async isEmpty(options?: ActionOptions): Promise<boolean> {
    return (await perform((progress) => countRows(this.slice('limit', 1), progress), options)) === 0;
  }

  /**
   * Prints the first `count` rows, by default 20, as a table.
   * @param truncate The most characters of a cell: `true`, the default, is 20, and `false` is no limit.
   * @param vertical Gives each value a line of its own.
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

  /** Like {@link show}, with no promise. In-process only. */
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

  /** What {@link show} prints, as an HTML table whose text is escaped. */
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

  /** The names, types and nullability of the columns. For a file it may read the file to find them. */
  schema(options?: ActionOptions): Promise<StructType> {
    return perform(() => this.backend.schema(this.relation), options);
  }

  /** Like {@link schema}, with no promise. In-process only. */
  schemaSync(): StructType {
    return performSync(() => this.backend.schema(this.relation));
  }

  /** The names of the columns. */
  async columns(options?: ActionOptions): Promise<string[]> {
    return (await this.schema(options)).fields.map(({ name }) => name);
  }

  /** Each column's name and the text of its type. */
  async dtypes(options?: ActionOptions): Promise<[name: string, type: string][]> {
    return (await this.schema(options)).fields.map(({ name, dataType }) => [name, dataType.simpleString()]);
  }

  /** Prints the schema as a tree, at most `levels` deep. */
  async printSchema(levels?: number | { readonly level?: number }, options?: ActionOptions): Promise<void> {
    const [level = 0] = byPosition('printSchema', ['level'], [levels]);
    console.log(schemaTree(await this.schema(options), integerArgument(level, 'The number of levels')));
  }

  /**
   * Prints the physical plan. The mode `'analyze'` runs the query, and adds each operator's estimated and real rows, time,
   * memory and spilled bytes. PySpark's other modes and `extended` change nothing.
   */
  async explain(...form: [extended?: boolean | string | null, mode?: string]): Promise<void> {
    const isAnalyzed = form.some((mode) => typeof mode === 'string' && mode.toLowerCase() === 'analyze');
    console.log(await perform(() => this.backend.explain(this.relation, isAnalyzed)));
  }

  /** Lets SQL and `table()` reach the query by `name`. It fails if the name is taken. */
  createTempView(name: string): void {
    this.createView(name, false, false);
  }

  /** Like {@link createTempView}, replacing any view of that name. */
  createOrReplaceTempView(name: string): void {
    this.createView(name, false, true);
  }

  /** Like {@link createTempView}, under `global_temp.name`. */
  createGlobalTempView(name: string): void {
    this.createView(name, true, false);
  }

  /** Like {@link createGlobalTempView}, replacing any view of that name. */
  createOrReplaceGlobalTempView(name: string): void {
    this.createView(name, true, true);
  }

  /** The query's source and its last steps. It runs nothing. */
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

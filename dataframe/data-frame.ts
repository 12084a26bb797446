import { Column } from '../functions/column.js';
import { columnList, namedColumn, schemaArgument } from '../functions/inputs.js';
import type { OutputName } from '../functions/typing/names.js';
import type { NamesOf, RowOf } from '../functions/typing/row.js';
import type { Fixed } from '../functions/typing/rules.js';
import { wrongArgument } from '../lib/errors/api.js';
import { invalidArgument } from '../lib/errors/general.js';
import {
  arrayArgument,
  booleanArgument,
  functionArgument,
  namesArgument,
  stringArgument,
} from '../lib/js/arguments.js';
import type { Relation, SetOperation } from '../lib/plan/relation.js';
import type { StructType } from '../lib/types/data-type.js';
import * as build from './build/columns.js';
import { joined } from './build/joins.js';
import { type Simple, filled, replaced, withoutNulls } from './build/missing-values.js';
import { type Aggregates, GroupedData } from './grouped-data.js';
import { byPosition } from './keywords.js';
import { DataFrameNaFunctions, type FilledNames, type Fillers, type Replacements } from './na.js';
import { DataFrameSubsets } from './subsets.js';
import { DataFrameStatFunctions } from './stat.js';
import type {
  AliasesIn,
  Checked,
  ColumnList,
  Computable,
  EachChecked,
  EachComputable,
  EachOffered,
  Inferring,
  Name,
  NameIn,
  NameList,
} from './typing/checks.js';
import type { HowOf, JoinKeys, JoinOn, JoinType, KeysOf, KnownHow } from './typing/joins.js';
import type {
  AllIn,
  Argument,
  CheckedAt,
  DropArgument,
  DropHow,
  DropThreshold,
  Keyword,
  SubsetOf,
} from './typing/keywords.js';
import type * as Frame from './typing/frames.js';
import type { Refined } from './typing/refined.js';
import type * as After from './typing/steps.js';
import type { EachFilled, RefinementOf, Unchecked } from './typing/unions.js';

type Keys = readonly (ColumnList | number)[];

/** The arguments of {@link DataFrame.unpivot} by name. */
export interface UnpivotOptions {
  readonly ids: ColumnList;
  readonly values?: ColumnList | null;
  readonly variableColumnName: string;
  readonly valueColumnName: string;
}

/**
 * A table that is described now and computed when an action asks for it. Transformations give a new DataFrame.
 * Plain `DataFrame` is the type of any DataFrame, and accepts any column name.
 * @typeParam Row The type of its rows.
 * @typeParam Earlier Columns of earlier steps, by which it can still be filtered and sorted.
 * @typeParam Refinement What more is known of the rows that actions give. It has no say in assignments.
 */
export class DataFrame<
  // eslint-disable-next-line @typescript-eslint/ban-ts-comment -- It goes into the declarations, for compilers of any version.
  /** @ts-ignore The compiler cannot see through the conditional types in the methods' signatures. */
  out Row = unknown,
  // eslint-disable-next-line @typescript-eslint/ban-ts-comment -- As above.
  /** @ts-ignore As above. */
  in Earlier = never,
  // eslint-disable-next-line @typescript-eslint/ban-ts-comment -- As above.
  /** @ts-ignore As above. */
  out Refinement extends Refined = Refined,
> extends DataFrameSubsets<Row, Earlier, Refinement> {
  /** @internal The type of the result exists only in the compiler, so it fits whatever a method declares. */
  derive(relation: Relation): never {
    return new DataFrame(this.sparkSession, relation) as never;
  }

  /**
   * This DataFrame's column, as opposed to one of the same name on the other side of a join.
   * @example const df = range(2);
   *   df.select(df.col('id').plus(1)) // ours: 1; 2
   */
  col<const Path extends Name>(name: Checked<Path, Row>): Column<OutputName<Path>, never, After.FrameRule<Row, Path>> {
    return new Column(namedColumn(stringArgument(name, "A column's name"), this.identity));
  }

  /**
   * The columns whose whole names match a regular expression, which stands in backquotes.
   * @example const df = fromColumns({ q1: [3], q2: [4], year: [2031] });
   *   df.select(df.colRegex('`q.`')) // ours: (3, 4)
   */
  colRegex(pattern: string): Column<string, never> {
    return new Column(build.columnsMatching(this.identity, pattern));
  }

  /**
   * A hidden column of the source, such as a file's `_metadata`.
   * @example const df = read.text(new File(['tea'], 'list.txt'));
   *   df.select(df.metadataColumn('_metadata').getField('file_size')) // ours: 3
   */
  metadataColumn(name: string): Column<string, never> {
    return new Column(namedColumn(stringArgument(name, "A column's name"), this.identity));
  }

  /**
   * The one value of a query of one column and at most one row, as a Column of another query.
   * @example range(4).where(col('id').gt(range(4).agg(F.avg('id')).scalar())) // 2; 3
   */
  scalar(): Column<string, never, Fixed<([keyof Row] extends [never] ? unknown : Row[keyof Row]) | null>> {
    return new Column({ kind: 'subquery', form: 'scalar', query: this.relation });
  }

  /**
   * Whether the query has any row, as a Column of another query.
   * @example range(1).select(range(0).exists()) // false
   */
  exists(): Column<string, never, Fixed<boolean>> {
    return new Column({ kind: 'subquery', form: 'exists', query: this.relation });
  }

  /**
   * These columns and no others.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).select('shop', col('qty').multiply(10)) // (a, 10); (a, 20); (b, 50)
   */
  select<const Given extends readonly ColumnList[]>(
    ...columns: EachComputable<Given, Row, AliasesIn<Given[number]>>
  ): Frame.Selected<Row, Earlier, Refinement, Given[number]> {
    return this.derive({ kind: 'project', input: this.relation, columns: columnList(columns, 'select') });
  }

  /**
   * Like {@link select}, with each column as SQL text.
   * @example range(2).selectExpr('id', 'id + 10 AS next') // (0, 10); (1, 11)
   */
  selectExpr(...expressions: readonly (string | readonly string[])[]): DataFrame {
    return this.derive({ kind: 'project', input: this.relation, columns: build.sqlTexts(expressions) });
  }

  /**
   * Adds a column at the end, or replaces the one of that name.
   * @example range(2).withColumn('next', col('id').plus(10)) // (0, 10); (1, 11)
   */
  withColumn<const Added extends string, Given extends Column>(
    name: Added,
    column: Computable<Given, Row>,
  ): Frame.WithColumns<Row, Earlier, Refinement, Record<Added, Given>> {
    return this.derive(build.withColumns(this.relation, new Map([[name, column]])));
  }

  /**
   * Adds or replaces several columns, given by name.
   * @example range(1).withColumns({ a: lit('x'), b: col('id').plus(1) }) // (0, x, 1)
   */
  withColumns<const Given extends Readonly<Record<string, Column>>>(columns: {
    [Added in keyof Given]: Computable<Given[Added], Row, Exclude<keyof Given, Added>>;
  }): Frame.WithColumns<Row, Earlier, Refinement, Given> {
    return this.derive(build.withColumns(this.relation, columns));
  }

  /**
   * Adds a column at the end that numbers the rows from 0, in their order and with no gaps. Since Spark 4.2.
   * @example fromColumns({ item: ['tea', 'rice'] }).orderBy('item').zipWithIndex() // (rice, 0); (tea, 1)
   */
  zipWithIndex<const Added extends string = 'index'>(
    name: Added = 'index' as Added,
  ): Frame.WithColumns<Row, Earlier, Refinement, Record<Added, Column<Added, never, Fixed<number>>>> {
    return this.derive(build.numbered(this.relation, name));
  }

  /**
   * Renames a column. It does nothing if there is none of that name.
   * @example range(1).withColumnRenamed('id', 'key').columns() // ["key"]
   */
  withColumnRenamed<const From extends Name, const To extends string>(
    existing: Inferring<From, From | NameIn<Row>>,
    name: To,
  ): Frame.Renamed<Row, Earlier, Refinement, From, To> {
    return this.derive(build.renamed(this.relation, new Map([[existing, name]])));
  }

  /**
   * Renames columns, one after the other, given the new names by the old.
   * @example fromColumns({ id: [1], tag: ['x'] }).withColumnsRenamed({ id: 'key', tag: 'label' }).columns() // ["key","label"]
   */
  withColumnsRenamed<const Renames extends Readonly<Record<string, string>>>(
    names: Renames,
  ): Frame.EachRenamed<Row, Earlier, Refinement, Renames> {
    return this.derive(build.renamed(this.relation, names));
  }

  /**
   * Replaces what the schema keeps about a column.
   * @example range(1).withMetadata('id', { unit: 'kg' }).schemaSync().fields.map((field) => field.metadata) // ours: [{"unit":"kg"}]
   */
  withMetadata<const Given extends Name>(
    name: Checked<Given, Row>,
    metadata: Readonly<Record<string, unknown>>,
  ): DataFrame<Row, Earlier, Refinement> {
    return this.derive(build.withMetadata(this.relation, name, metadata));
  }

  /**
   * Leaves out some columns. Those that are not there are ignored.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).drop('shop') // 1; 2; 5
   */
  drop<const Given extends readonly ColumnList[]>(
    ...columns: EachOffered<Given, Row>
  ): Frame.Dropped<Row, Earlier, Refinement, Given> {
    return this.derive(build.dropped(this.relation, columns));
  }

  /**
   * Renames all the columns, in order.
   * @example fromColumns({ id: [1], tag: ['x'] }).toDF('key', 'label').columns() // ["key","label"]
   */
  toDF<const Given extends readonly (string | readonly string[])[]>(
    ...names: Given
  ): DataFrame<Given extends readonly [] ? Row : RowOf<After.NamedAll<Given[number]>>, Earlier | NamesOf<Row>> {
    return this.derive(
      names.length > 0 ? { kind: 'renameAll', input: this.relation, names: namesArgument(names) } : this.relation,
    );
  }

  /**
   * Picks, orders and casts the columns by name to match a schema. A type argument gives the row type, and with no
   * schema that is all it does: nothing checks it.
   * @example fromColumns({ id: [1], tag: ['x'] }).to('tag STRING, id DOUBLE') // ours: (x, 1.0)
   */
  to<const Schema extends string>(schema: Schema): DataFrame<After.RowOfSchema<Schema>>;
  to<Narrowed = unknown>(schema?: string | StructType): DataFrame<Narrowed>;
  to(schema?: unknown): DataFrame {
    const input = this.relation;
    return this.derive(
      schema === undefined
        ? input
        : { kind: 'toSchema', input, schema: schemaArgument(schema, this.sparkSession.backend.settings) },
    );
  }

  /**
   * Gives the DataFrame a name, by which `col('name.column')` tells its columns from another's.
   * @example range(2).alias('r').select('r.id') // 0; 1
   */
  alias<const Alias extends string>(name: Alias): Frame.Aliased<Row, Earlier, Refinement, Alias> {
    return this.derive({ kind: 'alias', input: this.relation, name: stringArgument(name, 'An alias') });
  }

  /**
   * The same as {@link alias}.
   * @example range(2).as('r').select('r.id') // 0; 1
   */
  as<const Alias extends string>(name: Alias): Frame.Aliased<Row, Earlier, Refinement, Alias> {
    return this.alias(name);
  }

  /**
   * Calls `step` with this DataFrame and `args`, so that a helper fits in a chain.
   * @example range(2).transform((df) => df.where('id > 0')) // 1
   */
  transform<Result extends DataFrame, Args extends unknown[], Self = unknown>(
    this: Self,
    step: (frame: DataFrame<Row, Earlier, RefinementOf<NoInfer<Self>>>, ...args: Args) => Result,
    ...args: Args
  ): Result {
    const result = functionArgument(step, 'The argument of transform()')(this as never, ...args);
    if (!(result instanceof DataFrame))
      throw wrongArgument("The result of transform()'s function", 'a DataFrame', result);
    return result as never;
  }

  /**
   * Groups the rows that agree in some keys. A number is a column's position, from 1.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).groupBy('shop').agg(F.sum('qty')).orderBy('shop') // (a, 3); (b, 5)
   */
  groupBy<const Given extends Keys>(
    ...keys: EachChecked<Given, Row>
  ): Frame.Groups<Row, Earlier, Refinement, Given[number]> {
    return new GroupedData(this, { kind: 'keys', keys: columnList(keys, 'groupBy', true) });
  }

  /**
   * The same as {@link groupBy}.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).groupby('shop').agg(F.sum('qty')).orderBy('shop') // (a, 3); (b, 5)
   */
  groupby<const Given extends Keys>(
    ...keys: EachChecked<Given, Row>
  ): Frame.Groups<Row, Earlier, Refinement, Given[number]> {
    return this.groupBy<Given>(...keys);
  }

  /**
   * Groups by all the keys, then by all but the last, and so on down to none. A key that is left out is NULL.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).rollup('shop').sum('qty').orderBy('shop') // (NULL, 8); (a, 3); (b, 5)
   */
  rollup<const Given extends Keys>(
    ...keys: EachChecked<Given, Row>
  ): Frame.GroupSets<Row, Earlier, Refinement, Given[number]> {
    return new GroupedData(this, { kind: 'rollup', keys: columnList(keys, 'rollup', true) });
  }

  /**
   * Groups by every subset of the keys. A key that is left out is NULL.
   * @example fromColumns({ id: [1], tag: ['x'] }).cube('id', 'tag').count().orderBy('id', 'tag') // (NULL, NULL, 1); (NULL, x, 1); (1, NULL, 1); (1, x, 1)
   */
  cube<const Given extends Keys>(
    ...keys: EachChecked<Given, Row>
  ): Frame.GroupSets<Row, Earlier, Refinement, Given[number]> {
    return new GroupedData(this, { kind: 'cube', keys: columnList(keys, 'cube', true) });
  }

  /**
   * Groups by each of `sets`, which are subsets of the `keys`. A key that is left out is NULL.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).groupingSets([['shop'], []], 'shop').count().orderBy('shop') // (NULL, 3); (a, 2); (b, 1)
   */
  groupingSets<const Given extends Keys>(
    sets: readonly ColumnList[],
    ...keys: EachChecked<Given, Row>
  ): Frame.GroupSets<Row, Earlier, Refinement, Given[number]> {
    const each = arrayArgument(sets, 'The grouping sets').map((set) => columnList([set], 'groupingSets'));
    return new GroupedData(this, { kind: 'sets', keys: columnList(keys, 'groupingSets'), sets: each });
  }

  /**
   * One row of aggregates over all the rows.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).agg(F.min('qty'), F.max('qty')) // (1, 5)
   */
  agg<const Given extends readonly Aggregates[]>(
    ...aggregates: EachComputable<Given, Row, AliasesIn<Given[number]>>
  ): Frame.Selected<Row, Earlier, Refinement, Given[number]> {
    return new GroupedData(this, { kind: 'keys', keys: [] }).agg(...(aggregates as readonly Column[])) as never;
  }

  /**
   * Pairs each row with the rows of `other` that match it.
   * @param on Names of columns that both have, which then appear once; or conditions. With neither, all rows match.
   * @param how `inner` by default.
   * @example range(2).join(fromColumns({ id: [1], tag: ['x'] }), 'id', 'left').orderBy('id') // (0, NULL); (1, x)
   */
  join<
    Other,
    const On extends JoinOn = JoinOn,
    const How extends JoinType = JoinType,
    Theirs extends Refined = Refined,
  >(
    other: DataFrame<Other, never, Theirs>,
    on?: JoinKeys<On, Row, Other> | null,
    how?: KnownHow<How> | null,
  ): Frame.Joined<Row, Earlier, Refinement, Other, Theirs, KeysOf<On>, HowOf<On, How>> {
    const [keys, type] = byPosition('join', ['on', 'how'], [on, how]);
    return this.derive(joined(this.relation, this.relationOf(other), keys, type));
  }

  /**
   * Pairs each row with every row of `other`.
   * @example range(2).crossJoin(fromColumns({ size: ['S'] })) // (0, S); (1, S)
   */
  crossJoin<Other, Theirs extends Refined = Refined>(
    other: DataFrame<Other, never, Theirs>,
  ): Frame.Joined<Row, Earlier, Refinement, Other, Theirs, never, 'cross'> {
    return this.derive(joined(this.relation, this.relationOf(other), undefined, 'cross'));
  }

  /**
   * Like {@link join}, but `other` is computed for each row, whose columns it reaches with `Column.outer()`.
   * @example range(2).lateralJoin(range(1).toDF('n').select(col('id').outer().plus(10))) // (0, 10); (1, 11)
   */
  lateralJoin<
    Other,
    const On extends JoinOn<Column> = never,
    const How extends JoinType = JoinType,
    Theirs extends Refined = Refined,
  >(
    other: DataFrame<Other, never, Theirs>,
    on?: JoinKeys<On, Row, Other> | null,
    how?: KnownHow<How> | null,
  ): Frame.Joined<Row, Earlier, Refinement, Other, Theirs, never, HowOf<On, How>> {
    const [condition, type] = byPosition('lateralJoin', ['on', 'how'], [on, how]);
    return this.derive({ ...joined(this.relation, this.relationOf(other), condition, type), lateral: true });
  }

  /**
   * The rows of both, repeats included. Columns are matched by position.
   * @example range(2).union(range(1)) // 0; 1; 0
   */
  union<Other, Theirs extends Refined = Refined>(
    other: DataFrame<Other, never, Theirs>,
  ): Frame.United<Row, Earlier, Refinement, Other, Theirs> {
    return this.combine('union', other, { all: true });
  }

  /**
   * The same as {@link union}.
   * @example range(2).unionAll(range(1)) // 0; 1; 0
   */
  unionAll<Other, Theirs extends Refined = Refined>(
    other: DataFrame<Other, never, Theirs>,
  ): Frame.United<Row, Earlier, Refinement, Other, Theirs> {
    return this.union(other);
  }

  /**
   * Like {@link union}, matching columns by name. With `allowMissingColumns`, one that a side lacks is NULL there.
   * @example fromColumns({ id: [1], tag: ['x'] }).unionByName(range(1), true) // (1, x); (0, NULL)
   */
  unionByName<Other, const Allow extends boolean = false, Theirs extends Refined = Refined>(
    other: DataFrame<Other, never, Theirs>,
    allowMissingColumns?: Allow | { readonly allowMissingColumns?: Allow },
  ): Frame.UnitedByName<Row, Earlier, Refinement, Other, Theirs, Allow> {
    const [given] = byPosition('unionByName', ['allowMissingColumns'], [allowMissingColumns]);
    const allow = booleanArgument(given ?? false, 'allowMissingColumns');
    return this.combine('union', other, { all: true, byName: true, allowMissingColumns: allow });
  }

  /**
   * The distinct rows that are in both.
   * @example fromColumns({ n: [1, 1, 2] }).intersect(fromColumns({ n: [1, 3] })) // 1
   */
  intersect(other: DataFrame): DataFrame<Row, Earlier, Refinement> {
    return this.combine('intersect', other, { all: false });
  }

  /**
   * The rows that are in both, as many times as the side with fewer has them.
   * @example fromColumns({ n: [1, 1, 2] }).intersectAll(fromColumns({ n: [1, 1, 2] })).orderBy('n') // 1; 1; 2
   */
  intersectAll(other: DataFrame): DataFrame<Row, Earlier, Refinement> {
    return this.combine('intersect', other, { all: true });
  }

  /**
   * The distinct rows that `other` does not have.
   * @example fromColumns({ n: [1, 1, 2] }).subtract(fromColumns({ n: [1, 3] })) // 2
   */
  subtract(other: DataFrame): DataFrame<Row, Earlier, Refinement> {
    return this.combine('except', other, { all: false });
  }

  /**
   * The rows that are left when each row of `other` removes one that equals it.
   * @example fromColumns({ n: [1, 1, 2] }).exceptAll(fromColumns({ n: [1, 3] })).orderBy('n') // 1; 2
   */
  exceptAll(other: DataFrame): DataFrame<Row, Earlier, Refinement> {
    return this.combine('except', other, { all: true });
  }

  /**
   * Turns columns into rows: each of `values` gives a row with the `ids`, its name and its value.
   * @param values `null` stands for all the columns but the `ids`.
   * @example fromColumns({ id: [1], q1: [3], q2: [4] }).unpivot('id', ['q1', 'q2'], 'quarter', 'qty') // (1, q1, 3); (1, q2, 4)
   */
  unpivot<
    const Ids extends ColumnList | UnpivotOptions,
    const Values extends ColumnList,
    const Label extends string,
    const Value extends string,
  >(
    ids: CheckedAt<Ids, 'ids' | 'values', Row>,
    values?: Checked<Values, Row> | null,
    variableColumnName?: Label,
    valueColumnName?: Value,
  ): Frame.Unpivoted<
    Row,
    Refinement,
    Argument<Ids, 'ids'>,
    Keyword<Ids, 'variableColumnName', Label> & string,
    Keyword<Ids, 'valueColumnName', Value> & string
  > {
    const names = ['ids', 'values', 'variableColumnName', 'valueColumnName'];
    const [kept, turned, label, value] = byPosition('unpivot', names, [
      ids,
      values,
      variableColumnName,
      valueColumnName,
    ]);
    return this.derive(build.unpivoted(this.relation, kept, turned, label, value));
  }

  /**
   * The same as {@link unpivot}.
   * @example fromColumns({ id: [1], q1: [3], q2: [4] }).melt('id', ['q1', 'q2'], 'quarter', 'qty') // (1, q1, 3); (1, q2, 4)
   */
  get melt(): this['unpivot'] {
    return this.unpivot;
  }

  /**
   * Swaps rows and columns. The values of `index`, by default the first column, name the new columns.
   * @example fromColumns({ shop: ['a', 'b'], qty: [3, 5] }).transpose() // (qty, 3, 5)
   */
  transpose<const Index extends Name | Column | { readonly indexColumn?: Name | Column } = never>(
    index?: CheckedAt<Index, 'indexColumn', Row> | null,
  ): DataFrame {
    const [given] = byPosition('transpose', ['indexColumn'], [index]);
    const [column] = given == null ? [] : columnList([given], 'transpose');
    return this.derive({ kind: 'transpose', input: this.relation, index: column });
  }

  /**
   * Each row as JSON text, in the column `value`.
   * @example fromColumns({ id: [1], tag: ['x'] }).toJSON() // ours: {"id":1,"tag":"x"}
   */
  toJSON(): DataFrame<{ value: string }> {
    return this.selectExpr('to_json(struct(*)) AS value') as never;
  }

  /**
   * The count, mean, standard deviation, least and greatest value of some columns, or of all of numbers or text.
   * @example range(3).describe() // (count, 3); (mean, 1.0); (stddev, 1.0); (min, 0); (max, 2)
   */
  describe<const Given extends readonly NameList[]>(
    ...columns: EachChecked<Given, Row>
  ): DataFrame<Record<string, string | null>> {
    const statistics = ['count', 'mean', 'stddev', 'min', 'max'];
    return this.derive({ kind: 'summary', input: this.relation, statistics, names: namesArgument(columns) });
  }

  /**
   * Like {@link describe}, with the quartiles too, or only the `statistics` named, such as `'max'` or `'90%'`.
   * @example range(5).summary('min', '50%') // (min, 0); (50%, 2)
   */
  summary(...statistics: readonly (string | readonly string[])[]): DataFrame<Record<string, string | null>> {
    return this.derive({ kind: 'summary', input: this.relation, statistics: namesArgument(statistics) });
  }

  /**
   * The methods for missing values.
   * @example fromColumns({ a: [1, null], b: ['x', null] }).na.drop() // (1, x)
   */
  get na(): DataFrameNaFunctions<Row, Earlier, Refinement> {
    return new DataFrameNaFunctions(this);
  }

  /**
   * Puts `value` in place of NULL and NaN in the columns whose type suits it, or a value for each named column.
   * @example fromColumns({ a: [1, null], b: ['x', null] }).fillna({ a: 0, b: '?' }) // (1, x); (0, ?)
   */
  fillna<const Subset extends SubsetOf = never>(
    value: Simple,
    subset?: CheckedAt<Subset, 'subset', Row> | null,
  ): DataFrame<Row, Earlier, Refinement>;
  // A union of DataFrames has only this overload.
  fillna<Self, const Values extends Fillers = Record<string, Simple>>(
    this: Self,
    value: Simple | Unchecked<Self, Values>,
    subset?: Unchecked<Self, SubsetOf> | null,
  ): EachFilled<Self, Values>;
  fillna<const Values extends Fillers>(
    values: Values & AllIn<FilledNames<Values>, Row>,
  ): Frame.Filled<Row, Earlier, Refinement, Values>;
  fillna(value: unknown, subset?: unknown): unknown {
    return this.derive(filled(this.relation, value, byPosition('fillna', ['subset'], [subset])[0]));
  }

  /**
   * Leaves out the rows in which `any` or `all` of the columns, or of `subset`, are NULL or NaN.
   * @param threshold In place of `how`: the fewest values that a row must have.
   * @example fromColumns({ a: [1, null], b: ['x', null] }).dropna() // (1, x)
   */
  dropna<
    const Subset extends NameList = never,
    const How extends DropHow = DropHow,
    const Threshold extends DropThreshold = DropThreshold,
  >(
    how?: DropArgument<How, Row>,
    threshold?: DropArgument<Threshold, Row>,
    subset?: Checked<Subset, Row> | null,
  ): Frame.Complete<Row, Earlier, Refinement, How, Threshold, Subset> {
    const [quantifier, least, names] = byPosition('dropna', ['how', 'thresh', 'subset'], [how, threshold, subset]);
    return this.derive(withoutNulls(this.relation, quantifier, least, names));
  }

  /**
   * Replaces a value, each of a list, or each key of an object or a Map, in the columns whose type suits it.
   * @example fromColumns({ a: [1, null], b: ['x', null] }).replace('x', 'y') // (1, y); (NULL, NULL)
   */
  replace<With extends Simple | null = never, const Subset extends SubsetOf = never>(
    from: Simple | readonly Simple[] | Replacements<With>,
    to?:
      | With
      | readonly With[]
      | { readonly value?: With | readonly With[]; readonly subset?: Checked<Subset, Row> | null },
    subset?: CheckedAt<Subset, 'subset', Row> | null,
  ): Frame.Replaced<Row, Earlier, Refinement, With> {
    const [value, names] = byPosition('replace', ['value', 'subset'], [to, subset]);
    return this.derive(replaced(this.relation, from, value, names));
  }

  /**
   * The methods for statistics.
   * @example fromColumns({ x: [1, 2, 3], y: [2, 4, 6] }).stat.cov('x', 'y') // 2
   */
  get stat(): DataFrameStatFunctions<Row, Earlier, Refinement> {
    return new DataFrameStatFunctions(this);
  }

  /**
   * The same as {@link DataFrameStatFunctions.corr}.
   * @example fromColumns({ x: [1, 2, 3], y: [2, 4, 6] }).corr('x', 'y') // 1
   */
  get corr(): DataFrameStatFunctions<Row, Earlier, Refinement>['corr'] {
    return this.stat.corr.bind(this.stat) as never;
  }

  /**
   * The same as {@link DataFrameStatFunctions.cov}.
   * @example fromColumns({ x: [1, 2, 3], y: [2, 4, 6] }).cov('x', 'y') // 2
   */
  get cov(): DataFrameStatFunctions<Row, Earlier, Refinement>['cov'] {
    return this.stat.cov.bind(this.stat) as never;
  }

  /**
   * The same as {@link DataFrameStatFunctions.approxQuantile}.
   * @example range(101).approxQuantile('id', [0.5, 0.9], 0) // [50,90]
   */
  get approxQuantile(): DataFrameStatFunctions<Row, Earlier, Refinement>['approxQuantile'] {
    return this.stat.approxQuantile.bind(this.stat) as never;
  }

  /**
   * The same as {@link DataFrameStatFunctions.crosstab}.
   * @example fromColumns({ shop: ['a', 'a'], item: ['rice', 'tea'] }).crosstab('shop', 'item') // (a, 1, 1)
   */
  get crosstab(): DataFrameStatFunctions<Row, Earlier, Refinement>['crosstab'] {
    return this.stat.crosstab.bind(this.stat) as never;
  }

  /**
   * The same as {@link DataFrameStatFunctions.freqItems}.
   * @example fromColumns({ n: [7, 7, 7, 1] }).freqItems(['n'], 0.6) // [7]
   */
  get freqItems(): DataFrameStatFunctions<Row, Earlier, Refinement>['freqItems'] {
    return this.stat.freqItems.bind(this.stat) as never;
  }

  /**
   * The same as {@link DataFrameStatFunctions.sampleBy}.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).sampleBy('shop', { a: 1, b: 0 }) // (a, 1); (a, 2)
   */
  get sampleBy(): DataFrameStatFunctions<Row, Earlier, Refinement>['sampleBy'] {
    return this.stat.sampleBy.bind(this.stat) as never;
  }

  private relationOf(other: unknown): Relation {
    if (!(other instanceof DataFrame)) throw wrongArgument('The other side', 'a DataFrame', other);
    if (other.backend !== this.backend) throw invalidArgument('DataFrames of two Sessions cannot be combined.');
    return other.relation;
  }

  private combine(
    operator: SetOperation['operator'],
    other: unknown,
    form: Pick<SetOperation, 'all' | 'byName' | 'allowMissingColumns'>,
  ): never {
    return this.derive({ kind: 'setOperation', operator, left: this.relation, right: this.relationOf(other), ...form });
  }
}

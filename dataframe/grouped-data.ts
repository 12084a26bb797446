import { Column } from '../functions/column.js';
import { columnList, columnOrLiteral, namedColumn } from '../functions/inputs.js';
import type { LiteralValue } from '../functions/typing/js-values.js';
import type { Lenient } from '../functions/typing/lenient.js';
import type { Entry, OpenEntry } from '../functions/typing/row.js';
import { misplacedPivot } from '../lib/errors/api.js';
import { invalidArgument } from '../lib/errors/general.js';
import { arrayArgument, namedEntriesArgument, namesArgument, stringArgument } from '../lib/js/arguments.js';
import { type Expression, callOf } from '../lib/plan/expression.js';
import type { Aggregate, Grouping, Pivot } from '../lib/plan/relation.js';
import type { DataFrame } from './data-frame.js';
import { byPosition } from './keywords.js';
import type { AliasesIn, Checked, EachComputable, EachNumeric, Name, NameList } from './typing/checks.js';
import type * as Frame from './typing/frames.js';
import type { Refined } from './typing/refined.js';

/** Aggregates: Columns, lists of them, or one object of function names by column name. */
export type Aggregates = Column | readonly Column[] | Readonly<Record<string, string>>;

const FUNCTION_NAMES = new Map([
  ['average', 'avg'],
  ['mean', 'avg'],
  ['std', 'stddev'],
  ['size', 'count'],
]);

function aggregatesOf(given: readonly unknown[]): Expression[] {
  const [first] = given;
  if (given.length !== 1 || typeof first !== 'object' || first instanceof Column || Array.isArray(first))
    return columnList(given, 'agg');
  return namedEntriesArgument(first, 'The aggregates').map(([column, verb]) => {
    const name = stringArgument(verb, "A function's name").toLowerCase();
    return callOf(FUNCTION_NAMES.get(name) ?? name, namedColumn(column));
  });
}

/** Rows in groups, as `groupBy`, `rollup`, `cube` and `groupingSets` give them. Each method gives a row for each group. */
export class GroupedData<
  Row = unknown,
  Earlier = never,
  Keys = OpenEntry,
  Pivoted extends boolean = boolean,
  Refinement extends Refined = Refined,
  ExactKeys = Lenient<Keys>,
> {
  private readonly frame: DataFrame;
  private readonly grouping: Grouping;
  private readonly pivoting?: Pick<Pivot, 'column' | 'values'>;

  /** @internal */
  constructor(frame: DataFrame, grouping: Grouping, pivoting?: Pick<Pivot, 'column' | 'values'>) {
    this.frame = frame;
    this.grouping = grouping;
    this.pivoting = pivoting;
  }

  /**
   * The keys, and then these aggregates.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).groupBy('shop').agg(F.count('*'), F.max('qty')).orderBy('shop') // (a, 2, 2); (b, 1, 5)
   */
  agg<const Given extends readonly Aggregates[]>(
    ...aggregates: EachComputable<Given, Row, AliasesIn<Given[number]> | (Keys & Entry)['name']>
  ): Frame.Aggregated<Row, Earlier, Refinement, Keys, ExactKeys, Frame.Made<Pivoted, Given[number]>> {
    const expressions = aggregatesOf(aggregates);
    if (expressions.length === 0) throw invalidArgument('agg() needs at least one aggregate.');
    return this.finish({ aggregates: expressions });
  }

  /**
   * The keys, and the number of rows in `count`.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).groupBy('shop').count().orderBy('shop') // (a, 2); (b, 1)
   */
  count(): Frame.Counted<Row, Earlier, Refinement, Keys, ExactKeys, Pivoted> {
    return this.finish({
      aggregates: [{ kind: 'alias', child: callOf('count', columnOrLiteral(1)), names: ['count'] }],
    });
  }

  /**
   * The sum of each of some numeric columns, or with none given of all.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).groupBy('shop').sum('qty').orderBy('shop') // (a, 3); (b, 5)
   */
  sum<const Given extends readonly NameList[]>(
    ...columns: EachNumeric<Given, Row>
  ): Frame.Numeric<Row, Earlier, Refinement, Keys, ExactKeys, Pivoted, 'sum', Given[number]> {
    return this.numeric('sum', columns);
  }

  /**
   * The mean of each of some numeric columns, or with none given of all.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).groupBy('shop').avg('qty').orderBy('shop') // (a, 1.5); (b, 5.0)
   */
  avg<const Given extends readonly NameList[]>(
    ...columns: EachNumeric<Given, Row>
  ): Frame.Numeric<Row, Earlier, Refinement, Keys, ExactKeys, Pivoted, 'avg', Given[number]> {
    return this.numeric('avg', columns);
  }

  /**
   * The same as {@link avg}.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).groupBy('shop').mean('qty').orderBy('shop') // (a, 1.5); (b, 5.0)
   */
  mean<const Given extends readonly NameList[]>(
    ...columns: EachNumeric<Given, Row>
  ): Frame.Numeric<Row, Earlier, Refinement, Keys, ExactKeys, Pivoted, 'avg', Given[number]> {
    return this.numeric('avg', columns);
  }

  /**
   * The least value of each of some numeric columns, or with none given of all.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).groupBy('shop').min('qty').orderBy('shop') // (a, 1); (b, 5)
   */
  min<const Given extends readonly NameList[]>(
    ...columns: EachNumeric<Given, Row>
  ): Frame.Numeric<Row, Earlier, Refinement, Keys, ExactKeys, Pivoted, 'min', Given[number]> {
    return this.numeric('min', columns);
  }

  /**
   * The greatest value of each of some numeric columns, or with none given of all.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).groupBy('shop').max('qty').orderBy('shop') // (a, 2); (b, 5)
   */
  max<const Given extends readonly NameList[]>(
    ...columns: EachNumeric<Given, Row>
  ): Frame.Numeric<Row, Earlier, Refinement, Keys, ExactKeys, Pivoted, 'max', Given[number]> {
    return this.numeric('max', columns);
  }

  /**
   * Gives each aggregate a column for each of `values` of `column`. Without `values`, they are found in the data.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).groupBy().pivot('shop', ['a', 'b']).sum('qty') // (3, 5)
   */
  pivot<const Given extends Name | Column>(
    column: Checked<Given, Row>,
    values?: readonly LiteralValue[] | { readonly values?: readonly LiteralValue[] } | null,
  ): GroupedData<Row, Earlier, Keys, true, Refinement, ExactKeys> {
    if (this.pivoting || this.grouping.kind !== 'keys') throw misplacedPivot();
    const [given] = byPosition('pivot', ['values'], [values]);
    return new GroupedData(this.frame, this.grouping, {
      column: columnList([column], 'pivot')[0],
      values: given == null ? undefined : arrayArgument(given, "A pivot's values").map(columnOrLiteral),
    });
  }

  private numeric(name: string, columns: readonly unknown[]): never {
    return this.finish({
      numeric: { function: name, columns: namesArgument(columns).map((each) => namedColumn(each)) },
    });
  }

  private finish(made: Pick<Aggregate, 'aggregates' | 'numeric'>): never {
    const { frame, grouping, pivoting } = this;
    const input = frame.relation;
    return frame.derive(
      pivoting
        ? { kind: 'pivot', input, keys: grouping.keys, ...pivoting, ...made }
        : { kind: 'aggregate', input, grouping, ...made },
    );
  }
}

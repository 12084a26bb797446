import type { Column } from '../functions/column.js';
import { namedColumn } from '../functions/inputs.js';
import { typeMismatch } from '../lib/errors/arguments.js';
import { quoteName } from '../lib/errors/text.js';
import { arrayArgument, choiceArgument, namesArgument, numberArgument, stringArgument } from '../lib/js/arguments.js';
import { literalFromJs } from '../lib/js/literal.js';
import { type Expression, callOf, literalOf } from '../lib/plan/expression.js';
import type { Task } from '../lib/task.js';
import { ArrayType, DOUBLE } from '../lib/types/data-type.js';
import { isNumeric } from '../lib/types/predicates.js';
import type { Value } from '../lib/values/value.js';
import type { Progress } from '../lib/vector/table.js';
import { type Seed, type Seeded, sampledByStratum } from './build/rows.js';
import type { DataFrame } from './data-frame.js';
import { type ActionOptions, perform } from './driver.js';
import { byPosition } from './keywords.js';
import { aggregated } from './results.js';
import type { Checked, Name, NameList } from './typing/checks.js';
import type { Refined } from './typing/refined.js';

/** The share to keep of each value of a column. */
export type Fractions = Readonly<Record<string, number>> | ReadonlyMap<unknown, number>;

const MOST_ACCURATE = 2 ** 31 - 1;
const orElse = (value: Expression, otherwise: number): Expression =>
  callOf('coalesce', value, literalOf(DOUBLE, otherwise));

/** `df.stat`: statistics of whole columns. */
export class DataFrameStatFunctions<Row, Earlier, Refinement extends Refined = Refined> {
  private readonly frame: DataFrame;

  /** @internal */
  constructor(frame: DataFrame) {
    this.frame = frame;
  }

  /**
   * Pearson's correlation of two numeric columns. A NULL counts as 0.
   * @example fromColumns({ x: [1, 2, 3], y: [2, 4, 6] }).stat.corr('x', 'y') // 1
   */
  async corr<const A extends Name, const B extends Name>(
    first: Checked<A, Row>,
    second: Checked<B, Row>,
    method: 'pearson' | { readonly method?: 'pearson' } | null = 'pearson',
    options?: ActionOptions,
  ): Promise<number> {
    choiceArgument(byPosition('corr', ['method'], [method])[0] ?? 'pearson', 'The method of corr()', ['pearson']);
    // The three moments are divided here, as `corr` itself fails for a constant column, where this gives NaN.
    const moments = (columns: Expression[]): Expression[] => {
      const [x, y] = columns.map((column) => orElse(column, 0));
      return [callOf('covar_pop', x, y), callOf('var_pop', x), callOf('var_pop', y)];
    };
    const values = await perform((progress) => this.ofNumbers([first, second], moments, progress), options);
    const [both, ofFirst, ofSecond] = values.map(Number);
    return both / Math.sqrt(ofFirst * ofSecond);
  }

  /**
   * The sample covariance of two numeric columns. A NULL counts as 0.
   * @example fromColumns({ x: [1, 2, 3], y: [2, 4, 6] }).stat.cov('x', 'y') // 2
   */
  async cov<const A extends Name, const B extends Name>(
    first: Checked<A, Row>,
    second: Checked<B, Row>,
    options?: ActionOptions,
  ): Promise<number> {
    const covariance = (columns: Expression[]): Expression[] => [
      callOf('covar_samp', ...columns.map((column) => orElse(column, 0))),
    ];
    return Number((await perform((progress) => this.ofNumbers([first, second], covariance, progress), options))[0]);
  }

  /**
   * The values at some `probabilities`, from 0 to 1, of a numeric column or of each in a list. NULL and NaN are left out.
   * @param relativeError How far a value's rank may be off, as a share of the rows. With 0 it is exact.
   * @example range(101).stat.approxQuantile('id', [0.5, 0.9], 0) // [50,90]
   */
  async approxQuantile<const Names extends NameList>(
    columns: Checked<Names, Row>,
    probabilities: readonly number[],
    relativeError: number,
    options?: ActionOptions,
  ): Promise<Names extends string ? number[] : number[][]> {
    const shares = arrayArgument(probabilities, 'The probabilities').map((p) =>
      numberArgument(p, 'A probability', 0, 1),
    );
    const error = numberArgument(relativeError, 'The relative error', 0);
    const accuracy = Math.min(Math.ceil(1 / error), MOST_ACCURATE);
    // Spark answers with the least or the greatest value whenever that is within the error.
    const targets = shares.map((share) => (share <= error ? 0 : share >= 1 - error ? 1 : share));
    const quantiles = (column: Expression): Expression =>
      callOf(
        'approx_percentile',
        callOf('nanvl', column, literalOf(DOUBLE, null)),
        literalOf(new ArrayType(DOUBLE, false), targets),
        literalFromJs(Math.max(accuracy, 1)),
      );
    const found = await perform(
      (progress) => this.ofNumbers([columns], (all) => all.map(quantiles), progress),
      options,
    );
    const lists = found.map((list) => [...((list ?? []) as number[])]);
    return (typeof columns === 'string' ? lists[0] : lists) as never;
  }

  /**
   * Counts each pair of values: a row for each value of `rows`, and a column for each value of `columns`.
   * @example fromColumns({ shop: ['a', 'a'], item: ['rice', 'tea'] }).stat.crosstab('shop', 'item') // (a, 1, 1)
   */
  crosstab<const A extends Name, const B extends Name>(rows: Checked<A, Row>, columns: Checked<B, Row>): DataFrame {
    const [down, across] = [rows, columns].map((name) => stringArgument(name, "A column's name"));
    return this.frame.derive({ kind: 'crosstab', input: this.frame.relation, rows: down, columns: across });
  }

  /**
   * One row that lists, for each column, the values of more than the share `support` of rows, and maybe others.
   * @example fromColumns({ n: [7, 7, 7, 1] }).stat.freqItems(['n'], 0.6) // [7]
   */
  freqItems<const Names extends NameList>(
    columns: Checked<Names, Row>,
    support?: number | { readonly support?: number } | null,
  ): DataFrame {
    const [input, names] = [this.frame.relation, namesArgument([columns])];
    return this.frame.derive({
      kind: 'frequentItems',
      input,
      names,
      support: numberArgument(byPosition('freqItems', ['support'], [support])[0] ?? 0.01, 'The support'),
    });
  }

  /**
   * A random sample that keeps its own share of the rows for each value of `column`, and none for other values.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).stat.sampleBy('shop', { a: 1, b: 0 }) // (a, 1); (a, 2)
   */
  sampleBy<const Stratum extends Name | Column>(
    column: Checked<Stratum, Row>,
    fractions: Fractions,
    seed?: Seed | Seeded,
  ): DataFrame<Row, Earlier, Refinement> {
    const [given] = byPosition('sampleBy', ['seed'], [seed]);
    return this.frame.derive(sampledByStratum(this.frame.relation, column, fractions, given));
  }

  private *ofNumbers(
    given: readonly unknown[],
    aggregates: (doubles: Expression[]) => Expression[],
    progress: Progress,
  ): Task<Value[]> {
    const columns = namesArgument(given).map((name) => namedColumn(name));
    if (columns.length === 0) return [];
    const { fields } = yield* this.frame.backend.schema({ kind: 'project', input: this.frame.relation, columns });
    const wrong = fields.find(({ dataType }) => !isNumeric(dataType));
    if (wrong) throw typeMismatch('UNEXPECTED_INPUT_TYPE', `The column ${quoteName(wrong.name)} must hold numbers.`);
    const doubles = columns.map((child): Expression => ({ kind: 'cast', child, type: DOUBLE }));
    return yield* aggregated(this.frame, progress, aggregates(doubles));
  }
}

import type { Column } from '../functions/column.js';
import type { LiteralValue } from '../functions/typing/js-values.js';
import { namesArgument } from '../lib/js/arguments.js';
import type { Relation } from '../lib/plan/relation.js';
import { DataFrameActions } from './actions.js';
import { conditionOf, hinted, repartitioned } from './build/columns.js';
import { type Seed, type Seeded, type SortOptions, sampled, sorted, splitRandomly } from './build/rows.js';
import type { DataFrame } from './data-frame.js';
import { type ActionOptions, perform } from './driver.js';
import { byPosition, isKeywords } from './keywords.js';
import { sliced } from './results.js';
import type { ColumnList, Condition, EachChecked } from './typing/checks.js';
import type { EachCheckedAt, SubsetOf } from './typing/keywords.js';
import type { ExactRow, NarrowIn, QualifiedIn, Refined } from './typing/refined.js';
import type { Filtered } from './typing/steps.js';

type SortKeys = readonly (ColumnList | number | SortOptions)[];

/** The arguments of {@link DataFrame.sample} by name. */
export interface SampleOptions extends Seeded {
  readonly fraction: number;
  readonly withReplacement?: boolean;
}

/** The transformations of a {@link DataFrame} that choose, order or keep its rows, and leave its columns alone. */
export abstract class DataFrameSubsets<Row, Earlier, Refinement extends Refined> extends DataFrameActions<
  Row,
  ExactRow<Row, NarrowIn<Refinement>>
> {
  private uncached?: Relation;

  /** @internal */
  abstract derive(relation: Relation): never;

  /** @internal What its columns say that they came from, which `cache` must not change. */
  protected get identity(): Relation {
    return this.uncached ?? this.relation;
  }

  /**
   * The rows for which a condition, a Column or SQL text, is true.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).filter(col('qty').gt(1)) // (a, 2); (b, 5)
   */
  filter<Given extends Column | string>(
    condition: Condition<Given, Row, Earlier>,
  ): DataFrame<Row, Earlier, Refined<Filtered<Row, NarrowIn<Refinement>, Given>, QualifiedIn<Refinement>>> {
    return this.derive({ kind: 'filter', input: this.relation, condition: conditionOf(condition) });
  }

  /**
   * The same as {@link filter}.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).where("shop = 'b'") // (b, 5)
   */
  where<Given extends Column | string>(
    condition: Condition<Given, Row, Earlier>,
  ): DataFrame<Row, Earlier, Refined<Filtered<Row, NarrowIn<Refinement>, Given>, QualifiedIn<Refinement>>> {
    return this.filter<Given>(condition);
  }

  /**
   * Sorts by some keys, upward unless a key says otherwise. A number is a position from 1, negative for downward.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).orderBy('shop', F.desc('qty')) // (a, 2); (a, 1); (b, 5)
   */
  orderBy<const Given extends SortKeys>(
    ...keys: EachChecked<Given, Row, Earlier>
  ): DataFrame<Row, Earlier, Refinement> {
    return this.derive(sorted(this.relation, keys, true));
  }

  /**
   * The same as {@link orderBy}.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).sort('shop', F.desc('qty')) // (a, 2); (a, 1); (b, 5)
   */
  sort<const Given extends SortKeys>(...keys: EachChecked<Given, Row, Earlier>): DataFrame<Row, Earlier, Refinement> {
    return this.orderBy<Given>(...keys);
  }

  /**
   * Sorts each partition by itself. In-process there is one.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).sortWithinPartitions('shop', F.desc('qty')) // (a, 2); (a, 1); (b, 5)
   */
  sortWithinPartitions<const Given extends SortKeys>(
    ...keys: EachChecked<Given, Row, Earlier>
  ): DataFrame<Row, Earlier, Refinement> {
    return this.derive(sorted(this.relation, keys, false));
  }

  /**
   * The first `count` rows.
   * @example range(9).limit(2) // 0; 1
   */
  limit(count: number): DataFrame<Row, Earlier, Refinement> {
    return this.derive(sliced(this.relation, 'limit', count));
  }

  /**
   * All but the first `count` rows.
   * @example range(4).offset(2) // 2; 3
   */
  offset(count: number): DataFrame<Row, Earlier, Refinement> {
    return this.derive(sliced(this.relation, 'offset', count));
  }

  /**
   * Each row once.
   * @example fromColumns({ n: [1, 1, 2] }).distinct().orderBy('n') // 1; 2
   */
  distinct(): DataFrame<Row, Earlier, Refinement> {
    return this.derive({ kind: 'deduplicate', input: this.relation });
  }

  /**
   * One row for each combination of values in some columns, or with none given in all.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).dropDuplicates(['shop']).count() // 2
   */
  dropDuplicates<const Given extends readonly SubsetOf[]>(
    ...subset: EachCheckedAt<Given, 'subset', Row>
  ): DataFrame<Row, Earlier, Refinement> {
    const given = isKeywords(subset[0]) ? byPosition('dropDuplicates', ['subset'], subset) : subset;
    const names = given[0] == null ? undefined : namesArgument(given);
    return this.derive({ kind: 'deduplicate', input: this.relation, names });
  }

  /**
   * The same as {@link dropDuplicates}.
   * @example fromColumns({ shop: ['a', 'a', 'b'], qty: [1, 2, 5] }).drop_duplicates(['shop']).count() // 2
   */
  drop_duplicates<const Given extends readonly SubsetOf[]>(
    ...subset: EachCheckedAt<Given, 'subset', Row>
  ): DataFrame<Row, Earlier, Refinement> {
    return this.dropDuplicates<Given>(...subset);
  }

  /**
   * Keeps each row with the chance `fraction`. With replacement, that is how many times it is kept on average.
   * @example range(10).sample(0.3, 7) // 0; 6; 8
   */
  sample(fraction: number, seed?: Seed | Omit<SampleOptions, 'fraction'>): DataFrame<Row, Earlier, Refinement>;
  sample(options: SampleOptions): DataFrame<Row, Earlier, Refinement>;
  sample(withReplacement: boolean | null, fraction: number, seed?: Seed | Seeded): DataFrame<Row, Earlier, Refinement>;
  sample(...given: unknown[]): DataFrame<Row, Earlier, Refinement> {
    return this.derive(sampled(this.relation, given));
  }

  /**
   * Deals the rows at random into parts whose sizes are about in the proportion of `weights`.
   * @example range(10).randomSplit([4, 1], 7).at(0) // varies
   */
  randomSplit(weights: readonly number[], seed?: Seed | Seeded): DataFrame<Row, Earlier, Refinement>[] {
    const [given] = byPosition('randomSplit', ['seed'], [seed]);
    return splitRandomly(this.relation, weights, given).map((part) => this.derive(part));
  }

  /**
   * Keeps the rows in memory once an action has computed them, for this DataFrame and those made from it from now on.
   * @example range(2).cache() // 0; 1
   */
  cache(): this {
    if (this.uncached) return this;
    this.uncached = this.relation;
    this.relation = this.backend.cache(this.relation);
    return this;
  }

  /**
   * The same as {@link cache}. A storage level changes nothing.
   * @example range(2).persist() // 0; 1
   */
  persist(storageLevel?: unknown): this;
  persist(): this {
    return this.cache();
  }

  /**
   * Undoes {@link cache}. The memory is freed once no DataFrame that was made meanwhile is in use.
   * @example range(2).cache().unpersist() // 0; 1
   */
  unpersist(blocking?: boolean | { readonly blocking?: boolean }): this;
  unpersist(): this {
    if (this.uncached) this.backend.uncache?.(this.relation);
    this.relation = this.identity;
    this.uncached = undefined;
    return this;
  }

  /**
   * Whether {@link cache} is in force.
   * @example Boolean(range(2).cache().is_cached) // ours: true
   */
  get is_cached(): boolean {
    return this.uncached !== undefined;
  }

  /**
   * Computes the rows now, and gives a DataFrame that starts from them.
   * @example range(2).localCheckpoint() // 0; 1
   */
  async localCheckpoint(
    options?: (ActionOptions & { readonly eager?: boolean }) | boolean,
  ): Promise<DataFrame<Row, Earlier, Refinement>> {
    const given = typeof options === 'boolean' ? undefined : options;
    return this.derive(await perform((progress) => this.backend.checkpoint(this.relation, progress), given));
  }

  /**
   * The same as {@link localCheckpoint}.
   * @example range(2).checkpoint() // ours: 0; 1
   */
  checkpoint(
    options?: (ActionOptions & { readonly eager?: boolean }) | boolean,
  ): Promise<DataFrame<Row, Earlier, Refinement>> {
    return this.localCheckpoint(options);
  }

  /**
   * Advice for a cluster's planner, such as `'broadcast'`. It changes no row.
   * @example range(2).join(fromColumns({ id: [1], tag: ['x'] }).hint('broadcast'), 'id') // (1, x)
   */
  hint(name: string, ...parameters: readonly LiteralValue[]): DataFrame<Row, Earlier, Refinement> {
    return this.derive(hinted(this.relation, name, parameters));
  }

  /**
   * Asks a cluster for a number of partitions, for partitions by some columns, or for both. It changes no row.
   * @example range(3).repartition(2).count() // 3
   */
  repartition<const Given extends readonly (ColumnList | number)[]>(
    ...how: EachChecked<Given, Row, Earlier>
  ): DataFrame<Row, Earlier, Refinement> {
    return this.derive(repartitioned(this.relation, 'repartition', how));
  }

  /**
   * Like {@link repartition}, with a range of the columns' values in each partition.
   * @example range(3).repartitionByRange(2, 'id').count() // 3
   */
  repartitionByRange<const Given extends readonly (ColumnList | number)[]>(
    ...how: EachChecked<Given, Row, Earlier>
  ): DataFrame<Row, Earlier, Refinement> {
    return this.derive(repartitioned(this.relation, 'repartition_by_range', how));
  }

  /**
   * Asks a cluster for at most `count` partitions. It changes no row.
   * @example range(3).coalesce(1).count() // 3
   */
  coalesce(count: number): DataFrame<Row, Earlier, Refinement> {
    return this.derive(repartitioned(this.relation, 'coalesce', [count]));
  }

  /**
   * Accepted so that code written for a stream runs on a table, where a watermark has no effect.
   * @example range(1).withColumn('at', F.now()).withWatermark('at', '1 hour').count() // 1
   */
  withWatermark(eventTime: string, delayThreshold: string): DataFrame<Row, Earlier, Refinement>;
  withWatermark(): DataFrame<Row, Earlier, Refinement> {
    return this.derive(this.relation);
  }

  /**
   * Accepted so that a job which reports metrics to a listener runs. There are no listeners, so none is computed.
   * @example range(2).observe('totals', F.sum('id')) // 0; 1
   */
  observe(name: string, ...metrics: readonly Column[]): DataFrame<Row, Earlier, Refinement>;
  observe(): DataFrame<Row, Earlier, Refinement> {
    return this.derive(this.relation);
  }
}

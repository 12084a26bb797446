import type { Simple } from './build/missing-values.js';
import type { DataFrame } from './data-frame.js';
import type { Checked, NameList } from './typing/checks.js';
import type { AllIn, CheckedAt, DropArgument, DropHow, DropThreshold, SubsetOf } from './typing/keywords.js';
import type * as Frame from './typing/frames.js';
import type { Refined } from './typing/refined.js';
import type { EachFilled, Unchecked } from './typing/unions.js';

/** Values by column name. */
export type Fillers = Readonly<Record<string, Simple>> | ReadonlyMap<string, Simple>;
export type FilledNames<Values> = Values extends ReadonlyMap<infer Name, unknown> ? Name : keyof Values;

/** New values by old value. */
export type Replacements<With> = Readonly<Record<string, With>> | ReadonlyMap<Simple, With>;

/** `df.na`: what to do about missing values. A NaN counts as missing. */
export class DataFrameNaFunctions<Row, Earlier, Refinement extends Refined = Refined> {
  private readonly frame: DataFrame;

  /** @internal */
  constructor(frame: DataFrame) {
    this.frame = frame;
  }

  /**
   * The same as {@link DataFrame.fillna}.
   * @example fromColumns({ a: [1, null], b: ['x', null] }).na.fill(0) // (1, x); (0, NULL)
   */
  fill<const Subset extends SubsetOf = never>(
    value: Simple,
    subset?: CheckedAt<Subset, 'subset', Row> | null,
  ): DataFrame<Row, Earlier, Refinement>;
  // A union of DataFrames has only this overload.
  fill<Self, const Values extends Fillers = Record<string, Simple>>(
    this: Self,
    value: Simple | Unchecked<Self, Values>,
    subset?: Unchecked<Self, SubsetOf> | null,
  ): EachFilled<Self, Values>;
  fill<const Values extends Fillers>(
    values: Values & AllIn<FilledNames<Values>, Row>,
  ): Frame.Filled<Row, Earlier, Refinement, Values>;
  fill(value: unknown, subset?: unknown): unknown {
    return this.frame.fillna(value as Simple, subset as string);
  }

  /**
   * The same as {@link DataFrame.dropna}.
   * @example fromColumns({ a: [1, null], b: ['x', null] }).na.drop('all') // (1, x)
   */
  drop<
    const Subset extends NameList = never,
    const How extends DropHow = DropHow,
    const Threshold extends DropThreshold = DropThreshold,
  >(
    how?: DropArgument<How, Row>,
    threshold?: DropArgument<Threshold, Row>,
    subset?: Checked<Subset, Row> | null,
  ): Frame.Complete<Row, Earlier, Refinement, How, Threshold, Subset> {
    return this.frame.dropna(how as never, threshold as never, subset as string) as never;
  }

  /**
   * The same as {@link DataFrame.replace}.
   * @example fromColumns({ a: [1, null], b: ['x', null] }).na.replace([1], [9]) // (9, x); (NULL, NULL)
   */
  replace<With extends Simple | null = never, const Subset extends SubsetOf = never>(
    from: Simple | readonly Simple[] | Replacements<With>,
    to?:
      | With
      | readonly With[]
      | { readonly value?: With | readonly With[]; readonly subset?: Checked<Subset, Row> | null },
    subset?: CheckedAt<Subset, 'subset', Row> | null,
  ): Frame.Replaced<Row, Earlier, Refinement, With> {
    return this.frame.replace(from, to as never, subset as string) as never;
  }
}

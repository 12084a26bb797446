import type { Simple } from './build/missing-values.js';
import type { DataFrame } from './data-frame.js';
import type { Checked, Known, NameList, Referring } from './typing/checks.js';
import type { Filled, Replaced } from './typing/steps.js';

/** Values by column name. */
export type Fillers = Readonly<Record<string, Simple>> | ReadonlyMap<string, Simple>;
export type FilledNames<Values> = Values extends ReadonlyMap<infer Name, unknown> ? Name : keyof Values;

/** New values by old value. */
export type Replacements<With> = Readonly<Record<string, With>> | ReadonlyMap<Simple, With>;

/** `df.na`: what to do about missing values. A NaN counts as missing. */
export class DataFrameNaFunctions<Row, Earlier> {
  private readonly frame: DataFrame;

  /** @internal */
  constructor(frame: DataFrame) {
    this.frame = frame;
  }

  /** The same as {@link DataFrame.fillna}. */
  fill<const Subset extends NameList = never>(
    value: Simple,
    subset?: Checked<Subset, Row> | null,
  ): DataFrame<Row, Earlier>;
  fill<const Values extends Fillers>(
    values: Referring<Values, FilledNames<Values>, Row>,
  ): DataFrame<Filled<Known<Row>, Values>, Earlier>;
  fill(value: unknown, subset?: unknown): unknown {
    return this.frame.fillna(value as Simple, subset as string);
  }

  /** The same as {@link DataFrame.dropna}. */
  drop<const Subset extends NameList = never>(
    how?: 'any' | 'all' | null,
    threshold?: number | null,
    subset?: Checked<Subset, Row> | null,
  ): DataFrame<Row, Earlier> {
    return this.frame.dropna(how, threshold, subset as string) as never;
  }

  /** The same as {@link DataFrame.replace}. */
  replace<With extends Simple | null = never, const Subset extends NameList = never>(
    from: Simple | readonly Simple[] | Replacements<With>,
    to?: With | readonly With[],
    subset?: Checked<Subset, Row> | null,
  ): DataFrame<Replaced<Row, With>, Earlier> {
    return this.frame.replace(from, to, subset as string) as never;
  }
}

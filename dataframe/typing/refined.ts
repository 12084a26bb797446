// What is known of a DataFrame beyond its row type. Actions give the exact row, while assignments and the checks of
// names go by the row type alone. Only the columns that are narrower are carried, so a wide row costs little more.
import type { FactOf, Lenient } from '../../functions/typing/lenient.js';
import type { EntriesOf, Entry, IsOpen, Present, RowOf, Without } from '../../functions/typing/row.js';

export interface Facts<out Narrow, in Qualified> {
  readonly narrow: Narrow;
  readonly qualified: (names: Qualified) => void;
}

/**
 * @typeParam Narrow The columns that a reader's schema, a filter or a function's arguments have narrowed, as a row.
 * @typeParam Qualified The columns under each alias, as `alias.column`.
 */
export type Refined<Narrow = unknown, Qualified = never> = Lenient<Facts<Narrow, Qualified>>;

export type NarrowIn<Given> = FactOf<Given> extends Facts<infer Narrow, never> ? Narrow : unknown;

export type QualifiedIn<Given> = FactOf<Given> extends Facts<unknown, infer Qualified> ? Qualified : never;

type NarrowerEntries<Entries, Row> =
  Entries extends Entry<infer Name, infer Js>
    ? (Name extends keyof Row ? Present<Row[Name]> : unknown) extends Js
      ? never
      : Entries
    : never;

type RowIfAny<Entries> = [Entries] extends [never] ? unknown : RowOf<Entries>;

/** Those columns of `Exact` that say more than `Row` does. */
export type Narrower<Row, Exact> = [Row] extends [Exact] ? unknown : RowIfAny<NarrowerEntries<EntriesOf<Exact>, Row>>;

export type ExactRow<Row, Narrow> = unknown extends Narrow
  ? Row
  : IsOpen<Row> extends true
    ? RowOf<Without<EntriesOf<Row>, keyof Narrow & string> | EntriesOf<Narrow>>
    : { [Name in keyof Row]: Name extends keyof Narrow ? Narrow[Name] : Row[Name] };

/** Enough of the exact row to hold the narrow columns, and those of `Names`. */
export type ExactPart<Row, Narrow, Names> =
  IsOpen<Row> extends true
    ? ExactRow<Row, Narrow>
    : { [Name in (keyof Narrow | Names) & keyof Row]: Name extends keyof Narrow ? Narrow[Name] : Row[Name] };

// The whole type of what each transformation gives: its row, the names of earlier steps, and what more is known.
// `[…][0]` sheds an alias's name, so that editors and messages show the class.
import type { FactOf, Lenient } from '../../functions/typing/lenient.js';
import type { Outputs } from '../../functions/typing/resolve.js';
import type { Entry, NamesOf, Nullable, OpenEntry } from '../../functions/typing/row.js';
import type { DataFrame } from '../data-frame.js';
import type { GroupedData } from '../grouped-data.js';
import type { Known } from './checks.js';
import type { RowRead } from './files.js';
import type { ExactRow, NarrowIn, Narrower, QualifiedIn, Refined } from './refined.js';
import type * as After from './steps.js';

type Exact<Row, Refinement> = ExactRow<Row, NarrowIn<Refinement>>;

/** @typeParam Part Enough of the exact row to hold its narrow columns. */
type Step<Row, Earlier, Refinement, Part> = [
  DataFrame<Row, Earlier, Refined<Narrower<Row, Part>, QualifiedIn<Refinement>>>,
][0];

export type Loaded<Row, Schema, Args> = [DataFrame<Row, never, Refined<Narrower<Row, RowRead<Schema, Args>>>>][0];

export type Selected<Row, Earlier, Refinement, Given> = [
  Step<
    After.Selected<Known<Row>, Given>,
    Earlier | NamesOf<Row>,
    Refinement,
    After.ExactlySelected<Row, NarrowIn<Refinement>, Given, QualifiedIn<Refinement>>
  >,
][0];

export type WithColumns<Row, Earlier, Refinement, Values> = [
  Step<
    After.WithColumns<Known<Row>, Values>,
    Earlier,
    Refinement,
    After.ExactlyWith<Row, NarrowIn<Refinement>, Values>
  >,
][0];

export type Renamed<Row, Earlier, Refinement, From extends string, To extends string> = [
  Step<After.Renamed<Known<Row>, From, To>, Earlier | From, Refinement, After.Renamed<NarrowIn<Refinement>, From, To>>,
][0];

export type EachRenamed<Row, Earlier, Refinement, Renames> = [
  Step<
    After.EachRenamed<Known<Row>, Renames>,
    Earlier | keyof Renames,
    Refinement,
    After.EachRenamed<NarrowIn<Refinement>, Renames>
  >,
][0];

export type Dropped<Row, Earlier, Refinement, Given> = [
  Step<
    After.Dropped<Known<Row>, Given>,
    Earlier | NamesOf<Row>,
    Refinement,
    After.Dropped<NarrowIn<Refinement>, Given>
  >,
][0];

export type Aliased<Row, Earlier, Refinement, Alias extends string> = [
  DataFrame<
    Row,
    Earlier,
    Refined<NarrowIn<Refinement>, QualifiedIn<Refinement> | After.Qualified<Alias, Exact<Row, Refinement>>>
  >,
][0];

export type Joined<Row, Earlier, Refinement, Other, OtherRefinement, On, How> = [
  Step<
    After.Joined<Known<Row>, Known<Other>, On, How>,
    Earlier,
    Refined<unknown, QualifiedIn<Refinement> | QualifiedIn<OtherRefinement>>,
    After.ExactlyJoined<Row, NarrowIn<Refinement>, Other, NarrowIn<OtherRefinement>, On, How>
  >,
][0];

export type United<Row, Earlier, Refinement, Other, OtherRefinement> = [
  Step<
    After.United<Known<Row>, Other>,
    Earlier,
    Refinement,
    After.United<Known<Exact<Row, Refinement>>, Exact<Other, OtherRefinement>>
  >,
][0];

export type UnitedByName<Row, Earlier, Refinement, Other, OtherRefinement, Allow> = [
  Step<
    After.UnitedByName<Known<Row>, Other, Allow>,
    Earlier,
    Refinement,
    After.UnitedByName<Known<Exact<Row, Refinement>>, Exact<Other, OtherRefinement>, Allow>
  >,
][0];

export type Unpivoted<Row, Refinement, Ids, Label extends string, Value extends string> = [
  Step<
    After.Unpivoted<Known<Row>, Ids, Label, Value>,
    never,
    Refined,
    After.Unpivoted<Known<Exact<Row, Refinement>>, Ids, Label, Value, true>
  >,
][0];

export type Filled<Row, Earlier, Refinement, Values> = [
  Step<After.Filled<Known<Row>, Values>, Earlier, Refinement, After.Filled<NarrowIn<Refinement>, Values>>,
][0];

export type Complete<Row, Earlier, Refinement, How, Threshold, Subset> = [
  Step<Row, Earlier, Refinement, After.Complete<Exact<Row, Refinement>, How, Threshold, Subset>>,
][0];

export type Replaced<Row, Earlier, Refinement, With> = [
  Step<After.Replaced<Row, With>, Earlier, Refinement, After.Replaced<NarrowIn<Refinement>, With>>,
][0];

export type Groups<Row, Earlier, Refinement extends Refined, Keys> = [
  GroupedData<
    Row,
    Earlier,
    Outputs<Keys, Row>,
    false,
    Refinement,
    Lenient<Outputs<Keys, Exact<Row, Refinement>, true>>
  >,
][0];

/** Groups in which a key may be left out, and is then NULL. */
export type GroupSets<Row, Earlier, Refinement extends Refined, Keys> = [
  GroupedData<
    Row,
    Earlier,
    Nullable<Outputs<Keys, Row>>,
    false,
    Refinement,
    Lenient<Nullable<Outputs<Keys, Exact<Row, Refinement>, true>>>
  >,
][0];

/** After `pivot`, the names of the aggregates' columns come from the data. */
export type Made<Pivoted, Columns> = Pivoted extends true ? OpenEntry : Columns;

export type Aggregated<Row, Earlier, Refinement, Keys, ExactKeys, Given> = [
  Step<
    After.Grouped<Known<Row>, Keys, Given>,
    Earlier | NamesOf<Row>,
    Refinement,
    After.Grouped<Known<Exact<Row, Refinement>>, FactOf<ExactKeys>, Given, true>
  >,
][0];

type Summary<Row, Earlier, Refinement, Entries, ExactEntries> = Step<
  After.WithEntries<Known<Row>, Entries>,
  Earlier | NamesOf<Row>,
  Refinement,
  After.WithEntries<Known<Row>, ExactEntries>
>;

export type Counted<
  Row,
  Earlier,
  Refinement,
  Keys,
  ExactKeys,
  Pivoted,
  Count = Made<Pivoted, Entry<'count', number>>,
> = [Summary<Row, Earlier, Refinement, Keys | Count, FactOf<ExactKeys> | Count>][0];

/** After `groupBy().sum('a')` and its kin. */
export type Numeric<Row, Earlier, Refinement, Keys, ExactKeys, Pivoted, Verb extends string, Names> = [
  Summary<
    Row,
    Earlier,
    Refinement,
    Keys | Made<Pivoted, After.NumericEntries<Row, Verb, Names>>,
    FactOf<ExactKeys> | Made<Pivoted, After.NumericEntries<Exact<Row, Refinement>, Verb, Names>>
  >,
][0];

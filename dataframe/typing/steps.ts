// The row type after each kind of transformation. Each is a conditional type on the row, so that in a generic helper
// the compiler can work it out from the row's constraint.
import type { Decimal } from 'decimal.js';
import type { Column } from '../../functions/column.js';
import type { Guarded } from '../../functions/typing/column-results.js';
import type { RowOfDdl } from '../../functions/typing/ddl.js';
import type { MergedStruct, Returned } from '../../functions/typing/js-values.js';
import type { Lookup, OrElse, Property } from '../../functions/typing/names.js';
import type { ColumnOf, RuleOfValue } from '../../functions/typing/operands.js';
import type { Outputs, Resolve } from '../../functions/typing/resolve.js';
import type {
  EntriesOf,
  Entry,
  EntryOf,
  IsLiteral,
  IsOpen,
  IsUnion,
  ListedNames,
  Nullable,
  OpenEntry,
  RowOf,
  Without,
} from '../../functions/typing/row.js';
import type { Reference } from '../../functions/typing/rules.js';
import type { Argument, DropHow, DropThreshold, Keyword, Passed } from './keywords.js';
import type { ExactPart, ExactRow, Narrower } from './refined.js';

/** The columns under an alias, from which `name.*` later finds them. */
export type Qualified<Alias extends string, Row> =
  IsLiteral<Alias> extends true ? `${Alias}.${ListedNames<Row> & string}` : never;

type NamesUnder<Alias extends string, Aliased> = Aliased extends `${Alias}.${infer Name}` ? Name : never;
type Named<Entries, Names> = Entries extends Entry<infer Name> ? (Name extends Names ? Entries : never) : never;

type StarOutputs<Item, Alias extends string, Row, Aliased> = [NamesUnder<Alias, Aliased>] extends [never]
  ? Outputs<Item, Row, true>
  : Alias extends ListedNames<Row>
    ? OpenEntry
    : Named<EntriesOf<Row>, NamesUnder<Alias, Aliased>>;

type ExactOutputs<Item, Row, Aliased> = Item extends `${infer Alias}.*`
  ? StarOutputs<Item, Alias, Row, Aliased>
  : Item extends ColumnOf<`${infer Alias}.*`> & Column<string, string, Reference<string>>
    ? StarOutputs<Item, Alias, Row, Aliased>
    : Outputs<Item, Row, true>;

export type Selected<Row, Given> = Row extends unknown ? RowOf<Outputs<Given, Row>> : never;

// Each `Exactly…` step gives enough of the exact row to hold its narrow columns.

export type ExactlySelected<Row, Narrow, Given, Aliased = never> = Row extends unknown
  ? RowOf<Given extends '*' ? EntriesOf<Narrow> : ExactOutputs<Given, ExactRow<Row, Narrow>, Aliased>>
  : never;

type Narrowed<Row, Names> = {
  [Name in keyof Row]: Name extends Names ? Exclude<Row[Name], null | undefined> : Row[Name];
};

/** The narrow columns after `where`. */
export type Filtered<Row, Narrow, Condition, Names = Guarded<RuleOfValue<Condition>>> = [Names] extends [never]
  ? Narrow
  : Narrower<Row, Narrowed<ExactPart<Row, Narrow, Names>, Names>>;

/** Only a name or a list that is written out is sure to hold each name of its type. */
type SureNames<Given> =
  true extends IsUnion<Given>
    ? never
    : Given extends string
      ? Given
      : Given extends readonly [infer Head, ...infer Tail]
        ? SureNames<Head> | SureNames<Tail>
        : never;

/** After `dropna`. */
export type Complete<Row, How, Threshold, Subset> = CompleteUnder<
  Row,
  Passed<How, DropHow>,
  Passed<Threshold, DropThreshold>,
  Subset
>;

type CompleteUnder<Row, How, Threshold, Subset> = [
  Argument<How, 'how'>,
  Argument<Threshold, 'thresh'> | Keyword<How, 'thresh'>,
] extends ['any', never]
  ? NotNullInAll<Row, Subset | Keyword<How, 'subset'> | Keyword<Threshold, 'subset'>>
  : Row;

type NotNullInAll<Row, Subset> = Narrowed<Row, [Subset] extends [never] ? ListedNames<Row> : SureNames<Subset>>;

type NewEntries<Row, Values, Exactly> = {
  [Name in keyof Values & string]: EntryOf<Name, Resolve<RuleOfValue<Values[Name]>, Row, Exactly>>;
}[keyof Values & string];

export type WithColumns<Row, Values> = Row extends unknown
  ? RowOf<Without<EntriesOf<Row>, keyof Values & string> | NewEntries<Row, Values, false>>
  : never;

export type ExactlyWith<Row, Narrow, Values> = Row extends unknown
  ? RowOf<Without<EntriesOf<Narrow>, keyof Values & string> | NewEntries<ExactRow<Row, Narrow>, Values, true>>
  : never;

type MovedTo<Entries, From extends string, To extends string> =
  Entries extends Entry<infer Name, infer Js>
    ? Lowercase<Name> extends Lowercase<From>
      ? EntryOf<To, Js>
      : Entries
    : never;

export type Renamed<Row, From extends string, To extends string> = Row extends unknown
  ? IsLiteral<From> extends true
    ? RowOf<MovedTo<EntriesOf<Row>, From, To>>
    : RowOf<EntriesOf<Row> | EntryOf<To, unknown>>
  : never;

type EachMoved<Entries, Renames> =
  Entries extends Entry<infer Name, infer Js>
    ? OrElse<Property<Renames, Name>, never> extends infer To extends string
      ? [To] extends [never]
        ? Entries
        : To extends keyof Renames
          ? EntryOf<To, Js> | OpenEntry
          : EntryOf<To, Js>
      : Entries | OpenEntry
    : never;

export type EachRenamed<Row, Renames> = Row extends unknown
  ? RowOf<IsOpen<Renames> extends true ? EntriesOf<Row> | OpenEntry : EachMoved<EntriesOf<Row>, Renames>>
  : never;

/** Dropping one frame's column leaves any other of its name, so only a string or a plain `col` removes a name. */
type DroppedNames<Given> = Given extends string
  ? IsLiteral<Given> extends true
    ? Given
    : never
  : Given extends Column<infer Name, infer Names, infer Rule>
    ? [Name, Rule] extends [Names, Reference<Name>]
      ? DroppedNames<Name>
      : never
    : Given extends readonly (infer Item)[]
      ? number extends Given['length']
        ? never
        : DroppedNames<Item>
      : never;

export type Dropped<Row, Given> = Row extends unknown
  ? [DroppedNames<Given>] extends [never]
    ? Row
    : RowOf<Without<EntriesOf<Row>, DroppedNames<Given>>>
  : never;

export type Grouped<Row, Keys, Made, Exactly = false> = Row extends unknown
  ? RowOf<Keys | Outputs<Made, Row, Exactly>>
  : never;

type Summarised<Verb, Js> = Verb extends 'min' | 'max'
  ? Js | null
  : unknown extends Js
    ? unknown
    : (Js extends Decimal ? Decimal : Js extends null ? never : Js) | null;

/** `groupBy().sum('a')` and its kin. */
export type NumericEntries<Row, Verb extends string, Names> = [Names] extends [never]
  ? OpenEntry
  : Names extends readonly (infer Item)[]
    ? NumericEntries<Row, Verb, Item>
    : Names extends keyof Row & string
      ? EntryOf<`${Verb}(${Names})`, Summarised<Verb, Property<Row, Names>>>
      : OpenEntry;

export type WithEntries<Row, Entries> = Row extends unknown ? RowOf<Entries> : never;

export type Bare<How> = How extends `${infer Head}_${infer Tail}` ? Bare<`${Head}${Tail}`> : Lowercase<How & string>;
export type UsingNames<On> = On extends string ? On : On extends readonly (infer Item extends string)[] ? Item : never;
type Outer<Entries, Using extends string> = Nullable<Rest<Entries, Using>>;
type Rest<Entries, Using extends string> = [Using] extends [never] ? Entries : Without<Entries, Using>;
type Keys<Entries, Using extends string> = Exclude<Entries, Rest<Entries, Using>>;
type RightKeys<Entries, Right> =
  Entries extends Entry<infer Name> ? Entry<Name, OrElse<Property<Right, Name>, unknown>> : never;

type JoinedEntries<Left, Right, Using extends string, How> = How extends `${'left' | ''}${'semi' | 'anti'}`
  ? EntriesOf<Left>
  : How extends 'inner' | 'cross'
    ? EntriesOf<Left> | Rest<EntriesOf<Right>, Using>
    : How extends 'left' | 'leftouter'
      ? EntriesOf<Left> | Outer<EntriesOf<Right>, Using>
      : How extends 'right' | 'rightouter'
        ? Outer<EntriesOf<Left>, Using> | EntriesOf<Right>
        : | Keys<EntriesOf<Left>, Using>
          | RightKeys<Keys<EntriesOf<Left>, Using>, Right>
          | Outer<EntriesOf<Left> | EntriesOf<Right>, Using>;

export type Joined<Left, Right, On, How> = Left extends unknown
  ? Right extends unknown
    ? RowOf<JoinedEntries<Left, Right, UsingNames<On>, Bare<How>>>
    : never
  : never;

export type ExactlyJoined<Left, LeftNarrow, Right, RightNarrow, On, How> = Left extends unknown
  ? Joined<ExactPart<Left, LeftNarrow, keyof RightNarrow>, ExactPart<Right, RightNarrow, keyof LeftNarrow>, On, How>
  : never;

type JsOf<Entries> = Entries extends Entry<string, infer Js> ? Js : never;
type Widened<Entries, Other, Otherwise> =
  Entries extends Entry<infer Name, infer Js>
    ? [Js | OrElse<Property<Other, Name>, Otherwise>] extends [infer Both]
      ? Entry<Name, Both>
      : never
    : never;

/** The compiler does not know positions: a column meets its namesake, or else any column that has none. */
export type United<Row, Other> = Row extends unknown
  ? RowOf<Widened<EntriesOf<Row>, Other, JsOf<Without<EntriesOf<Other>, keyof Row & string>>>>
  : never;

export type UnitedByName<Row, Other, AllowMissing> = Row extends unknown
  ? RowOf<
      | Widened<EntriesOf<Row>, Other, null>
      | ([AllowMissing] extends [false] ? never : Nullable<Without<EntriesOf<Other>, keyof Row & string>>)
    >
  : never;

type NotNullAt<Entries, Names> =
  Entries extends Entry<infer Name, infer Js> ? (Name extends Names ? Entry<Name, Exclude<Js, null>> : Entries) : never;

export type Filled<Row, Values> = Row extends unknown
  ? IsOpen<Values> extends true
    ? Row
    : RowOf<NotNullAt<EntriesOf<Row>, keyof Values>>
  : never;

/** Replacing a value with NULL may leave one in any column. */
export type Replaced<Row, With> = null extends With ? WithEntries<Row, Nullable<EntriesOf<Row>>> : Row;

export type NamedAll<Given> = Given extends string
  ? EntryOf<Given, unknown>
  : Given extends readonly (infer Item)[]
    ? NamedAll<Item>
    : never;

export type Unpivoted<Row, Ids, Label extends string, Value extends string, Exactly = false> = Row extends unknown
  ? RowOf<Outputs<Ids, Row, Exactly> | EntryOf<Label, string> | EntryOf<Value, unknown>>
  : never;

export type FrameRule<Row, Path extends string> = Reference<Path, OrElse<Lookup<Row, Path>, unknown> | null>;

/** The row type of some objects. */
export type RowOfObjects<Given> = unknown extends Given
  ? unknown
  : [Given] extends [Iterable<unknown>]
    ? Returned<Given> extends readonly unknown[] | Map<unknown, unknown>
      ? unknown
      : Returned<Given>
    : MergedStruct<Given>;

export type RowOfSchema<Schema> = Schema extends string ? RowOfDdl<Schema> : unknown;

export type RowOfColumns<Columns> = Columns extends unknown
  ? {
      -readonly [Name in keyof Columns]: Columns[Name] extends Iterable<infer Item> ? Returned<Item> : unknown;
    }
  : never;

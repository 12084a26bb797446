// Works out a rule's JS type against a row type.
import type { Decimal } from 'decimal.js';
import type { Column } from '../column.js';
import type { Lookup, Member, OrElse, OutputName } from './names.js';
import type { ExactRule } from './operands.js';
import type { EntriesOf, Entry, EntryOf, IsLiteral, Nullable, OpenEntry, RowOf } from './row.js';
import type * as Rules from './rules.js';

type Element<Js> = Js extends readonly (infer Item)[]
  ? Item
  : Js extends ReadonlyMap<unknown, infer Item>
    ? Item
    : Js extends null
      ? null
      : unknown;
type Key<Js> = Js extends ReadonlyMap<infer Item, unknown> ? Item : Js extends null ? null : unknown;
type Computed<Js> = [Js] extends [never]
  ? number
  : [Js] extends [null]
    ? number | null
    : [Js] extends [number | bigint | Decimal | null]
      ? Js
      : unknown;
type Concatenation<Js> = unknown extends Js
  ? unknown
  : [Js] extends [never]
    ? string
    : [Js] extends [readonly unknown[]]
      ? Element<Js>[]
      : [Js] extends [Uint8Array]
        ? Uint8Array
        : string;
type NullOf<Js> = null extends Js ? null : never;
type Keyed<Js, Name> = Name extends string
  ? IsLiteral<Name> extends true
    ? OrElse<Member<Js, Name>, unknown>
    : Js extends ReadonlyMap<unknown, unknown> | null
      ? Element<Js> | null
      : unknown
  : Element<Js> | null;

type First<Each, Row, Exactly> = Each extends readonly [infer Head, ...infer Rest]
  ? null extends Resolve<Head, Row, Exactly>
    ? Exclude<Resolve<Head, Row, Exactly>, null> | First<Rest, Row, Exactly>
    : Resolve<Head, Row, Exactly> | Exclude<Resolve<Rest[number], Row, Exactly>, null>
  : Each extends readonly (infer Rule)[]
    ? Resolve<Rule, Row, Exactly> | null
    : unknown;

/**
 * The JS type of the values of a Column with this rule.
 * @typeParam Exactly Whether it is for the exact row, where `Narrowed` rules count.
 */
export type Resolve<Rule, Row, Exactly = false> =
  Rule extends Rules.Fixed<infer Js>
    ? [Exactly, 'exact'] extends [true, keyof Rule]
      ? Resolve<ExactRule<Rule>, Row, Exactly>
      : Js
    : Rule extends Rules.Reference<infer Path, infer Otherwise>
      ? OrElse<Lookup<Row, Path>, Otherwise>
      : Rule extends Rules.NullIf<infer Inner>
        ? NullOf<Resolve<Inner, Row, Exactly>>
        : Rule extends Rules.Arithmetic<infer Inner>
          ? Computed<Resolve<Exclude<Inner, Rules.WholeNumber>, Row, Exactly>>
          : Rule extends Rules.NotNull<infer Inner>
            ? Exclude<Resolve<Inner, Row, Exactly>, null>
            : Rule extends Rules.FirstPresent<infer Each>
              ? First<Each, Row, Exactly>
              : ResolveNested<Rule, Row, Exactly>;

type ResolveNested<Rule, Row, Exactly> =
  Rule extends Rules.ArrayOf<infer Inner>
    ? [Resolve<Inner, Row, Exactly>] extends [infer Js]
      ? Js[]
      : never
    : Rule extends Rules.ElementOf<infer Inner>
      ? Element<Resolve<Inner, Row, Exactly>>
      : Rule extends Rules.KeyOf<infer Inner>
        ? Key<Resolve<Inner, Row, Exactly>>
        : Rule extends Rules.MapOf<infer Keys, infer Items>
          ? [Exclude<Resolve<Keys, Row, Exactly>, null>, Resolve<Items, Row, Exactly>] extends [
              infer KeyJs,
              infer ItemJs,
            ]
            ? Map<KeyJs, ItemJs>
            : never
          : Rule extends Rules.MemberOf<infer Inner, infer Name>
            ? Keyed<Resolve<Inner, Row, Exactly>, Name>
            : Rule extends Rules.StructOf<infer Items>
              ? RowOf<Outputs<Items, Row, Exactly>>
              : Rule extends Rules.Exploded<infer Inner, unknown, infer Absent>
                ? Element<Exclude<Resolve<Inner, Row, Exactly>, null>> | Absent
                : Rule extends Rules.Concatenated<infer Inner>
                  ? Concatenation<Exclude<Resolve<Inner, Row, Exactly>, null>>
                  : unknown;

/** The default names and the types of the columns that exploding a collection gives, in order. */
type ExplodedColumns<Rule, Row, Exactly> =
  Rule extends Rules.Exploded<infer Inner, infer Position, infer Absent>
    ? [
        ...([Position] extends [never] ? [] : [Entry<'pos', number | Absent>]),
        ...CollectionColumns<Exclude<Resolve<Inner, Row, Exactly>, null>, Absent>,
      ]
    : OpenEntry[];

type CollectionColumns<Js, Absent> = [Js] extends [readonly (infer Item)[]]
  ? [Entry<'col', Item | Absent>]
  : [Js] extends [ReadonlyMap<infer Name, infer Item>]
    ? [Entry<'key', Name | Absent>, Entry<'value', Item | Absent>]
    : OpenEntry[];

type UnderNames<Columns extends readonly Entry[], Names> = {
  [Index in keyof Names]: EntryOf<Names[Index] & string, Index extends keyof Columns ? JsOf<Columns[Index]> : unknown>;
}[keyof Names & number];
type JsOf<Each> = Each extends Entry<string, infer Js> ? Js : unknown;

type StarEntries<Path extends string, Row> = Path extends '*'
  ? EntriesOf<Row>
  : Path extends `${string}.*`
    ? FieldEntries<OrElse<Lookup<Row, Path>, unknown>>
    : OpenEntry;
type FieldEntries<Js> = unknown extends Js
  ? OpenEntry
  : null extends Js
    ? Nullable<EntriesOf<NonNullable<Js>>>
    : EntriesOf<Js>;

type UnnamedOutputs<Rule, Row, Exactly> = [Rule] extends [Rules.Reference<infer Path>]
  ? StarEntries<Path, Row>
  : [Rule] extends [Rules.Aliased<infer Inner, infer Names>]
    ? UnderNames<ExplodedColumns<Inner, Row, Exactly>, Names>
    : ExplodedColumns<Rule, Row, Exactly>[number];

type ColumnOutputs<Name extends string, Rule, Row, Exactly> =
  IsLiteral<Name> extends true ? EntryOf<Name, Resolve<Rule, Row, Exactly>> : UnnamedOutputs<Rule, Row, Exactly>;

/** The columns that selecting some names, Columns or lists of them gives. */
export type Outputs<Items, Row, Exactly = false> = Items extends string
  ? ColumnOutputs<OutputName<Items>, Rules.Reference<Items>, Row, Exactly>
  : Items extends Column<infer Name, string, infer Rule>
    ? ColumnOutputs<Name, Rule, Row, Exactly>
    : Items extends readonly (infer Item)[]
      ? Outputs<Item, Row, Exactly>
      : OpenEntry;

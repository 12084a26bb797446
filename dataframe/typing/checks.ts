// Makes a misspelt column, or one of a type that cannot be right, a compile error.
import type { Column } from '../../functions/column.js';
import type { Refusing } from '../../functions/typing/mistakes.js';
import type { Unresolved } from '../../functions/typing/names.js';
import type { ColumnOf, NamesIn, NamesInValue } from '../../functions/typing/operands.js';
import type { Resolve } from '../../functions/typing/resolve.js';
import type { IsLiteral } from '../../functions/typing/row.js';
import type { Arithmetic, Fixed, Reference } from '../../functions/typing/rules.js';

/** A row type as the helpers here take it: an unconstrained type parameter then counts as an open row. */
export type Known<Row> = Row & {};

/** No value has this type, so editors do not offer the sentence that comes with it as a name. */
export interface Misspelt {
  readonly misspelt: never;
}

type Judged<Given, Wrong> = [Wrong] extends [never] ? Given : `There is no column named '${Wrong & string}'` & Misspelt;

// A conditional type on a type parameter accepts nothing. A property of one is checked against the parameter's
// constraint instead, which is what lets generic helpers compile.

/** `Given` if all of `Names` are in the row or among `Also`, and else a sentence for the compiler to show. */
export type Verdict<Given, Names, Row, Also = never> = (Row extends unknown
  ? { verdict: Judged<Given, Unresolved<Names, Row, Also>> }
  : never)['verdict'];

/** What is accepted when the names are not known, as when they are type parameters. Editors offer the row's names. */
export type Unknowable<Given, Names, Row> =
  | (Names extends unknown ? { verdict: string extends Names ? Given | NameIn<Row> : never } : never)['verdict']
  | (Given extends string ? { verdict: Given extends keyof Row ? Given : never } : never)['verdict']
  | ColumnOf<keyof Row>;

/** `Accepted`, in a form from which the compiler infers `Given` whole, even when that is a union. */
export type Inferring<Given, Accepted> = [Given, Given] extends [never, never] ? Given : Accepted;

/** @typeParam Further A `Refusing` of other mistakes. */
export type Referring<Given, Names, Row, Also = never, Further = unknown> = Inferring<
  Given,
  (Verdict<Given, Names, Known<Row>, Also> | Unknowable<Given, Names, Row>) & Further
>;

type NoBoolean<Js> = unknown extends Js ? never : [Extract<Js, boolean>] extends [never] ? Exclude<Js, null> : never;

type NoCondition<Given, Row> =
  Given extends Column<string, string, infer Rule>
    ? [Extract<Rule, Fixed<boolean>>] extends [never]
      ? NoBoolean<Resolve<Rule, Row>>
      : never
    : never;

/** Refuses a Column whose values are sure to be no booleans. */
export type Testable<Given, Row> = Refusing<NoCondition<Given, Row>, 'A condition must be a boolean'>;

/** SQL text, or a Column whose names are known and whose values may be booleans. */
export type Condition<Given, Row, Also> = Referring<Given, NamesInValue<Given>, Row, Also, Testable<Given, Row>>;

type Operands<Rule> = Rule extends Arithmetic<infer Inner> ? Inner : never;
type OperandsIn<Given> = Given extends Column<string, string, infer Rule> ? Operands<Rule> : never;
type References<Paths> = Paths extends string ? Reference<Paths> : never;

type IfCollection<Rule, Row, Called> = [Exclude<Resolve<Rule, Row>, null>] extends [never]
  ? never
  : [Resolve<Rule, Row>] extends [readonly unknown[] | ReadonlyMap<unknown, unknown> | null]
    ? Called
    : never;

type CollectionColumns<Rule, Row> =
  Rule extends Reference<infer Path> ? IfCollection<Rule, Row, `The column '${Path}'`> : never;

/** What a message calls the operands that are arrays or maps. A computed one may have several rules, which must all agree. */
type Collections<Rule, Row> = [Rule] extends [Reference<string>]
  ? CollectionColumns<Rule, Row>
  : CollectionColumns<Rule, Row> | IfCollection<Rule, Row, 'An operand'>;

type Summable<Rule, Row, Wrong = Collections<Rule, Row>> = Refusing<
  Wrong,
  `${Wrong & string} is an array or a map, not a number`
>;

/** Like `Checked`, for a Column that is computed: it also does no arithmetic on an array or a map. */
export type Computable<Given, Row, Also = never> = Referring<
  Given,
  NamesIn<Given>,
  Row,
  Also,
  Summable<OperandsIn<Given>, Row>
>;

export type EachComputable<Given, Row, Also = never> = { [Index in keyof Given]: Computable<Given[Index], Row, Also> };

/** Names of columns that are summed or averaged. */
export type EachNumeric<Given, Row> = {
  [Index in keyof Given]: Referring<
    Given[Index],
    NamesIn<Given[Index]>,
    Row,
    never,
    Summable<References<NamesIn<Given[Index]>>, Row>
  >;
};

/** A name, a Column or a list of them, all of whose names are in the row or among `Also`. */
export type Checked<Given, Row, Also = never> = Referring<Given, NamesIn<Given>, Row, Also>;

export type EachChecked<Given, Row, Also = never> = { [Index in keyof Given]: Checked<Given[Index], Row, Also> };

/** Names that need not be in the row, though editors offer those that are. */
export type EachOffered<Given, Row> = { [Index in keyof Given]: Inferring<Given[Index], Given[Index] | NameIn<Row>> };

// The constraints of methods' type parameters do not mention the row, or a union of DataFrames could not be called.

/** Any string, in a form that does not swallow the literals beside it. */
export type Name = string & {};
export type NameIn<Row> = (keyof Row & string) | Name;
export type NameList = Name | readonly Name[];
export type ColumnList = Name | Column | readonly (Name | Column)[];

/** The new names that some Columns give, which the others of one `select` may use. */
export type AliasesIn<Given> =
  Given extends Column<infer Alias, infer Names>
    ? IsLiteral<Alias> extends true
      ? [Extract<Names, Alias | `${string}.${Alias}`>] extends [never]
        ? Alias
        : never
      : never
    : Given extends readonly (infer Item)[]
      ? AliasesIn<Item>
      : never;

// Makes a misspelt column a compile error.
import type { Column } from '../../functions/column.js';
import type { Unresolved } from '../../functions/typing/names.js';
import type { ColumnOf, NamesIn } from '../../functions/typing/operands.js';
import type { IsLiteral } from '../../functions/typing/row.js';

/** A row type as the helpers here take it: an unconstrained type parameter then counts as an open row. */
export type Known<Row> = Row & {};

type Judged<Given, Wrong> = [Wrong] extends [never] ? Given : `There is no column named '${Wrong & string}'`;

/**
 * `Given` if all of `Names` are in the row or among `Also`, and else a sentence for the compiler to show. For a generic
 * row, an assignment to this property is checked against the row's constraint: a bare conditional would accept nothing.
 */
export type Verdict<Given, Names, Row, Also = never> = (Row extends unknown
  ? { verdict: Judged<Given, Unresolved<Names, Row, Also>> }
  : never)['verdict'];

/** What fits a row even when its names are type parameters. It is also where the compiler infers `Given`. */
type Generic<Given, Row> = {
  accepted:
    | (Given & ColumnOf<keyof Row>)
    | (Given extends string ? { verdict: Verdict<Given, Given, Known<Row>> } : never)['verdict'];
}['accepted'];

// The compiler's message spells these out, sentence and all, only while they have no alias: so they are taken out of
// a property, and imported as members of a namespace.
export type Referring<Given, Names, Row, Also = never> = {
  accepted: Verdict<Given, Names, Known<Row>, Also> | Generic<Given, Row>;
}['accepted'];

/** A name, a Column or a list of them, all of whose names are in the row or among `Also`. */
export type Names<Given, Row, Also = never> = { accepted: Referring<Given, NamesIn<Given>, Row, Also> }['accepted'];

export type EachChecked<Given, Row, Also = never> = { [Index in keyof Given]: Names<Given[Index], Row, Also> };

/** Any string. Editors offer the row's names. */
export type NameIn<Row> = (keyof Row & string) | (string & {});

export type NamesArgument<Row> = NameIn<Row> | readonly NameIn<Row>[];

/** A name, a Column, or a list of them. */
export type ColumnsIn<Row> = NameIn<Row> | Column | readonly (NameIn<Row> | Column)[];

/** The new names that some Columns give, which the others of one `select` may use. */
export type AliasesIn<Given> =
  Given extends Column<infer Name, infer Names>
    ? IsLiteral<Name> extends true
      ? [Extract<Names, Name | `${string}.${Name}`>] extends [never]
        ? Name
        : never
      : never
    : Given extends readonly (infer Item)[]
      ? AliasesIn<Item>
      : never;

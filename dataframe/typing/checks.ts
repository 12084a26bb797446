// Makes a misspelt column a compile error.
import type { Column } from '../../functions/column.js';
import type { Unresolved } from '../../functions/typing/names.js';
import type { NamesIn } from '../../functions/typing/operands.js';
import type { IsLiteral } from '../../functions/typing/row.js';

/** No value has this type: the compiler shows it, with its sentence, in place of the argument that it expected. */
export interface Mistake<Sentence> {
  readonly mistake: Sentence;
}

/** A row type as the helpers here take it: an unconstrained type parameter then counts as an open row. */
export type Known<Row> = Row & {};

type Judged<Wrong> = [Wrong] extends [never] ? unknown : Mistake<`There is no column named '${Wrong & string}'`>;

// For a generic row the compiler checks an assignment to this property against the row's constraint. A bare
// conditional type would stay unresolved, and accept nothing.
type Verdict<Names, Row, Also> = (Row extends unknown
  ? { verdict: Judged<Unresolved<Names, Row, Also>> }
  : never)['verdict'];

/** `Given`, if all of `Names` are in the row or among `Also`. */
export type Referring<Given, Names, Row, Also = never> = Given & Verdict<Names, Known<Row>, Also>;

/** `Given`, which is a name, a Column or a list of them, if all its names are in the row or among `Also`. */
export type Checked<Given, Row, Also = never> =
  Referring<Given, NamesIn<Given>, Row, Also> | (Given & (keyof Row | Column<string, keyof Row & string>));

export type EachChecked<Given, Row, Also = never> = { [Index in keyof Given]: Checked<Given[Index], Row, Also> };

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

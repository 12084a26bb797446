// The types of PySpark's keyword arguments. A generic method takes them in its one signature, as overloads would
// keep it from being called on a union of DataFrames.
import type { Column } from '../../functions/column.js';
import type { NoSuch } from '../../functions/typing/mistakes.js';
import type { Unresolved } from '../../functions/typing/names.js';
import type { NamesIn } from '../../functions/typing/operands.js';
import type { Known, NameList, Referring } from './checks.js';

type Positional = string | number | boolean | Column | readonly unknown[] | null | undefined;

/** The keyword `Key` of an argument that is an object of keywords, and else `Otherwise`. */
export type Keyword<Given, Key extends string, Otherwise = never> = [Given] extends [never]
  ? Otherwise
  : KeywordOfEach<Given, Key, Otherwise>;

type KeywordOfEach<Given, Key, Otherwise> = Given extends Positional
  ? Otherwise
  : Key extends keyof Given
    ? OrOtherwise<Given[Key], Otherwise>
    : Otherwise;

type OrOtherwise<Value, Otherwise> = Value extends null | undefined ? Otherwise : Value;

/** An argument itself, or if it is an object of keywords, the one that stands for it. */
export type Argument<Given, Key extends string> = Given extends Positional ? NonNullable<Given> : Keyword<Given, Key>;

/** Refuses the names that the row lacks. */
export type AllIn<Names, Row> = NoSuch<'column named', Unresolved<Names, Known<Row>, never>>;

/** Like `Checked`, for an argument that may hold its columns under the keyword `Key`. */
export type CheckedAt<Given, Key extends string, Row> = Referring<
  Given,
  NamesIn<Given>,
  Row,
  never,
  AllIn<NamesIn<Keyword<Given, Key>>, Row>
>;

/** Some columns, also as `{ subset }`. */
export type SubsetOf = NameList | { readonly subset?: NameList | null };

export type EachCheckedAt<Given, Key extends string, Row> = {
  [Index in keyof Given]: CheckedAt<Given[Index], Key, Row>;
};

/** The arguments of `dropna` by name. */
export interface DropOptions {
  readonly how?: 'any' | 'all' | null;
  /** The fewest values that a row must have. */
  readonly thresh?: number | null;
  readonly subset?: NameList | null;
}

/** An argument of `dropna`, in whose place keywords may stand. */
export type DropArgument<Given, Row> = Given & AllIn<NamesIn<Keyword<Given, 'subset'>>, Row>;

export type DropHow = 'any' | 'all' | DropOptions | null;
export type DropThreshold = number | Omit<DropOptions, 'how'> | null;

/** Nothing for an argument that was left out. Its type is then the whole constraint, from which editors complete it. */
export type Passed<Given, Constraint> = [Constraint] extends [Given] ? never : Given;

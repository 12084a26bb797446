// What an argument brings to the Column that is made of it: the names that it refers to, and its rule.
import type { Column } from '../column.js';
import type { Returned } from './js-values.js';
import type { FactOf, Lenient } from './lenient.js';
import type { IsLiteral } from './row.js';
import type { Arithmetic, Fixed, Narrowed, NullIf, Reference, Unknown, WholeNumber } from './rules.js';

export declare const refersTo: unique symbol;

/** Any Column that refers to no names but these. Unlike Column's own type, it costs the compiler little. */
export interface ColumnOf<Names> {
  readonly [refersTo]: Names;
}

/** The names in an argument where a string is text. */
export type NamesInValue<Given> = Given extends Column<string, infer Names> ? Names : never;

/** The names in an argument where a string is a column's name. A list stands for its items. */
export type NamesIn<Given> = Given extends string
  ? Given
  : Given extends readonly (infer Item)[]
    ? Item extends string
      ? Item
      : NamesInValue<Item>
    : NamesInValue<Given>;

export type RuleOfValue<Given> =
  Given extends Column<string, string, infer Rule>
    ? Rule
    : Given extends number
      ? `${Given}` extends `${bigint}`
        ? WholeNumber
        : Fixed<number>
      : Given extends readonly (infer Item)[]
        ? [Extract<Item, Column>] extends [never]
          ? Fixed<Returned<Given>>
          : Unknown
        : Fixed<Returned<Given>>;

/** A name that is made at run time gets the rule of any Column, so that `reduce` and loops can go on from it. */
export type RuleOfName<Path extends string> = IsLiteral<Path> extends true ? Reference<Path> : unknown;

export type RuleOf<Given> = Given extends string ? RuleOfName<Given> : RuleOfValue<Given>;

/** The rule that a `Narrowed` one has in the exact row. Any other stays. */
export type ExactRule<Rule> = Rule extends unknown
  ? 'exact' extends keyof Rule
    ? FactOf<Rule['exact' & keyof Rule]>
    : Rule
  : never;

// Both stay flat however many operators follow each other, which keeps long expressions within the compiler's depth.
export type ArithmeticOn<Rule> = Arithmetic<Rule extends Arithmetic<infer Inner> ? Inner : Rule>;
export type NullWith<Rule> = Rule extends unknown
  ? 'exact' extends keyof Rule
    ? Narrowed<null, Lenient<NullRule<ExactRule<Rule>>>>
    : NullRule<Rule>
  : never;

export type NullRule<Rule> =
  Rule extends Fixed<infer Js>
    ? null extends Js
      ? Fixed<null>
      : never
    : Rule extends NullIf<unknown>
      ? Rule
      : NullIf<Rule>;

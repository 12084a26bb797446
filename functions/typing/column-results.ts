// The types of what Column's methods give.
import type { Column } from '../column.js';
import type { JsOfDdl } from './ddl.js';
import type { ArithmeticOn, NamesInValue, NullWith, RuleOfValue } from './operands.js';
import type { Aliased, Fixed, MemberOf, Reference } from './rules.js';

/** A Column whose name Spark makes up. */
export type Unnamed<Names extends string, Rule = unknown> = Column<string, Names, Rule>;

export type Named<Given extends readonly unknown[], Names extends string, Rule> = Column<
  Given extends readonly [unknown, string, ...unknown[]] ? string : Given[0] & string,
  Names,
  Given extends readonly [unknown, object?] ? Rule : Aliased<Rule, Given>
>;

export type Calculated<Names extends string, Rule, Other> = Unnamed<
  Names | NamesInValue<Other>,
  ArithmeticOn<Rule | RuleOfValue<Other>>
>;

export type Compared<Names extends string, Rule, Other> = Unnamed<
  Names | NamesInValue<Other>,
  Fixed<boolean> | NullWith<Rule | RuleOfValue<Other>>
>;

export type Tested<Names extends string> = Unnamed<Names, Fixed<boolean>>;

/** The items of arrays and Sets, among other values. */
export type Joined<Values> = Values extends readonly (infer Item)[] | ReadonlySet<infer Item> ? Item : Values;

/** A member of a value, or with no key a piece of its text. */
export type Extracted<Rule, Key = never> = [Key] extends [never]
  ? Fixed<string | null>
  : MemberOf<Rule, Key extends Column ? string : Key>;

/** Only the cast of a plain column is sure to keep its name. */
export type CastTo<Name extends string, Names extends string, Rule, Type> = Column<
  [Rule] extends [Reference<Name> | Fixed<null>] ? Name : string,
  Names,
  Fixed<JsOfDdl<Type>> | NullWith<Rule>
>;

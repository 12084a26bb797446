// The types of what Column's methods give.
import type { DataType } from '../../lib/types/data-type.js';
import type { Column } from '../column.js';
import type { CommonType, JsOfDdl, UnknownTypes } from './ddl.js';
import type { FactOf, Lenient } from './lenient.js';
import type { NoSuch } from './mistakes.js';
import type { ArithmeticOn, ColumnOf, NamesInValue, NullWith, RuleOfValue } from './operands.js';
import type { IsLiteral, IsUnion } from './row.js';
import type { Aliased, Fixed, Guard, MemberOf, NullIf, Reference } from './rules.js';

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

type GuardOn<Names> = [Guard<Lenient<(names: Names) => void>>][0];

/** `isNotNull()` guards a column only if it is called on just that. */
export type Guarding<Name extends string, Names extends string, Rule> = Unnamed<
  Names,
  GuardOn<[Rule, Name, IsLiteral<Name>, IsUnion<Name>] extends [Reference<Name>, Names, true, false] ? Name : never>
>;

type GuardOf<Rule> = Rule extends NullIf<unknown> | Fixed<null>
  ? never
  : 'guards' extends keyof Rule
    ? FactOf<Rule['guards' & keyof Rule]>
    : (names: never) => void;

/** The columns that are not NULL where a condition is true. Of a union of rules, those that each one guards. */
export type Guarded<Rule> = [GuardOf<Rule>] extends [never]
  ? never
  : [GuardOf<Rule>] extends [(names: infer Names) => void]
    ? Names
    : never;

type Condition<Names extends string, Rule, Other, Guards> = Unnamed<
  Names | NamesInValue<Other>,
  GuardOn<Guards> | NullWith<Rule | RuleOfValue<Other>>
>;

/**
 * `and` and `or`. In `reduce` both operands have the union of the list's types, which the result must have too. As a
 * union stands for all its names and rules at once, it is a true type of the result if that brings nothing new.
 * @typeParam AllNames The names in the left operand, which are more than `Names` if that is a union.
 */
export type Connected<AllNames, Names extends string, Rule, Other, Guards = never> =
  ColumnOf<AllNames> extends ColumnOf<Names>
    ? Condition<Names, Rule, Other, Guards>
    : [Other, AllNames, Rule, Guarded<RuleOfValue<Other>>] extends [
          Column<string, AllNames & string, Fixed<boolean | null> | NullIf<unknown>>,
          NamesInValue<Other>,
          RuleOfValue<Other>,
          never,
        ]
      ? Extract<Other, Column>
      : Condition<Names, Rule, Other, Guards>;

/** A data type, or its DDL text. */
export type TypeOrText = CommonType | (string & {}) | DataType;

export type KnownType<Type> = Type & NoSuch<'type', UnknownTypes<Type>>;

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

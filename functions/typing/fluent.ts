// The TypeScript signature of a fluent function, worked out from its definition.
import type { Column } from '../column.js';
import type {
  ConvertedInput,
  HeldBy,
  InputOf,
  IsOptional,
  LambdaInput,
  LiteralInput,
  ParameterLike,
} from '../define/parameter.js';
import type { ComputedResult } from '../define/result.js';
import type { JsOfSchema } from './ddl.js';
import type { JsOfType, LiteralValue } from './js-values.js';
import type { Lenient } from './lenient.js';
import type {
  ArithmeticOn,
  ColumnOf,
  ExactRule,
  NamesIn,
  NamesInValue,
  NullRule,
  NullWith,
  RuleOf,
  RuleOfValue,
} from './operands.js';
import type * as Rules from './rules.js';

type HeldByEach<Args extends readonly unknown[]> = { -readonly [Index in keyof Args]: HeldBy<Args[Index]> };

/** What a kernel is called with. */
export type KernelArguments<Args extends readonly ParameterLike[], Rest> = [
  ...(HeldByEach<Args> extends infer Held extends unknown[] ? Held : never),
  ...(Rest extends ParameterLike ? HeldBy<Rest>[] : []),
];

type Accepted<P> = InputOf<P> extends ConvertedInput<infer Js> ? Js | Column : LiteralValue;

type Positions<Args> = Args extends readonly [infer Head, ...infer Tail]
  ? IsOptional<Head> extends true
    ? readonly [Accepted<Head>?, ...Positions<Tail>]
    : readonly [Accepted<Head>, ...Positions<Tail>]
  : Args extends readonly []
    ? readonly []
    : readonly LiteralValue[];

/** A function of any number of arguments takes a spread array, whose length the compiler does not know. */
type Inputs<Args, Rest> = [Rest] extends [undefined] ? Positions<Args> : readonly LiteralValue[];

/** What a bare string is where a parameter stands: a column's name, or text. */
type StringAs<P> = P extends undefined
  ? undefined
  : InputOf<P> extends LiteralInput | ConvertedInput<unknown>
    ? 'text'
    : 'name';
type EachStringAs<Args> = Args extends unknown ? { [Index in keyof Args]: StringAs<Args[Index]> } : never;
type At<Strings, Rest, Index> = Index extends keyof Strings ? Strings[Index] : Rest;

/** One list stands for all the arguments of a function that takes any number. */
export type Spread<Given, Rest> = [Rest] extends [undefined]
  ? Given
  : Given extends readonly [infer List extends readonly unknown[]]
    ? List
    : Given;

type NamesInOne<Given> = Given extends string ? Given : NamesInValue<Given>;

export type NamesOfAll<Strings, Rest, Given> = {
  [Index in keyof Given]: At<Strings, Rest, Index> extends 'name'
    ? NamesInOne<Given[Index]>
    : NamesInValue<Given[Index]>;
}[keyof Given & number] &
  string;

export type RulesOfAll<Strings, Rest, Given> = {
  [Index in keyof Given]: At<Strings, Rest, Index> extends 'text' ? RuleOfValue<Given[Index]> : RuleOf<Given[Index]>;
};

type RuleAt<Each, Index extends number> = number extends Index
  ? Each[keyof Each & number]
  : `${Index}` extends keyof Each
    ? Each[`${Index}`]
    : Each extends { readonly length: infer Length }
      ? number extends Length
        ? Each[keyof Each & number]
        : never
      : never;

type Present<Js> = [Js] extends [null] ? never : Rules.Fixed<Exclude<Js, null>>;

/** In a list of unknown length, names are not told from text, so any may be NULL. */
type NullInAny<Each> = Each extends readonly unknown[]
  ? number extends Each['length']
    ? Rules.Fixed<null>
    : NullRule<ExactRule<Each[number]>>
  : never;

/** Puts the rules of a call's arguments into the rule of its definition. */
export type Applied<Rule, Each, Given> =
  Rule extends Rules.Fixed<infer Js>
    ? 'strict' extends keyof Rule
      ? Rules.Narrowed<Js, Lenient<Present<Js> | NullInAny<Each>>>
      : Rule
    : Rule extends Rules.Argument<infer Index>
      ? RuleAt<Each, Index>
      : Rule extends Rules.Arithmetic<infer Inner>
        ? ArithmeticOn<Applied<Inner, Each, Given>>
        : Rule extends Rules.NotNull<infer Inner>
          ? Rules.NotNull<Applied<Inner, Each, Given>>
          : Rule extends Rules.NullIf<infer Inner>
            ? NullWith<Applied<Inner, Each, Given>>
            : Rule extends Rules.FirstPresent
              ? Rules.FirstPresent<Each>
              : AppliedNested<Rule, Each, Given>;

type AppliedNested<Rule, Each, Given> =
  Rule extends Rules.ArrayOf<infer Inner>
    ? Rules.ArrayOf<Applied<Inner, Each, Given>>
    : Rule extends Rules.ElementOf<infer Inner>
      ? Rules.ElementOf<Applied<Inner, Each, Given>>
      : Rule extends Rules.KeyOf<infer Inner>
        ? Rules.KeyOf<Applied<Inner, Each, Given>>
        : Rule extends Rules.MapOf<infer Keys, infer Items>
          ? Rules.MapOf<Applied<Keys, Each, Given>, Applied<Items, Each, Given>>
          : Rule extends Rules.StructOf
            ? Rules.StructOf<Given>
            : Rule extends Rules.Exploded<infer Inner, infer Position, infer Absent>
              ? Rules.Exploded<Applied<Inner, Each, Given>, Position, Absent>
              : Rule extends Rules.Concatenated<infer Inner>
                ? Rules.Concatenated<Applied<Inner, Each, Given>>
                : Rule extends Rules.IfGiven<infer Index, infer Inner, infer Absent>
                  ? [RuleAt<Each, Index>] extends [never]
                    ? Applied<Absent, Each, Given>
                    : Applied<Inner, Each, Given>
                  : Rule extends Rules.Parsed<infer Index>
                    ? Rules.Narrowed<unknown, Lenient<Rules.Fixed<JsOfSchema<RuleAt<Given, Index>> | null>>>
                    : Rules.Unknown;

/** The result is NULL only where an argument is. */
export type ByArguments = 'byArguments';

type ResultRule<Returns, Nullable> = [Returns] extends [ComputedResult<infer Rule>]
  ? [Nullable] extends [false]
    ? Rules.NotNull<Rule>
    : [Nullable, Rules.Fixed<null>] extends [ByArguments, Rule]
      ? Exclude<Rule, Rules.Fixed<null>> | Rules.Strict<never>
      : Rule
  : [Nullable] extends [ByArguments]
    ? Rules.Strict<JsOfType<Returns>>
    : Rules.Fixed<JsOfType<Returns> | ([Nullable] extends [false] ? never : null)>;

// The three kinds of function are interfaces, so that tsc's declarations name them. The build then rewrites each as a
// function with the parameters of its `@param` tags (scripts/reference/name-parameters.js), using the exports below.
/* eslint-disable @typescript-eslint/prefer-function-type */

/** A Column, a column's name, or any other value as a literal. */
export type ColumnOrName = string | LiteralValue;

/** A Column, or any value as a literal: a string is text. */
export type ColumnOrValue = object | LiteralValue;

/** One argument's type, out of a type argument that lists them all, as in `upper<['name']>(…)`. */
export type ListedAt<Listed, Index, Accepted> = Index extends keyof Listed ? Extract<Listed[Index], Accepted> : never;

/** A tuple of the arguments' types, or the names in each `Count`. */
export type Listing = readonly ColumnOrValue[] | string;

/** A whole number, or a Column or a column's name that gives one. Several can share `Names`. */
export type Count<Names> = Names | ColumnOf<Names> | number | bigint | null | undefined;

export type Counted<Names> = Column<string, Names & string>;

/** What holds for the result of every call of a function. */
export type AnyResult<Rule> = [
  Column<string, string, [Rule] extends [Rules.Fixed<infer Js>] ? Rules.Fixed<Js> : unknown>,
][0];

// `[…][0]` sheds the alias's name, so that editors and messages show the result as a Column.
export type PlainResult<Given, Strings, Rest, Rule> = [
  Column<
    string,
    NamesOfAll<Strings, Rest, Spread<Given, Rest>>,
    Applied<Rule, RulesOfAll<Strings, Rest, Spread<Given, Rest>>, Given>
  >,
][0];

/** A function of Columns, names and values. */
export interface PlainFunction<Accepts extends readonly unknown[], Strings, Rest, Rule> {
  <const Given extends Accepts>(...args: Given): PlainResult<Given, Strings, Rest, Rule>;
}

type Variables<Declared, Each> = Declared extends readonly [infer Head, ...infer Tail]
  ? [Column<string, never, Applied<Head, Each, never>>, ...Variables<Tail, Each>]
  : Declared extends readonly []
    ? []
    : Column<string, never>[];

type RuleOfEach<Given> = { [Index in keyof Given]: RuleOf<Given[Index]> };

/** The arrow function for a lambda parameter, given the arguments before it. */
export type Lambda<Declared, Before, Body> = (...variables: Variables<Declared, RuleOfEach<Before>>) => Body;

export type OverOneResult<First, Body, Rule> = [
  Column<string, NamesIn<First> | NamesInValue<Body>, Applied<Rule, [RuleOf<First>, RuleOfValue<Body>], never>>,
][0];

/** A function of a column and a lambda. */
export interface LambdaOverOne<Declared, Optional, Rule> {
  <const First extends LiteralValue, Body = never>(
    first: First,
    ...lambda: Optional extends true
      ? [lambda?: Lambda<Declared, [First], Body>]
      : [lambda: Lambda<Declared, [First], Body>]
  ): OverOneResult<First, Body, Rule>;
}

export type OverTwoResult<First, Second, Body, Finished, Rule> = [
  Column<
    string,
    NamesIn<First | Second> | NamesInValue<Body | Finished>,
    Applied<
      Rule,
      [RuleOf<First>, RuleOf<Second>, RuleOfValue<Body>, RuleOfValue<[Finished] extends [never] ? Body : Finished>],
      never
    >
  >,
][0];

/** A function of two columns and a lambda, and perhaps one more lambda that finishes the result. */
export interface LambdaOverTwo<Declared, Finish, Rule> {
  <const First extends LiteralValue, const Second extends LiteralValue, Body, Finished = never>(
    first: First,
    second: Second,
    lambda: Lambda<Declared, [First, Second], Body>,
    ...finish: [Finish] extends [never] ? [] : [finish?: Lambda<Finish, [First, Second], Finished>]
  ): OverTwoResult<First, Second, Body, Finished, Rule>;
}

type VariablesAt<Args, Index> = Index extends keyof Args
  ? InputOf<Args[Index]> extends LambdaInput<infer Declared>
    ? Declared
    : never
  : never;

type Signature<Args extends readonly unknown[], Rest, Rule> = [VariablesAt<Args, '1'>] extends [never]
  ? [VariablesAt<Args, '2'>] extends [never]
    ? PlainFunction<Inputs<Args, Rest>, EachStringAs<Args>, StringAs<Rest>, Rule>
    : LambdaOverTwo<VariablesAt<Args, '2'>, VariablesAt<Args, '3'>, Rule>
  : LambdaOverOne<VariablesAt<Args, '1'>, IsOptional<Args[1]>, Rule>;

/**
 * @typeParam Returns A data type or a `ComputedResult`.
 * @typeParam Nullable `false` when the definition says that the result is never NULL, or `ByArguments`.
 */
export type Fluent<Args extends readonly ParameterLike[], Rest, Returns, Nullable = true> = Signature<
  Args,
  Rest,
  ResultRule<Returns, Nullable>
>;

/** @typeParam Columns `ruled<Exploded<…>>()`, or `unknown`, which leaves the row open. */
export type FluentGenerator<Args extends readonly ParameterLike[], Rest, Columns> = Signature<
  Args,
  Rest,
  Columns extends ComputedResult<infer Rule> ? Rule : Rules.Unknown
>;

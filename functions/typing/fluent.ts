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
import type { JsOfType, LiteralValue } from './js-values.js';
import type { ArithmeticOn, NamesIn, NamesInValue, NullWith, RuleOf, RuleOfValue } from './operands.js';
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

type InputAt<Args, Rest, Index> = InputOf<Index extends keyof Args ? Args[Index] : Rest>;
type StandsForItself = LiteralInput | ConvertedInput<unknown>;

/** One list stands for all the arguments of a function that takes any number. */
type Spread<Given, Rest> = [Rest] extends [undefined]
  ? Given
  : Given extends readonly [infer List extends readonly unknown[]]
    ? List
    : Given;

type NamesOfAll<Args, Rest, Given> = {
  [Index in keyof Given]: InputAt<Args, Rest, Index> extends StandsForItself
    ? NamesInValue<Given[Index]>
    : Given[Index] extends string
      ? Given[Index]
      : NamesInValue<Given[Index]>;
}[keyof Given & number] &
  string;

type RulesOfAll<Args, Rest, Given> = {
  [Index in keyof Given]: InputAt<Args, Rest, Index> extends StandsForItself
    ? RuleOfValue<Given[Index]>
    : RuleOf<Given[Index]>;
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

/** Puts the rules of a call's arguments into the rule of its definition. */
type Applied<Rule, Each, Given> =
  Rule extends Rules.Fixed<unknown>
    ? Rule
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
              : Rules.Unknown;

type ResultRule<Returns, Nullable> = [Returns] extends [ComputedResult<infer Rule>]
  ? [Nullable] extends [false]
    ? Rules.NotNull<Rule>
    : Rule
  : Rules.Fixed<JsOfType<Returns> | ([Nullable] extends [false] ? never : null)>;

type PlainFunction<Args, Rest, Rule> = <const Given extends Inputs<Args, Rest>>(
  ...args: Given
) => Column<
  string,
  NamesOfAll<Args, Rest, Spread<Given, Rest>>,
  Applied<Rule, RulesOfAll<Args, Rest, Spread<Given, Rest>>, Given>
>;

type Variables<Declared, Each> = Declared extends readonly [infer Head, ...infer Tail]
  ? [Column<string, never, Applied<Head, Each, never>>, ...Variables<Tail, Each>]
  : Declared extends readonly []
    ? []
    : Column<string, never>[];

/** The arrow function for a lambda parameter, given the rules of the arguments before it. */
type Lambda<P, Each, Body> = (
  ...variables: InputOf<P> extends LambdaInput<infer Declared> ? Variables<Declared, Each> : never
) => Body;

type Last<P, Value> = IsOptional<P> extends true ? [lambda?: Value] : [lambda: Value];

type LambdaOverOne<P, Rule> = <const First extends LiteralValue, Body = never>(
  first: First,
  ...lambda: Last<P, Lambda<P, [RuleOf<First>], Body>>
) => Column<string, NamesIn<First> | NamesInValue<Body>, Applied<Rule, [RuleOf<First>, RuleOfValue<Body>], never>>;

type LambdaOverTwo<P, Finish, Rule> = <
  const First extends LiteralValue,
  const Second extends LiteralValue,
  Body,
  Finished = never,
>(
  first: First,
  second: Second,
  lambda: Lambda<P, [RuleOf<First>, RuleOf<Second>], Body>,
  ...finish: [Finish] extends [undefined] ? [] : [finish?: Lambda<Finish, [RuleOf<First>, RuleOf<Second>], Finished>]
) => Column<
  string,
  NamesIn<First | Second> | NamesInValue<Body | Finished>,
  Applied<
    Rule,
    [RuleOf<First>, RuleOf<Second>, RuleOfValue<Body>, RuleOfValue<[Finished] extends [never] ? Body : Finished>],
    never
  >
>;

type Signature<Args extends readonly unknown[], Rest, Rule> =
  InputAt<Args, undefined, '1'> extends LambdaInput<readonly unknown[]>
    ? LambdaOverOne<Args[1], Rule>
    : InputAt<Args, undefined, '2'> extends LambdaInput<readonly unknown[]>
      ? LambdaOverTwo<Args[2], Args[3], Rule>
      : PlainFunction<Args, Rest, Rule>;

/**
 * @typeParam Returns A data type or a `ComputedResult`.
 * @typeParam Nullable `false` when the definition says that the result is never NULL.
 */
export type Fluent<Args extends readonly ParameterLike[], Rest, Returns, Nullable = true> = Signature<
  Args,
  Rest,
  ResultRule<Returns, Nullable>
>;

/** @typeParam Columns `ruled<Exploded<…>>()`, or `unknown`, which leaves the row open. */
export type FluentGenerator<Args extends readonly ParameterLike[], Rest, Columns> = PlainFunction<
  Args,
  Rest,
  Columns extends ComputedResult<infer Rule> ? Rule : Rules.Unknown
>;

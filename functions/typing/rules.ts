// The rules from which a Column's JS value type is worked out once it meets a DataFrame's row type.
// They exist only in the compiler. A union of rules means any of them.

/** Always `Js`, which includes `null` if the value can be NULL. */
export interface Fixed<Js> {
  readonly fixed: Js;
}

/** In a definition: the rule of the argument at `Index`, or with `number` of any argument. A lambda's is its body's. */
export interface Argument<Index extends number> {
  readonly argument: Index;
}

export interface ArrayOf<Rule> {
  readonly arrayOf: Rule;
}

export interface MapOf<KeyRule, ValueRule> {
  readonly mapOf: [KeyRule, ValueRule];
}

/** An array's element, or a map's value. */
export interface ElementOf<Rule> {
  readonly elementOf: Rule;
}

export interface KeyOf<Rule> {
  readonly keyOf: Rule;
}

export interface NotNull<Rule> {
  readonly notNull: Rule;
}

/** Arithmetic on the values of `Rule`: `number` from numbers, `Decimal` from decimals, and unknown from the rest. */
export interface Arithmetic<Rule> {
  readonly arithmetic: Rule;
}

export type OrNull<Rule> = Rule | Fixed<null>;

export type Unknown = Fixed<unknown>;

/** `null` if a value of `Rule` can be NULL, and otherwise nothing. */
export interface NullIf<Rule> {
  readonly nullIf: Rule;
}

/** In a definition: `Js`, or NULL where an argument is. */
export interface Strict<Js> extends Fixed<Js | null> {
  readonly strict: true;
}

/**
 * `Js` in the row type, and a narrower rule in the exact row. That is optional, so a variable which holds such a Column
 * also takes any other of `Js`.
 * @typeParam Exact A `Lenient` of that rule.
 */
export interface Narrowed<Js, Exact> extends Fixed<Js> {
  readonly exact?: Exact;
}

/**
 * A condition that is true only where some columns are not NULL.
 * @typeParam Guards A `Lenient` of a function that takes their names.
 */
export interface Guard<Guards> extends Fixed<boolean> {
  readonly guards?: Guards;
}

/** In a definition: a value of the type that the argument at `Index` spells or is, with NULL allowed everywhere. */
export interface Parsed<Index extends number> {
  readonly parsed: Index;
}

/** The NULL of a `when` that has no `otherwise` yet. */
export interface NoBranch extends Fixed<null> {
  readonly noBranch: true;
}

/** An integer literal, which leaves a DECIMAL a DECIMAL. */
export interface WholeNumber extends Fixed<number> {
  readonly whole: true;
}

/** The column or nested field at `Path`. `Otherwise` stands in where the row has none. */
export interface Reference<Path extends string, Otherwise = unknown> {
  readonly reference: [Path, Otherwise];
}

/** A struct's field, a map's value or an array's element. */
export interface MemberOf<Rule, Key> {
  readonly memberOf: [Rule, Key];
}

/** The first of `Rules` that is not NULL. In a definition, with no type argument: of the arguments. */
export interface FirstPresent<Rules = 'arguments'> {
  readonly firstPresent: Rules;
}

/** A struct of some Columns or names. In a definition, with no type argument: of the arguments. */
export interface StructOf<Items = 'arguments'> {
  readonly structOf: Items;
}

/** The columns of `explode` and its kin. `Position` is `number` if `pos` comes first, and `Absent` is `null` if outer. */
export interface Exploded<Rule, Position = never, Absent = never> {
  readonly exploded: [Rule, Position, Absent];
}

/** A generator's columns under other names. */
export interface Aliased<Rule, Names> {
  readonly aliased: [Rule, Names];
}

/** What `concat` makes of the values of `Rule`: an array of arrays, bytes of bytes, and text of anything else. */
export interface Concatenated<Rule> {
  readonly concatenated: Rule;
}

/** In a definition: `Rule` if the optional argument at `Index` is given, and otherwise `Absent`. */
export interface IfGiven<Index extends number, Rule, Absent = never> {
  readonly ifGiven: [Index, Rule, Absent];
}

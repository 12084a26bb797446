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

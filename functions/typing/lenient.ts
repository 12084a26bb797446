// Carries a fact in a type argument without changing what may be assigned to the type.

export interface Stated<out Fact> {
  readonly lenient: true;
  readonly fact: Fact;
}

/** Any `Stated` is assignable to this. For want of the optional property, none is its subtype. */
export interface Waived {
  readonly lenient: true;
  readonly waived?: never;
}

/**
 * Assignable to a `Lenient` of any other fact, so a variable takes values of which less is known. Arrays and conditionals
 * merge their types by the subtype relation, which does compare the facts, so they keep only what holds for all.
 * It must be the type argument itself: a generic type that wrapped its parameter in it would be found to ignore that.
 */
export type Lenient<Fact> = Stated<Fact> | Waived;

export type FactOf<Given> = Given extends Stated<infer Fact> ? Fact : never;

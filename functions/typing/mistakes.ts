// Makes a sure mistake a compile error. What the compiler cannot work out, as in a generic helper, passes.

/** No argument has this type. The compiler's message shows its sentence. */
export interface Mistake<Sentence> {
  readonly mistake: Sentence;
}

/**
 * To be intersected with a parameter's type: nothing if `Wrong` is `never`, and else a `Mistake`. A conditional type that
 * waits for a type parameter accepts nothing, but a property of one accepts what either branch does.
 */
export type Refusing<Wrong, Sentence> = ([Wrong] extends [never]
  ? { verdict: unknown }
  : { verdict: Mistake<Sentence> })['verdict'];

/** Refuses the words in `Wrong`, which name no `What`. */
export type NoSuch<What extends string, Wrong> = Refusing<Wrong, `There is no ${What} '${Wrong & string}'`>;

// The TypeScript signature of a fluent function, worked out from its definition.
import type { Column } from '../column.js';
import type { HeldBy, ParameterLike } from '../define/parameter.js';

type HeldByEach<Args extends readonly unknown[]> = { -readonly [Index in keyof Args]: HeldBy<Args[Index]> };

/** What a kernel is called with. */
export type KernelArguments<Args extends readonly ParameterLike[], Rest> = [
  ...(HeldByEach<Args> extends infer Held extends unknown[] ? Held : never),
  ...(Rest extends ParameterLike ? HeldBy<Rest>[] : []),
];

/**
 * @typeParam Returns A data type or a `ComputedResult`.
 * @typeParam Nullable `false` when the definition says that the result is never NULL.
 */
export type Fluent<Args extends readonly ParameterLike[], Rest, Returns, Nullable = true> = ((
  ...args: unknown[]
) => Column) & { readonly typing?: [Args, Rest, Returns, Nullable] };

/** @typeParam Columns The default name and the value rule of each output column, or `unknown`. */
export type FluentGenerator<Args extends readonly ParameterLike[], Rest, Columns> = Fluent<Args, Rest, Columns>;

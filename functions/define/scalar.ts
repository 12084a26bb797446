import { resultGuard } from '../../lib/limits.js';
import type { Bound } from '../../lib/plan/bound.js';
import type { Kernel } from '../../lib/plan/function.js';
import type { DataType } from '../../lib/types/data-type.js';
import type { Value } from '../../lib/values/value.js';
import { layoutOf } from '../../lib/vector/vector.js';
import type { Fluent, KernelArguments } from '../typing/fluent.js';
import { bindArguments, kernelArguments } from './bind-arguments.js';
import type { Call } from './call.js';
import { collatedResult } from './collations.js';
import type { ParameterLike } from './parameter.js';
import { publish } from './registry.js';
import { type Result, typeOfResult } from './result.js';
import { type Nullability, type Signature, displayOf, nullabilityOf } from './signature.js';

/** A kernel, or for one that depends on types, settings or constants, the function that picks it for a call. */
export type Implementation<Plain> =
  | { readonly kernel: Plain; readonly prepare?: never }
  | { readonly prepare: (call: Call, result: DataType) => Plain | Kernel; readonly kernel?: never };

/** The common functions that only copy or cut their text, and so may get the longest. */
const COPYING =
  /^(concat(_ws)?|\|\||repeat|replace|substr(ing)?|[lrb]?trim|[lr]pad|upper|lower|left|right|array|(named_)?struct|md5|sha[12]?)$/;

function takenApart(name: string, result: DataType, args: readonly Bound[]): number[] | undefined {
  if (layoutOf(result) !== 'boxed' || COPYING.test(name)) return undefined;
  return args.flatMap(({ type: { kind } }, index) => (kind === 'string' || kind === 'binary' ? index : []));
}

/** Defines a function of one row. Unless a parameter says otherwise, its kernel sees no NULL and no other type. */
export function scalar<
  const Args extends readonly ParameterLike[],
  Returns extends Result,
  Rest extends ParameterLike | undefined = undefined,
  const Nullable extends Nullability = true,
>(
  definition: Signature<Args, Rest> & {
    readonly returns: Returns;
    readonly nullable?: Nullable | Nullability;
    /** The kernel has state or effects, so it is never folded, moved or run twice. */
    readonly volatile?: boolean | 'random';
  } & Implementation<NoInfer<(...args: KernelArguments<Args, Rest>) => Value>>,
): Fluent<Args, Rest, Returns, Nullable> {
  return publish(definition, (site): Bound => {
    const bound = bindArguments(definition, site);
    const { call } = bound;
    const type = collatedResult(typeOfResult(definition.returns, call), call);
    const { args, takesNull } = kernelArguments(bound);
    const anyNullable = call.args.some((arg) => arg.nullable);
    return {
      kind: 'invoke',
      name: call.name,
      type,
      nullable: nullabilityOf(definition.nullable, call, anyNullable),
      text: displayOf(definition, call),
      args,
      takesNull,
      takenApart: takenApart(call.name, type, args),
      kernel: (definition.prepare ? definition.prepare(call, type) : definition.kernel) as Kernel,
      guard: resultGuard(type, call.name, call.settings),
      volatile: definition.volatile,
    };
  }) as Fluent<Args, Rest, Returns, Nullable>;
}

import { resultGuard } from '../../lib/limits.js';
import { type Bound, type Traits } from '../../lib/plan/bound.js';
import { type CallSite, type Kernel } from '../../lib/plan/function.js';
import type { DataType } from '../../lib/types/data-type.js';
import type { Value } from '../../lib/values/value.js';
import { layoutOf } from '../../lib/vector/vector.js';
import type { ByArguments, Fluent, KernelArguments } from '../typing/fluent.js';
import { bindArguments, kernelArguments } from './bind-arguments.js';
import type { Call } from './call.js';
import { collatedResult } from './collations.js';
import type { ParameterLike } from './parameter.js';
import { type Implementation, Preparer, type Vectorized } from './preparer.js';
import { publish } from './registry.js';
import { type Result, typeOfResult } from './result.js';
import { type Nullability, type Signature, displayOf, nullabilityOf } from './signature.js';

/** A kernel, or for one that depends on types, settings or constants, the function that picks it for a call. */
type Kernels<Plain> =
  | { readonly kernel: Plain; readonly prepare?: never }
  | { readonly prepare: (call: Call, result: DataType) => Plain | Kernel; readonly kernel?: never };

function takenApart(result: DataType, args: readonly Bound[]): number[] | undefined {
  if (layoutOf(result) !== 'boxed') return undefined;
  return args.flatMap(({ type: { kind } }, index) => (kind === 'string' || kind === 'binary' ? index : []));
}

/** Defines a function of one row. Unless a parameter says otherwise, its kernel sees no NULL and no other type. */
export function scalar<
  const Args extends readonly ParameterLike[],
  Returns extends Result,
  Rest extends ParameterLike | undefined = undefined,
  const Nullable extends Nullability | ByArguments = ByArguments,
>(
  definition: Signature<Args, Rest> & {
    readonly returns: Returns;
    readonly nullable?: (Nullable & Nullability) | Nullability;
    readonly collationStrength?: Bound['collationStrength'];
  } & Traits &
    Vectorized &
    Kernels<NoInfer<(...args: KernelArguments<Args, Rest>) => Value>>,
): Fluent<Args, Rest, Returns, Nullable> {
  const preparer = new Preparer<Kernel>(definition as Signature & Implementation<Kernel>);
  const { volatile, cannotFail, needsGuard, selective, copiesText, answeredBy, collationStrength } = definition;
  const bind = (site: CallSite): Bound => {
    const bound = bindArguments(definition, site);
    const { call } = bound;
    const type = collatedResult(typeOfResult(definition.returns, call), call);
    const { args, takesNull } = kernelArguments(bound, preparer);
    const anyNullable = call.args.some((arg) => arg.nullable);
    return {
      kind: 'invoke',
      name: call.name,
      type,
      nullable: nullabilityOf(definition.nullable, call, anyNullable),
      text: displayOf(definition, call),
      args,
      takesNull,
      takenApart: copiesText ? undefined : takenApart(type, args),
      operation: preparer.operation(call, type),
      guard: resultGuard(type, call.name, call.settings),
      volatile,
      cannotFail,
      needsGuard,
      selective,
      answeredBy,
      collationStrength,
    };
  };
  return publish(definition, bind, preparer) as Fluent<Args, Rest, Returns, Nullable>;
}

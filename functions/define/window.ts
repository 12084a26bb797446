import type { Bound, WindowCall } from '../../lib/plan/bound.js';
import { type CallSite, type WindowKernel } from '../../lib/plan/function.js';
import type { Fluent } from '../typing/fluent.js';
import { bindArguments } from './bind-arguments.js';
import type { Call } from './call.js';
import type { ParameterLike } from './parameter.js';
import { Preparer } from './preparer.js';
import { publish } from './registry.js';
import { type Result, typeOfResult } from './result.js';
import { type Nullability, type Signature, displayOf, nullabilityOf } from './signature.js';

const RUNNING_ROWS = 'ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW';

/** Defines a function that exists only over a sorted window. */
export function windowFunction<
  const Args extends readonly ParameterLike[],
  Returns extends Result,
  Rest extends ParameterLike | undefined = undefined,
  const Nullable extends Nullability = true,
>(
  definition: Signature<Args, Rest> & {
    readonly returns: Returns;
    readonly nullable?: Nullable | Nullability;
    /** Whether it reads the window's frame. */
    readonly framed?: boolean;
    /** For one that does not: the frame that its column's name shows, if that is not the running ROWS frame. */
    readonly frameText?: (call: Call) => string;
    readonly ranks?: WindowCall['ranks'];
    readonly prepare: (call: Call) => WindowKernel;
  },
): Fluent<Args, Rest, Returns, Nullable> {
  const preparer = new Preparer(definition);
  const bind = (site: CallSite): Bound => {
    const { call } = bindArguments(definition, site);
    const type = typeOfResult(definition.returns, call);
    return {
      kind: 'windowFunction',
      name: call.name,
      type,
      nullable: nullabilityOf(definition.nullable, call, true),
      text: displayOf(definition, call),
      args: call.args,
      frameText: definition.framed ? undefined : (definition.frameText?.(call) ?? RUNNING_ROWS),
      ranks: definition.ranks,
      operation: preparer.operation(call, type),
    };
  };
  return publish(definition, bind, preparer) as Fluent<Args, Rest, Returns, Nullable>;
}

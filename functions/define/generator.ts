import { invoke } from '../../lib/plan/bound-nodes.js';
import { type Bound, type Traits } from '../../lib/plan/bound.js';
import type { CallSite } from '../../lib/plan/function.js';
import { ArrayType, type StructField, StructType, field } from '../../lib/types/data-type.js';
import type { Value } from '../../lib/values/value.js';
import type { FluentGenerator } from '../typing/fluent.js';
import { bindArguments, kernelArguments } from './bind-arguments.js';
import type { Call } from './call.js';
import type { ParameterLike } from './parameter.js';
import { Preparer } from './preparer.js';
import { publish } from './registry.js';
import { type Signature, displayOf } from './signature.js';

/** Gives a row's output column by column: one array for each, all of one length. */
export type GeneratorKernel = (...args: never[]) => readonly (readonly Value[])[] | null;

/** Defines a function that turns one row into many. It also serves as a table function. */
export function generator<
  const Args extends readonly ParameterLike[],
  Rest extends ParameterLike | undefined = undefined,
  Columns = unknown,
>(
  definition: Signature<Args, Rest> & {
    /** Whether a row with no output is kept, with NULLs. */
    readonly outer?: boolean;
    readonly unnests?: Traits['unnests'];
    readonly prepare: (call: Call) => { readonly fields: readonly StructField[]; readonly kernel: GeneratorKernel };
    /** Types the fluent function's output columns. */
    readonly returns?: Columns;
  },
): FluentGenerator<Args, Rest, Columns> {
  const preparer = new Preparer({ ...definition, prepare: (call: Call) => definition.prepare(call).kernel });
  const bind = (site: CallSite): Bound => {
    const bound = bindArguments(definition, site);
    const { fields } = definition.prepare(bound.call);
    const { args, takesNull } = kernelArguments(bound, preparer);
    const text = displayOf(definition, bound.call);
    const arrays = new StructType(fields.map(({ name, dataType }) => field(name, new ArrayType(dataType))));
    return {
      kind: 'generator',
      type: new ArrayType(new StructType(fields)),
      nullable: true,
      text,
      args: [
        invoke(site.name, arrays, args, preparer.operation(bound.call, arrays), {
          takesNull,
          text,
          unnests: definition.unnests,
        }),
      ],
      fields,
      outer: definition.outer === true,
    };
  };
  return publish(definition, bind, preparer) as FluentGenerator<Args, Rest, Columns>;
}

import { evaluatedOnce } from '../../lib/plan/bound-nodes.js';
import { isVolatile } from '../../lib/plan/bound-tree.js';
import type { Bound } from '../../lib/plan/bound.js';
import { analyzed } from '../../lib/plan/expression.js';
import { Column } from '../column.js';
import type { ByArguments, Fluent } from '../typing/fluent.js';
import type { Unknown } from '../typing/rules.js';
import { bindArguments } from './bind-arguments.js';
import type { RewrittenCall } from './call.js';
import type { ParameterLike } from './parameter.js';
import { publish } from './registry.js';
import type { ComputedResult, Result } from './result.js';
import { type Signature, displayOf } from './signature.js';

/** Stands for `returns` in a rewrite whose type is not fixed: it gives only the rule for the JS value. */
export function ruled<Rule = Unknown>(): ComputedResult<Rule> | undefined {
  return undefined;
}

/**
 * Defines a function, scalar or aggregate, in terms of others. It keeps its own name in column names.
 * `into` may also give an analyzed expression that it made itself.
 */
export function rewrite<
  const Args extends readonly ParameterLike[],
  Returns extends Result = ComputedResult<Unknown>,
  Rest extends ParameterLike | undefined = undefined,
  const Nullable extends boolean | ByArguments = true,
>(
  definition: Signature<Args, Rest> & {
    /** Types the fluent function. The engine takes the type and the nullability from what `into` gives. */
    readonly returns?: Returns;
    readonly nullable?: Nullable;
    /** `into` uses the first argument more than once. If that is volatile, it is still evaluated only once. */
    readonly repeatsFirst?: boolean;
    /** The column is named by the text of what `into` gives, and not by `display`. */
    readonly keepsText?: boolean;
    readonly into: (args: readonly Column[], call: RewrittenCall) => Column | Bound;
  },
): Fluent<Args, Rest, Returns, Nullable> {
  return publish(definition, (site): Bound => {
    const { call } = bindArguments(definition, site);
    const expand = (args: readonly Bound[]): Bound => {
      const result = definition.into(
        args.map((arg) => new Column(analyzed(arg))),
        call,
      );
      return result instanceof Column ? site.analyze(result.expression) : result;
    };
    const [first, ...others] = call.args;
    const bound =
      definition.repeatsFirst && isVolatile(first)
        ? evaluatedOnce(first, (value) => expand([value, ...others]))
        : expand(call.args);
    return definition.keepsText ? bound : { ...bound, text: displayOf(definition, call) };
  }) as Fluent<Args, Rest, Returns, Nullable>;
}

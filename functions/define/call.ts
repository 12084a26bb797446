import { evaluateConstant } from '../../lib/expression/interpret.js';
import { isFoldable } from '../../lib/plan/bound-tree.js';
import type { Bound } from '../../lib/plan/bound.js';
import type { CallSite } from '../../lib/plan/function.js';
import type { DataType } from '../../lib/types/data-type.js';
import type { Value } from '../../lib/values/value.js';

/** One use of a function, as its definition sees it while the query is analyzed. */
export interface Call extends Omit<CallSite, 'args' | 'analyze'> {
  /** The arguments, defaults filled in. Except in `coerce`, they are already cast. A lambda has its body's type. */
  readonly args: readonly Bound[];
  readonly types: readonly DataType[];
  /** An argument's value, or `undefined` if it varies by row or was not given. */
  constant(index: number): Value | undefined;
}

export function callOf<Site extends Omit<CallSite, 'args' | 'analyze'>>(
  site: Site,
  args: readonly Bound[],
): Omit<Site, 'args'> & Call {
  const constant = (index: number): Value | undefined =>
    index < args.length && isFoldable(args[index]) ? evaluateConstant(args[index]) : undefined;
  return { ...site, args, types: args.map((arg) => arg.type), constant };
}

/** A call as a `rewrite` sees it, which can analyze more expressions. */
export type RewrittenCall = Call & Pick<CallSite, 'analyze'>;

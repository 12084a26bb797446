import type { Bound } from '../../lib/plan/bound.js';
import type { CallSite } from '../../lib/plan/function.js';
import type { DataType } from '../../lib/types/data-type.js';
import type { Value } from '../../lib/values/value.js';

/** One use of a function, as its definition sees it while the query is analyzed. */
export interface Call extends Omit<CallSite, 'args'> {
  /** The arguments, defaults filled in. Except in `coerce`, they are already cast. A lambda has its body's type. */
  readonly args: readonly Bound[];
  readonly types: readonly DataType[];
  /** An argument's value, or `undefined` if it varies by row or was not given. */
  constant(index: number): Value | undefined;
}

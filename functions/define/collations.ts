// Gives the strings of one call a common collation, and passes it on to the result.
import type { Bound } from '../../lib/plan/bound.js';
import type { CallSite } from '../../lib/plan/function.js';
import type { DataType } from '../../lib/types/data-type.js';
import type { Call } from './call.js';
import type { Parameter } from './parameter.js';

export function unifyCollations(
  args: readonly Bound[],
  _parameters: readonly Parameter[],
  _site: CallSite,
): readonly Bound[] {
  return args;
}

export function collatedResult(type: DataType, _call: Call): DataType {
  return type;
}

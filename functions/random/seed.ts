import { seedNotConstant } from '../../lib/errors/numeric.js';
import { BIGINT, type Call, type Exact, INT, exactly, oneOf, optional, orNull } from '../define/index.js';

export const SEED = optional(orNull(exactly(oneOf(INT, BIGINT))));

/** The seed that was given, with NULL as 0, or else one that is fixed for this place in the query. */
export function seedAt(call: Call, index: number): Exact {
  if (index >= call.args.length) return call.seed;
  const seed = call.constant(index);
  if (seed === undefined) throw seedNotConstant(call.name);
  return (seed as Exact | null) ?? 0;
}

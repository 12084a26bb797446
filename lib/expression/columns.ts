import { internalError } from '../errors/general.js';
import type { Reference } from '../plan/bound.js';

/** Where each of `wanted` stands among `available`. */
export function positionsOf(wanted: readonly Reference[], available: readonly Reference[]): number[] {
  const positions = new Map(available.map(({ id }, position) => [id, position]));
  return wanted.map(({ id, text }) => {
    const position = positions.get(id);
    if (position === undefined) throw internalError(`The column ${text} is not in scope`);
    return position;
  });
}

import { wrongArgument } from '../../lib/errors/api.js';

/**
 * Advises a cluster that the DataFrame `frame` is small enough to copy to every worker for a join. It changes no row.
 * @example range(3).join(F.broadcast(range(1)), 'id') // 0
 */
export function broadcast<Frame extends { hint(name: string): unknown }>(frame: Frame): Frame {
  if (typeof frame?.hint !== 'function') throw wrongArgument('The argument of broadcast()', 'a DataFrame', frame);
  return frame.hint('broadcast') as Frame;
}

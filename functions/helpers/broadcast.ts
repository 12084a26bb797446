import { wrongArgument } from '../../lib/errors/api.js';

/**
 * Advises a cluster that a DataFrame is small enough to copy to every worker for a join. It changes no row.
 * @param frame The small side of the join.
 * @returns A DataFrame with the same rows.
 * @sql SELECT with the hint BROADCAST(table)
 * @example range(3).join(F.broadcast(range(1)), 'id') // 0
 * @example sql`SELECT * FROM range(3) JOIN range(1) USING (id)` // 0
 */
export function broadcast<Frame extends { hint(name: string): unknown }>(frame: Frame): Frame {
  if (typeof frame?.hint !== 'function') throw wrongArgument('The argument of broadcast()', 'a DataFrame', frame);
  return frame.hint('broadcast') as Frame;
}

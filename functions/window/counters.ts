import { counterStartWentBack, negativeCounter } from '../../lib/errors/windows.js';
import type { WindowKernel } from '../../lib/plan/function.js';
import { textOf } from '../../lib/values/cast/to-text.js';
import { subtract } from '../../lib/values/exact.js';
import { comparatorFor } from '../../lib/values/ordering.js';
import { ANY_TIMESTAMP } from '../datetime/wall-clock.js';
import { type Call, type Exact, NUMERIC, exactly, optional, sameAs, windowFunction } from '../define/index.js';

function increases({ types, settings }: Call): WindowKernel {
  const [type] = types;
  const compare = comparatorFor(type);
  const shown = (index: number, value: Exact): string => textOf(types[index], settings.zone)(value);
  const minus = (left: Exact, right: Exact): Exact => {
    if (type.kind !== 'float' && type.kind !== 'double') return subtract(left, right);
    const difference = (left as number) - (right as number);
    return type.kind === 'float' ? Math.fround(difference) : difference;
  };
  return (partition) => {
    let last: { readonly count: Exact; readonly start: Exact | null } | undefined;
    return (row) => {
      const count = partition.argument(0, row) as Exact | null;
      if (count === null) return null;
      if (count < 0) throw negativeCounter(shown(0, count));
      const start = types.length > 1 ? (partition.argument(1, row) as Exact | null) : null;
      const before = last;
      last = { count, start };
      if (!before) return null;
      if (start !== null && before.start !== null && start !== before.start) {
        if (start < before.start) throw counterStartWentBack(shown(1, before.start), shown(1, start));
        return null;
      }
      return compare(count, before.count) < 0 ? null : minus(count, before.count);
    };
  };
}

/**
 * How much a cumulative counter has grown since the row before. Since Spark 4.3.
 * @param value The counter, which must not be negative.
 * @param [startTime] When the counter last began at zero. It must never go back.
 * @returns The type of `value`.
 * @nulls It is NULL in the first row, and after a reset: where the counter falls or `startTime` moves on. A row whose
 *   counter is NULL gives NULL, and is passed over.
 * @see lag
 * @example fromColumns({ hour: [1, 2, 3, 4], bytes: [10, 25, 4, 9] })
 *   .select(F.counter_diff('bytes').over(Window.orderBy('hour'))) // NULL; 15; NULL; 5
 * @example sql`SELECT counter_diff(id * id) OVER (ORDER BY id) FROM range(3)` // NULL; 1; 3
 */
export const counter_diff = windowFunction({
  since: '4.3',
  args: [exactly(NUMERIC), optional(exactly(ANY_TIMESTAMP))],
  returns: sameAs(0),
  prepare: increases,
});

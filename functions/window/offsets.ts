// The window functions that fetch a value from another row.
import { typeMismatch } from '../../lib/errors/arguments.js';
import type { Partition, WindowKernel } from '../../lib/plan/function.js';
import {
  ANY,
  BOOLEAN,
  type Call,
  INT,
  VOID,
  constant,
  exactly,
  literal,
  optional,
  sameAs,
  windowFunction,
  withDefault,
} from '../define/index.js';

/** The rows where the first argument is not NULL, and for each row how many of them come before it. */
function presentRows(partition: Partition): { rows: number[]; before: Int32Array } {
  const rows: number[] = [];
  const before = new Int32Array(partition.size + 1);
  for (let row = 0; row < partition.size; row++) {
    if (partition.argument(0, row) !== null) rows.push(row);
    before[row + 1] = rows.length;
  }
  return { rows, before };
}

const offsetOf = (call: Call, direction: 1 | -1): number => direction * ((call.constant(1) as number | null) ?? 0);

function shifted(call: Call, direction: 1 | -1): WindowKernel {
  const offset = offsetOf(call, direction);
  return (partition) => {
    const present = call.ignoreNulls && offset !== 0 ? presentRows(partition) : undefined;
    return (row) => {
      let source: number | undefined = row + offset;
      if (present)
        source = present.rows[offset > 0 ? present.before[row + 1] + offset - 1 : present.before[row] + offset];
      return source !== undefined && source >= 0 && source < partition.size
        ? partition.argument(0, source)
        : partition.argument(2, row);
    };
  };
}

const shifting = {
  args: [ANY, withDefault(constant(INT), 1), withDefault(literal(ANY), null, VOID)],
  clauses: ['ignoreNulls'],
  coerce: ({ types }: Call) => [undefined, undefined, types[0].kind === 'void' ? undefined : types[0]],
  returns: sameAs(0),
} as const;

const oneRow = (offset: number): string => `ROWS BETWEEN ${offset} FOLLOWING AND ${offset} FOLLOWING`;

/**
 * A value from an earlier row of the partition.
 * @param value What to take from that row.
 * @param [offset] How many rows back: by default 1.
 * @param [fallback] The result where there is no such row: by default NULL.
 * @returns The type of `value`.
 * @nulls A NULL in that row is given as it is. In SQL, `IGNORE NULLS` passes over such rows.
 * @sql lag(value[, offset[, fallback]]) [IGNORE NULLS] OVER window
 * @example fromColumns({ day: [1, 2, 3], price: [10, 12, 9] })
 *   .select('day', F.lag('price').over(Window.orderBy('day'))) // (1, NULL); (2, 10); (3, 12)
 * @example sql`SELECT lag(v, 1, 0) OVER (ORDER BY v) FROM VALUES (5), (7) AS t(v)` // 0; 5
 */
export const lag = windowFunction({
  ...shifting,
  frameText: (call) => oneRow(offsetOf(call, -1)),
  prepare: (call) => shifted(call, -1),
});

/**
 * A value from a later row of the partition.
 * @param value What to take from that row.
 * @param [offset] How many rows ahead: by default 1.
 * @param [fallback] The result where there is no such row: by default NULL.
 * @returns The type of `value`.
 * @nulls A NULL in that row is given as it is. In SQL, `IGNORE NULLS` passes over such rows.
 * @sql lead(value[, offset[, fallback]]) [IGNORE NULLS] OVER window
 * @example fromColumns({ day: [1, 2, 3], price: [10, 12, 9] })
 *   .select('day', F.lead('price').over(Window.orderBy('day'))) // (1, 12); (2, 9); (3, NULL)
 * @example sql`SELECT lead(v) OVER (ORDER BY v) FROM VALUES (5), (7) AS t(v)` // 7; NULL
 */
export const lead = windowFunction({
  ...shifting,
  frameText: (call) => oneRow(offsetOf(call, 1)),
  prepare: (call) => shifted(call, 1),
});

/**
 * A value from a given row of the window's frame.
 * @param value What to take from that row.
 * @param position Which row, from 1.
 * @param [ignoreNulls] If true, only rows that have a value count.
 * @returns The type of `value`.
 * @nulls The result is NULL too while the frame has fewer rows.
 * @sql nth_value(value, position) [IGNORE NULLS] OVER window
 * @example fromColumns({ day: [1, 2, 3], price: [10, 12, 9] })
 *   .select('day', F.nth_value('price', 2).over(Window.orderBy('day'))) // (1, NULL); (2, 12); (3, 12)
 * @example sql`SELECT nth_value(v, 2) OVER (ORDER BY v) FROM VALUES (5), (7), (9) AS t(v)` // NULL; 7; 7
 */
export const nth_value = windowFunction({
  args: [ANY, constant(INT), optional(constant(exactly(BOOLEAN)))],
  clauses: ['ignoreNulls'],
  returns: sameAs(0),
  framed: true,
  display: ([value, position], call) =>
    `nth_value(${value}, ${position})${call.ignoreNulls || call.constant(2) ? ' ignore nulls' : ''}`,
  prepare(call) {
    const skipped = offsetOf(call, 1) - 1;
    if (skipped < 0) throw typeMismatch('VALUE_OUT_OF_RANGE', '`nth_value` counts rows from 1.');
    const ignoreNulls = call.ignoreNulls === true || call.constant(2) === true;
    return (partition) => {
      const present = ignoreNulls ? presentRows(partition) : undefined;
      return (row) => {
        const start = partition.frameStart(row);
        const source = present ? (present.rows[present.before[start] + skipped] ?? Infinity) : start + skipped;
        return source < partition.frameEnd(row) ? partition.argument(0, source) : null;
      };
    };
  },
});

// Turns a bound on what a cast gives into a bound on what it is given, for the casts that keep the order of values.
import { nullOnError } from '../errors/spark-error.js';
import type { Invoke } from '../plan/bound.js';
import { bindOperation } from '../plan/operation.js';
import type { DataType } from '../types/data-type.js';
import { isIntegral, isNumeric } from '../types/predicates.js';
import { MICROS_PER_DAY } from '../values/datetime/calendar.js';
import { add, exact, floorDivide, negate, subtract } from '../values/exact.js';
import type { Exact } from '../values/value.js';
import { type Comparison, type Scalar, compareScalars } from '../vector/predicates.js';

const BITS = { tinyint: 8, smallint: 16, int: 32, bigint: 64 };
/** Times are sought this far from 1970. A bound that lies further off is given up. */
const MOST_DAYS = 100_000;
/** No clock was ever set forward or back by more than a day, nor twice within this step. */
const [CLOCK_SLACK, CLOCK_STEP] = [2 * MICROS_PER_DAY, MICROS_PER_DAY / 4];

type Cast = (value: Exact) => Scalar | null;

const isTime = ({ kind }: DataType): boolean => kind === 'timestamp' || kind === 'timestamp_ntz';

/** Whether the cast gives each value as vectors already hold it. */
export function keepsValues({ type: to, args: [{ type: from }] }: Invoke): boolean {
  if (isIntegral(from) && isIntegral(to)) return BITS[from.kind] <= BITS[to.kind];
  return to.kind === 'double' && (from.kind === 'float' || (isIntegral(from) && from.kind !== 'bigint'));
}

/** The greatest magnitude to search, if the cast never puts a greater value before a lesser one. */
function reachOf(from: DataType, to: DataType): Exact | undefined {
  if (from.kind === 'date') return isTime(to) ? MOST_DAYS : undefined;
  if (isTime(from)) return to.kind === 'date' ? MOST_DAYS * MICROS_PER_DAY : undefined;
  if (!isNumeric(to) || isIntegral(to)) return undefined;
  if (from.kind === 'decimal') return exact(10n ** BigInt(from.precision) - 1n);
  return isIntegral(from) ? exact(2n ** BigInt(BITS[from.kind] - 1) - 1n) : undefined;
}

/** By bisection: the last value that fails a test and the first that passes, if both are within reach. */
function crossing(passes: (value: Exact) => boolean | undefined, reach: Exact): [Exact, Exact] | undefined {
  let [low, high] = [negate(reach), reach];
  if (passes(low) !== false || passes(high) !== true) return undefined;
  while (subtract(high, low) > 1) {
    const middle = floorDivide(add(low, high), 2);
    if (passes(middle)) high = middle;
    else low = middle;
  }
  return [low, high];
}

/** Between a wall clock and an instant: the bound is shifted by whichever offset near it lets in more. */
function acrossZone(cast: Cast, isLower: boolean, time: Exact): Exact | undefined {
  const offsets: number[] = [];
  for (let step = -CLOCK_SLACK; step <= CLOCK_SLACK; step += CLOCK_STEP) {
    const moved = cast(add(time, step));
    if (moved === null) return undefined;
    offsets.push(Number(subtract(moved as Exact, add(time, step))));
  }
  return subtract(time, isLower ? Math.max(...offsets) : Math.min(...offsets));
}

/** For `cast(x) > value` or `>=`, a value that x is at least. For `<` or `<=`, one that x is at most. */
export function boundBeforeCast(node: Invoke, operator: Exclude<Comparison, '='>, value: Scalar): Exact | undefined {
  const [from, to] = [node.args[0].type, node.type];
  const cast = nullOnError(bindOperation(node.operation) as Cast);
  const isLower = operator.startsWith('>');
  if (isTime(from) && isTime(to)) return acrossZone(cast, isLower, value as Exact);
  const reach = reachOf(from, to);
  const least = operator === '>=' || operator === '<' ? 0 : 1;
  const isPast = (given: Exact): boolean | undefined => {
    const result = cast(given);
    return result === null ? undefined : Math.sign(compareScalars(result, value)) >= least;
  };
  const edge = reach === undefined ? undefined : crossing(isPast, reach);
  // A clock that is set back over midnight repeats a day.
  const slack = from.kind === 'timestamp' ? MICROS_PER_DAY : 0;
  return edge && (isLower ? subtract(edge[1], slack) : add(edge[0], slack));
}

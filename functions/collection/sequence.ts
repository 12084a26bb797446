import { typesDisagree } from '../../lib/errors/collection.js';
import { invalidArgument } from '../../lib/errors/general.js';
import type { Kernel } from '../../lib/plan/function.js';
import { widestType } from '../../lib/types/coercion.js';
import { isDatetime, isIntegral } from '../../lib/types/predicates.js';
import { MICROS_PER_DAY } from '../../lib/values/datetime/calendar.js';
import { dayOf, microsOf } from '../../lib/values/datetime/clock.js';
import { timestampAddInterval } from '../../lib/values/datetime/shift.js';
import { UTC, type Zone } from '../../lib/values/datetime/zone.js';
import { add, multiply, quotient, remainder, subtract } from '../../lib/values/exact.js';
import {
  ANY,
  type Argument,
  type ArrayOf,
  ArrayType,
  type CalendarInterval,
  type Call,
  type DataType,
  type Exact,
  type NotNull,
  type OrNull,
  type Value,
  computed,
  optional,
  scalar,
} from '../define/index.js';
import { lengthCheck } from './parameters.js';

const SHORTEST_MONTH = 28;

type CheckLength = (length: Exact) => void;

const isInterval = ({ kind }: DataType): boolean =>
  kind === 'interval' || kind === 'yearMonthInterval' || kind === 'dayTimeInterval';

function coerceBounds({ name, types, settings }: Call): DataType[] {
  const byInterval = types.length === 3 && isInterval(types[2]);
  const bounds = byInterval ? types.slice(0, 2) : types;
  const common = widestType(bounds, settings.ansi);
  if (common && (isIntegral(common) ? !byInterval : isDatetime(common) && bounds.length === 2)) {
    return bounds.map(() => common);
  }
  throw typesDisagree('SEQUENCE_WRONG_INPUT_TYPES', name, types);
}

function lengthOf(start: Exact, stop: Exact, step: Exact, checkLength: CheckLength): number {
  if (start === stop) return 1;
  if (step === 0 || step > 0 !== stop > start) {
    throw invalidArgument('The step of `sequence` does not lead from its start to its stop.');
  }
  const length = add(quotient(subtract(stop, start), step), 1);
  checkLength(length);
  return Number(length);
}

function evenSteps(start: Exact, stop: Exact, step: Exact, checkLength: CheckLength): Exact[] {
  const items = [start];
  const length = lengthOf(start, stop, step, checkLength);
  for (let index = 1; index < length; index++) items.push(add(items[index - 1], step));
  return items;
}

function stepsAfter(start: Exact, count: number, { months, days, micros }: CalendarInterval, zone: Zone): Exact {
  return timestampAddInterval(
    start,
    { months: months * count, days: days * count, micros: multiply(micros, count) },
    zone,
  );
}

function calendarSteps(start: Exact, stop: Exact, step: CalendarInterval, zone: Zone, check: CheckLength): Exact[] {
  const roughStep = add(microsOf(step.months * SHORTEST_MONTH + step.days), step.micros);
  lengthOf(start, stop, roughStep, check);
  if (start === stop) return [start];
  const items: Exact[] = [];
  for (let at = start; roughStep > 0 ? at <= stop : at >= stop; at = stepsAfter(start, items.length, step, zone)) {
    check(items.push(at));
  }
  return items;
}

function asCalendarInterval(step: Value, type: DataType): CalendarInterval {
  if (type.kind === 'interval') return step as CalendarInterval;
  if (type.kind === 'yearMonthInterval') return { months: step as number, days: 0, micros: 0 };
  const micros = step as Exact;
  return { months: 0, days: Number(quotient(micros, MICROS_PER_DAY)), micros: remainder(micros, MICROS_PER_DAY) };
}

function temporalKernel({ types, settings }: Call, check: CheckLength): Kernel {
  const [{ kind }, , stepType] = types;
  const zone = kind === 'timestamp_ntz' ? UTC : settings.zone;
  return (start: Exact, stop: Exact, given?: Value) => {
    const step =
      given === undefined
        ? { months: 0, days: start <= stop ? 1 : -1, micros: 0 }
        : asCalendarInterval(given, stepType);
    const belowADay = step.months === 0 && step.days === 0;
    if (kind !== 'date') {
      return belowADay ? evenSteps(start, stop, step.micros, check) : calendarSteps(start, stop, step, zone, check);
    }
    if (belowADay) throw invalidArgument('A `sequence` of dates needs a step of a day or more.');
    if (step.months === 0 && step.micros === 0) return evenSteps(start, stop, step.days, check);
    const [first, last] = [start, stop].map((day) => zone.toInstant(microsOf(day as number)));
    return calendarSteps(first, last, step, zone, check).map((instant) => dayOf(zone.toLocal(instant)));
  };
}

/**
 * The integers, dates or timestamps from one value to another, as an array.
 * @param start The first element.
 * @param stop The bound, which is included if a step lands on it.
 * @param [step] An integer, or an interval for dates and timestamps. By default it is 1, or one day, towards `stop`.
 * @returns An ARRAY of the common type of `start` and `stop`.
 * @see explode, array_repeat
 * @example fromColumns({ from: [1, 5], to: [4, 3] }).select(F.sequence('from', 'to')) // [1, 2, 3, 4]; [5, 4, 3]
 * @example sql`SELECT sequence(DATE '2025-01-31', DATE '2025-04-01', INTERVAL 1 MONTH)` // [2025-01-31, 2025-02-28, 2025-03-31]
 */
export const sequence = scalar({
  args: [ANY, ANY, optional(ANY)],
  coerce: coerceBounds,
  returns: computed<OrNull<ArrayOf<NotNull<Argument<0>>>>>(({ types }) => new ArrayType(types[0], false)),
  prepare: (call) => {
    const check = lengthCheck(call);
    if (!isIntegral(call.types[0])) return temporalKernel(call, check);
    return (start: Exact, stop: Exact, step?: Exact) => evenSteps(start, stop, step ?? (start <= stop ? 1 : -1), check);
  },
});

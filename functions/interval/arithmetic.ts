// The arithmetic operators on dates, timestamps and intervals.
import { typeMismatch, unexpectedInputType } from '../../lib/errors/arguments.js';
import { intervalOverflow, timeAddedToDate } from '../../lib/errors/datetime.js';
import { arithmeticOverflow, divideByZero } from '../../lib/errors/numeric.js';
import { castTo, invoke } from '../../lib/plan/bound-nodes.js';
import type { Bound } from '../../lib/plan/bound.js';
import type { Kernel } from '../../lib/plan/function.js';
import { isNumeric } from '../../lib/types/predicates.js';
import { sqlName } from '../../lib/types/type-text.js';
import { MICROS_PER_DAY, fitsInt, plusMonths } from '../../lib/values/datetime/calendar.js';
import { dayOf, microsOf } from '../../lib/values/datetime/clock.js';
import { DAY_TIME_UNITS } from '../../lib/values/datetime/interval-text.js';
import {
  checkedDate,
  dateAddMonths,
  timestampAddDayTime,
  timestampAddInterval,
  timestampAddMonths,
} from '../../lib/values/datetime/shift.js';
import { UTC } from '../../lib/values/datetime/zone.js';
import { add, fitsLong, magnitude, negate, quotient, subtract, wrapLong } from '../../lib/values/exact.js';
import {
  BIGINT,
  type CalendarInterval,
  type Call,
  DATE,
  DAY_TO_SECOND,
  DOUBLE,
  type DataType,
  DayTimeIntervalType,
  type Exact,
  INT,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  YEAR_TO_MONTH,
} from '../define/index.js';
import { fitsInterval, scaleAnsiInterval, scaleCalendarInterval } from './scale.js';

type Operator = '+' | '-' | '*' | '/' | 'div' | 'negative' | 'abs';
type Sign = '+' | '-';

const is = (arg: Bound, ...kinds: DataType['kind'][]): boolean => kinds.includes(arg.type.kind);
const isAnsiInterval = (arg: Bound): boolean => is(arg, 'yearMonthInterval', 'dayTimeInterval');
const isInterval = (arg: Bound): boolean => isAnsiInterval(arg) || is(arg, 'interval');
const isTimestamp = (arg: Bound): boolean => is(arg, 'timestamp', 'timestamp_ntz');

/** Gives `undefined` if no operand is a date, a timestamp or an interval. Its text is not always `(a + b)`. */
export function bindTemporal(operator: Operator, call: Call): Bound | undefined {
  if (!call.args.some((arg) => isInterval(arg) || isTimestamp(arg) || is(arg, 'date'))) return undefined;

  const [left, right] = call.args;
  switch (operator) {
    case '+':
    case '-':
      return bindAdditive(operator, left, right, call);
    case '*':
      return isInterval(left) ? bindScale('*', left, right, call) : bindScale('*', right, left, call);
    case '/':
      return bindScale('/', left, right, call);
    case 'div':
      return bindQuotient(call);
    default:
      return bindUnary(operator, left, call);
  }
}

function refuse(operator: string, { types }: Call): never {
  const subcondition = types[0].kind === types[1].kind ? 'BINARY_OP_WRONG_TYPE' : 'BINARY_OP_DIFF_TYPES';
  throw typeMismatch(subcondition, `${types.map(sqlName).join(` ${operator} `)} has no meaning.`);
}

function infix(operator: string, type: DataType, args: readonly Bound[], kernel: Kernel, nullable?: boolean): Bound {
  const bound = invoke(operator, type, args, kernel, { text: `(${args[0].text} ${operator} ${args[1].text})` });
  return nullable ? { ...bound, nullable } : bound;
}

function bindAdditive(sign: Sign, left: Bound, right: Bound, call: Call): Bound {
  if (
    call.args.every((arg) => isAnsiInterval(arg) || is(arg, 'void')) ||
    call.args.every((arg) => is(arg, 'interval'))
  ) {
    return bindIntervalSum(sign, call);
  }
  if (isInterval(right)) return bindShift(sign, left, right, call);
  if (sign === '+') {
    if (isInterval(left)) return bindShift(sign, right, left, call);
    if (is(left, 'date')) return bindDayShift(sign, left, right, call);
    return is(right, 'date') ? bindDayShift(sign, right, left, call) : refuse(sign, call);
  }
  if (isTimestamp(left) || isTimestamp(right) || is(right, 'date')) return bindDifference(call);
  if (!is(left, 'date')) return refuse(sign, call);
  return is(right, 'string') && call.settings.ansi ? bindDifference(call) : bindDayShift(sign, left, right, call);
}

function bindDayShift(sign: Sign, date: Bound, days: Bound, call: Call): Bound {
  if (!is(days, 'int', 'smallint', 'tinyint', 'void')) {
    throw unexpectedInputType(sign, call.args.indexOf(days), 'INT or an interval', days);
  }
  const args = [date, castTo(days, INT, call.settings)];
  return sign === '+'
    ? invoke('date_add', DATE, args, (start: number, count: number) => (start + count) | 0)
    : invoke('date_sub', DATE, args, (start: number, count: number) => (start - count) | 0);
}

function calendarInterval(months: number, days: number, micros: Exact, ansi: boolean): CalendarInterval {
  if (ansi && !(fitsInt(months) && fitsInt(days) && fitsLong(micros))) throw arithmeticOverflow('The interval');
  return { months: months | 0, days: days | 0, micros: wrapLong(micros) };
}

function negated(interval: Bound, { settings: { ansi } }: Call): Bound {
  const { type } = interval;
  const kernel = is(interval, 'interval')
    ? ({ months, days, micros }: CalendarInterval) => calendarInterval(-months, -days, negate(micros), ansi)
    : (amount: Exact) => checkedInterval(negate(amount), type);
  return invoke('negative', type, [interval], kernel, { text: `(- ${interval.text})` });
}

function checkedInterval(amount: Exact, type: DataType): Exact {
  if (!fitsInterval(amount, type)) throw intervalOverflow();
  return amount;
}

function bindUnary(operator: 'negative' | 'abs', arg: Bound, call: Call): Bound {
  if (operator === 'negative' && isInterval(arg)) return negated(arg, call);
  if (!isAnsiInterval(arg)) throw unexpectedInputType(call.name, 0, 'a number or an interval', arg);
  return invoke('abs', arg.type, [arg], (amount: Exact) => checkedInterval(magnitude(amount), arg.type));
}

function bindShift(sign: Sign, start: Bound, interval: Bound, call: Call): Bound {
  const { settings } = call;
  const step = sign === '+' ? interval : negated(interval, call);
  const text = `${start.text} ${sign} ${interval.text}`;
  const shift = (from: Bound, kernel: Kernel): Bound => invoke('shift', from.type, [from, step], kernel, { text });
  const zone = is(start, 'timestamp_ntz') ? UTC : settings.zone;
  if (interval.type.kind === 'yearMonthInterval') {
    if (is(start, 'date')) return shift(start, dateAddMonths);
    if (!isTimestamp(start)) return refuse(sign, call);
    return shift(start, (micros: Exact, months: number) => timestampAddMonths(micros, months, zone));
  }
  if (is(start, 'date') && interval.type.kind === 'dayTimeInterval' && interval.type.end === 'day') {
    const name = 'extractansiintervaldays';
    const shown = sign === '+' ? undefined : `(- ${name}(${interval.text}))`;
    const days = invoke(name, INT, [step], (micros: Exact) => quotient(micros, MICROS_PER_DAY), { text: shown });
    return bindDayShift('+', start, days, call);
  }
  if (is(start, 'date') && is(interval, 'interval')) {
    return shift(start, (days: number, amount: CalendarInterval) => {
      if (amount.micros === 0) return checkedDate(plusMonths(days, amount.months) + amount.days);
      if (settings.ansi) throw timeAddedToDate();
      return dayOf(zone.toLocal(timestampAddInterval(zone.toInstant(microsOf(days)), amount, zone)));
    });
  }
  if (!isTimestamp(start) && !is(start, 'date', 'string')) {
    throw unexpectedInputType(sign, call.args.indexOf(start), 'a date or a timestamp', start);
  }
  const moved = shift(
    isTimestamp(start) ? start : castTo(start, TIMESTAMP, settings),
    is(interval, 'interval')
      ? (micros: Exact, amount: CalendarInterval) => timestampAddInterval(micros, amount, zone)
      : (micros: Exact, amount: Exact) => timestampAddDayTime(micros, amount, zone),
  );
  return is(start, 'string') ? castTo(moved, start.type, settings) : moved;
}

function bindDifference(call: Call): Bound {
  const { args, settings } = call;
  const takesText = settings.ansi || !args.some(isTimestamp);
  const wrong = args.findIndex(
    (arg) => !isTimestamp(arg) && !is(arg, 'date', 'void') && !(takesText && is(arg, 'string')),
  );
  if (wrong >= 0) throw unexpectedInputType('-', wrong, 'a date or a timestamp', args[wrong]);
  const common = [TIMESTAMP_NTZ, TIMESTAMP].find(({ kind }) => args.some((arg) => is(arg, kind))) ?? DATE;
  const operands = args.map((arg) => castTo(arg, common, settings));
  if (common === DATE) {
    const type = new DayTimeIntervalType('day');
    return infix('-', type, operands, (end: number, start: number) => checkedInterval(microsOf(end - start), type));
  }
  const zone = common === TIMESTAMP ? settings.zone : UTC;
  return infix('-', DAY_TO_SECOND, operands, (end: Exact, start: Exact) =>
    checkedInterval(subtract(zone.toLocal(end), zone.toLocal(start)), DAY_TO_SECOND),
  );
}

/** The interval type that has the units of both operands. */
function commonInterval(operator: string, call: Call): DataType {
  const [left, right = left] = call.types.filter(({ kind }) => kind !== 'void');
  if (left.kind === 'yearMonthInterval' && right.kind === left.kind) {
    return left.start === right.start && left.end === right.end ? left : YEAR_TO_MONTH;
  }
  if (left.kind !== 'dayTimeInterval' || right.kind !== left.kind) return refuse(operator, call);
  const units = DAY_TIME_UNITS.filter((unit) => [left.start, left.end, right.start, right.end].includes(unit));
  return new DayTimeIntervalType(units[0], units.at(-1));
}

function bindIntervalSum(sign: Sign, call: Call): Bound {
  const { args, settings } = call;
  const combine = sign === '+' ? add : subtract;
  if (is(args[0], 'interval')) {
    const factor = sign === '+' ? 1 : -1;
    return infix(sign, args[0].type, args, (left: CalendarInterval, right: CalendarInterval) => {
      const [months, days] = [left.months + factor * right.months, left.days + factor * right.days];
      return calendarInterval(months, days, combine(left.micros, right.micros), settings.ansi);
    });
  }
  const type = commonInterval(sign, call);
  return infix(sign, type, args, (left: Exact, right: Exact) => checkedInterval(combine(left, right), type));
}

function bindQuotient(call: Call): Bound {
  const { ansi } = call.settings;
  commonInterval('div', call);
  const kernel = (left: Exact, right: Exact): Exact | null => {
    if (right === 0 && ansi) throw divideByZero();
    return right === 0 ? null : wrapLong(quotient(left, right));
  };
  return infix('div', BIGINT, call.args, kernel, true);
}

function bindScale(operator: '*' | '/', interval: Bound, given: Bound, call: Call): Bound {
  if (!isInterval(interval)) return refuse(operator, call);
  if (!isNumeric(given.type) && !is(given, 'string', 'void')) {
    throw unexpectedInputType(operator, call.args.indexOf(given), 'a number', given);
  }
  const { settings } = call;
  const divides = operator === '/';
  const factor = isNumeric(given.type) && isAnsiInterval(interval) ? given : castTo(given, DOUBLE, settings);
  if (is(interval, 'interval')) {
    const name = divides ? 'divide_interval' : 'multiply_interval';
    return invoke(name, interval.type, [interval, factor], scaleCalendarInterval(divides, settings.ansi), {
      nullable: true,
    });
  }
  const type = is(interval, 'yearMonthInterval') ? YEAR_TO_MONTH : DAY_TO_SECOND;
  return infix(operator, type, [interval, factor], scaleAnsiInterval(divides, type, factor.type));
}

// The arithmetic operators on dates, timestamps and intervals.
import { typeMismatch, unexpectedInputType } from '../../lib/errors/arguments.js';
import { castTo, invoke } from '../../lib/plan/bound-nodes.js';
import type { Bound } from '../../lib/plan/bound.js';
import type { Kernel } from '../../lib/plan/function.js';
import type { Operation } from '../../lib/plan/operation.js';
import { isNumeric } from '../../lib/types/predicates.js';
import { sqlName } from '../../lib/types/type-text.js';
import { DAY_TIME_UNITS } from '../../lib/values/datetime/interval-text.js';
import {
  BIGINT,
  type Call,
  DATE,
  DAY_TO_SECOND,
  DOUBLE,
  type DataType,
  DayTimeIntervalType,
  INT,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  YEAR_TO_MONTH,
} from '../define/index.js';
import {
  DIFFERENCE,
  MAGNITUDE,
  NEGATE,
  QUOTIENT,
  SCALE,
  SCALE_CALENDAR,
  SHIFT,
  SHIFT_DAYS,
  SUM,
  type Sign,
  WHOLE_DAYS,
} from './operations.js';

type Operator = '+' | '-' | '*' | '/' | 'div' | 'negative' | 'abs';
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

function infix(operator: string, type: DataType, args: readonly Bound[], operation: Operation<Kernel>): Bound {
  return invoke(operator, type, args, operation, {
    text: `(${args[0].text} ${operator} ${args[1].text})`,
    symmetry: operator === '+' ? { family: 'interval +', operands: 'associate' } : undefined,
    needsGuard: operator === '/' || operator === 'div',
  });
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
  return invoke(sign === '+' ? 'date_add' : 'date_sub', DATE, args, SHIFT_DAYS(sign));
}

function negated(interval: Bound, { settings }: Call): Bound {
  const { type, text } = interval;
  return invoke('negative', type, [interval], NEGATE(type, settings.ansi), { text: `(- ${text})` });
}

function bindUnary(operator: 'negative' | 'abs', arg: Bound, call: Call): Bound {
  if (operator === 'negative' && isInterval(arg)) return negated(arg, call);
  if (!isAnsiInterval(arg)) throw unexpectedInputType(call.name, 0, 'a number or an interval', arg);
  return invoke('abs', arg.type, [arg], MAGNITUDE(arg.type));
}

function bindShift(sign: Sign, start: Bound, interval: Bound, call: Call): Bound {
  const { settings } = call;
  const step = sign === '+' ? interval : negated(interval, call);
  const text = `${start.text} ${sign} ${interval.text}`;
  const shift = (from: Bound): Bound =>
    invoke('shift', from.type, [from, step], SHIFT(from.type, step.type, settings), { text });
  if (interval.type.kind === 'yearMonthInterval')
    return is(start, 'date') || isTimestamp(start) ? shift(start) : refuse(sign, call);
  if (is(start, 'date') && interval.type.kind === 'dayTimeInterval' && interval.type.end === 'day') {
    const name = 'extractansiintervaldays';
    const shown = sign === '+' ? undefined : `(- ${name}(${interval.text}))`;
    const days = invoke(name, INT, [step], WHOLE_DAYS, { text: shown });
    return bindDayShift('+', start, days, call);
  }
  if (is(start, 'date') && is(interval, 'interval')) return shift(start);
  if (!isTimestamp(start) && !is(start, 'date', 'string')) {
    throw unexpectedInputType(sign, call.args.indexOf(start), 'a date or a timestamp', start);
  }
  const moved = shift(isTimestamp(start) ? start : castTo(start, TIMESTAMP, settings));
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
  const type = common === DATE ? new DayTimeIntervalType('day') : DAY_TO_SECOND;
  return infix('-', type, operands, DIFFERENCE(common, type, settings));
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
  const type = is(args[0], 'interval') ? args[0].type : commonInterval(sign, call);
  return infix(sign, type, args, SUM(sign, type, settings.ansi));
}

function bindQuotient(call: Call): Bound {
  commonInterval('div', call);
  return { ...infix('div', BIGINT, call.args, QUOTIENT(call.settings.ansi)), nullable: true };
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
    return invoke(name, interval.type, [interval, factor], SCALE_CALENDAR(divides, settings.ansi), {
      nullable: true,
    });
  }
  const type = is(interval, 'yearMonthInterval') ? YEAR_TO_MONTH : DAY_TO_SECOND;
  return infix(operator, type, [interval, factor], SCALE(divides, type, factor.type));
}

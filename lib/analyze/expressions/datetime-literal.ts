import { invalidTypedLiteral } from '../../errors/syntax.js';
import { constant } from '../../plan/bound-nodes.js';
import type { Bound } from '../../plan/bound.js';
import type { DatetimeLiteral } from '../../plan/expression.js';
import { DATE, type DataType, TIMESTAMP, TIMESTAMP_NTZ } from '../../types/data-type.js';
import {
  parseDate,
  parseTimestamp,
  parseTimestampNtz,
  specialDatetime,
  timestampText,
} from '../../values/datetime/iso-text.js';
import type { Value } from '../../values/value.js';
import type { Context } from '../context.js';

/** A constant whose text, if it is an instant, shows the session's wall clock. */
export function localConstant(type: DataType, value: Value, { settings }: Context): Bound {
  if (type.kind !== 'timestamp' || value === null) return constant(type, value);
  return constant(type, value, `TIMESTAMP '${timestampText(value as number, settings.zone)}'`);
}

/** The value of `today`, `epoch` and the like, which a literal or a cast of a constant may spell. */
export function specialValue(text: string, { kind }: DataType, { settings, now }: Context): Value {
  return kind === 'date' || kind === 'timestamp' || kind === 'timestamp_ntz'
    ? specialDatetime(text, kind, settings.zone, now)
    : null;
}

export function resolveDatetimeLiteral({ typeName, text }: DatetimeLiteral, context: Context): Bound {
  const type = typeName === 'date' ? DATE : typeName === 'timestamp_ntz' ? TIMESTAMP_NTZ : TIMESTAMP;
  const parse = { date: parseDate, timestamp_ntz: parseTimestampNtz, timestamp: parseTimestamp }[type.kind];
  const value = parse(text, context.settings.zone) ?? specialValue(text, type, context);
  if (value === null) throw invalidTypedLiteral(text, type.kind.toUpperCase());
  return localConstant(type, value, context);
}

import { invalidTypedLiteral } from '../../errors/syntax.js';
import { constant } from '../../plan/bound-nodes.js';
import type { Bound } from '../../plan/bound.js';
import type { DatetimeLiteral } from '../../plan/expression.js';
import type { Settings } from '../../settings.js';
import { DATE, type DataType, TIMESTAMP, TIMESTAMP_NTZ } from '../../types/data-type.js';
import {
  parseDate,
  parseTimestamp,
  parseTimestampNtz,
  specialDatetime,
  timestampParts,
  timestampText,
} from '../../values/datetime/iso-text.js';
import type { Value } from '../../values/value.js';
import type { Context } from '../context.js';

/** A constant whose text, if it is an instant, shows the session's wall clock. */
export function localConstant(type: DataType, value: Value, { settings }: Context): Bound {
  if (type.kind !== 'timestamp' || value === null) return constant(type, value);
  return constant(type, value, `TIMESTAMP '${timestampText(value as number, settings.zone)}'`);
}

/** A plain TIMESTAMP whose text has a zone is an instant, whatever the session's type is. */
function typeOfLiteral(
  { typeName, text }: DatetimeLiteral,
  { settings }: Context,
): typeof DATE | Settings['timestampType'] {
  if (typeName === 'timestamp') return timestampParts(text)?.zone ? TIMESTAMP : settings.timestampType;
  return { date: DATE, timestamp_ltz: TIMESTAMP, timestamp_ntz: TIMESTAMP_NTZ }[typeName];
}

export function resolveDatetimeLiteral(literal: DatetimeLiteral, context: Context): Bound {
  const [{ text }, { zone }] = [literal, context.settings];
  const type = typeOfLiteral(literal, context);
  const parse = { date: parseDate, timestamp_ntz: parseTimestampNtz, timestamp: parseTimestamp }[type.kind];
  const value = parse(text, zone) ?? specialDatetime(text, type.kind, zone, context.now);
  if (value === null) throw invalidTypedLiteral(text, type.kind.toUpperCase());
  return localConstant(type, value, context);
}

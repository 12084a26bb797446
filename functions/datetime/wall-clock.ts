// What the functions that take both kinds of timestamp share.
import { UTC, type Zone } from '../../lib/values/datetime/zone.js';
import {
  type Call,
  type DataType,
  type Exact,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  type TypeClass,
  oneOf,
} from '../define/index.js';

export const ANY_TIMESTAMP = oneOf(TIMESTAMP, TIMESTAMP_NTZ) as TypeClass<Exact>;

/** The zone in which the values of a type are read. */
export function zoneFor(type: DataType, { settings }: Call): Zone {
  return type.kind === 'timestamp_ntz' ? UTC : settings.zone;
}

/** For a function that fails in ANSI mode and otherwise gives NULL. */
export function nullableUnlessAnsi({ settings, args }: Call): boolean {
  return !settings.ansi || args.some((arg) => arg.nullable);
}

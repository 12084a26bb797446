// What the functions that take both kinds of timestamp share.
import { invoke } from '../../lib/plan/bound-nodes.js';
import type { Bound } from '../../lib/plan/bound.js';
import { UTC, type Zone } from '../../lib/values/datetime/zone.js';
import { subtract } from '../../lib/values/exact.js';
import {
  type Call,
  type DataType,
  type Exact,
  type Fixed,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  type TypeClass,
  computed,
  fixedOperation,
  oneOf,
} from '../define/index.js';

export const ANY_TIMESTAMP = oneOf(TIMESTAMP, TIMESTAMP_NTZ) as TypeClass<Exact>;

/** The zone in which the values of a type are read. */
export function zoneFor(type: DataType, { settings }: Call): Zone {
  return type.kind === 'timestamp_ntz' ? UTC : settings.zone;
}

const LAST_MOMENT = fixedOperation('last moment', ([, end]: (Exact | null)[]) =>
  end === null ? null : subtract(end, 1),
);

/** The last microsecond of a time window, or nothing if the argument is no window. */
export function lastMomentOf(window: Bound): Bound | undefined {
  const end = window.type.kind === 'struct' ? window.type.fields.at(1) : undefined;
  if (end?.name !== 'end' || !ANY_TIMESTAMP.accepts(end.dataType)) return undefined;
  return invoke('window_time', end.dataType, [window], LAST_MOMENT);
}

/** TIMESTAMP or TIMESTAMP_NTZ, as `spark.sql.timestampType` says. */
export const SESSION_TIMESTAMP = computed<Fixed<Date | null>>(({ settings }) => settings.timestampType);

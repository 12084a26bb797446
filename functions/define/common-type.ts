import { noCommonType } from '../../lib/errors/arguments.js';
import { widestType } from '../../lib/types/coercion.js';
import type { DataType } from '../../lib/types/data-type.js';
import type { Call } from './call.js';

/** The one type that all of `types` can be cast to. It fails if there is none. */
export function commonType({ name, settings }: Call, types: readonly DataType[]): DataType {
  const common = widestType(types, settings.ansi);
  if (!common) throw noCommonType(name, types);
  return common;
}

/** A `coerce` that casts all the arguments to one type. */
export function toCommonType(call: Call): DataType[] {
  const common = commonType(call, call.types);
  return call.types.map(() => common);
}

import { noCommonType } from '../../lib/errors/arguments.js';
import { widestType } from '../../lib/types/coercion.js';
import type { DataType } from '../../lib/types/data-type.js';
import { innerTypes, sameType } from '../../lib/types/predicates.js';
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

/** Equality of types, whatever their fields are named. */
export function sameShape(left: DataType, right: DataType): boolean {
  const [inLeft, inRight] = [innerTypes(left), innerTypes(right)];
  if (inLeft.length === 0) return sameType(left, right);
  return (
    left.kind === right.kind &&
    inLeft.length === inRight.length &&
    inLeft.every((type, index) => sameShape(type, inRight[index]))
  );
}

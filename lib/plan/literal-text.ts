import type { DataType } from '../types/data-type.js';
import { textOf } from '../values/cast/to-text.js';
import { UTC } from '../values/datetime/zone.js';
import { hexText } from '../values/text/hex.js';
import type { MapValue, Value } from '../values/value.js';

/** A literal as column names show it. Text has no quotes there, unless it is inside an array or a map. */
export function literalText(type: DataType, value: Value, nested = false): string {
  if (value === null) return 'NULL';
  const inner = (own: DataType, item: Value): string => literalText(own, item, true);
  switch (type.kind) {
    case 'string':
      return nested ? `'${value as string}'` : (value as string);
    case 'binary':
      return `X'${hexText(value as Uint8Array)}'`;
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'interval':
      return `${type.kind.toUpperCase()} '${textOf(type, UTC)(value)}'`;
    case 'array':
      return `ARRAY(${(value as Value[]).map((item) => inner(type.elementType, item)).join(', ')})`;
    case 'map': {
      const { keys, values } = value as MapValue;
      return `MAP(${keys.map((key, index) => `${inner(type.keyType, key)}, ${inner(type.valueType, values[index])}`).join(', ')})`;
    }
    default:
      return textOf(type, UTC, 'legacy')(value);
  }
}

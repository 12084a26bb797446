// Spark's rules for the keys of a map.
import { duplicateMapKey, invalidMapKeyType, nullMapKey } from '../errors/collection.js';
import type { Settings } from '../settings.js';
import type { DataType } from '../types/data-type.js';
import { containsType } from '../types/predicates.js';
import { textOf } from './cast/to-text.js';
import { isOwnKey, keyFor } from './ordering.js';
import type { MapValue, Value } from './value.js';

/** Up to this many keys, a scan for duplicates beats a hash table. */
const FEW_KEYS = 8;

export type MapMaker = (keys: readonly Value[], values: readonly Value[]) => MapValue;

/** Makes maps of lists of one length. It refuses NULL keys, and treats repeated ones as the session says. */
export function mapMaker(keyType: DataType, settings: Settings): MapMaker {
  if (containsType(keyType, ({ kind }) => kind === 'map' || kind === 'variant')) throw invalidMapKeyType(keyType);
  const lastWins = settings.get('spark.sql.mapKeyDedupPolicy').trim().toUpperCase() === 'LAST_WIN';
  const keyOf = keyFor(keyType);
  const isPlain = keyType.kind !== 'double' && keyType.kind !== 'float' && isOwnKey(keyType);
  return (givenKeys, givenValues) => {
    if (isPlain && givenKeys.length <= FEW_KEYS && areDistinct(givenKeys)) {
      return { keys: givenKeys, values: givenValues };
    }
    const positions = new Map<Value, number>();
    const keys: Value[] = [];
    const values: Value[] = [];
    givenKeys.forEach((key, index) => {
      if (key === null) throw nullMapKey();
      const identity = keyOf(key);
      const position = positions.get(identity);
      if (position === undefined) {
        positions.set(identity, keys.length);
        // -0.0 becomes 0.0.
        keys.push(key === 0 ? 0 : key);
      } else if (!lastWins) throw duplicateMapKey(textOf(keyType, settings.zone, 'cast')(key));
      values[position ?? values.length] = givenValues[index];
    });
    return { keys, values };
  };
}

function areDistinct(keys: readonly Value[]): boolean {
  return keys.every((key, index) => key !== null && keys.indexOf(key) === index);
}

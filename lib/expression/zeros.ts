import { invoke } from '../plan/bound-nodes.js';
import type { Bound } from '../plan/bound.js';
import { defineOperation } from '../plan/operation.js';
import type { DataType } from '../types/data-type.js';
import { containsType, isFloating } from '../types/predicates.js';
import type { MapValue, Value } from '../values/value.js';

function normalize(type: DataType, value: Value): Value {
  if (value === null) return null;
  if (type.kind === 'array') return (value as Value[]).map((item) => normalize(type.elementType, item));
  if (type.kind === 'struct') return (value as Value[]).map((item, at) => normalize(type.fields[at].dataType, item));
  if (type.kind !== 'map') return value === 0 ? 0 : value;
  const { keys, values } = value as MapValue;
  return { keys, values: values.map((item) => normalize(type.valueType, item)) };
}

const NORMALIZE = defineOperation('normalize zeros', (type: DataType) =>
  isFloating(type) ? (value: number) => value + 0 : (value: Value) => normalize(type, value),
);

/** A grouping key as Spark shows it: with 0.0 for -0.0, at any depth. */
export function withPositiveZeros(key: Bound): Bound {
  const { type } = key;
  if (!containsType(type, isFloating)) return key;
  return invoke('normalize zeros', type, [key], NORMALIZE(type), { text: key.text, cannotFail: true });
}

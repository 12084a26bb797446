// What the functions of arrays and maps ask of their arguments.
import { notOrderable } from '../../lib/errors/arguments.js';
import { arrayTooLong, typesDisagree, untypedNull } from '../../lib/errors/collection.js';
import { claimMemory } from '../../lib/heap.js';
import { checkValueSize } from '../../lib/limits.js';
import { tightestType, widestType } from '../../lib/types/coercion.js';
import { containsType, isIntegral, isOrderable } from '../../lib/types/predicates.js';
import {
  ARRAY,
  type AnyArrayType,
  type AnyMapType,
  ArrayType,
  type Call,
  type DataType,
  type Exact,
  MAP,
  MapType,
  STRING,
  VOID,
  type Value,
  typeClass,
} from '../define/index.js';

const LONGEST_ARRAY = 2 ** 31 - 16;

/** Unlike ARRAY and MAP, these take an untyped NULL. */
export const ARRAY_OR_NULL: typeof ARRAY = { ...ARRAY, preferred: new ArrayType(VOID) };
export const MAP_OR_NULL: typeof MAP = { ...MAP, preferred: new MapType(VOID, VOID) };

/** An integer that is no BIGINT. */
export const SMALL_INDEX = typeClass<number>('INT', (type) => isIntegral(type) && type.kind !== 'bigint');

export const arrayAt = ({ types }: Call, index = 0): AnyArrayType => types[index] as AnyArrayType;
export const mapAt = ({ types }: Call, index = 0): AnyMapType => types[index] as AnyMapType;
export const likeFirst = ({ args }: Call): boolean => args[0].nullable;

export type Unifier = (left: DataType, right: DataType) => DataType | undefined;

/** The type that holds both, where nothing is turned into text or parsed from it. */
export const widerType: Unifier = (left, right) => {
  const holdsText = (type: DataType): boolean => containsType(type, ({ kind }) => kind === 'string');
  return (
    tightestType(left, right) ?? (holdsText(left) || holdsText(right) ? undefined : widestType([left, right], false))
  );
};

/** A `coerce` that gives the array in first place and the element at `index` one element type. */
export function arrayAndElement(index: number, unify: Unifier = tightestType): (call: Call) => DataType[] {
  return (call) => {
    const { types } = call;
    const [array] = types;
    if (array.kind !== 'array') throw typesDisagree('ARRAY_FUNCTION_DIFF_TYPES', call.name, types);
    const element = unify(array.elementType, types[index]);
    if (!element) throw typesDisagree('ARRAY_FUNCTION_DIFF_TYPES', call.name, [array, types[index]]);
    return types.with(0, new ArrayType(element, array.containsNull)).with(index, element);
  };
}

/** A `coerce` that gives the map in first place and the key after it one key type. */
export function mapAndKey(call: Call, unify: Unifier = tightestType): DataType[] {
  const [map, given] = call.types;
  if (map.kind !== 'map') throw typesDisagree('MAP_FUNCTION_DIFF_TYPES', call.name, call.types);
  const key = unify(map.keyType, given);
  if (!key) throw typesDisagree('MAP_FUNCTION_DIFF_TYPES', call.name, call.types);
  if (!isOrderable(key)) throw notOrderable(call.name, key);
  return [new MapType(key, map.valueType, map.valueContainsNull), key];
}

export function refuseUntypedNull({ name, types }: Call): void {
  if (types.some(({ kind }) => kind === 'void')) throw untypedNull(name);
}

/** A `check` that the elements of the first argument can be compared. */
export function checkOrderable(call: Call): void {
  const { elementType } = arrayAt(call);
  if (!isOrderable(elementType)) throw notOrderable(call.name, elementType);
}

/** An array that grows has its old and its new slots at once. */
const BYTES_PER_NEW_ELEMENT = 20;

/** Gives the check to make before an array of some length is allocated. */
export function lengthCheck({ name, settings }: Call): (length: Exact) => void {
  const allowed = Math.min(settings.count('flintframe.limit.valueSize'), LONGEST_ARRAY);
  const what = `the result of ${name}`;
  return (length) => {
    if (length <= allowed) return claimMemory(Number(length) * BYTES_PER_NEW_ELEMENT, what);
    if (length > LONGEST_ARRAY) throw arrayTooLong(name, length);
    checkValueSize(length, settings, what);
  };
}

export function joinArrays(arrays: readonly (readonly Value[])[], checkLength: (length: number) => void): Value[] {
  checkLength(arrays.reduce((sum, items) => sum + items.length, 0));
  const joined: Value[] = [];
  for (const items of arrays) for (const item of items) joined.push(item);
  return joined;
}

/** The keys (from 0) or the values (from 1) among arguments that alternate. */
export function everyOther<Item>(items: readonly Item[], first: number): Item[] {
  const picked = new Array<Item>(items.length >> 1);
  for (let index = 0; index < picked.length; index++) picked[index] = items[2 * index + first];
  return picked;
}

/** The type of the elements, keys and values of `array()` and `map()`. */
export function emptyElementType({ settings }: Call): DataType {
  return settings.flag('spark.sql.legacy.createEmptyCollectionUsingStringType') ? STRING : VOID;
}

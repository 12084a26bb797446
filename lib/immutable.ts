// The part of Immutable.js that we use. The build keeps only the methods that are named here, and those that they call.
import { Map as LibraryMap, Seq } from 'immutable';

export { isCollection, isKeyed, isRecord } from 'immutable';

/** Equal to another, and hashed alike, when their contents are. */
export interface ValueObject {
  equals(other: unknown): boolean;
  hashCode(): number;
}

export interface ImmutableMap<Key, Value> extends Iterable<[Key, Value]> {
  readonly size: number;
  get(key: Key): Value | undefined;
  has(key: Key): boolean;
  keys(): IterableIterator<Key>;
  values(): IterableIterator<Value>;
  set(key: Key, value: Value): ImmutableMap<Key, Value>;
  delete(key: Key): ImmutableMap<Key, Value>;
  clear(): ImmutableMap<Key, Value>;
}

export const ImmutableMap: <Key, Value>(entries?: readonly (readonly [Key, Value])[]) => ImmutableMap<Key, Value> =
  LibraryMap;

/** The array is not copied, and must not change. */
export const tupleOf: (items: readonly unknown[]) => ValueObject = Seq;

export function withEntries<Key, Value>(
  map: ImmutableMap<Key, Value>,
  entries: readonly (readonly [Key, Value])[],
): ImmutableMap<Key, Value> {
  return entries.reduce((grown, [key, value]) => grown.set(key, value), map);
}

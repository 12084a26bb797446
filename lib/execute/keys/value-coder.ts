import type { Key } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { withRoom } from '../../vector/grow.js';
import { overrideNulls } from '../../vector/integers.js';
import { type DictionaryVector, type Vector, valuesOf } from '../../vector/vector.js';
import { ABSENT, type Coder, translate } from './coder.js';
import { HashSlots, SEED, STRETCH, mix } from './hash-slots.js';

const KEY_BYTES = 32;
/** The code of an entry of a dictionary that has not been looked up. */
const UNKNOWN = -2;

function hashOf(key: Key): number {
  if (typeof key !== 'string') return 0;
  let hash = SEED | 0;
  const last = key.length - 1;
  for (let index = 0; index < last; index += 2)
    hash = mix(hash, key.charCodeAt(index) | (key.charCodeAt(index + 1) << 16));
  return mix(hash, (last & 1) === 0 ? ~key.charCodeAt(last) : last);
}

/**
 * Codes values of any type by their text keys. A JS `Map` would be slower on strings that it has not met, and holds
 * only 2^24 of them. A dictionary's entries are looked up once each.
 */
export class ValueCoder implements Coder {
  heapBytes = 0;
  private readonly keys: Key[] = [];
  /** By code. */
  private hashes = new Int32Array(0);
  private readonly table = new HashSlots((start, end) => this.hashes.subarray(start, end));
  private dictionary?: readonly string[];
  /** For each entry of `dictionary`, how far its code is above `UNKNOWN`. */
  private translation = new Int32Array(0);
  /** How many entries, from the first, have their own index for a code. Most dictionaries are in order of arrival. */
  private unchanged = 0;
  private nullCode = UNKNOWN;

  /** @param keyOf Absent if the values are their own keys. */
  constructor(private readonly keyOf?: (value: Value) => Key) {}

  get size(): number {
    return this.keys.length;
  }

  get bufferBytes(): number {
    return this.table.bufferBytes + this.hashes.byteLength + this.translation.byteLength;
  }

  expect(size: number): void {
    this.table.reserve(size);
    this.hashes = withRoom(this.hashes, size);
  }

  encode(vector: Vector, codes: Int32Array, adds: boolean): Int32Array {
    if (vector.layout === 'dictionary') return this.encodeEntries(vector, codes, adds);
    const { keyOf, table } = this;
    const keys = keyOf ? valuesOf(vector).map(keyOf) : (valuesOf(vector) as readonly Key[]);
    for (let start = 0; start < keys.length; start += STRETCH) {
      const end = Math.min(start + STRETCH, keys.length);
      if (adds) this.expect(this.size + end - start);
      hashKeys(keys, codes, start, end);
      table.prefetch(codes, start, end);
      this.probe(keys, codes, start, end, adds);
    }
    return codes;
  }

  private probe(keys: readonly Key[], codes: Int32Array, start: number, end: number, adds: boolean): void {
    for (let row = start; row < end; row++) codes[row] = this.codeOfKey(keys[row], codes[row], adds);
  }

  private encodeEntries(vector: DictionaryVector, codes: Int32Array, adds: boolean): Int32Array {
    const { values, nulls, dictionary } = vector;
    if (dictionary !== this.dictionary) [this.translation, this.unchanged] = [new Int32Array(dictionary.length), 0];
    this.dictionary = dictionary;
    const translation = (this.translation = withRoom(this.translation, dictionary.length + 1));
    while (translation[this.unchanged] + UNKNOWN === this.unchanged) this.unchanged++;
    if (nulls === null && this.unchanged === dictionary.length) return values;
    const hasUnknown = translate(values, translation, 0, -UNKNOWN, codes);
    if (nulls ? overrideNulls(codes, nulls, this.nullCode) : hasUnknown) this.lookUpUnknown(vector, codes, adds);
    return codes;
  }

  private lookUpUnknown({ values, nulls, dictionary }: DictionaryVector, codes: Int32Array, adds: boolean): void {
    const { translation } = this;
    for (let row = 0; row < values.length; row++) {
      if (codes[row] !== UNKNOWN) continue;
      if (nulls !== null && nulls[row] === 1) codes[row] = this.nullCode = this.codeOf(null, adds);
      else codes[row] = (translation[values[row]] ||= this.codeOf(dictionary[values[row]], adds) - UNKNOWN) + UNKNOWN;
    }
  }

  private codeOf(value: string | null, adds: boolean): number {
    const key = this.keyOf ? this.keyOf(value) : value;
    if (adds) this.expect(this.size + 1);
    return this.codeOfKey(key, hashOf(key), adds);
  }

  private codeOfKey(key: Key, hash: number, adds: boolean): number {
    const { keys, table } = this;
    const { slots } = table;
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (let entry; (entry = slots[slot]) !== 0; slot = (slot + 1) & mask) {
      if (((entry ^ hash) & ~mask) === 0 && keys[(entry & mask) - 1] === key) return (entry & mask) - 1;
    }
    if (!adds) return ABSENT;
    this.hashes[keys.push(key) - 1] = hash;
    this.heapBytes += KEY_BYTES + (typeof key === 'string' ? key.length : 0);
    return table.claim(slot, hash);
  }
}

function hashKeys(keys: readonly Key[], hashes: Int32Array, start: number, end: number): void {
  for (let row = start; row < end; row++) hashes[row] = hashOf(keys[row]);
}

import type { Key } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { withRoom } from '../../vector/grow.js';
import { type DictionaryVector, type Vector, valuesOf } from '../../vector/vector.js';
import { ABSENT, type Coder } from './coder.js';

/** V8 refuses a `Map` of more than 2^24 entries. */
const ENTRIES_PER_MAP = 2 ** 23;
const ENTRY_BYTES = 64;

/** Codes values of any type, through JS maps. A dictionary's entries are looked up once each. */
export class ValueCoder implements Coder {
  size = 0;
  heapBytes = 0;
  private codes = new Map<Key, number>();
  private readonly fullMaps: Map<Key, number>[] = [];
  private dictionary?: readonly string[];
  /** For each entry of `dictionary`: its code plus 2, or 0 if it has not been looked up. */
  private translation = new Int32Array(0);

  constructor(private readonly keyOf: (value: Value) => Key) {}

  get bufferBytes(): number {
    return this.translation.byteLength;
  }

  encode(vector: Vector, codes: Int32Array, adds: boolean): void {
    if (vector.layout === 'dictionary') return this.encodeEntries(vector, codes, adds);
    const values = valuesOf(vector);
    for (let row = 0; row < values.length; row++) codes[row] = this.codeOf(values[row], adds);
  }

  private encodeEntries({ values, nulls, dictionary }: DictionaryVector, codes: Int32Array, adds: boolean): void {
    if (dictionary !== this.dictionary) this.translation = new Int32Array(dictionary.length);
    this.dictionary = dictionary;
    const translation = (this.translation = withRoom(this.translation, dictionary.length));
    let nullCode = ABSENT;
    for (let row = 0; row < values.length; row++) {
      if (nulls !== null && nulls[row] === 1) {
        codes[row] = nullCode === ABSENT ? (nullCode = this.codeOf(null, adds)) : nullCode;
        continue;
      }
      const entry = values[row];
      let known = translation[entry];
      if (known === 0) known = translation[entry] = this.codeOf(dictionary[entry], adds) + 2;
      codes[row] = known - 2;
    }
  }

  private codeOf(value: Value, adds: boolean): number {
    const key = this.keyOf(value);
    return this.codes.get(key) ?? this.codeOfRare(key, adds);
  }

  private codeOfRare(key: Key, adds: boolean): number {
    for (const full of this.fullMaps) {
      const code = full.get(key);
      if (code !== undefined) return code;
    }
    if (!adds) return ABSENT;
    if (this.codes.size === ENTRIES_PER_MAP) {
      this.fullMaps.push(this.codes);
      this.codes = new Map();
    }
    this.codes.set(key, this.size);
    this.heapBytes += ENTRY_BYTES + (typeof key === 'string' ? key.length : 0);
    return this.size++;
  }
}

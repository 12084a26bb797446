import type { Key } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { withRoom } from '../../vector/grow.js';
import { type DictionaryVector, type Vector, valuesOf } from '../../vector/vector.js';
import { ABSENT, type Coder, lookUp, mix, rehashed } from './coder.js';

const KEY_BYTES = 32;
const FIRST_SLOTS = 16;
/** Random, so that no data can be made to collide. It has no bearing on the codes. */
const SEED = (Math.random() * 2 ** 32) | 0;

function hashOf(text: string): number {
  let hash = SEED;
  const last = text.length - 1;
  for (let index = 0; index < last; index += 2)
    hash = mix(hash, text.charCodeAt(index) | (text.charCodeAt(index + 1) << 16));
  return mix(hash, last % 2 === 0 ? ~text.charCodeAt(last) : last);
}

/**
 * Codes values of any type by their text keys. A JS `Map` would be slower on strings that it has not met, and holds
 * only 2^24 of them. A dictionary's entries are looked up once each.
 */
export class ValueCoder implements Coder {
  heapBytes = 0;
  private readonly keys: Key[] = [];
  /** Open addressing, with pairs of a code plus 1 and its key's hash. */
  private slots = new Int32Array(FIRST_SLOTS);
  private dictionary?: readonly string[];
  /** For each entry of `dictionary`: its code plus 1, `ABSENT`, or 0 if it has not been looked up. */
  private translation = new Int32Array(0);
  /** How many entries, from the first, have their own index for a code. Most dictionaries are in order of arrival. */
  private unchanged = 0;

  constructor(private readonly keyOf: (value: Value) => Key) {}

  get size(): number {
    return this.keys.length;
  }

  get bufferBytes(): number {
    return this.slots.byteLength + this.translation.byteLength;
  }

  encode(vector: Vector, codes: Int32Array, adds: boolean): Int32Array {
    if (vector.layout === 'dictionary') return this.encodeEntries(vector, codes, adds);
    const values = valuesOf(vector);
    for (let row = 0; row < values.length; row++) codes[row] = this.codeOf(values[row], adds);
    return codes;
  }

  private encodeEntries({ values, nulls, dictionary }: DictionaryVector, codes: Int32Array, adds: boolean): Int32Array {
    if (dictionary !== this.dictionary) [this.translation, this.unchanged] = [new Int32Array(dictionary.length), 0];
    this.dictionary = dictionary;
    const translation = (this.translation = withRoom(this.translation, dictionary.length));
    while (this.unchanged < dictionary.length && translation[this.unchanged] === this.unchanged + 1) this.unchanged++;
    if (nulls === null && this.unchanged === dictionary.length) return values;
    for (let row = 0; row < values.length; row++) {
      if (nulls === null && (row = lookUp(values, translation, 0, codes, row)) === values.length) break;
      if (nulls !== null && nulls[row] === 1) codes[row] = this.codeOf(null, adds);
      else {
        const known = (translation[values[row]] ||= this.codeOf(dictionary[values[row]], adds) + 1 || ABSENT);
        codes[row] = known === ABSENT ? ABSENT : known - 1;
      }
    }
    return codes;
  }

  private codeOf(value: Value, adds: boolean): number {
    const { keys, slots } = this;
    const key = this.keyOf(value);
    const hash = typeof key === 'string' ? hashOf(key) : 0;
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    for (; slots[slot] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot + 1] === hash && keys[slots[slot] - 1] === key) return slots[slot] - 1;
    }
    if (!adds) return ABSENT;
    slots[slot] = keys.push(key);
    slots[slot + 1] = hash;
    this.heapBytes += KEY_BYTES + (typeof key === 'string' ? key.length : 0);
    if (keys.length * 4 > slots.length) this.slots = rehashed(slots, slots.length * 4);
    return keys.length - 1;
  }
}

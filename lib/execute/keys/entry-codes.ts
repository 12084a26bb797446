import { withRoom } from '../../grow.js';
import { overrideNulls } from '../../vector/integers.js';
import type { DictionaryVector } from '../../vector/vector.js';
import { translateWithin } from './coder.js';

/** The code of an entry that has not been looked up. */
const UNKNOWN = -2;

/** Remembers the code of each entry of the latest dictionary, so that a coder looks it up only once. */
export class EntryCodes {
  private dictionary?: readonly string[];
  /** For each entry, how far its code is above `UNKNOWN`. */
  private translation = new Int32Array(0);
  /** How many entries, from the first, have their own index for a code. Most dictionaries are in order of arrival. */
  private unchanged = 0;
  private nullCode = UNKNOWN;

  get bufferBytes(): number {
    return this.translation.byteLength;
  }

  /** As a `Coder` does. `lookUp` gives the code of an entry, or of NULL. */
  encode(vector: DictionaryVector, codes: Int32Array, lookUp: (entry: number | null) => number): Int32Array {
    const { values, nulls, dictionary } = vector;
    if (dictionary !== this.dictionary) {
      this.dictionary = dictionary;
      this.translation = new Int32Array(dictionary.length + 1);
      this.unchanged = 0;
    }
    this.translation = withRoom(this.translation, dictionary.length + 1);
    while (this.translation[this.unchanged] + UNKNOWN === this.unchanged) this.unchanged++;
    if (nulls === null && this.unchanged === dictionary.length) return values;
    const hasUnknown = translateWithin(values, this.translation, -UNKNOWN, codes);
    if (nulls ? overrideNulls(codes, nulls, this.nullCode) : hasUnknown) this.lookUpUnknown(vector, codes, lookUp);
    return codes;
  }

  private lookUpUnknown(
    { values, nulls }: DictionaryVector,
    codes: Int32Array,
    lookUp: (entry: number | null) => number,
  ): void {
    const { translation } = this;
    for (let row = 0; row < values.length; row++) {
      if (codes[row] !== UNKNOWN) continue;
      if (nulls !== null && nulls[row] === 1) {
        if (this.nullCode === UNKNOWN) this.nullCode = lookUp(null);
        codes[row] = this.nullCode;
      } else {
        translation[values[row]] ||= lookUp(values[row]) - UNKNOWN;
        codes[row] = translation[values[row]] + UNKNOWN;
      }
    }
  }
}

// A column chunk's dictionary, and the pages of indexes into it.
import { type Vector, valuesOf } from '../../../vector/vector.js';
import { FRESH, type Space } from '../../binary/space.js';
import { VALUES_PER_PICK, type ValueDecoder } from './decoder.js';
import { RunDecoder } from './runs.js';
import { gather, gatherInts } from './scratch.js';

/** Text stays coded, with its entries as JS strings, if each stands for at least so many rows. */
const ROWS_PER_ENTRY = 8;
/** Making a string costs about as much as this many rows gain from it. */
const ROWS_PER_STRING = 2;

export class Dictionary {
  readonly size: number;
  private texts?: readonly string[];
  private rowsGiven = 0;
  private spare = new Int32Array(0);

  /** @param textRows The rows of the chunk, if the entries are text. */
  constructor(
    readonly entries: Vector,
    private readonly textRows: number,
  ) {
    this.size = entries.values.length;
  }

  /** The values of `count` indexes, which `fill` gives. */
  lookUp(count: number, space: Space, fill: (codes: Int32Array) => void): Vector {
    const { entries, size } = this;
    this.rowsGiven += count;
    if (size > 0 && size * ROWS_PER_ENTRY <= this.textRows && size <= Math.max(256, this.rowsGiven * ROWS_PER_STRING))
      this.texts ??= valuesOf(entries) as readonly string[];
    if (this.texts || entries.layout === 'int32') {
      const values = space.ints(count);
      fill(values);
      if (this.texts) return { layout: 'dictionary', values, nulls: null, dictionary: this.texts };
      return { layout: 'int32', values: gatherInts(entries.values as Int32Array, values, count, values), nulls: null };
    }
    if (this.spare.length < count) this.spare = new Int32Array(count);
    fill(this.spare);
    return gather(entries, this.spare, count, space);
  }
}

export class DictionaryDecoder implements ValueDecoder {
  private readonly runs: RunDecoder;

  /** The indexes follow their width. */
  constructor(
    bytes: Uint8Array,
    private readonly dictionary: Dictionary,
  ) {
    this.runs = new RunDecoder(bytes.subarray(1), bytes.at(0) ?? 1, dictionary.size - 1);
  }

  read(count: number, space: Space): Vector {
    return this.dictionary.lookUp(count, space, (codes) => this.runs.read(codes, 0, count));
  }

  pick(count: number, places: Int32Array, picked: number, space: Space): Vector {
    return this.dictionary.lookUp(picked, space, (codes) => this.runs.pick(codes, count, places, picked));
  }

  /** The codes of the next `count` values, or of those at the first `picked` of some places. */
  readCodes(into: Int32Array, count: number, places: Int32Array | undefined, picked: number): void {
    if (!places || picked === count) this.runs.read(into, 0, count);
    else if (picked * VALUES_PER_PICK < count) this.runs.pick(into, count, places, picked);
    else {
      this.runs.read(into, 0, count);
      gatherInts(into, places, picked, into);
    }
  }

  valuesOf(codes: Int32Array, chosen: Int32Array): Vector {
    return this.dictionary.lookUp(chosen.length, FRESH, (into) => gatherInts(codes, chosen, chosen.length, into));
  }

  skip(count: number): void {
    this.runs.skip(count);
  }
}

// A column chunk's dictionary, and the pages of indexes into it.
import { withRoom } from '../../../grow.js';
import { type Vector, valuesOf } from '../../../vector/vector.js';
import { FRESH, type Space } from '../../binary/space.js';
import { VALUES_PER_PICK, type ValueDecoder } from './decoder.js';
import { type NumberFormat, pickNumbers } from './numbers.js';
import { RunDecoder } from './runs.js';
import { gather, gatherInts } from './scratch.js';

/** Text stays coded, with its entries as JS strings, if each stands for at least so many rows. */
const ROWS_PER_ENTRY = 8;
/** Making a string costs about as much as this many rows gain from it. */
const ROWS_PER_STRING = 2;
/** Picking a number from the page costs as much as decoding so many entries. */
const ENTRIES_PER_PICK = 6;

let spareCodes = new Int32Array(0);

/** Codes that last until the next call. */
function filled(count: number, fill: (codes: Int32Array) => void): Int32Array {
  spareCodes = withRoom(spareCodes, count);
  fill(spareCodes);
  return spareCodes;
}

/** The entries of a dictionary of numbers, as its page has them. */
export interface StoredNumbers {
  readonly bytes: Uint8Array;
  readonly format: NumberFormat;
}

export class Dictionary {
  private texts?: readonly string[];
  private rowsGiven = 0;

  /**
   * @param content Numbers are decoded one by one as they are wanted, until enough have been to decode them all.
   * @param textRows The rows of the chunk, if the entries are text.
   */
  constructor(
    readonly size: number,
    private content: Vector | StoredNumbers,
    private readonly textRows = 0,
  ) {}

  get entries(): Vector {
    const { content } = this;
    return 'format' in content ? (this.content = content.format.decode(content.bytes, this.size, FRESH)) : content;
  }

  /** The values of `count` indexes, which `fill` gives. */
  lookUp(count: number, space: Space, fill: (codes: Int32Array) => void): Vector {
    const { content, size } = this;
    this.rowsGiven += count;
    if ('format' in content && this.rowsGiven * ENTRIES_PER_PICK < size)
      return pickNumbers(content.format, content.bytes, filled(count, fill), count, space);
    const { entries } = this;
    if (size > 0 && size * ROWS_PER_ENTRY <= this.textRows && size <= Math.max(256, this.rowsGiven * ROWS_PER_STRING))
      this.texts ??= valuesOf(entries) as readonly string[];
    if (this.texts || entries.layout === 'int32') {
      const values = space.ints(count);
      fill(values);
      if (this.texts) return { layout: 'dictionary', values, nulls: null, dictionary: this.texts };
      return { layout: 'int32', values: gatherInts(entries.values as Int32Array, values, count, values), nulls: null };
    }
    return gather(entries, filled(count, fill), count, space);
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

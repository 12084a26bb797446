// Decodes a data page a stretch at a time, and of a stretch only the rows that are wanted.
import { claimMemory } from '../../../heap.js';
import { withRoom } from '../../../grow.js';
import { ranksOf, rowsOfBits, wordsFor } from '../../../vector/bitmap.js';
import { rowsWhere, takeInts } from '../../../vector/take.js';
import type { Vector } from '../../../vector/vector.js';
import { FRESH, type Space } from '../../binary/space.js';
import type { Leaf } from '../schema.js';
import { type Selected, passingCodes } from './coded-filter.js';
import { VALUES_PER_PICK, type ValueDecoder } from './decoder.js';
import { DictionaryDecoder } from './dictionary.js';
import type { RunDecoder } from './runs.js';
import { Scratch, gather, spread } from './scratch.js';
import { type Validity, bitsOfLevels, placeRows, spreadBits } from './validity.js';

const LEVELS_AT_ONCE = 2 ** 14;
const BYTES_PER_LEVEL = 16;

/** How a leaf is laid out among its ancestors. */
export interface LeafShape {
  readonly leaf: Leaf;
  /** The definition level from which there is an element of the innermost list, NULL or not. 0 outside lists. */
  readonly slotLevel: number;
  /** Whether the levels are wanted, to build the ancestors from. */
  readonly givesLevels: boolean;
}

/** Some rows of a leaf. */
export interface LeafRows {
  /** A slot for each row, or in a list for each element. */
  readonly values: Vector;
  readonly levels: number;
  /** Absent where all are the leaf's, or if they are not wanted. */
  readonly definitions?: Int32Array;
  /** Absent outside lists. */
  readonly repetitions?: Int32Array;
}

interface Marks {
  /** For each slot. */
  readonly nulls: Uint8Array;
  readonly present: number;
}

/** 1 if a level is at least `least`, with no branch to mispredict. */
export const reaches = (level: number, least: number): number => ((least - level - 1) | 0) >>> 31;

/** Marks the NULLs among the levels that are a slot's, and tells how many of each there are. */
function markNulls(levels: Int32Array, count: number, { leaf, slotLevel }: LeafShape, nulls: Uint8Array): Marks {
  const defined = leaf.definition;
  let [slots, present] = [0, 0];
  // @unrolled
  for (let at = 0; at < count; at++) {
    const isPresent = reaches(levels[at], defined);
    nulls[slots] = isPresent ^ 1;
    slots = (slots + reaches(levels[at], slotLevel)) | 0;
    present = (present + isPresent) | 0;
  }
  return { nulls: nulls.subarray(0, slots), present };
}

export class DataPage {
  /** The levels that have not been passed. */
  left: number;
  private decoder?: ValueDecoder;
  /** Values that were passed before any was wanted. */
  private unread = 0;
  /** Repetition levels that were decoded in search of a row's end, and lie after it. */
  private ahead: Int32Array = new Int32Array(0);

  /** @param open Called once a value is wanted: a page of NULLs may have no body at all. */
  constructor(
    private readonly shape: LeafShape,
    levels: number,
    readonly isCoded: boolean,
    private readonly repetitions: RunDecoder | undefined,
    private readonly definitions: RunDecoder | undefined,
    private readonly open: () => ValueDecoder,
    private readonly nothing: (space: Space) => Vector,
  ) {
    this.left = levels;
  }

  /** The next `count` levels. Outside lists they are rows, and `wanted` may choose among them. */
  read(count: number, wanted?: Int32Array): LeafRows {
    const { leaf, givesLevels } = this.shape;
    const scratch = new Scratch(count);
    const levels = wanted?.length ?? count;
    this.left -= count;
    if (!this.definitions || this.definitions.skipIfAll(leaf.definition, count))
      return { values: wanted ? this.pick(count, wanted, levels, FRESH, scratch) : this.values(count, FRESH), levels };
    const all = givesLevels ? (wanted ? scratch : FRESH).ints(count) : undefined;
    if (!wanted) {
      const { nulls, present } = this.marks(this.definitions, FRESH.flags(count).fill(0), scratch, all);
      const values =
        present === nulls.length ? this.values(present, FRESH) : spread(this.values(present, scratch), nulls);
      return { values, levels, definitions: all };
    }
    const validity = this.validity(this.definitions, scratch, all);
    const nulls = FRESH.flags(levels);
    const places = scratch.ints();
    const picked = placeRows(validity, wanted, nulls, places);
    const values = this.pick(validity.present, places, picked, picked === levels ? FRESH : scratch, scratch);
    const definitions = all && takeInts(all, wanted);
    return { values: picked === levels ? values : spread(values, nulls), levels, definitions };
  }

  /** Outside lists, for a page of codes: of the next `count` rows, or of the `wanted`, those whose entries pass. */
  select(count: number, wanted: Int32Array | undefined, passes: Uint8Array): Selected {
    const { definitions } = this;
    const scratch = new Scratch(count);
    this.left -= count;
    const isFull = !definitions || definitions.skipIfAll(this.shape.leaf.definition, count);
    const validity = isFull ? undefined : this.validity(definitions, scratch);
    if (validity?.present === 0) return { rows: FRESH.ints(0), values: this.nothing(FRESH) };
    const decoder = this.opened() as DictionaryDecoder;
    const codes = scratch.ints();
    const present = validity?.present ?? count;
    let places = wanted;
    let picked = wanted?.length ?? present;
    const nulls = validity && wanted && scratch.flags().subarray(0, wanted.length);
    if (nulls) picked = placeRows(validity, wanted, nulls, (places = scratch.ints()));
    decoder.readCodes(codes, present, places, picked);
    const passing = passingCodes(codes, picked, passes);
    const chosen = rowsOfBits(passing);
    const values = decoder.valuesOf(codes, chosen);
    if (nulls) return { rows: takeInts(rowsWhere(nulls, 0), chosen), values };
    return { rows: validity ? rowsOfBits(spreadBits(passing, validity, count)) : chosen, values };
  }

  skip(count: number): void {
    const { definitions } = this;
    this.left -= count;
    let present = count;
    if (definitions && !definitions.skipIfAll(this.shape.leaf.definition, count)) {
      for (present = 0; count > 0; count -= LEVELS_AT_ONCE)
        present += this.validity(definitions, new Scratch(Math.min(count, LEVELS_AT_ONCE))).present;
    }
    if (this.decoder) this.decoder.skip(present);
    else this.unread += present;
  }

  /**
   * In a list: the repetition levels up to the start of the row after the next `rows`, or to the page's end, and the
   * number of rows that start in them. `read` or `skip` of as many levels must follow.
   */
  repetitionsOf(rows: number): { repetitions: Int32Array; started: number } {
    let levels = this.ahead;
    let [decoded, at, started] = [levels.length, 0, 0];
    for (;;) {
      // @unrolled
      for (; at < decoded && started <= rows; at++) started += ((levels[at] - 1) | 0) >>> 31;
      if (started > rows || decoded === this.left) break;
      const end = Math.min(this.left, decoded + Math.max(rows - started + 1, 1024, decoded >> 2));
      claimMemory((end - decoded) * BYTES_PER_LEVEL, 'a list in a Parquet file');
      levels = withRoom(levels, end);
      this.repetitions?.read(levels, decoded, end);
      decoded = end;
    }
    const end = started > rows ? at - 1 : at;
    this.ahead = levels.slice(end, decoded);
    return { repetitions: levels.subarray(0, end), started: Math.min(started, rows) };
  }

  /** Reads as many definition levels as `zeros` has bytes, into `levels` if they are wanted. */
  private marks(definitions: RunDecoder, zeros: Uint8Array, scratch: Scratch, levels?: Int32Array): Marks {
    const { leaf, slotLevel } = this.shape;
    if (!levels && leaf.definition === 1 && slotLevel === 0)
      return { nulls: zeros, present: zeros.length - definitions.markZeros(zeros) };
    levels ??= scratch.ints();
    definitions.read(levels, 0, zeros.length);
    return markNulls(levels, zeros.length, this.shape, zeros);
  }

  /** Reads as many definition levels as the scratch has room for, into `levels` if they are wanted. */
  private validity(definitions: RunDecoder, scratch: Scratch, levels?: Int32Array): Validity {
    const { definition } = this.shape.leaf;
    const count = scratch.capacity;
    const bits = scratch.ints();
    if (!levels && definition === 1) definitions.readBits(bits, count);
    else {
      levels ??= scratch.ints();
      definitions.read(levels, 0, count);
      bitsOfLevels(levels, count, definition, bits);
    }
    const ranks = scratch.ints();
    return { bits, ranks, present: ranksOf(bits, wordsFor(count), ranks) };
  }

  private values(count: number, space: Space): Vector {
    return count === 0 ? this.nothing(space) : this.opened().read(count, space);
  }

  private pick(count: number, places: Int32Array, picked: number, space: Space, scratch: Scratch): Vector {
    if (picked === count) return this.values(count, space);
    const decoder = this.opened();
    if (decoder.pick && picked * VALUES_PER_PICK < count) return decoder.pick(count, places, picked, space);
    return gather(decoder.read(count, scratch), places, picked, space);
  }

  private opened(): ValueDecoder {
    if (this.decoder) return this.decoder;
    this.decoder = this.open();
    this.decoder.skip(this.unread);
    return this.decoder;
  }
}

// Decodes a data page a stretch at a time, and of a stretch only the rows that are wanted.
import { claimMemory } from '../../../heap.js';
import { withRoom } from '../../../vector/grow.js';
import type { Vector } from '../../../vector/vector.js';
import { FRESH, Scratch, type Space, gather } from '../../binary/space.js';
import type { Leaf } from '../schema.js';
import type { ValueDecoder } from './decoder.js';
import type { RunDecoder } from './runs.js';

/** Picking a value costs about as much as decoding this many in a row. */
const VALUES_PER_PICK = 3;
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

/** 1 if a level is at least `least`, with no branch to mispredict. */
export const reaches = (level: number, least: number): number => ((least - level - 1) | 0) >>> 31;

function countOf(levels: Int32Array, from: number, to: number, least: number): number {
  let count = 0;
  for (let at = from; at < to; at++) count = (count + reaches(levels[at], least)) | 0;
  return count;
}

/** Notes which slots are NULL, and gives each the place of its value, or `none`. Tells how many have one. */
function placeValues(levels: Int32Array, defined: number, nulls: Uint8Array, places: Int32Array, none: number): number {
  let present = 0;
  for (let slot = 0; slot < nulls.length; slot++) {
    const missing = ((levels[slot] - defined) | 0) >> 31;
    nulls[slot] = missing & 1;
    places[slot] = present ^ ((present ^ none) & missing);
    present = (present + 1 + missing) | 0;
  }
  return present;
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
    private readonly repetitions: RunDecoder | undefined,
    private readonly definitions: RunDecoder | undefined,
    private readonly open: () => ValueDecoder,
    private readonly nothing: (space: Space) => Vector,
  ) {
    this.left = levels;
  }

  /** The next `count` levels. Outside lists they are rows, and `wanted` may choose among them. */
  read(count: number, wanted?: Int32Array): LeafRows {
    const { leaf, slotLevel, givesLevels } = this.shape;
    const scratch = new Scratch(count);
    this.left -= count;
    if (!this.definitions || this.definitions.skipIfAll(leaf.definition, count)) {
      const values = wanted ? this.pick(count, wanted, wanted.length, FRESH, scratch) : this.values(count, FRESH);
      return { values, levels: wanted?.length ?? count };
    }
    const all = givesLevels && !wanted ? new Int32Array(count) : scratch.ints();
    this.definitions.read(all, 0, count);
    if (wanted) return this.readChosen(all, count, wanted, scratch);
    let [slotLevels, slots] = [all, count];
    if (slotLevel > 0) {
      [slotLevels, slots] = [scratch.ints(), 0];
      for (let at = 0; at < count; at++) {
        slotLevels[slots] = all[at];
        slots += reaches(all[at], slotLevel);
      }
    }
    const values = this.withNulls(slotLevels, slots, scratch, (present, space) => this.values(present, space));
    return { values, levels: count, definitions: givesLevels ? all : undefined };
  }

  skip(count: number): void {
    const { definitions } = this;
    const defined = this.shape.leaf.definition;
    this.left -= count;
    let present = count;
    if (definitions && !definitions.skipIfAll(defined, count)) {
      const levels = new Scratch(LEVELS_AT_ONCE).ints();
      for (present = 0; count > 0; count -= LEVELS_AT_ONCE) {
        const step = Math.min(count, LEVELS_AT_ONCE);
        definitions.read(levels, 0, step);
        present += countOf(levels, 0, step, defined);
      }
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

  private readChosen(all: Int32Array, count: number, wanted: Int32Array, scratch: Scratch): LeafRows {
    const { leaf, givesLevels } = this.shape;
    const levels = givesLevels ? new Int32Array(wanted.length) : scratch.ints();
    const places = scratch.ints();
    let [row, before, picked] = [0, 0, 0];
    for (let index = 0; index < wanted.length; index++) {
      for (const end = wanted[index]; row < end; row++) before = (before + reaches(all[row], leaf.definition)) | 0;
      levels[index] = all[row];
      places[picked] = before;
      picked += reaches(all[row], leaf.definition);
    }
    const total = before + countOf(all, row, count, leaf.definition);
    const values = this.withNulls(levels, wanted.length, scratch, (_, space) =>
      this.pick(total, places, picked, space, scratch),
    );
    return { values, levels: wanted.length, definitions: givesLevels ? levels : undefined };
  }

  /** Spreads the values that `decode` gives over the slots whose level is the leaf's. */
  private withNulls(
    levels: Int32Array,
    slots: number,
    scratch: Scratch,
    decode: (present: number, space: Space) => Vector,
  ): Vector {
    const [nulls, places] = [new Uint8Array(slots), scratch.ints()];
    const present = placeValues(levels, this.shape.leaf.definition, nulls, places, scratch.capacity);
    return present === slots ? decode(present, FRESH) : gather(decode(present, scratch), places, slots, FRESH, nulls);
  }

  private values(count: number, space: Space): Vector {
    return count === 0 ? this.nothing(space) : this.opened().read(count, space);
  }

  private pick(count: number, places: Int32Array, picked: number, space: Space, scratch: Scratch): Vector {
    if (picked === count) return this.values(count, space);
    const decoder = this.opened();
    if (decoder.pick && picked * VALUES_PER_PICK < count) return decoder.pick(count, places, picked, space);
    return gather(decoder.read(count, scratch), places, picked, space, null);
  }

  private opened(): ValueDecoder {
    if (this.decoder) return this.decoder;
    this.decoder = this.open();
    this.decoder.skip(this.unread);
    return this.decoder;
  }
}

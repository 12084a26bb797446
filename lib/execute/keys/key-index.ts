import type { DataType } from '../../types/data-type.js';
import { isFloating } from '../../types/predicates.js';
import { isOwnKey, keyFor } from '../../values/ordering.js';
import type { Arena } from '../../vector/arena.js';
import { withRoom } from '../../grow.js';
import { batchInts } from '../../vector/region.js';
import { type Batch, layoutOf } from '../../vector/vector.js';
import type { Reservation } from '../memory.js';
import { ABSENT, type Coder } from './coder.js';
import { CHEAP_ROOM, FEWEST_FORECAST, nextRoom } from './forecast.js';
import { NumberCoder } from './number-coder.js';
import { TextCoder } from './text-coder.js';
import { TupleCoder } from './tuple-coder.js';
import { ValueCoder } from './value-coder.js';

/** For a key, and for the state that its users keep. */
const ROUGH_BYTES_PER_KEY = 64;

/**
 * Numbers the distinct keys of rows from 0, in the order in which they come. NULL is a key like any other, and rows
 * of no columns all have the same key. Every `add` must come before the first `find`. The ids that either gives are
 * valid until the next call, and must not be changed. It cannot be used once its reservation is released.
 */
export class KeyIndex {
  size = 0;
  /** How many keys are expected for now. It may be too few or too many. */
  room = 0;
  private readonly coders: readonly Coder[];
  private readonly tuples?: TupleCoder;
  private readonly codes: Int32Array[];
  private ids = new Int32Array(0);
  private rowsSeen = 0;
  private bufferBytes = 0;
  private heapBytes = 0;

  /** @param rowsLeft About how many rows will be added. */
  constructor(
    keys: readonly { readonly type: DataType }[],
    private readonly reservation: Reservation,
    private rowsLeft = 0,
  ) {
    this.coders = keys.map(({ type }) => coderFor(type, reservation.arena));
    this.codes = keys.map(() => this.ids);
    if (keys.length > 1) this.tuples = new TupleCoder(reservation.arena);
  }

  /** Gives each row's id, and in `fresh` the first row for each new key. */
  add(keys: Batch): { ids: Int32Array; fresh: Int32Array } {
    const before = this.size;
    const ids = this.encode(keys, true);
    if (keys.length > 0) this.size = (this.tuples ?? this.coders.at(0))?.size ?? 1;
    this.rowsLeft -= keys.length;
    if (this.size > before) {
      this.lookAhead(this.size - before, keys.length);
      this.account();
    }
    return { ids, fresh: firstRows(ids, before, this.size) };
  }

  /** Gives each row's id, or `ABSENT`. */
  find(keys: Batch): Int32Array {
    return this.size === 0 ? new Int32Array(keys.length).fill(ABSENT) : this.encode(keys, false);
  }

  private encode({ length, columns }: Batch, adds: boolean): Int32Array {
    const { coders, codes, tuples } = this;
    const ids = (this.ids = withRoom(this.ids, length)).subarray(0, length);
    if (!tuples) return coders.length === 1 ? coders[0].encode(columns[0], ids, adds) : ids.fill(0);
    const coded = coders.map((coder, index) =>
      coder.encode(columns[index], (codes[index] = withRoom(codes[index], length)), adds),
    );
    if (adds) {
      this.rowsSeen += length;
      const sizes = coders.map(({ size }) => size);
      const isGrowing = (size: number): boolean => size >= FEWEST_FORECAST / 2 && size * 2 > this.rowsSeen;
      tuples.reserve(
        sizes,
        sizes.map((size) => (isGrowing(size) ? Math.max(size, Math.min(this.rowsLeft, CHEAP_ROOM - 1)) : size)),
      );
    }
    tuples.encode(coded, ids, adds);
    return ids;
  }

  /** Makes room, if another batch like the last could use it up. */
  private lookAhead(added: number, rows: number): void {
    const { size } = this;
    if (size < FEWEST_FORECAST || size + Math.min(added, this.rowsLeft) <= this.room) return;
    const room = nextRoom(size + added, added / rows, this.rowsLeft);
    if (room < size * 2 || !this.reservation.canSpare(room * ROUGH_BYTES_PER_KEY)) return;
    (this.tuples ?? this.coders[0]).expect((this.room = room));
  }

  private account(): void {
    const bufferBytes = this.coders.reduce((sum, coder) => sum + coder.bufferBytes, this.tuples?.bufferBytes ?? 0);
    const heapBytes = this.coders.reduce((sum, coder) => sum + coder.heapBytes, 0);
    this.reservation.add(bufferBytes - this.bufferBytes, heapBytes - this.heapBytes);
    this.bufferBytes = bufferBytes;
    this.heapBytes = heapBytes;
  }
}

function coderFor(type: DataType, arena: Arena): Coder {
  if (layoutOf(type) !== 'boxed') return new NumberCoder(isFloating(type), arena);
  return type.kind === 'string' && isOwnKey(type) ? new TextCoder(arena) : new ValueCoder(keyFor(type), arena);
}

function firstRows(ids: Int32Array, from: number, to: number): Int32Array {
  const rows = batchInts(to - from);
  // @unrolled
  for (let row = 0, next = from; next < to; row++) if (ids[row] === next) rows[next++ - from] = row;
  return rows;
}

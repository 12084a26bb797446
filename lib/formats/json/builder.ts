// Makes a column of tokens. Its rows may be set in any order and more than once, as the keys of an object may come.
import { Guide, NOTHING_INSIDE } from '../../values/json/guide.js';
import type { JsonParser } from '../../values/json/parse.js';
import { Kind } from '../../values/json/tokens.js';
import { withRoom } from '../../grow.js';
import type { RowArray, Vector } from '../../vector/vector.js';

export abstract class ColumnBuilder {
  /** 1 for each row that has a value. */
  protected present = new Uint8Array(0);

  /** @param takesNull Whether JSON's null is a value. */
  constructor(
    protected readonly parser: JsonParser,
    private readonly takesNull = false,
  ) {}

  /** Asks for the tokens that `put` needs. */
  guide(label: number): Guide {
    return new Guide(Kind.Any, NOTHING_INSIDE, label);
  }

  /** Makes room for so many rows, which are NULL at first. */
  reserve(rows: number): void {
    this.present = withRoom(this.present, rows);
    this.grow(this.present.length);
  }

  /** Tells whether the value fits. If not, the row stays as it was. */
  put(row: number, token: number): boolean {
    const kind = this.parser.tape[token];
    if (kind === Kind.Null && !this.takesNull) this.present[row] = 0;
    else if (this.set(row, token, kind)) this.present[row] = 1;
    else return false;
    return true;
  }

  clear(row: number): void {
    this.present[row] = 0;
  }

  /** Gives the rows away, and starts again with no room. */
  finish(length: number): Vector {
    const vector = this.build(length);
    this.present = new Uint8Array(0);
    return vector;
  }

  /** The mask of NULLs, under which it clears the arrays. */
  protected nullsOf(length: number, ...arrays: RowArray[]): Uint8Array | null {
    const flags = this.present.subarray(0, length);
    if (!flags.includes(0)) return null;
    for (const array of arrays) for (let row = 0; row < length; row++) if (flags[row] === 0) array[row] = 0;
    for (let row = 0; row < length; row++) flags[row] ^= 1;
    return flags;
  }

  protected abstract grow(rows: number): void;
  protected abstract set(row: number, token: number, kind: Kind): boolean;
  /** It lets go of its arrays. */
  protected abstract build(length: number): Vector;
}

/** Columns of one length, which grow together. */
export class Rows {
  length = 0;
  private room = 0;
  /** The next batch is likely to be as long as the last. */
  private expected = 8;

  constructor(readonly columns: readonly ColumnBuilder[]) {}

  /** Adds a row of NULLs. */
  add(): number {
    if (this.length === this.room) {
      this.room = Math.max(2 * this.room, this.expected);
      for (const column of this.columns) column.reserve(this.room);
    }
    return this.length++;
  }

  dropLast(): void {
    this.length--;
    for (const column of this.columns) column.clear(this.length);
  }

  finish(): Vector[] {
    const { length } = this;
    [this.length, this.room, this.expected] = [0, 0, length + (length >> 3) + 8];
    return this.columns.map((column) => column.finish(length));
  }
}

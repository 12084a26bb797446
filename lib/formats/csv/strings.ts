// Reads a column of strings, making each JS string once if they repeat.
import { withRoom } from '../../vector/grow.js';
import { type Vector, boxed } from '../../vector/vector.js';
import { utf8Text, viewOf } from '../bytes.js';
import { EMPTY_STRING } from './record-parser.js';
import { type Block, cellText, cellsAt } from './tokenizer.js';
import { WORD_SIZE, firstBytes } from './words.js';

const MOST_ENTRIES = 2 ** 18;
const MOST_WORDS = 2 ** 21;
/** After this many cells, a column in which almost none repeated gives up its dictionary. */
const TRIAL_CELLS = 2 ** 15;

/** Numbers distinct runs of bytes, by open addressing. */
class ByteDictionary {
  readonly strings: string[] = [];
  /** Keeps a file from being made so that its cells collide. */
  private readonly seed = Math.floor(Math.random() * 2 ** 30);
  private size = 0;
  /** For each entry: its code, its length, and its bytes in whole words. The first word is no entry's. */
  private pool = new Int32Array(64);
  private used = 1;
  /** Pairs of a hash and its entry's place in the pool. */
  private slots = new Int32Array(128);

  get isFull(): boolean {
    return this.size > MOST_ENTRIES || this.used > MOST_WORDS;
  }

  /** Gives `undefined` if a cell is `""`, which has no bytes to stand for it. */
  encode(block: Block, column: number): Vector | undefined {
    const { view, cells, rows, width } = block;
    const { strings } = this;
    const values = new Int32Array(rows);
    let nulls: Uint8Array | null = null;
    const newRows: number[] = [];
    let row = 0;
    for (let cell = 2 * column, known = this.size; row < rows; row++, cell += 2 * width) {
      const start = cells[cell];
      const end = cells[cell + 1];
      if (start < end) {
        if ((values[row] = this.codeOf(view, start, end)) === known) known = strings.length + newRows.push(row);
      } else if (start === EMPTY_STRING) break;
      else (nulls ??= new Uint8Array(rows))[row] = 1;
    }
    if (newRows.length > 0)
      for (const text of cellTexts(cellsAt(block, column, newRows), 0, '')) strings.push(text as string);
    return row === rows && this.size > 0 ? { layout: 'dictionary', values, nulls, dictionary: strings } : undefined;
  }

  private codeOf(view: DataView, start: number, end: number): number {
    const { slots, pool } = this;
    const last = start + ((end - start - 1) & -4);
    const tail = firstBytes(view.getInt32(last, true), end - last);
    let hash = this.seed ^ (end - start);
    for (let at = start; at < last; at += 4) hash = mixed(hash ^ view.getInt32(at, true));
    hash = mixed(mixed(hash ^ tail));
    const mask = slots.length - 2;
    for (let slot = hash & mask; ; slot = (slot + 2) & mask) {
      const entry = slots[slot + 1];
      if (entry === 0) return this.add(view, start, end, hash, slot);
      if (slots[slot] !== hash || pool[entry + 1] !== end - start) continue;
      let at = start;
      let word = entry + 2;
      for (; at < last && view.getInt32(at, true) === pool[word]; at += 4) word++;
      if (at === last && pool[word] === tail) return pool[entry];
    }
  }

  private add(view: DataView, start: number, end: number, hash: number, slot: number): number {
    let { used } = this;
    const pool = (this.pool = withRoom(this.pool, used + 3 + ((end - start) >> 2)));
    this.slots[slot] = hash;
    this.slots[slot + 1] = used;
    pool[used++] = this.size;
    pool[used++] = end - start;
    for (let at = start; at < end; at += 4) pool[used++] = firstBytes(view.getInt32(at, true), Math.min(4, end - at));
    this.used = used;
    if (4 * ++this.size === this.slots.length) this.rehash();
    return this.size - 1;
  }

  private rehash(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(4 * old.length));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = old[from] & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}

function mixed(hash: number): number {
  const product = Math.imul(hash, 0x2c1b3c6d);
  return product ^ (product >>> 15);
}

/** Turns the ends of some texts from counts of their bytes into counts of their UTF-16 units. */
function countInUnits(bytes: Uint8Array, ends: Int32Array): void {
  for (let row = 0, at = 0, units = 0; row < ends.length; row++) {
    for (const end = ends[row]; at < end; at++) {
      const byte = bytes[at];
      units += byte < 0x80 ? 1 : byte < 0xc0 ? 0 : byte < 0xf0 ? 1 : 2;
    }
    ends[row] = units;
  }
}

/** Decodes the column in one call and cuts the result, which is several times faster than a call for each cell. */
export function cellTexts(block: Block, column: number, emptyValue: string): (string | null)[] {
  const { view, cells, rows, width } = block;
  let size = 0;
  for (let cell = 2 * column; cell < 2 * rows * width; cell += 2 * width) size += cells[cell + 1] - cells[cell];
  const joined = new Uint8Array(size + WORD_SIZE);
  const output = viewOf(joined);
  const ends = new Int32Array(rows);
  for (let row = 0, cell = 2 * column, out = 0; row < rows; row++, cell += 2 * width) {
    const start = cells[cell];
    const length = cells[cell + 1] - start;
    for (let at = 0; at < length; at += 4) output.setInt32(out + at, view.getInt32(start + at, true), true);
    ends[row] = out += length;
  }
  const text = utf8Text(joined.subarray(0, size));
  if (text.length < size) countInUnits(joined, ends);
  const texts = new Array<string | null>(rows);
  for (let row = 0, start = 0; row < rows; start = ends[row++])
    texts[row] = ends[row] > start ? text.slice(start, ends[row]) : cellText(block, row, column, emptyValue);
  return texts;
}

export function stringReader(emptyValue: string): (block: Block, column: number) => Vector {
  let dictionary: ByteDictionary | undefined = new ByteDictionary();
  let seen = 0;
  return (block, column) => {
    const encoded = dictionary?.encode(block, column);
    seen += block.rows;
    if (dictionary && (dictionary.isFull || (seen > TRIAL_CELLS && dictionary.strings.length > 0.97 * seen)))
      dictionary = undefined;
    return encoded ?? boxed(cellTexts(block, column, emptyValue));
  };
}

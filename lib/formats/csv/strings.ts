// Reads a column of strings, making each JS string once if they repeat.
import { type Vector, boxed } from '../../vector/vector.js';
import { utf8Text } from '../bytes.js';
import { EMPTY_STRING } from './record-parser.js';
import { type Block, cellText } from './tokenizer.js';

const MOST_ENTRIES = 2 ** 18;
const MOST_BYTES = 2 ** 22;
/** After this many cells, a column in which almost none repeated gives up its dictionary. */
const TRIAL_CELLS = 2 ** 15;

function grown<Numbers extends Int32Array | Uint8Array>(old: Numbers, length: number): Numbers {
  const larger = new (old.constructor as new (length: number) => Numbers)(length);
  larger.set(old);
  return larger;
}

/** Numbers distinct runs of bytes, by open addressing. */
class ByteDictionary {
  readonly strings: string[] = [];
  /** Keeps a file from being made so that its cells collide. */
  private readonly seed = Math.floor(Math.random() * 2 ** 30);
  private size = 0;
  private pool = new Uint8Array(256);
  /** Where each entry starts in the pool, and so where the one before it ends. */
  private offsets = new Int32Array(33);
  /** Pairs of a hash and its entry's code plus one. */
  private slots = new Int32Array(128);

  get isFull(): boolean {
    return this.size > MOST_ENTRIES || this.offsets[this.size] > MOST_BYTES;
  }

  /** Gives `undefined` if a cell is `""`, which has no bytes to stand for it. */
  encode({ bytes, cells, rows, width }: Block, column: number): Vector | undefined {
    const values = new Int32Array(rows);
    let nulls: Uint8Array | null = null;
    for (let row = 0, cell = 2 * column; row < rows; row++, cell += 2 * width) {
      const start = cells[cell];
      const end = cells[cell + 1];
      if (start === EMPTY_STRING) return undefined;
      if (start === end) (nulls ??= new Uint8Array(rows))[row] = 1;
      else values[row] = this.codeOf(bytes, start, end);
    }
    const { strings, offsets, pool } = this;
    for (let code = strings.length; code < this.size; code++)
      strings.push(utf8Text(pool.subarray(offsets[code], offsets[code + 1])));
    return this.size > 0 ? { layout: 'dictionary', values, nulls, dictionary: strings } : undefined;
  }

  private codeOf(bytes: Uint8Array, start: number, end: number): number {
    const { slots, offsets, pool } = this;
    let hash = this.seed;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
    hash ^= hash >>> 14;
    const mask = slots.length - 2;
    for (let slot = hash & mask; ; slot = (slot + 2) & mask) {
      const code = slots[slot + 1] - 1;
      if (code < 0) return this.add(bytes.subarray(start, end), hash, slot);
      if (slots[slot] !== hash || offsets[code + 1] - offsets[code] !== end - start) continue;
      const shift = offsets[code] - start;
      let at = start;
      while (at < end && bytes[at] === pool[at + shift]) at++;
      if (at === end) return code;
    }
  }

  private add(entry: Uint8Array, hash: number, slot: number): number {
    const code = this.size++;
    const end = this.offsets[code] + entry.length;
    if (end > this.pool.length) this.pool = grown(this.pool, 2 * end);
    this.pool.set(entry, this.offsets[code]);
    this.offsets[code + 1] = end;
    this.slots[slot] = hash;
    this.slots[slot + 1] = code + 1;
    if (4 * this.size === this.slots.length) this.rehash();
    return code;
  }

  private rehash(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    this.offsets = grown(this.offsets, 2 * this.size + 1);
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

/** Decodes the column in one call and cuts the result, which is several times faster than a call for each cell. */
export function cellTexts(block: Block, column: number, emptyValue: string): (string | null)[] {
  const { bytes, cells, rows, width } = block;
  let size = 0;
  for (let cell = 2 * column; cell < 2 * rows * width; cell += 2 * width) size += cells[cell + 1] - cells[cell];
  const joined = new Uint8Array(size);
  const ends = new Int32Array(rows);
  for (let row = 0, cell = 2 * column, out = 0, units = 0; row < rows; row++, cell += 2 * width) {
    for (let at = cells[cell], end = cells[cell + 1]; at < end; at++) {
      const byte = (joined[out++] = bytes[at]);
      units += byte < 0x80 ? 1 : byte < 0xc0 ? 0 : byte < 0xf0 ? 1 : 2;
    }
    ends[row] = units;
  }
  const text = utf8Text(joined);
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

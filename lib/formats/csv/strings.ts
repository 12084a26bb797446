// Reads a column of strings, making each JS string once if they repeat.
import { type Vector, boxed } from '../../vector/vector.js';
import { ByteDictionary } from '../byte-dictionary.js';
import { utf8Text, viewOf } from '../../bytes.js';
import { WORD_SIZE } from '../words.js';
import { EMPTY_STRING } from './record-parser.js';
import { type Block, cellText, cellsAt } from './tokenizer.js';

const MOST_ENTRIES = 2 ** 18;
const MOST_BYTES = 2 ** 23;
/** After this many cells, a column in which almost none repeated gives up its dictionary. */
const TRIAL_CELLS = 2 ** 15;

/** The distinct strings of one column so far. */
class StringDictionary {
  readonly strings: string[] = [];
  private readonly codes = new ByteDictionary();

  get isFull(): boolean {
    return this.codes.size > MOST_ENTRIES || this.codes.byteLength > MOST_BYTES;
  }

  /** Gives `undefined` if a cell is `""`, which has no bytes to stand for it. */
  encode(block: Block, column: number): Vector | undefined {
    const { view, cells, rows, width } = block;
    const { strings, codes } = this;
    const values = new Int32Array(rows);
    let nulls: Uint8Array | null = null;
    const newRows: number[] = [];
    let row = 0;
    for (let cell = 2 * column, known = strings.length; row < rows; row++, cell += 2 * width) {
      const start = cells[cell];
      const end = cells[cell + 1];
      if (start < end) {
        if ((values[row] = codes.codeOf(view, start, end)) === known) known = strings.length + newRows.push(row);
      } else if (start === EMPTY_STRING) break;
      else (nulls ??= new Uint8Array(rows))[row] = 1;
    }
    if (newRows.length > 0)
      for (const text of cellTexts(cellsAt(block, column, newRows), 0, '')) strings.push(text as string);
    return row === rows && strings.length > 0
      ? { layout: 'dictionary', values, nulls, dictionary: strings }
      : undefined;
  }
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
  let dictionary: StringDictionary | undefined = new StringDictionary();
  let seen = 0;
  return (block, column) => {
    const encoded = dictionary?.encode(block, column);
    seen += block.rows;
    if (dictionary && (dictionary.isFull || (seen > TRIAL_CELLS && dictionary.strings.length > 0.97 * seen)))
      dictionary = undefined;
    return encoded ?? boxed(cellTexts(block, column, emptyValue));
  };
}

// Reads a column of strings: as codes while few are distinct, and else as their bytes.
import { NO_BYTES, viewOf } from '../../bytes.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import { batchBytes, batchInts } from '../../vector/region.js';
import { type Utf8Vector, type Vector, valuesOf } from '../../vector/vector.js';
import { ByteDictionary } from '../byte-dictionary.js';
import { WORD_SIZE } from '../words.js';
import { EMPTY_STRING } from './record-parser.js';
import { type Block, cellsAt } from './tokenizer.js';

/** A dictionary is given up once it has more entries than these and one for every few cells, or more bytes. */
const [FREE_ENTRIES, CELLS_PER_ENTRY, MOST_ENTRIES, MOST_BYTES] = [2 ** 8, 8, 2 ** 16, 2 ** 22];

/** How much of a column's distinct text is kept, so that what repeats is judged or parsed only once. */
export const REMEMBERED_BYTES = 2 ** 20;

function sizeOfCells({ cells, rows, width }: Block, column: number, emptySize: number): number {
  const stride = 2 * width;
  let size = 0;
  // @unrolled
  for (let cell = 2 * column; cell < rows * stride; cell += stride)
    size += cells[cell] === EMPTY_STRING ? emptySize : cells[cell + 1] - cells[cell];
  return size;
}

/** Gives the mask of NULLs. */
function copyCells(
  { view, cells, rows, width }: Block,
  column: number,
  emptyValue: Uint8Array,
  bytes: Uint8Array,
  offsets: Int32Array,
): Uint8Array | null {
  const output = viewOf(bytes);
  let nulls: Uint8Array | null = null;
  for (let row = 0, cell = 2 * column, out = 0; row < rows; row++, cell += 2 * width) {
    const start = cells[cell];
    const length = (cells[cell + 1] - start) | 0;
    for (let at = 0; at < length; at = (at + 4) | 0)
      output.setInt32((out + at) | 0, view.getInt32((start + at) | 0, true), true);
    if (length > 0) out = (out + length) | 0;
    else if (start !== EMPTY_STRING) (nulls ??= new Uint8Array(rows))[row] = 1;
    else if (emptyValue.length > 0) {
      bytes.set(emptyValue, out);
      out += emptyValue.length;
    }
    offsets[row + 1] = out;
  }
  return nulls;
}

/** The cells' bytes, copied out of the block. */
function textsOf(block: Block, column: number, emptyValue: Uint8Array): Utf8Vector {
  const bytes = batchBytes(sizeOfCells(block, column, emptyValue.length) + WORD_SIZE);
  const offsets = batchInts(block.rows + 1);
  offsets[0] = 0;
  const nulls = copyCells(block, column, emptyValue, bytes, offsets);
  return { layout: 'utf8', values: offsets.subarray(0, block.rows), ends: offsets.subarray(1), nulls, bytes };
}

export function cellTexts(block: Block, column: number, emptyValue: string): readonly (string | null)[] {
  return valuesOf(textsOf(block, column, emptyValue === '' ? NO_BYTES : encodeUtf8(emptyValue))) as (string | null)[];
}

/** The distinct strings of one column so far. */
class StringDictionary {
  isGivenUp = false;
  private seen = 0;
  private readonly strings: string[] = [];
  private readonly codes = new ByteDictionary();

  /** Gives `undefined` if it is given up, or if a cell is `""`, which has no bytes to stand for it. */
  encode(block: Block, column: number): Vector | undefined {
    const { view, cells, rows, width } = block;
    const { strings, codes } = this;
    this.seen += rows;
    const most = Math.min(FREE_ENTRIES + this.seen / CELLS_PER_ENTRY, MOST_ENTRIES) | 0;
    const values = batchInts(rows).fill(0);
    let nulls: Uint8Array | null = null;
    const newRows: number[] = [];
    let row = 0;
    for (let cell = 2 * column, known = strings.length; row < rows && known <= most; row++, cell += 2 * width) {
      const start = cells[cell];
      const end = cells[cell + 1];
      if (start < end) {
        if ((values[row] = codes.codeOf(view, start, end)) === known) known = strings.length + newRows.push(row);
      } else if (start === EMPTY_STRING) break;
      else (nulls ??= new Uint8Array(rows))[row] = 1;
    }
    this.isGivenUp = codes.size > most || codes.byteLength > MOST_BYTES;
    if (this.isGivenUp) return undefined;
    if (newRows.length > 0)
      for (const text of cellTexts(cellsAt(block, column, newRows), 0, '')) strings.push(text as string);
    return row === rows && strings.length > 0
      ? { layout: 'dictionary', values, nulls, dictionary: strings }
      : undefined;
  }
}

export function stringReader(emptyValue: string): (block: Block, column: number) => Vector {
  const emptyBytes = encodeUtf8(emptyValue);
  let dictionary: StringDictionary | undefined = new StringDictionary();
  return (block, column) => {
    const encoded = dictionary?.encode(block, column);
    if (dictionary?.isGivenUp) dictionary = undefined;
    return encoded ?? textsOf(block, column, emptyBytes);
  };
}

// Streams the cells of a sheet that hold something, in blocks of whole rows.
import { quoteValue } from '../../errors/text.js';
import type { Source } from '../../storage/source.js';
import type { Pause } from '../../task.js';
import { parseTimestampNtz } from '../../values/datetime/iso-text.js';
import { TextBuilder } from '../../vector/text.js';
import { type Utf8Vector, valueAt } from '../../vector/vector.js';
import type { ReadContext } from '../format.js';
import { checkRecordSize } from '../text/decode.js';
import { MOST_COLUMNS, MOST_ROWS, addressOf, columnOf } from './area.js';
import { Kind, MILLIS_PER_DAY, kindOfSerial, millisOfSerial } from './serials.js';
import type { Sheet } from './workbook.js';
import { type Attributes, RichText, type XmlHandler, cellString, damagedPart, parsePart } from './xml.js';

/** Some rows that are not empty, as compressed sparse rows. */
export interface CellBlock {
  /** Each row's place in the sheet. The cells of row `n` are those from `offsets[n]` up to `offsets[n + 1]`. */
  readonly rows: Int32Array;
  readonly offsets: Int32Array;
  readonly columns: Uint16Array;
  readonly kinds: Uint8Array;
  /** For `Text` and `Error`, an index into `texts`, and for `Shared` into the sheet's strings. */
  readonly numbers: Float64Array;
  readonly texts: Utf8Vector;
}

const BLOCK_CELLS = 2 ** 15;
const BLOCK_TEXT = 2 ** 22;
const NUMBER = /^\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*$/;

export const isCellBlock = (item: CellBlock | Pause): item is CellBlock => item !== undefined && 'kinds' in item;

export function sizeOfBlock({ rows, kinds, texts }: CellBlock): number {
  return 8 * rows.length + 11 * kinds.length + texts.values.buffer.byteLength + texts.bytes.length;
}

function clockText(millis: number): string {
  const size = Math.abs(millis);
  const hours = String(Math.floor(size / 3_600_000)).padStart(2, '0');
  const rest = new Date(size % 3_600_000).toISOString().slice(13, size % 1000 === 0 ? 19 : 23);
  return `${millis < 0 ? '-' : ''}${hours}${rest}`;
}

/** A cell's value as text, whatever its format would show: dates as ISO has them, and numbers in full. */
export function textOfCell({ kinds, numbers, texts }: CellBlock, cell: number, sheet: Sheet): string {
  const number = numbers[cell];
  switch (kinds[cell]) {
    case Kind.Shared:
      return valueAt(sheet.strings, number) as string;
    case Kind.Text:
    case Kind.Error:
      return valueAt(texts, number) as string;
    case Kind.Boolean:
      return String(number === 1);
    case Kind.Date:
    case Kind.DateTime: {
      const time = number - Math.floor(number / MILLIS_PER_DAY) * MILLIS_PER_DAY;
      const [day] = new Date(number).toISOString().split('T');
      return kinds[cell] === Kind.Date ? day : `${day} ${clockText(time)}`;
    }
    case Kind.Time:
    case Kind.Duration:
      return clockText(number);
    default:
      return kinds[cell] === Kind.Formula ? '=' : String(number);
  }
}

class SheetReader implements XmlHandler {
  readonly blocks: CellBlock[] = [];
  /** A row below the area has come. */
  isPast = false;

  private rows: number[] = [];
  private offsets = [0];
  private columns: number[] = [];
  private kinds: number[] = [];
  private numbers: number[] = [];
  private texts = new TextBuilder(64, 1024);
  private isInData = false;
  private isRowFilled = false;
  // The cell that is open.
  private row = -1;
  private column = -1;
  private type: string | undefined;
  private style = 0;
  private value: string | undefined;
  private hasFormula = false;
  private readonly inline: RichText;

  constructor(
    private readonly part: Source,
    private readonly sheet: Sheet,
    private readonly checkSize: (size: number) => void,
  ) {
    this.inline = new RichText(checkSize);
  }

  open(name: string, attributes: () => Attributes): void {
    if (!this.isInData) this.isInData = name === 'sheetData';
    else if (name === 'c') {
      const { r: address, t: type, s: style } = attributes();
      const column = address === undefined ? this.column + 1 : columnOf(address);
      if (column < 0 || column >= MOST_COLUMNS || this.row < 0 || this.columns.length - this.rowStart > MOST_COLUMNS)
        throw damagedPart(this.part, `it has a cell at ${quoteValue(address ?? '')}, outside the sheet`);
      this.column = column;
      this.type = type;
      this.style = style === undefined ? 0 : Number(style);
      this.value = undefined;
      this.hasFormula = false;
    } else if (name === 'row') {
      const { r: number } = attributes();
      const row = number === undefined ? this.row + 1 : Number(number) - 1;
      if (!(Number.isInteger(row) && row > this.row && row < MOST_ROWS))
        throw damagedPart(this.part, `its row ${quoteValue(number ?? '')} is out of order, or outside the sheet`);
      this.row = row;
      this.column = -1;
      this.isPast = row > this.sheet.area.bottom;
    } else if (name === 'f') this.hasFormula = true;
    else this.inline.open(name);
  }

  close(name: string, text: string): void {
    if (!this.isInData) return;
    if (name === 'v') this.value = text;
    else if (name === 'c') this.endCell();
    else if (name === 'row') this.endRow();
    else if (name === 'sheetData') this.isInData = false;
    else this.inline.close(name, text);
  }

  flush(): void {
    if (this.rows.length === 0) return;
    const count = this.rowStart;
    const texts = this.texts.finish();
    this.blocks.push({
      rows: Int32Array.from(this.rows),
      offsets: Int32Array.from(this.offsets),
      columns: new Uint16Array(this.columns.slice(0, count)),
      kinds: new Uint8Array(this.kinds.slice(0, count)),
      numbers: new Float64Array(this.numbers.slice(0, count)),
      texts: { ...texts, bytes: texts.bytes.slice() },
    });
    [this.rows, this.offsets, this.columns, this.kinds, this.numbers] = [[], [0], [], [], []];
    this.texts = new TextBuilder(64, 1024);
  }

  private get rowStart(): number {
    return this.offsets[this.offsets.length - 1];
  }

  private endRow(): void {
    if (this.isRowFilled) {
      this.rows.push(this.row);
      this.offsets.push(this.kinds.length);
    } else this.columns.length = this.kinds.length = this.numbers.length = this.rowStart;
    this.isRowFilled = false;
    if (this.kinds.length >= BLOCK_CELLS || this.texts.offsets[this.texts.length] >= BLOCK_TEXT) this.flush();
  }

  private endCell(): void {
    const { row, column, type, value } = this;
    const { area, strings } = this.sheet;
    const inline = this.inline.take();
    if (row < area.top || row > area.bottom || column < area.left || column > area.right) return;
    if (type === 'inlineStr' && value === undefined) this.addText(Kind.Text, inline);
    else if (value !== undefined && (type === 'str' || type === 'inlineStr'))
      this.addText(Kind.Text, cellString(value));
    else if (value === undefined || value === '') {
      if (this.hasFormula) this.add(Kind.Formula, 0);
    } else if (type === undefined || type === 'n') this.addNumber(value);
    else if (type === 'b' && /^(0|1|true|false)$/.test(value)) this.add(Kind.Boolean, Number(/^[1t]/.test(value)));
    else if (type === 'e') this.addText(Kind.Error, value);
    else if (type === 'd') this.addIso(value);
    else if (type === 's' && Number(value) in strings.values) {
      const index = Number(value);
      this.add(Kind.Shared, index, strings.values[index] < strings.ends[index]);
    } else throw this.misfit(value);
  }

  private addNumber(text: string): void {
    const number = Number(text);
    if (!Number.isFinite(number) || !NUMBER.test(text)) {
      if (/^[-+]?(nan|inf(inity)?)$/i.test(text)) return this.addText(Kind.Error, text);
      throw this.misfit(text);
    }
    const { formats, is1904 } = this.sheet;
    const kind = kindOfSerial(number, formats[this.style] ?? Kind.Number, is1904);
    if (kind === Kind.Error) this.addText(kind, '1900-02-29');
    else this.add(kind, kind === Kind.Number ? number : millisOfSerial(number, kind, is1904));
  }

  private addIso(text: string): void {
    const isTime = /^T?\d\d:/.test(text);
    const micros = parseTimestampNtz(isTime ? `1970-01-01 ${text.replace('T', '')}` : text);
    if (micros === null || !/^(T|\d\d:|\d{4}-)/.test(text)) return this.addText(Kind.Text, text);
    const millis = Math.round(Number(micros) / 1000);
    const isDay = millis % MILLIS_PER_DAY === 0 && this.sheet.formats[this.style] !== Kind.DateTime;
    this.add(isTime ? Kind.Time : isDay ? Kind.Date : Kind.DateTime, millis);
  }

  private addText(kind: Kind, text: string): void {
    this.add(kind, this.texts.length, text !== '');
    this.texts.appendText(text);
    this.checkSize(this.texts.offsets[this.texts.length] - BLOCK_TEXT);
  }

  private add(kind: Kind, number: number, isFilled = true): void {
    this.columns.push(this.column);
    this.kinds.push(kind);
    this.numbers.push(number);
    this.isRowFilled ||= isFilled;
  }

  private misfit(value: string): Error {
    return damagedPart(this.part, `the cell ${addressOf(this.row, this.column)} cannot hold ${quoteValue(value)}`);
  }
}

export function* cellBlocks(
  part: Source,
  sheet: Sheet,
  context: ReadContext,
): Generator<CellBlock | Pause, void, void> {
  const reader = new SheetReader(part, sheet, (size) => checkRecordSize(size, part.name, context.settings));
  for (const pause of parsePart(part, reader, context)) {
    yield* reader.blocks.splice(0);
    yield pause;
    // Only the end of a part shows that it is whole, which a small one is worth reading on for.
    if (reader.isPast && part.size > BLOCK_TEXT) break;
  }
  reader.flush();
  yield* reader.blocks;
}

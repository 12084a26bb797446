// Turns one column of a block into a vector.
import type { DataType } from '../../types/data-type.js';
import { isDatetime } from '../../types/predicates.js';
import {
  quickBoolean,
  quickDate,
  quickDecimal,
  quickDouble,
  quickInt64,
  quickInteger,
  quickTime,
} from '../../values/cast/quick-values.js';
import { MICROS_PER_DAY, MICROS_PER_SECOND } from '../../values/datetime/calendar.js';
import type { Zone } from '../../values/datetime/zone.js';
import type { Exact, Value } from '../../values/value.js';
import { batchDoubles, batchInts } from '../../vector/region.js';
import { type Vector, boxed, layoutOf, valuesOf } from '../../vector/vector.js';
import { storeWords } from '../../vector/words.js';
import { ByteDictionary } from '../byte-dictionary.js';
import type { FormatContext } from '../format.js';
import { FORMAT_OPTIONS } from '../options.js';
import { type CellParser, INTEGER_BITS, cellParser, localeSeparator, specialDoubles } from './cell-parsers.js';
import type { MomentScanner } from './moments.js';
import { quickForms } from './quick-forms.js';
import { EMPTY_STRING } from './record-parser.js';
import type { Spelling } from './spellings.js';
import { REMEMBERED_BYTES, cellTexts, stringReader } from './strings.js';
import { type Block, cellsAt } from './tokenizer.js';

/** A cell that is not of the type is NULL, and its row is passed to `onMisfit`. */
export type ColumnReader = (block: Block, column: number, onMisfit: (row: number) => void) => Vector;

const [NONE, INTEGER, DOUBLE, DECIMAL, BOOLEAN, DATE, LOCAL_TIME, INSTANT] = [0, 1, 2, 3, 4, 5, 6, 7];
/** Up to here a double holds a timestamp's microseconds, with any zone's offset added. */
const SAFE_MICROS = 9e15;

/** Which of the quick readers serves a column, and the bounds of what it may give. */
interface Quick {
  readonly form: number;
  readonly mark: number;
  readonly scale: number;
  readonly most: number;
  readonly zone: Zone;
  readonly spelling: Spelling | undefined;
  readonly moment: MomentScanner | undefined;
}

function quickOf(type: DataType, { options, settings }: FormatContext, spelling: Spelling | undefined): Quick {
  const zone = options.zone(settings);
  const separator = spelling ? spelling.decimalSeparator : type.kind === 'decimal' ? localeSeparator(options) : '.';
  const mark = (separator ?? '.').charCodeAt(0);
  const moment = isDatetime(type) ? quickForms.ifLoaded()?.moment : undefined;
  const quick = (form: number, most = Infinity, scale = 0): Quick => ({
    form,
    mark,
    scale,
    most,
    zone,
    spelling,
    moment,
  });
  switch (type.kind) {
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return quick(INTEGER, Math.min(2 ** (INTEGER_BITS[type.kind] - 1), Number.MAX_SAFE_INTEGER));
    case 'double':
      return quick([...specialDoubles(options).keys()].some((word) => /\d/.test(word)) ? NONE : DOUBLE);
    case 'decimal':
      return quick(DECIMAL, 10 ** Math.min(type.precision, 16), type.scale);
    case 'boolean':
      return quick(BOOLEAN);
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      if (options.has(FORMAT_OPTIONS[type.kind])) return quick(NONE);
      return quick(type.kind === 'date' ? DATE : type.kind === 'timestamp' ? INSTANT : LOCAL_TIME, SAFE_MICROS);
    default:
      return quick(NONE);
  }
}

function quickMoment(bytes: Uint8Array, start: number, end: number, { form, zone, spelling, moment }: Quick): number {
  let local = form === DATE ? quickDate(bytes, start, end) : quickTime(bytes, start, end);
  if (Number.isNaN(local)) {
    if (!moment?.scan(bytes, start, end) || (!spelling && !moment.isIso)) return NaN;
    if (moment.isOrdered && spelling?.dayFirst === undefined) return NaN;
    const days = moment.days(spelling?.dayFirst === true);
    if (form === DATE) return moment.hasTime ? NaN : days;
    local = days * MICROS_PER_DAY + moment.timeOfDay();
    if (!(Math.abs(local) < SAFE_MICROS)) return NaN;
    if (moment.hasOffset) return form === INSTANT ? local - moment.offset * MICROS_PER_SECOND : NaN;
  }
  return form === INSTANT ? Number(zone.toInstant(local)) : local;
}

/** Fills in the cells that have a common form, marks the NULLs, and adds the other rows to `others`. */
function readQuickly(
  block: Block,
  column: number,
  quick: Quick,
  values: Float64Array,
  others: number[],
): Uint8Array | null {
  const { bytes, cells, rows, width } = block;
  const { form, mark, scale, most } = quick;
  let nulls: Uint8Array | null = null;
  for (let row = 0, cell = 2 * column; row < rows; row++, cell += 2 * width) {
    const start = cells[cell];
    const end = cells[cell + 1];
    let value = NaN;
    // Branches keep each call to one target, where a function passed in could not be inlined.
    if (start === end) {
      if (start !== EMPTY_STRING) {
        (nulls ??= new Uint8Array(rows))[row] = 1;
        value = 0;
      }
    } else if (form === INTEGER) value = quickInteger(bytes, start, end);
    else if (form === DOUBLE) value = quickDouble(bytes, start, end, mark);
    else if (form === DECIMAL) value = quickDecimal(bytes, start, end, mark, scale);
    else if (form === BOOLEAN) value = quickBoolean(bytes, start, end);
    else if (form !== NONE) value = quickMoment(bytes, start, end, quick);
    if (Math.abs(value) < most) values[row] = value;
    else others.push(row);
  }
  return nulls;
}

/** Reads the cells that have no common form from their text, each text once while they are few. A misfit is `undefined`. */
function textReader(
  parse: CellParser,
  emptyValue: string,
  takesBlanks: boolean,
): (block: Block, column: number, rows: readonly number[]) => (Value | undefined)[] {
  const parseAll = (block: Block, column: number, rows: readonly number[]): (Value | undefined)[] =>
    cellTexts(cellsAt(block, column, rows), 0, emptyValue).map((text) =>
      text === null || (takesBlanks && text.trim() === '') ? null : (parse(text) ?? undefined),
    );
  let codes: ByteDictionary | undefined;
  const known: (Value | undefined)[] = [];
  return (block, column, rows) => {
    const { view, cells, width } = block;
    const slotOf = (row: number): number => 2 * (row * width + column);
    if ((codes?.byteLength ?? 0) > REMEMBERED_BYTES || rows.some((row) => cells[slotOf(row)] === EMPTY_STRING))
      return parseAll(block, column, rows);
    const dictionary = (codes ??= new ByteDictionary());
    const fresh: number[] = [];
    const rowCodes = rows.map((row) => {
      const code = dictionary.codeOf(view, cells[slotOf(row)], cells[slotOf(row) + 1]);
      if (code === known.length + fresh.length) fresh.push(row);
      return code;
    });
    if (fresh.length > 0) for (const value of parseAll(block, column, fresh)) known.push(value);
    return rowCodes.map((code) => known[code]);
  };
}

interface Words {
  readonly values: Int32Array;
  readonly highs: Int32Array;
}

/** Reads the integers among `others` that no double holds, and leaves the rest of them there. */
function readWide(block: Block, column: number, numbers: Float64Array, others: number[]): Words | undefined {
  const { bytes, cells, rows, width } = block;
  const [values, highs] = [batchInts(rows).fill(0), batchInts(rows).fill(0)];
  const { length } = others;
  if (length < rows) for (let row = 0; row < rows; row++) storeWords(numbers[row], values, highs, row);
  let kept = 0;
  for (let index = 0; index < length; index++) {
    const row = others[index];
    const cell = 2 * (row * width + column);
    if (!quickInt64(bytes, cells[cell], cells[cell + 1], values, highs, row)) others[kept++] = row;
  }
  others.length = kept;
  return kept < length ? { values, highs } : undefined;
}

export function columnReader(type: DataType, context: FormatContext, spelling?: Spelling): ColumnReader {
  const emptyValue = context.options.text('emptyValue') ?? '';
  if (type.kind === 'string') return stringReader(emptyValue);
  const readTexts = textReader(cellParser(type, context, spelling), emptyValue, spelling !== undefined);
  const quick = quickOf(type, context, spelling);
  const layout = layoutOf(type);
  let spare = new Float64Array(0);
  return (block, column, onMisfit) => {
    const { rows } = block;
    if (layout !== 'float64' && spare.length < rows) spare = new Float64Array(rows);
    const numbers = layout === 'float64' ? batchDoubles(rows).fill(0) : spare.subarray(0, rows);
    const others: number[] = [];
    let nulls = readQuickly(block, column, quick, numbers, others);
    const words = type.kind === 'bigint' && others.length > 0 ? readWide(block, column, numbers, others) : undefined;
    const read = others.length > 0 ? readTexts(block, column, others) : [];
    const unpacked = new Map<number, Value>();
    for (let index = 0; index < others.length; index++) {
      const [row, value] = [others[index], read[index]];
      numbers[row] = typeof value === 'number' || typeof value === 'boolean' ? Number(value) : 0;
      if (value === undefined) onMisfit(row);
      if (value === undefined || value === null) (nulls ??= new Uint8Array(rows))[row] = 1;
      else if (words) storeWords(value as Exact, words.values, words.highs, row);
      else if (typeof value === 'bigint' || typeof value === 'object') unpacked.set(row, value);
    }
    if (words) return { layout: 'int64', values: words.values, highs: words.highs, nulls };
    if (layout === 'int32') return { layout, values: new Int32Array(numbers), nulls };
    if (layout === 'boolean') return { layout, values: new Uint8Array(numbers), nulls };
    const packed = { layout: 'float64', values: numbers, nulls } as const;
    if (layout === 'float64' && unpacked.size === 0) return packed;
    return boxed(valuesOf(packed).map((value, row) => unpacked.get(row) ?? value));
  };
}

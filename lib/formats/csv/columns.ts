// Turns one column of a block into a vector.
import type { DataType } from '../../types/data-type.js';
import type { Value } from '../../values/value.js';
import { type Vector, boxed, layoutOf, valuesOf } from '../../vector/vector.js';
import type { FormatContext } from '../format.js';
import { FORMAT_OPTIONS } from '../options.js';
import { INTEGER_BITS, cellParser, localeSeparator, specialDoubles } from './cell-parsers.js';
import {
  LETTER_Z,
  quickBoolean,
  quickDate,
  quickDecimal,
  quickDouble,
  quickInteger,
  quickTime,
} from '../../values/cast/quick-values.js';
import type { Spelling } from './spellings.js';
import { cellTexts, stringReader } from './strings.js';
import { type Block, cellsAt } from './tokenizer.js';

/** A cell that is not of the type is NULL, and its row is passed to `onMisfit`. */
export type ColumnReader = (block: Block, column: number, onMisfit: (row: number) => void) => Vector;

const [NONE, INTEGER, DOUBLE, DECIMAL, BOOLEAN, DATE, LOCAL_TIME, INSTANT] = [0, 1, 2, 3, 4, 5, 6, 7];

/** Which of the quick readers serves a column, and the bounds of what it may give. */
interface Quick {
  readonly form: number;
  readonly mark: number;
  readonly scale: number;
  readonly most: number;
  toInstant(local: number): number;
}

function quickOf(type: DataType, { options, settings }: FormatContext, spelling: Spelling | undefined): Quick {
  const zone = options.zone(settings);
  const separator = spelling ? spelling.decimalSeparator : type.kind === 'decimal' ? localeSeparator(options) : '.';
  const quick = (form: number, most = Infinity, scale = 0): Quick => ({
    form,
    mark: (separator ?? '.').charCodeAt(0),
    scale,
    most,
    toInstant: (local) => Number(zone.toInstant(local)),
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
      return quick(type.kind === 'date' ? DATE : type.kind === 'timestamp' ? INSTANT : LOCAL_TIME);
    default:
      return quick(NONE);
  }
}

/** Fills in the cells that have a common form, and gives the rows of the others, NULLs among them. */
function readQuickly(block: Block, column: number, quick: Quick, values: Float64Array): number[] {
  const { bytes, cells, rows, width } = block;
  const { form, mark, scale, most } = quick;
  const others: number[] = [];
  for (let row = 0, cell = 2 * column; row < rows; row++, cell += 2 * width) {
    const start = cells[cell];
    const end = cells[cell + 1];
    let value = NaN;
    // Branches keep each call to one target, where a function passed in could not be inlined.
    if (start < end) {
      if (form === INTEGER) value = quickInteger(bytes, start, end);
      else if (form === DOUBLE) value = quickDouble(bytes, start, end, mark);
      else if (form === DECIMAL) value = quickDecimal(bytes, start, end, mark, scale);
      else if (form === DATE) value = quickDate(bytes, start, end);
      else if (form === BOOLEAN) value = quickBoolean(bytes, start, end);
      else if (form === INSTANT && bytes[end - 1] === LETTER_Z) value = quickTime(bytes, start, end - 1);
      else if (form !== NONE) {
        value = quickTime(bytes, start, end);
        if (form === INSTANT && !Number.isNaN(value)) value = quick.toInstant(value);
      }
    }
    if (Math.abs(value) < most) values[row] = value;
    else others.push(row);
  }
  return others;
}

export function columnReader(type: DataType, context: FormatContext, spelling?: Spelling): ColumnReader {
  const emptyValue = context.options.text('emptyValue') ?? '';
  if (type.kind === 'string') return stringReader(emptyValue);
  const parse = cellParser(type, context, spelling);
  const quick = quickOf(type, context, spelling);
  const layout = layoutOf(type);
  let spare = new Float64Array(0);
  return (block, column, onMisfit) => {
    const { rows } = block;
    if (layout !== 'float64' && spare.length < rows) spare = new Float64Array(rows);
    const numbers = layout === 'float64' ? new Float64Array(rows) : spare.subarray(0, rows);
    const others = readQuickly(block, column, quick, numbers);
    const texts = others.length > 0 ? cellTexts(cellsAt(block, column, others), 0, emptyValue) : [];
    const unpacked = new Map<number, Value>();
    let nulls: Uint8Array | null = null;
    for (let index = 0; index < others.length; index++) {
      const row = others[index];
      const text = texts[index];
      const isNull = text === null || (spelling !== undefined && text.trim() === '');
      const value = isNull ? null : parse(text);
      numbers[row] = typeof value === 'number' || typeof value === 'boolean' ? Number(value) : 0;
      if (value === null) {
        (nulls ??= new Uint8Array(rows))[row] = 1;
        if (!isNull) onMisfit(row);
      } else if (typeof value === 'bigint' || typeof value === 'object') unpacked.set(row, value);
    }
    if (layout === 'int32') return { layout, values: new Int32Array(numbers), nulls };
    if (layout === 'boolean') return { layout, values: new Uint8Array(numbers), nulls };
    const packed = { layout: 'float64', values: numbers, nulls } as const;
    if (layout === 'float64' && unpacked.size === 0) return packed;
    return boxed(valuesOf(packed).map((value, row) => unpacked.get(row) ?? value));
  };
}

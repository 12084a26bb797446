// A column of numbers, dates or times as UTF-8, with no JS string for a common value.
import type { DataType } from '../../types/data-type.js';
import {
  LONGEST_TEXT,
  isCommonDay,
  writeAscii,
  writeDate,
  writeDecimal,
  writeDouble,
  writeInt64,
  writeInteger,
  writeTime,
} from '../../values/cast/to-bytes.js';
import { MICROS_PER_SECOND } from '../../values/datetime/calendar.js';
import { type Zone, offsetText } from '../../values/datetime/zone.js';
import type { Value } from '../../values/value.js';
import { TextBuilder } from '../../vector/text.js';
import { type FixedVector, type Int64Vector, type Utf8Vector, valueAt } from '../../vector/vector.js';
import type { FormatContext } from '../format.js';
import { formatOptionOf } from '../options.js';

const [INTEGER, DOUBLE, DECIMAL, BOOLEAN, DATE, LOCAL_TIME, INSTANT] = [0, 1, 2, 3, 4, 5, 6];
const FORMS: Partial<Record<DataType['kind'], number>> = {
  tinyint: INTEGER,
  smallint: INTEGER,
  int: INTEGER,
  bigint: INTEGER,
  double: DOUBLE,
  decimal: DECIMAL,
  boolean: BOOLEAN,
  date: DATE,
  timestamp_ntz: LOCAL_TIME,
  timestamp: INSTANT,
};
const LARGEST_SCALE = 18;
/** Up to here a value is a safe integer, with any zone's offset added. */
const SAFE = 9e15;

/** The result is valid until the next call. A NULL is an empty row. */
export type ValueTexts = (vector: FixedVector | Int64Vector) => Utf8Vector;

/** Milliseconds, or microseconds if there are any. */
function writeExactTime(view: DataView, at: number, micros: number): number {
  const end = writeTime(view, at, micros);
  return view.getInt32(end - 4, true) >>> 8 === 0x303030 ? end - 3 : end;
}

function instantWriter(zone: Zone): (view: DataView, at: number, micros: number) => number {
  let [lastOffset, suffix] = [0, 'Z'];
  return (view, at, micros) => {
    const offset = zone.offsetAt(micros);
    if (offset !== lastOffset) [lastOffset, suffix] = [offset, offset === 0 ? 'Z' : offsetText(offset)];
    return writeAscii(view, writeExactTime(view, at, micros + offset * MICROS_PER_SECOND), suffix);
  };
}

/**
 * Gives `undefined` for a type or options that have no such form.
 * @param spell Gives the text of any value, for those that are not common.
 */
export function valueTexts(
  type: DataType,
  spell: (value: NonNullable<Value>) => string,
  { options, settings, sparkDefaults }: FormatContext,
): ValueTexts | undefined {
  const form = FORMS[type.kind];
  const scale = type.kind === 'decimal' ? type.scale : 0;
  if (form === undefined || sparkDefaults || scale > LARGEST_SCALE || options.has(formatOptionOf(type) ?? ''))
    return undefined;
  const writeInstant = instantWriter(options.zone(settings));
  let texts: TextBuilder | undefined;
  return (vector) => {
    const { values, nulls } = vector;
    const highs = vector.layout === 'int64' ? vector.highs : undefined;
    const builder = (texts ??= new TextBuilder(values.length, 8 * values.length));
    builder.length = 0;
    for (let row = 0; row < values.length; row++) {
      const at = builder.reserve(LONGEST_TEXT);
      const { view } = builder;
      const value = highs ? highs[row] * 2 ** 32 + (values[row] >>> 0) : values[row];
      let end = -1;
      // Branches keep each call to one target, where a function passed in could not be inlined.
      if (nulls !== null && nulls[row] === 1) end = at;
      else if (form === DOUBLE) end = writeDouble(view, at, value);
      else if (highs && form === INTEGER) end = writeInt64(view, at, values[row], highs[row]);
      else if (Math.abs(value) > SAFE) end = -1;
      else if (form === INTEGER) end = writeInteger(view, at, value);
      else if (form === DECIMAL) end = writeDecimal(view, at, value, scale);
      else if (form === INSTANT) end = writeInstant(view, at, value);
      else if (form === LOCAL_TIME) end = writeExactTime(view, at, value);
      else if (form === BOOLEAN) end = writeAscii(view, at, value === 1 ? 'true' : 'false');
      else if (isCommonDay(value)) end = writeDate(view, at, value);
      if (end >= 0) builder.commit(end);
      else builder.appendText(spell(valueAt(vector, row) as NonNullable<Value>));
    }
    return builder.finish(nulls);
  };
}

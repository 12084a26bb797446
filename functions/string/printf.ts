import type { Zone } from '../../lib/values/datetime/zone.js';
import { sqlName } from '../../lib/types/type-text.js';
import { textOf } from '../../lib/values/cast/to-text.js';
import { type Printable, compilePrintf } from '../../lib/values/format/printf.js';
import {
  ANY,
  type Call,
  type DataType,
  type Fixed,
  STRING,
  type Value,
  compiled,
  computed,
  literal,
  orNull,
  scalar,
  sizeCheck,
} from '../define/index.js';
import type { ParameterLike } from '../define/parameter.js';

/** Spark hands Java its own forms of values, so dates, timestamps and intervals are integers. */
const BITS: Partial<Record<DataType['kind'], number>> = {
  tinyint: 8,
  smallint: 16,
  int: 32,
  date: 32,
  yearMonthInterval: 32,
  bigint: 64,
  timestamp: 64,
  timestamp_ntz: 64,
  dayTimeInterval: 64,
};

function javaText(type: DataType, zone: Zone): Printable['text'] {
  if (BITS[type.kind]) return String;
  if (type.kind !== 'array' && type.kind !== 'struct') return textOf(type, zone, 'cast');
  const inner = type.kind === 'array' ? [type.elementType] : type.fields.map((field) => field.dataType);
  const texts = inner.map((item) => javaText(item, zone));
  return (items) =>
    `[${(items as Value[]).map((item, index) => (item === null ? 'null' : texts[index % texts.length](item))).join()}]`;
}

function compileFormat(format: string, call: Call): (values: readonly Value[]) => string {
  const args = call.types.slice(1).map((type) => ({
    typeName: sqlName(type),
    bits: BITS[type.kind] ?? 0,
    isFloating: type.kind === 'double' || type.kind === 'float',
    text: javaText(type, call.settings.zone),
  }));
  return compilePrintf(format, args, sizeCheck(call));
}

const FORMAT = compiled(STRING, compileFormat);

function formatting<Format extends ParameterLike>(format: Format) {
  return scalar({
    args: [format],
    rest: orNull(ANY),
    returns: computed<Fixed<string | null>>(({ types }) => types[0]),
    nullable: ({ args }) => args[0].nullable,
    prepare:
      () =>
      (write: ReturnType<typeof compileFormat>, ...values: Value[]) =>
        write(values),
  });
}

/**
 * Text with values written into it, as Java's `String.format` writes them.
 * @param format Text with conversions such as `%s`, `%05d` and `%.2f`. `%f` takes a DOUBLE or a FLOAT, not a DECIMAL.
 *   `%h` takes only integers, and `%t` no time before 1583.
 * @param ...values A value for each conversion.
 * @returns STRING.
 * @nulls A NULL value is written as `null`. Only a NULL format gives NULL.
 * @example fromColumns({ item: ['tea', null], price: [2.5, 8] })
 *   .select(F.format_string('%s costs %.2f', 'item', 'price')) // tea costs 2.50; null costs 8.00
 * @example sql`SELECT format_string('%-6s|%,9.1f', 'net', 12345.67D)` // net   | 12,345.7
 */
export const format_string = formatting(literal(FORMAT));

/**
 * As {@link format_string}, except that in the fluent function a bare string for `format` names a column.
 * @example fromColumns({ id: [7, 42] }).select(F.printf(lit('INV-%04d'), 'id')) // INV-0007; INV-0042
 * @example sql`SELECT printf('#%06x', 48879)` // #00beef
 */
export const printf = formatting(FORMAT);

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
 * `format` with the values that follow it in place of its conversions, as Java's `String.format` writes them. `%f`
 * takes a DOUBLE or a FLOAT, not a DECIMAL. `%h` takes only integers, and `%t` no time before 1583.
 * @example sql`SELECT format_string('%-6s|%,9.1f', 'net', 12345.67D)` // net   | 12,345.7
 */
export const format_string = formatting(literal(FORMAT));

/**
 * As {@link format_string}, except that in the fluent function a bare string for `format` names a column.
 * @example sql`SELECT printf('#%06x', 48879)` // #00beef
 */
export const printf = formatting(FORMAT);

import type { Decimal } from 'decimal.js';
import { invalidParameter } from '../../lib/errors/arguments.js';
import { invalidFormat } from '../../lib/errors/patterns.js';
import { tooManyDigits } from '../../lib/errors/syntax.js';
import { constantTextRequired } from '../../lib/errors/text-functions.js';
import { quoteValue } from '../../lib/errors/text.js';
import type { Bound } from '../../lib/plan/bound.js';
import { type Expression, callOf, literalOf } from '../../lib/plan/expression.js';
import { MOST_DIGITS } from '../../lib/types/decimals.js';
import { isDatetime } from '../../lib/types/predicates.js';
import {
  type DecimalFormat,
  fixedFormat,
  formatDouble,
  formatExact,
  parseDecimalFormat,
} from '../../lib/values/format/decimal-format.js';
import {
  type NumberPicture,
  parsePicture,
  pictureReader,
  writePicture,
} from '../../lib/values/format/number-picture.js';
import type { Column } from '../column.js';
import {
  ANY,
  type Call,
  DECIMAL,
  type DataType,
  DecimalType,
  type Exact,
  type Fixed,
  INT,
  NUMERIC,
  type RewrittenCall,
  STRING,
  compiled,
  computed,
  constant,
  exactly,
  literal,
  oneOf,
  register,
  rewrite,
  scalar,
  sizeCheck,
  synonym,
} from '../define/index.js';

const scaleOf = (type: DataType): number => (type.kind === 'decimal' ? type.scale : 0);

function decimalFormatOf(given: unknown, call: Call): DecimalFormat | null {
  if (typeof given !== 'number') return given === '' ? fixedFormat(0) : parseDecimalFormat(given as string);
  sizeCheck(call)(given);
  return given < 0 ? null : fixedFormat(given);
}

/**
 * A number as text, with its thousands grouped, and rounded half to even.
 * @param number The number.
 * @param format A count of decimal places, or a number format such as `#,##0.00`.
 * @nulls The result is NULL too for a negative count.
 * @see format_string
 * @example fromColumns({ total: [1234567.891, 0.5] }).select(F.format_number('total', 2)) // 1,234,567.89; 0.50
 * @example sql`SELECT format_number(1234567.891, 2)` // 1,234,567.89
 * @example sql`SELECT format_number(-0.256, '0.0%;(0.0%)')` // (25.6%)
 */
export const format_number = scalar({
  args: [exactly(NUMERIC), compiled(literal(exactly(oneOf(INT, STRING))), decimalFormatOf)],
  returns: STRING,
  nullable: true,
  prepare({ types: [type] }) {
    if (type.kind === 'double' || type.kind === 'float')
      return (value: number, format: DecimalFormat) => formatDouble(format, value);
    const scale = scaleOf(type);
    return (value: Exact, format: DecimalFormat) => formatExact(format, value, scale);
  },
});

/** Nothing if the format is NULL, and then no kernel is called. */
function pictureOf(call: Call): NumberPicture | undefined {
  const format = call.constant(1);
  return typeof format === 'string' ? parsePicture(format) : undefined;
}

function parsedType(call: Call): DataType {
  const { precision = 10, scale = 0 } = pictureOf(call) ?? {};
  if (precision > MOST_DIGITS) throw tooManyDigits(precision);
  return new DecimalType(precision, scale);
}

function numberParser(orNull: boolean) {
  return scalar({
    args: [STRING, constant(STRING)],
    returns: computed<Fixed<Decimal | null>>(parsedType),
    nullable: orNull || undefined,
    prepare(call) {
      const picture = pictureOf(call);
      const read = picture ? pictureReader(picture) : () => null;
      return (text: string, format: string) => {
        const number = read(text);
        if (number === null && !orNull)
          throw invalidFormat('MISMATCH_INPUT', format, `does not fit ${quoteValue(text)}`);
        return number;
      };
    },
  });
}

/**
 * Reads text as a DECIMAL. Text that does not fit the format fails.
 * @param text The text to read.
 * @param format A number format, such as `$9,999.99`.
 * @returns A DECIMAL with as many digits and places as `format` has.
 * @example fromColumns({ price: ['$1,250.50', '$7'] }).select(F.to_number('price', lit('$9,999.99'))) // 1250.50; 7.00
 * @example sql`SELECT to_number('$1,250.5-', '$9,999.99MI')` // -1250.50
 */
export const to_number = numberParser(false);

/**
 * As {@link to_number}, but NULL if `text` does not fit `format`.
 * @example fromColumns({ price: ['$1,250.50', 'free'] })
 *   .select(F.try_to_number('price', lit('$9,999.99'))) // 1250.50; NULL
 * @example sql`SELECT try_to_number('42', '000')` // NULL
 */
export const try_to_number = numberParser(true);

const numberText = scalar({
  args: [DECIMAL, constant(STRING)],
  returns: STRING,
  prepare(call) {
    const [picture, scale] = [pictureOf(call), scaleOf(call.types[0])];
    return picture ? (value: Exact) => writePicture(picture, value, scale) : () => null;
  },
});
register({ numberText });

function bytesText(bytes: Expression, call: Call): Expression {
  const given = call.constant(1);
  if (typeof given !== 'string') throw constantTextRequired(call.name, 'format');
  const format = given.trim().toLowerCase();
  if (format === 'utf-8') return callOf('decode', bytes, literalOf(STRING, given));
  if (format === 'hex' || format === 'base64') return callOf(format, bytes);
  throw invalidParameter('BINARY_FORMAT', `Bytes are written as hex, base64 or utf-8, not as ${quoteValue(given)}.`);
}

function formatted([value, format]: readonly Column[], call: RewrittenCall): Column | Bound {
  if (isDatetime(call.types[0])) return call.analyze(callOf('date_format', value.expression, format.expression));
  return call.types[0].kind === 'binary' ? call.analyze(bytesText(value.expression, call)) : numberText(value, format);
}

function display([value, format]: readonly string[], call: Call): string {
  if (call.types[0].kind !== 'binary')
    return `${isDatetime(call.types[0]) ? 'date_format' : 'to_char'}(${value}, ${format})`;
  const name = String(call.constant(1)).trim().toLowerCase();
  const shown = call.name === 'to_varchar' ? call.name : name.replace('utf-8', 'decode');
  return name === 'utf-8' ? `${shown}(${value}, ${format})` : `${shown}(${value})`;
}

/**
 * A number, a time or bytes as text. A number that does not fit the format is written as `#`.
 * @param value The number, date, timestamp or binary value.
 * @param format A number format, a datetime pattern, or for bytes `'hex'`, `'base64'` or `'utf-8'`.
 * @example fromColumns({ price: [1250.5, 99999] }).select(F.to_char('price', lit('$9,999.00'))) // $1,250.50; $# ###.##
 * @example sql`SELECT to_char(-1250.5, '$0,000.00S')` // $1,250.50-
 */
export const to_char = rewrite({ args: [ANY, ANY], returns: STRING, display, into: formatted });

/**
 * Another name for {@link to_char}.
 * @example fromColumns({ price: [1250.5, 99999] })
 *   .select(F.to_varchar('price', lit('$9,999.00'))) // $1,250.50; $# ###.##
 * @example sql`SELECT to_varchar(7, '000')` // 007
 */
export const to_varchar = synonym(to_char);

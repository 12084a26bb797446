// The functions that are casts.
import type { Fluent } from '../typing/fluent.js';
import {
  ANY,
  BIGINT,
  BINARY,
  BOOLEAN,
  DATE,
  DOUBLE,
  type DataType,
  DecimalType,
  FLOAT,
  INT,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TINYINT,
  rewrite,
} from '../define/index.js';

function castFunction<Type extends DataType>(type: Type): Fluent<readonly [typeof ANY], undefined, Type> {
  return rewrite({
    args: [ANY],
    returns: type,
    display: ([value], { labels, args }) => (args[0].kind === 'reference' ? (labels[0] ?? value) : value),
    into: ([value]) => value.cast(type),
  });
}

/**
 * A value cast to BOOLEAN.
 * @param value The value to cast.
 * @ansi Text that does not spell one fails. With ANSI mode off it gives NULL.
 * @example fromColumns({ answer: ['yes', '0'] }).select(F.boolean('answer')) // true; false
 * @example sql`SELECT boolean('yes')` // true
 */
export const boolean = castFunction(BOOLEAN);

/**
 * A value cast to TINYINT.
 * @param value The value to cast.
 * @ansi Malformed text and overflow fail. With ANSI mode off such text gives NULL, and too large an integer wraps
 *   around.
 * @example fromColumns({ price: [7.9, -2.5] }).select(F.tinyint('price')) // 7; -2
 * @example sql`SELECT tinyint('7')` // 7
 */
export const tinyint = castFunction(TINYINT);

/**
 * A value cast to SMALLINT.
 * @param value The value to cast.
 * @ansi Malformed text and overflow fail. With ANSI mode off such text gives NULL, and too large an integer wraps
 *   around.
 * @example fromColumns({ price: [7.9, -2.5] }).select(F.smallint('price')) // 7; -2
 * @example sql`SELECT smallint(300.9)` // 300
 */
export const smallint = castFunction(SMALLINT);

/**
 * A value cast to INT.
 * @param value The value to cast.
 * @ansi Malformed text and overflow fail. With ANSI mode off such text gives NULL, and too large an integer wraps
 *   around.
 * @example fromColumns({ price: [7.9, -2.5] }).select(F.int('price')) // 7; -2
 * @example sql`SELECT int(' 42 ')` // 42
 */
export const int = castFunction(INT);

/**
 * A value cast to BIGINT.
 * @param value The value to cast.
 * @ansi Malformed text and overflow fail. With ANSI mode off such text gives NULL.
 * @example fromColumns({ price: [7.9, -2.5] }).select(F.bigint('price')) // 7; -2
 * @example sql`SELECT bigint(true)` // 1
 */
export const bigint = castFunction(BIGINT);

/**
 * A value cast to FLOAT.
 * @param value The value to cast.
 * @ansi Text that does not spell one fails. With ANSI mode off it gives NULL.
 * @example fromColumns({ text: ['2.5', '1e3'] }).select(F.float('text')) // 2.5; 1000.0
 * @example sql`SELECT float(0.5)` // 0.5
 */
export const float = castFunction(FLOAT);

/**
 * A value cast to DOUBLE.
 * @param value The value to cast.
 * @ansi Text that does not spell one fails. With ANSI mode off it gives NULL.
 * @example fromColumns({ text: ['2.5', '1e3'] }).select(F.double('text')) // 2.5; 1000.0
 * @example sql`SELECT double('1e3')` // 1000.0
 */
export const double = castFunction(DOUBLE);

/**
 * A value cast to DECIMAL(10,0).
 * @param value The value to cast.
 * @ansi Malformed text and overflow fail. With ANSI mode off they give NULL.
 * @example fromColumns({ price: [7.9, -2.5] }).select(F.decimal('price')) // 8; -3
 * @example sql`SELECT decimal(2.5)` // 3
 */
export const decimal = castFunction(new DecimalType(10, 0));

/**
 * A value cast to STRING.
 * @param value The value to cast.
 * @example fromColumns({ price: [7.9, 1e7] }).select(F.string('price')) // 7.9; 1.0E7
 * @example sql`SELECT string(array(1, 2))` // [1, 2]
 */
export const string = castFunction(STRING);

/**
 * A value cast to BINARY.
 * @param value The value to cast.
 * @ansi An integer is refused. With ANSI mode off it gives its bytes.
 * @example fromColumns({ word: ['Az'] }).select(F.binary('word')) // 417A
 * @example sql`SELECT binary('Az')` // 417A
 */
export const binary = castFunction(BINARY);

/**
 * A value cast to DATE.
 * @param value The value to cast.
 * @ansi Text that does not spell one fails. With ANSI mode off it gives NULL.
 * @see to_date
 * @example fromColumns({ text: ['2031-08-17 21:04'] }).select(F.date('text')) // 2031-08-17
 * @example sql`SELECT date('2024-2-9')` // 2024-02-09
 */
export const date = castFunction(DATE);

/**
 * A value cast to TIMESTAMP.
 * @param value The value to cast.
 * @ansi Text that does not spell one fails. With ANSI mode off it gives NULL.
 * @see to_timestamp
 * @example fromColumns({ text: ['2031-08-17T21:04:00+02:00'] }).select(F.timestamp('text')) // 2031-08-17 19:04:00
 * @example sql`SELECT timestamp(86400)` // 1970-01-02 00:00:00
 */
export const timestamp = castFunction(TIMESTAMP);

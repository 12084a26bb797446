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
 * @example sql`SELECT boolean('yes')` // true
 */
export const boolean = castFunction(BOOLEAN);

/**
 * A value cast to TINYINT.
 * @example sql`SELECT tinyint('7')` // 7
 */
export const tinyint = castFunction(TINYINT);

/**
 * A value cast to SMALLINT.
 * @example sql`SELECT smallint(300.9)` // 300
 */
export const smallint = castFunction(SMALLINT);

/**
 * A value cast to INT.
 * @example sql`SELECT int(' 42 ')` // 42
 */
export const int = castFunction(INT);

/**
 * A value cast to BIGINT.
 * @example sql`SELECT bigint(true)` // 1
 */
export const bigint = castFunction(BIGINT);

/**
 * A value cast to FLOAT.
 * @example sql`SELECT float(0.5)` // 0.5
 */
export const float = castFunction(FLOAT);

/**
 * A value cast to DOUBLE.
 * @example sql`SELECT double('1e3')` // 1000.0
 */
export const double = castFunction(DOUBLE);

/**
 * A value cast to DECIMAL(10,0).
 * @example sql`SELECT decimal(2.5)` // 3
 */
export const decimal = castFunction(new DecimalType(10, 0));

/**
 * A value cast to STRING.
 * @example sql`SELECT string(array(1, 2))` // [1, 2]
 */
export const string = castFunction(STRING);

/**
 * A value cast to BINARY.
 * @example sql`SELECT binary('Az')` // 417A
 */
export const binary = castFunction(BINARY);

/**
 * A value cast to DATE.
 * @example sql`SELECT date('2024-2-9')` // 2024-02-09
 */
export const date = castFunction(DATE);

/**
 * A value cast to TIMESTAMP.
 * @example sql`SELECT timestamp(86400)` // 1970-01-02 00:00:00
 */
export const timestamp = castFunction(TIMESTAMP);

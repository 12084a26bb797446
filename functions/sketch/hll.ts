// Distinct counts that can be stored and combined, in the format of Apache DataSketches.
import { invalidSketchSize, sketchSizesDiffer } from '../../lib/errors/aggregates.js';
import { highHalf, lowHalf } from '../../lib/values/number/integers.js';
import { keyFor } from '../../lib/values/ordering.js';
import { isLogSize, readSketch, sketchBytes } from '../../lib/values/sketch/hll-bytes.js';
import { HllSketch } from '../../lib/values/sketch/hll-sketch.js';
import { encodeUtf8 } from '../../lib/values/text/utf8.js';
import {
  BIGINT,
  BINARY,
  BOOLEAN,
  type Exact,
  INT,
  STRING,
  aggregateFunction,
  constant,
  exactly,
  folding,
  oneOf,
  scalar,
  withDefault,
} from '../define/index.js';

const DEFAULT_LOG_SIZE = 12;

type Item = Exact | string | Uint8Array;

function bytesOf(value: Item): Uint8Array {
  if (typeof value === 'object') return value;
  if (typeof value === 'string') return encodeUtf8(value);
  const bytes = new Uint8Array(8);
  for (let at = 0; at < 8; at++) bytes[at] = (at < 4 ? lowHalf(value) : highHalf(value)) >> (8 * (at & 3));
  return bytes;
}

function unite(sketch: HllSketch | null, other: HllSketch, anySize: boolean): HllSketch {
  if (sketch && sketch.logSize !== other.logSize && !anySize) throw sketchSizesDiffer(sketch.logSize, other.logSize);
  return (sketch ?? new HllSketch(other.logSize)).unite(other);
}

/**
 * A HyperLogLog sketch of the group's distinct values, which can be stored and merged. Under a UNICODE or a language's
 * collation, equal texts that are spelt differently count as one only among the sketches of one call.
 * @param value The values to count.
 * @param [logSize] The sketch has 2 to this power of registers: from 4 to 21, and by default 12.
 * @nulls NULLs are skipped, and a group with nothing else gives an empty sketch.
 * @see approx_count_distinct
 * @example fromColumns({ visitor: ['ada', 'bo', 'ada'] }).agg(F.hll_sketch_estimate(F.hll_sketch_agg('visitor'))) // 2
 * @example sql`SELECT hll_sketch_estimate(hll_sketch_agg(id % 40)) FROM range(500)` // 40
 */
export const hll_sketch_agg = aggregateFunction({
  args: [exactly(oneOf(INT, BIGINT, STRING, BINARY)), withDefault(constant(exactly(INT)), DEFAULT_LOG_SIZE)],
  returns: BINARY,
  nullable: false,
  prepare(call) {
    const logSize = Number(call.constant(1));
    if (!isLogSize(logSize)) throw invalidSketchSize(logSize);
    const keyOf = call.types[0].kind === 'string' ? keyFor(call.types[0]) : undefined;
    return folding<HllSketch>({
      start: () => new HllSketch(logSize),
      add: (sketch, value: Item) => (sketch.add(bytesOf(keyOf ? (keyOf(value) as string) : value)), sketch),
      finish: sketchBytes,
    });
  },
});

/**
 * The number of distinct values that a sketch has seen, estimated.
 * @param sketch A sketch, as {@link hll_sketch_agg} makes it.
 * @example fromColumns({ visitor: ['ada', 'bo', 'ada'] }).agg(F.hll_sketch_estimate(F.hll_sketch_agg('visitor'))) // 2
 * @example sql`SELECT hll_sketch_estimate(hll_sketch_agg(id)) FROM range(20000)` // 20138
 */
export const hll_sketch_estimate = scalar({
  args: [exactly(BINARY)],
  returns: BIGINT,
  kernel: (bytes) => Math.round(readSketch(bytes).estimate()),
});

/**
 * The sketch of what either of two sketches has seen.
 * @param left One sketch.
 * @param right The other.
 * @param [anySize] If true, sketches of different sizes are merged too. By default they fail.
 * @example fromColumns({ monday: ['ada', 'bo'], friday: ['bo', 'cy'] })
 *   .agg(F.hll_sketch_agg('monday').alias('a'), F.hll_sketch_agg('friday').alias('b'))
 *   .select(F.hll_sketch_estimate(F.hll_union('a', 'b'))) // 3
 * @example sql`SELECT hll_sketch_estimate(hll_union(hll_sketch_agg(id), hll_sketch_agg(id + 5))) FROM range(10)` // 15
 */
export const hll_union = scalar({
  args: [exactly(BINARY), exactly(BINARY), withDefault(exactly(BOOLEAN), false)],
  returns: BINARY,
  kernel(left, right, anySize) {
    const [first, second] = [readSketch(left), readSketch(right)];
    const smaller = new HllSketch(anySize ? Math.min(first.logSize, second.logSize) : first.logSize);
    return sketchBytes(unite(smaller.unite(first), second, anySize));
  },
});

/**
 * The sketch of what any of the group's sketches has seen.
 * @param sketch The sketches to merge.
 * @param [anySize] If true, sketches of different sizes are merged too. By default they fail.
 * @nulls NULLs are skipped, and a group with nothing else gives an empty sketch.
 * @example fromColumns({ day: [1, 1, 2], visitor: ['ada', 'bo', 'ada'] })
 *   .groupBy('day')
 *   .agg(F.hll_sketch_agg('visitor').alias('seen'))
 *   .agg(F.hll_sketch_estimate(F.hll_union_agg('seen'))) // 2
 * @example sql`SELECT hll_sketch_estimate(hll_union_agg(s)) FROM (SELECT hll_sketch_agg(id) AS s FROM range(30) GROUP BY id % 3)` // 30
 */
export const hll_union_agg = aggregateFunction({
  args: [exactly(BINARY), withDefault(constant(exactly(BOOLEAN)), false)],
  returns: BINARY,
  nullable: false,
  prepare: () =>
    folding<HllSketch | null>({
      start: () => null,
      add: (sketch, bytes: Uint8Array, anySize: boolean) => unite(sketch, readSketch(bytes), anySize),
      finish: (sketch) => sketchBytes(sketch ?? new HllSketch(DEFAULT_LOG_SIZE)),
    }),
});

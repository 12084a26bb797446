import { typeMismatch, unexpectedInputType } from '../../lib/errors/arguments.js';
import { invalidArgument } from '../../lib/errors/general.js';
import { checkValueSize } from '../../lib/limits.js';
import { valueHasher } from '../../lib/values/hash/row-hash.js';
import { XxHash64 } from '../../lib/values/hash/xxhash64.js';
import { CountMinSketch } from '../../lib/values/sketch/count-min.js';
import { addHash, estimateDistinct, mergeRegisters } from '../../lib/values/sketch/hyper-log-log.js';
import { encodeUtf8 } from '../../lib/values/text/utf8.js';
import {
  ANY,
  BIGINT,
  BINARY,
  DEFAULT_COLLATION,
  DOUBLE,
  type Exact,
  INT,
  INTEGRAL,
  STRING,
  type Value,
  aggregateFunction,
  constant,
  exactly,
  fluentName,
  folding,
  oneOf,
  optional,
} from '../define/index.js';

const DEFAULT_ERROR = 0.05;

/**
 * The number of distinct values, estimated in fixed memory by HyperLogLog++.
 * @param value The values to count.
 * @param [error] The relative standard error: by default 0.05. A smaller one takes more memory.
 * @nulls NULLs are skipped, and a group with nothing else gives 0.
 * @see count_distinct, hll_sketch_agg
 * @example range(1000).agg(F.approx_count_distinct('id')) // 1026
 * @example sql`SELECT approx_count_distinct(id, 0.02) FROM range(10000)` // 10017
 */
export const approx_count_distinct = aggregateFunction({
  args: [ANY, optional(constant(DOUBLE))],
  returns: BIGINT,
  nullable: false,
  display: ([value]) => `approx_count_distinct(${value})`,
  prepare(call) {
    const precision = Math.ceil(2 * Math.log2(1.106 / Number(call.constant(1) ?? DEFAULT_ERROR)));
    if (!(precision >= 4))
      throw invalidArgument('The error of approx_count_distinct must be above 0 and at most 0.39.');
    checkValueSize(2 ** precision, call.settings, 'the sketch');
    const hasher = new XxHash64();
    const feed = valueHasher(call.types[0], hasher);
    return folding<Uint8Array>({
      start: () => new Uint8Array(2 ** precision),
      add(registers, value: Value) {
        feed(value);
        addHash(registers, hasher.state.high, hasher.state.low);
        return registers;
      },
      merge: mergeRegisters,
      finish: estimateDistinct,
    });
  },
});

/**
 * Another name for {@link approx_count_distinct}.
 * @example range(1000).agg(F.approxCountDistinct('id')) // 1026
 * @example sql`SELECT approx_count_distinct(id % 7) FROM range(50)` // 7
 */
export const approxCountDistinct = fluentName(approx_count_distinct);

/**
 * A count-min sketch of how often each value occurs, in the bytes that Spark's `CountMinSketch.readFrom` takes.
 * @param column The values to count.
 * @param epsilon How much too high a count may be, as a share of the total.
 * @param confidence The probability that a count keeps within that bound.
 * @param [seed] Picks the hash functions.
 * @nulls NULLs are skipped, and a group with nothing else gives an empty sketch.
 * @example range(100).agg(F.length(F.count_min_sketch('id', 0.1, 0.9, 5))) // 692
 * @example sql`SELECT length(count_min_sketch(id, 0.1D, 0.9D, 5)) FROM range(100)` // 692
 */
export const count_min_sketch = aggregateFunction({
  args: [
    exactly(oneOf(INTEGRAL, STRING, BINARY)),
    constant(exactly(DOUBLE)),
    constant(exactly(DOUBLE)),
    optional(constant(exactly(oneOf(INT, BIGINT)))),
  ],
  names: ['column', 'epsilon', 'confidence', 'seed'],
  check({ name, args: [value] }) {
    if (value.type.kind === 'string' && value.type.collation !== DEFAULT_COLLATION)
      throw unexpectedInputType(name, 0, 'a STRING with no collation', value);
  },
  returns: BINARY,
  nullable: false,
  prepare(call) {
    const [error, confidence] = [Number(call.constant(1)), Number(call.constant(2))];
    if (!(error > 0 && confidence > 0 && confidence < 1)) {
      throw typeMismatch('VALUE_OUT_OF_RANGE', 'The error must be above 0, and the confidence between 0 and 1.');
    }
    const [width, depth] = [Math.ceil(2 / error), Math.ceil(-Math.log1p(-confidence) / Math.LN2)];
    checkValueSize(8 * width * depth, call.settings, 'the sketch');
    const seed = Number(BigInt.asIntN(32, BigInt((call.constant(3) as Exact | undefined) ?? call.seed)));
    return folding<CountMinSketch>({
      start: () => new CountMinSketch(depth, width, seed),
      add: (sketch, value: Exact | string | Uint8Array) =>
        sketch.add(typeof value === 'string' ? encodeUtf8(value) : value),
      finish: (sketch) => sketch.bytes(),
    });
  },
});

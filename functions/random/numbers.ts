// Random values. With a seed they are the ones that Spark gives the rows of its first partition.
import { invalidParameter } from '../../lib/errors/arguments.js';
import { checkValueSize } from '../../lib/limits.js';
import { isIntegral } from '../../lib/types/predicates.js';
import { castKernel } from '../../lib/values/cast/cast.js';
import { BITS } from '../../lib/values/number/integers.js';
import { XorShiftRandom } from '../../lib/values/number/random.js';
import { buildText } from '../../lib/values/text/units.js';
import {
  type Argument,
  type Arithmetic,
  type Call,
  DOUBLE,
  type DataType,
  INT,
  NUMERIC,
  type OrNull,
  STRING,
  computed,
  constant,
  exactly,
  orNull,
  scalar,
  synonym,
} from '../define/index.js';
import { SEED, seedAt } from './seed.js';

const ALPHABET = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

const randomDouble = { args: [SEED], returns: DOUBLE, nullable: false, volatile: 'random' } as const;

/**
 * A random double from 0 up to 1, each as likely as any other.
 * @param [seed] A constant that makes the sequence repeatable.
 * @nulls A NULL seed counts as 0.
 * @see shuffle
 * @example range(2).select(F.rand(42)) // 0.619189370225301; 0.5096018842446481
 * @example sql`SELECT rand(7)` // 0.28188121484885875
 */
export const rand = scalar({
  ...randomDouble,
  display: 'rand',
  prepare(call) {
    const random = new XorShiftRandom(seedAt(call, 0));
    return () => random.nextDouble();
  },
});

/**
 * Another name for {@link rand}.
 * @example range(2).select(F.random(42)) // 0.619189370225301; 0.5096018842446481
 * @example sql`SELECT random(8)` // 0.4836508543933039
 */
export const random = synonym(rand);

/**
 * A random double from the standard normal distribution.
 * @param [seed] A constant that makes the sequence repeatable.
 * @nulls A NULL seed counts as 0.
 * @see shuffle
 * @example range(2).select(F.randn(42)) // 2.384479054241165; 0.1920934041293524
 * @example sql`SELECT randn(7)` // -1.773755556110447
 */
export const randn = scalar({
  ...randomDouble,
  prepare(call) {
    const random = new XorShiftRandom(seedAt(call, 0));
    return () => random.nextGaussian();
  },
});

function uniformType({ types: [low, high] }: Call): DataType {
  if (isIntegral(low) && isIntegral(high)) return BITS[low.kind] >= BITS[high.kind] ? low : high;
  if (low.kind === 'double' || high.kind === 'double') return DOUBLE;
  if (low.kind === 'float' || high.kind === 'float') return low.kind === 'float' ? low : high;
  if (low.kind === 'decimal' && high.kind === 'decimal') return low.precision > high.precision ? low : high;
  return low.kind === 'decimal' ? low : high;
}

/**
 * A random number within a range, each as likely as any other.
 * @param low The least that it may be.
 * @param high What it stays below.
 * @param [seed] A constant that makes the sequence repeatable.
 * @returns The common type of `low` and `high`.
 * @nulls A NULL bound gives NULL, and a NULL seed counts as 0.
 * @example range(3).select(F.uniform(1, 7, 42)) // 4; 4; 5
 * @example sql`SELECT uniform(10, 20, 7)` // 12
 */
export const uniform = scalar({
  args: [constant(exactly(NUMERIC)), constant(exactly(NUMERIC)), constant(SEED)],
  returns: computed<OrNull<Arithmetic<Argument<0> | Argument<1>>>>(uniformType),
  volatile: 'random',
  prepare(call, type) {
    const { zone, ansi } = call.settings;
    const random = new XorShiftRandom(seedAt(call, 2));
    const [low, high] = [0, 1].map(
      (index) => castKernel(call.types[index], DOUBLE, 'ansi', zone)(call.constant(index) ?? 0) as number,
    );
    const convert = castKernel(DOUBLE, type, ansi ? 'ansi' : 'legacy', zone);
    return () => convert(low + (high - low) * random.nextDouble());
  },
});

/**
 * A random string of digits and ASCII letters. It is not fit for secrets.
 * @param length The number of characters.
 * @param [seed] A constant that makes the sequence repeatable.
 * @nulls A NULL length or seed counts as 0.
 * @example range(2).select(F.randstr(6, 42)) // pll6YO; IJNnI2
 * @example sql`SELECT randstr(6, 7)` // 6Ogz59
 */
export const randstr = scalar({
  args: [orNull(constant(INT)), constant(SEED)],
  returns: STRING,
  nullable: false,
  volatile: 'random',
  prepare(call) {
    const length = Number(call.constant(0));
    if (length < 0) throw invalidParameter('LENGTH', `A string cannot have ${length} characters.`);
    checkValueSize(length, call.settings, 'a random string');
    const random = new XorShiftRandom(seedAt(call, 1));
    return () => buildText(length, () => ALPHABET.charCodeAt(Math.abs(random.nextInt() % ALPHABET.length)));
  },
});

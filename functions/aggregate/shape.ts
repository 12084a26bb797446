// The statistics that need the third and fourth moments.
import type { Accumulator } from '../../lib/plan/function.js';
import { type Call, DOUBLE, aggregateFunction, folding } from '../define/index.js';
import { undefinedStatistic } from './undefined-statistic.js';

/** The mean, and the sums of the second to fourth powers of the deviations from it. */
type Moments = readonly [count: number, mean: number, m2: number, m3: number, m4: number];

/** Pébay's formulas for the moments of two sets together. */
function mergeMoments(left: Moments, right: Moments): Moments {
  const [a, meanA, a2, a3, a4] = left;
  const [b, meanB, b2, b3, b4] = right;
  // The formulas would round a mean that is merged into nothing, and so give equal values a spread.
  if (a === 0 || b === 0) return a === 0 ? right : left;
  const delta = meanB - meanA;
  const step = delta / (a + b);
  return [
    a + b,
    meanA + step * b,
    a2 + b2 + delta * step * a * b,
    a3 + b3 + step ** 2 * delta * a * b * (a - b) + 3 * step * (a * b2 - b * a2),
    a4 +
      b4 +
      step ** 3 * delta * a * b * (a * a - a * b + b * b) +
      6 * step ** 2 * (a * a * b2 + b * b * a2) +
      4 * step * (a * b3 - b * a3),
  ];
}

function ofMoments(call: Call, finish: (moments: Moments) => number): () => Accumulator {
  return folding<Moments>({
    start: () => [0, 0, 0, 0, 0],
    // The deviation of NaN or an infinity from itself is NaN.
    add: (moments, value: number) => mergeMoments(moments, [1, value, value - value, 0, 0]),
    merge: mergeMoments,
    finish: (moments) => (moments[0] === 0 ? null : moments[2] === 0 ? undefinedStatistic(call) : finish(moments)),
  });
}

/**
 * How far the values lean to one side of their mean: positive for a long tail of high ones.
 * @param value The numbers to describe.
 * @see stddev_samp
 * @example fromColumns({ delay: [1, 2, 3, 20] }).agg(F.round(F.skewness('delay'), 3)) // 1.127
 * @example sql`SELECT round(skewness(v), 4) FROM VALUES (1), (2), (9) AS t(v)` // 0.6655
 */
export const skewness = aggregateFunction({
  args: [DOUBLE],
  returns: DOUBLE,
  prepare: (call) => ofMoments(call, ([count, , m2, m3]) => (Math.sqrt(count) * m3) / Math.sqrt(m2 ** 3)),
});

/**
 * How heavy the tails of the values are, where a normal distribution has 0.
 * @param value The numbers to describe.
 * @see stddev_samp
 * @example fromColumns({ delay: [1, 2, 3, 20] }).agg(F.round(F.kurtosis('delay'), 3)) // -0.688
 * @example sql`SELECT kurtosis(v) FROM VALUES (1), (3) AS t(v)` // -2.0
 */
export const kurtosis = aggregateFunction({
  args: [DOUBLE],
  returns: DOUBLE,
  prepare: (call) => ofMoments(call, ([count, , m2, , m4]) => (count * m4) / m2 ** 2 - 3),
});

// The statistics of pairs: covariance, correlation and linear regression. Rows with a NULL in either are left out.
import { divideByZero } from '../../lib/errors/numeric.js';
import type { Accumulator } from '../../lib/plan/function.js';
import {
  type Argument,
  type Arithmetic,
  BIGINT,
  type Call,
  DOUBLE,
  NUMERIC,
  type OrNull,
  aggregateFunction,
  folding,
  rewrite,
  ruled,
} from '../define/index.js';
import { when } from '../conditional/index.js';
import type { Column } from '../column.js';
import { count } from './count.js';
import { avg } from './sums.js';
import { undefinedStatistic } from './undefined-statistic.js';

/** The means of `y` and `x`, and the sums of the products of their deviations. */
interface Comoments {
  count: number;
  meanY: number;
  meanX: number;
  yy: number;
  xx: number;
  xy: number;
}

function addPair(state: Comoments, y: number, x: number): Comoments {
  const [dy, dx] = [y - state.meanY, x - state.meanX];
  state.count++;
  state.meanY += dy / state.count;
  state.meanX += dx / state.count;
  state.yy += dy * (y - state.meanY);
  state.xx += dx * (x - state.meanX);
  state.xy += dy * (x - state.meanX);
  return state;
}

function mergePairs(state: Comoments, later: Comoments): Comoments {
  if (state.count === 0 || later.count === 0) return state.count === 0 ? { ...later } : state;
  const count = state.count + later.count;
  const [dy, dx] = [later.meanY - state.meanY, later.meanX - state.meanX];
  const weight = (state.count * later.count) / count;
  return {
    count,
    meanY: state.meanY + (dy * later.count) / count,
    meanX: state.meanX + (dx * later.count) / count,
    yy: state.yy + later.yy + dy * dy * weight,
    xx: state.xx + later.xx + dx * dx * weight,
    xy: state.xy + later.xy + dy * dx * weight,
  };
}

function ofPairs(finish: (state: Comoments, call: Call) => number | null): {
  args: readonly [typeof DOUBLE, typeof DOUBLE];
  returns: typeof DOUBLE;
  prepare: (call: Call) => () => Accumulator;
} {
  return {
    args: [DOUBLE, DOUBLE],
    returns: DOUBLE,
    prepare: (call) =>
      folding<Comoments>({
        start: () => ({ count: 0, meanY: 0, meanX: 0, yy: 0, xx: 0, xy: 0 }),
        add: addPair,
        merge: mergePairs,
        finish: (state) => (state.count === 0 ? null : finish(state, call)),
      }),
  };
}

/**
 * The covariance of two columns, taking the rows as the whole population.
 * @param left One column of numbers.
 * @param right The other.
 * @example fromColumns({ price: [5, 9, 13], size: [1, 2, 3] }).agg(F.covar_pop('price', 'size')) // 2.6666666666666665
 * @example sql`SELECT covar_pop(y, x) FROM VALUES (2, 1), (6, 3) AS t(y, x)` // 2.0
 */
export const covar_pop = aggregateFunction(ofPairs(({ count, xy }) => xy / count));

/**
 * The covariance of two columns, taking the rows as a sample.
 * @param left One column of numbers.
 * @param right The other.
 * @example fromColumns({ price: [5, 9, 13], size: [1, 2, 3] }).agg(F.covar_samp('price', 'size')) // 4.0
 * @example sql`SELECT covar_samp(y, x) FROM VALUES (2, 1), (6, 3) AS t(y, x)` // 4.0
 */
export const covar_samp = aggregateFunction(
  ofPairs(({ count, xy }, call) => (count === 1 ? undefinedStatistic(call) : xy / (count - 1))),
);

/**
 * Pearson's correlation of two columns, from -1 to 1.
 * @param left One column of numbers.
 * @param right The other.
 * @ansi If a column does not vary, it fails. With ANSI mode off it gives NULL.
 * @example fromColumns({ price: [5, 9, 13], size: [1, 2, 3] }).agg(F.corr('price', 'size')) // 1.0
 * @example sql`SELECT corr(y, x) FROM VALUES (9, 1), (5, 3) AS t(y, x)` // -1.0
 */
export const corr = aggregateFunction(
  ofPairs(({ count, xx, yy, xy }, call) => {
    if (count === 1) return undefinedStatistic(call);
    const spread = Math.sqrt(xx * yy);
    if (spread === 0 && call.settings.ansi) throw divideByZero();
    return spread === 0 ? null : xy / spread;
  }),
);

/**
 * The slope of the least-squares line of `y` on `x`.
 * @param y The dependent variable.
 * @param x The independent variable.
 * @example fromColumns({ price: [5, 9, 13], size: [1, 2, 3] }).agg(F.regr_slope('price', 'size')) // 4.0
 * @example sql`SELECT regr_slope(y, x) FROM VALUES (3, 1), (7, 3) AS t(y, x)` // 2.0
 */
export const regr_slope = aggregateFunction(ofPairs(({ xx, xy }) => (xx === 0 ? null : xy / xx)));

/**
 * Where the least-squares line of `y` on `x` meets `x = 0`.
 * @param y The dependent variable.
 * @param x The independent variable.
 * @example fromColumns({ price: [5, 9, 13], size: [1, 2, 3] }).agg(F.regr_intercept('price', 'size')) // 1.0
 * @example sql`SELECT regr_intercept(y, x) FROM VALUES (3, 1), (7, 3) AS t(y, x)` // 1.0
 */
export const regr_intercept = aggregateFunction(
  ofPairs(({ meanY, meanX, xx, xy }) => (xx === 0 ? null : meanY - (xy / xx) * meanX)),
);

/**
 * The share of the variance of `y` that its least-squares line on `x` explains.
 * @param y The dependent variable.
 * @param x The independent variable.
 * @example fromColumns({ price: [5, 9, 13], size: [1, 2, 3] }).agg(F.regr_r2('price', 'size')) // 1.0
 * @example sql`SELECT regr_r2(y, x) FROM VALUES (1, 1), (3, 2), (2, 3) AS t(y, x)` // 0.25
 */
export const regr_r2 = aggregateFunction(
  ofPairs(({ xx, yy, xy }) => (xx === 0 ? null : yy === 0 ? 1 : (xy / Math.sqrt(xx * yy)) ** 2)),
);

/**
 * The sum of the squared deviations of `x`, the second argument.
 * @param y The dependent variable.
 * @param x The independent variable.
 * @example fromColumns({ price: [5, 9, 13], size: [1, 2, 3] }).agg(F.regr_sxx('price', 'size')) // 2.0
 * @example sql`SELECT regr_sxx(y, x) FROM VALUES (3, 1), (7, 3) AS t(y, x)` // 2.0
 */
export const regr_sxx = aggregateFunction(ofPairs(({ xx }) => xx));

/**
 * The sum of the squared deviations of `y`, the first argument.
 * @param y The dependent variable.
 * @param x The independent variable.
 * @example fromColumns({ price: [5, 9, 13], size: [1, 2, 3] }).agg(F.regr_syy('price', 'size')) // 32.0
 * @example sql`SELECT regr_syy(y, x) FROM VALUES (3, 1), (7, 3) AS t(y, x)` // 8.0
 */
export const regr_syy = aggregateFunction(ofPairs(({ yy }) => yy));

/**
 * The sum of the products of the deviations of `y` and `x`.
 * @param y The dependent variable.
 * @param x The independent variable.
 * @example fromColumns({ price: [5, 9, 13], size: [1, 2, 3] }).agg(F.regr_sxy('price', 'size')) // 8.0
 * @example sql`SELECT regr_sxy(y, x) FROM VALUES (3, 1), (7, 3) AS t(y, x)` // 4.0
 */
export const regr_sxy = aggregateFunction(ofPairs(({ xy }) => xy));

/**
 * The number of rows where both `y` and `x` have a value.
 * @param y The dependent variable.
 * @param x The independent variable.
 * @nulls A group with no such row gives 0.
 * @example fromColumns({ price: [5, 9, 13], size: [1, 2, 3] }).agg(F.regr_count('price', 'size')) // 3
 * @example sql`SELECT regr_count(y, x) FROM VALUES (3, 1), (7, NULL) AS t(y, x)` // 1
 */
export const regr_count = rewrite({
  args: [NUMERIC, NUMERIC],
  returns: BIGINT,
  nullable: false,
  into: ([y, x]) => count(when(y.isNotNull(), x)),
});

const meanWherePaired = (value: Column, other: Column): Column => avg(when(other.isNotNull(), value));

/**
 * The mean of `x`, the second argument, over the rows where `y` has a value too.
 * @param y The dependent variable.
 * @param x The independent variable.
 * @returns DOUBLE, or a DECIMAL for a DECIMAL.
 * @example fromColumns({ price: [5, 9, 13], size: [1, 2, 3] }).agg(F.regr_avgx('price', 'size')) // 2.0
 * @example sql`SELECT regr_avgx(y, x) FROM VALUES (3, 1), (NULL, 9), (7, 3) AS t(y, x)` // 2.0
 */
export const regr_avgx = rewrite({
  args: [NUMERIC, NUMERIC],
  returns: ruled<OrNull<Arithmetic<Argument<1>>>>(),
  into: ([y, x]) => meanWherePaired(x, y),
});

/**
 * The mean of `y`, the first argument, over the rows where `x` has a value too.
 * @param y The dependent variable.
 * @param x The independent variable.
 * @returns DOUBLE, or a DECIMAL for a DECIMAL.
 * @example fromColumns({ price: [5, 9, 13], size: [1, 2, 3] }).agg(F.regr_avgy('price', 'size')) // 9.0
 * @example sql`SELECT regr_avgy(y, x) FROM VALUES (3, 1), (9, NULL), (7, 3) AS t(y, x)` // 5.0
 */
export const regr_avgy = rewrite({
  args: [NUMERIC, NUMERIC],
  returns: ruled<OrNull<Arithmetic<Argument<0>>>>(),
  into: ([y, x]) => meanWherePaired(y, x),
});

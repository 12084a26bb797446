import type { Accumulator } from '../../lib/plan/function.js';
import { withRoom } from '../../lib/grow.js';
import type { Vector } from '../../lib/vector/vector.js';
import { type Call, DOUBLE, aggregateFunction, synonym } from '../define/index.js';
import { saveNumbers, savedNumbers } from './state/saved.js';
import { undefinedStatistic } from './undefined-statistic.js';

const COUNT = 0;
const MEAN = 1;
const SQUARES = 2;
const WIDTH = 3;

/** Welford's method: a running mean, and the sum of the squared deviations from it. */
class Spread implements Accumulator {
  readonly isFlat = true;
  private moments = new Float64Array(0);

  /** @param lost The degrees of freedom that are lost: 1 for a sample, 0 for a population. */
  constructor(
    private readonly lost: number,
    private readonly finish: (variance: number) => number,
    private readonly ofOneRow: number | null,
  ) {}

  reserve(count: number): void {
    this.moments = withRoom(this.moments, count * WIDTH, 0);
  }

  add(group: number, value: number): void {
    const { moments } = this;
    const at = group * WIDTH;
    const delta = value - moments[at + MEAN];
    const step = delta / ++moments[at + COUNT];
    moments[at + MEAN] += step;
    moments[at + SQUARES] += delta * (delta - step);
  }

  result(group: number): number | null {
    const freedom = this.moments[group * WIDTH + COUNT] - this.lost;
    if (freedom > 0) return this.finish(this.moments[group * WIDTH + SQUARES] / freedom);
    return this.moments[group * WIDTH + COUNT] === 0 ? null : this.ofOneRow;
  }

  merge(group: number, other: this, otherGroup: number): void {
    this.combine(group, other.moments, otherGroup * WIDTH);
  }

  save(start: number, end: number): Vector {
    return saveNumbers(this.moments, WIDTH, start, end);
  }

  load(groups: Int32Array, states: Vector): void {
    const { numbers, starts } = savedNumbers(states);
    for (let row = 0; row < groups.length; row++) this.combine(groups[row], numbers, starts[row]);
  }

  private combine(group: number, later: Float64Array, start: number): void {
    const added = later[start + COUNT];
    const mean = later[start + MEAN];
    const squares = later[start + SQUARES];
    const { moments } = this;
    const at = group * WIDTH;

    const before = moments[at + COUNT];

    if (added === 0) return;
    const delta = mean - moments[at + MEAN];
    const step = delta / (before + added);
    moments[at + COUNT] += added;
    // Dividing and multiplying would round a mean that is merged into nothing, and so give equal values a spread.
    moments[at + MEAN] += before === 0 ? mean : step * added;
    moments[at + SQUARES] += squares + (before === 0 ? 0 : delta * step * before * added);
  }
}

const spread = (lost: number, finish: (variance: number) => number) => (call: Call) => () =>
  new Spread(lost, finish, undefinedStatistic(call));

/**
 * The variance of `value` as a sample. It is NULL for a single row.
 * @param value The numbers whose spread is measured.
 * @example fromColumns({ score: [2, 6, null] }).agg(F.var_samp('score')) // 8.0
 * @example sql`SELECT var_samp(v) FROM VALUES (2), (4), (9) AS t(v)` // 13.0
 */
export const var_samp = aggregateFunction({ args: [DOUBLE], returns: DOUBLE, prepare: spread(1, Number) });

/**
 * Another name for {@link var_samp}.
 * @example fromColumns({ score: [2, 6, null] }).agg(F.variance('score')) // 8.0
 * @example sql`SELECT variance(v) FROM VALUES (1), (5) AS t(v)` // 8.0
 */
export const variance = synonym(var_samp);

/**
 * The variance of `value` as a whole population.
 * @param value The numbers whose spread is measured.
 * @example fromColumns({ score: [2, 6, null] }).agg(F.var_pop('score')) // 4.0
 * @example sql`SELECT var_pop(v) FROM VALUES (1), (5) AS t(v)` // 4.0
 */
export const var_pop = aggregateFunction({ args: [DOUBLE], returns: DOUBLE, prepare: spread(0, Number) });

/**
 * The standard deviation of `value` as a sample. It is NULL for a single row.
 * @param value The numbers whose spread is measured.
 * @example fromColumns({ score: [2, 6, null] }).agg(F.stddev_samp('score')) // 2.8284271247461903
 * @example sql`SELECT stddev_samp(v) FROM VALUES (10), (20), (30) AS t(v)` // 10.0
 */
export const stddev_samp = aggregateFunction({ args: [DOUBLE], returns: DOUBLE, prepare: spread(1, Math.sqrt) });

/**
 * Another name for {@link stddev_samp}.
 * @example fromColumns({ score: [2, 6, null] }).agg(F.stddev('score')) // 2.8284271247461903
 * @example sql`SELECT stddev(v) FROM VALUES (4), (7), (10) AS t(v)` // 3.0
 */
export const stddev = synonym(stddev_samp);

/**
 * Another name for {@link stddev_samp}.
 * @example fromColumns({ score: [2, 6, null] }).agg(F.std('score')) // 2.8284271247461903
 * @example sql`SELECT std(v) FROM VALUES (6) AS t(v)` // NULL
 */
export const std = synonym(stddev_samp);

/**
 * The standard deviation of `value` as a whole population.
 * @param value The numbers whose spread is measured.
 * @example fromColumns({ score: [2, 6, null] }).agg(F.stddev_pop('score')) // 2.0
 * @example sql`SELECT stddev_pop(v) FROM VALUES (1), (5) AS t(v)` // 2.0
 */
export const stddev_pop = aggregateFunction({ args: [DOUBLE], returns: DOUBLE, prepare: spread(0, Math.sqrt) });

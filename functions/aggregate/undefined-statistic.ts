import type { Call } from '../define/index.js';

/** What a statistic gives where its formula would divide by zero, as for the variance of a sample of one. */
export function undefinedStatistic({ settings }: Call): number | null {
  return settings.flag('spark.sql.legacy.statisticalAggregate') ? NaN : null;
}
